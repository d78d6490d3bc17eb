// What goes with the last block under it, and what stays.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, crate, outcomes, read, report, testIf } from "../harness.ts";
import { noClippy, passesClippy } from "./wrapping.ts";

function cleaned(files, args = []) {
  const root = crate(files, 2024);
  const { findings } = apply(root, args);
  assert.equal(new Set(findings.map(({ status }) => status)), new Set(["fixed"]));
  return { root, text: read(root, "src/lib.rs") };
}

const DENY = "#![deny(unsafe_code)]\n";

test("an `allow(unsafe_code)` goes from a statement, a function and a module in another file", () => {
  const { root, text } = cleaned({
    "src/lib.rs": `${DENY}#[allow(unsafe_code)]
pub mod other;
pub fn one(text: &str) -> usize {
    #[allow(unsafe_code)] // For speed.
    unsafe {
        assert!(text.is_ascii());
        text.len()
    }
}
#[allow(dead_code, unsafe_code)]
fn two(text: &str) -> usize {
    (unsafe { text.len() }) + unsafe { text.len() }
}
`,
    "src/other.rs": "pub const ONE: u8 = unsafe { 1 };\n",
  });
  assert.is(
    text,
    `${DENY}pub mod other;
pub fn one(text: &str) -> usize {
    assert!(text.is_ascii());
    text.len()
}
#[allow(dead_code)]
fn two(text: &str) -> usize {
    text.len() + text.len()
}
`,
  );
  assert.is(read(root, "src/other.rs"), "pub const ONE: u8 = 1;\n");
});

test("it stays for whatever else may need it, compiled or not", () => {
  const others = [
    "unsafe { std::hint::assert_unchecked(true) };",
    '#[cfg(target_os = "haiku")]\n    unsafe fn inner() {}',
    "promise!();",
  ];
  const source = (value) =>
    `${DENY}macro_rules! promise {\n    () => {\n        unsafe { std::hint::assert_unchecked(true) }\n    };\n}\n` +
    others
      .map((other, index) => `#[allow(unsafe_code)]\npub fn f${index}() -> u8 {\n    ${other}\n    ${value}\n}\n`)
      .join("");
  assert.is(cleaned({ "src/lib.rs": source("unsafe { 1 }") }).text, source("1"));
});

test("it stays for a block that is excused", () => {
  const source = (value) => `${DENY}#[allow(unsafe_code)]
pub fn f() -> u8 {
    // unsafe-fix: allow(unused_unsafe) -- it is an example
    let a = unsafe { 1 };
    a + ${value}
}
`;
  const { root, text } = cleaned({ "src/lib.rs": source("unsafe { 2 }") });
  assert.is(text, source("2"));
  assert.equal(outcomes(report(root)), []);
});

testIf(noClippy, "several lints go from one attribute, and clippy has no `expect` to miss", () => {
  const head = "#![warn(clippy::undocumented_unsafe_blocks)]\npub fn f(text: &str) -> usize {\n";
  const { root, text } = cleaned(
    {
      "src/lib.rs": `${head}    #[allow(unused_unsafe, unsafe_code)]
    #[expect(clippy::undocumented_unsafe_blocks, reason = "plain")]
    let n = unsafe { text.len() };
    n + 1
}
`,
    },
    ["--rule=unused_unsafe,stale_allow"],
  );
  assert.is(text, `${head}    let n = text.len();\n    n + 1\n}\n`);
  passesClippy(root, "-Dwarnings");
});

test("a SAFETY comment above an unsafe attribute stays, and one under it goes", () => {
  const source = (comment, value) =>
    `// SAFETY: no other symbol has this name.\n#[unsafe(no_mangle)]\n${comment}pub static ONE: u8 = ${value};\n`;
  assert.is(cleaned({ "src/lib.rs": source("// SAFETY: it is one.\n", "unsafe { 1 }") }).text, source("", "1"));
});

test.run();
