// How much a new block holds in each style, and how it is laid out.
// Slow: it proves the edits of each style.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, cli, crate, manifest, outcomes, read, refuses, report, REPOSITORY, testIf } from "../harness.ts";
import { count, noClippy, passesClippy, WRAP, wrapped } from "./wrapping.ts";

const page = read(REPOSITORY, "docs/edits.md");
const [[, , bare], ...examples] = page.matchAll(/```rust\n\/\/ (\w+)[^\n]*\n([^`]*)```/g);
for (const [, style, expected] of examples) {
  test(`the example of the style ${style} in docs/edits.md is what the tool writes, once`, () => {
    const { root, text } = wrapped(bare, [`--block-style=${style}`]);
    assert.is(text, expected);
    const again = report(root, [WRAP, "--rule=unused_unsafe,oversized_unsafe", `--block-style=${style}`]);
    assert.equal(again.findings, []);
  });
}

test("the style is a project setting, the flag overrides it, and a wrong one is refused", () => {
  assert.is(examples.length, 5);
  const setting = (style) => `[package.metadata.unsafe-fix]\nblock-style = "${style}"\n`;
  assert.is(count(wrapped(bare, [], setting("merged")).text, "unsafe {"), 1);
  assert.is(count(wrapped(bare, ["--block-style=tight"], setting("merged")).text, "unsafe {"), 3);
  refuses(cli(crate({ "Cargo.toml": manifest(setting("wide")), "src/lib.rs": bare })), /must be one of auto, single/);
});

test("operations do not share a block across a branch of safe code", () => {
  const { text } = wrapped(
    "pub unsafe fn f(a: *const u8, b: *const u8, c: bool) -> u8 {\n    u8::max(*a, u8::min(if c { 1 } else { 2 }, *b))\n}\n",
  );
  assert.match(text, "u8::max(unsafe { *a }, u8::min(if c { 1 } else { 2 }, unsafe { *b }))");
});

testIf(noClippy, "clippy accepts `single`, also where operations lie within one another", () => {
  const { root, text } = wrapped(
    `pub unsafe fn same(a: *const u8, b: *const u8) -> bool {\n    *a == *b\n}
pub unsafe fn sum(a: *const u8, b: *const u8) -> u8 {\n    *a + *b\n}
pub unsafe fn second(a: *const u8) -> u8 {\n    *a.add(1)\n}\n`,
    ["--block-style=single"],
  );
  assert.equal([count(text, "unsafe {"), count(text, "allow(")], [5, 1]);
  passesClippy(root, "-Dwarnings", "-Dclippy::multiple_unsafe_ops_per_block");
});

test("a shared block that would end a variable early falls back to small ones", () => {
  const source = `pub struct Guard;
impl Drop for Guard {\n    fn drop(&mut self) {}\n}
unsafe fn lock() -> Guard {\n    Guard\n}
pub unsafe fn f(p: *mut u8) {\n    let _guard = lock();\n    p.write(1);\n    println!("still locked");\n}\n`;
  const { text } = wrapped(source, ["--block-style=merged"]);
  assert.match(text, "    let _guard = unsafe { lock() };\n    unsafe { p.write(1) };\n");
});

test("braces that hold nothing but the new block take the keyword themselves", () => {
  const source = (comment) => `pub unsafe fn f(p: *mut u8) -> u8 {
    let n = {
        ${comment}
        p.write(1);
        p.read()
    };
    { *p }.wrapping_add(n)
}
`;
  const plain = source("// Start afresh.");
  assert.is(wrapped(plain).text, plain.replace("= {", "= unsafe {").replace("{ *p }", "unsafe { *p }"));
  // Clippy wants the comment above the block.
  assert.match(wrapped(source("// SAFETY: it is valid.")).text, "valid.\n        unsafe {\n");
});

test("so do braces that are a statement, or the tail of a block", () => {
  const source = `pub unsafe fn f(p: *mut u8) -> u8 {
    {
        p.write(1);
        p.write(2);
    }
    println!("written");
    #[allow(clippy::all)]
    {
        p.write(3);
        p.read()
    }
}
`;
  assert.is(wrapped(source).text, source.replaceAll("    {\n", "    unsafe {\n"));
});

test("and braces that are an operand", () => {
  const source = `pub unsafe fn f(p: *const u8) -> u32 {
    while { p.read_volatile() } != 0 {}
    let low = ({ *p }).count_ones();
    let high = { *p } as u32;
    low + high
}
`;
  assert.is(wrapped(source).text, source.replaceAll(/\{ \*?p\b/g, "unsafe $&"));
});

test("a `ref` binding becomes a plain one, of a borrow in the block", () => {
  const source = (first, second) =>
    `pub unsafe fn f(p: *mut u8) {\n    let ${first};\n    *slot += 1;\n    let ${second};\n    assert!(*seen > 0);\n}\n`;
  assert.is(
    wrapped(source("ref mut slot = *p", "ref seen = *p")).text,
    source("slot = unsafe { &mut *p }", "seen = unsafe { &*p }"),
  );
});

test("braces around one statement take the keyword too", () => {
  const source = "pub unsafe fn f(p: *mut u8) {\n    {\n        *p = 1;\n    }\n    println!();\n}\n";
  assert.is(wrapped(source).text, source.replace("    {", "    unsafe {"));
});

test("a block does not cut a tall chain in two, and the links that stay outside line up with it", () => {
  const source = (last) => `pub unsafe fn f(p: *const Option<u8>) -> Option<u8> {
    p.add(1)
        .read()
        .or(Some(1))
        .map(${last})
}
`;
  const habit =
    "pub unsafe fn g(p: *const u8) -> u8 {\n    unsafe { p.read() }.min(1) + unsafe { p.read() }.min(2)\n}\n";
  assert.match(withoutRustfmt(habit + source("|n| n")), "            .map(|n| n)\n    }\n");
  assert.match(withoutRustfmt(source("|n| {\n            n\n        }")), "    }\n    .map(|n| {\n        n\n    })\n");
});

test("`single` says truly why operations share a block", () => {
  const reasonFor = (statement) =>
    /\/\/ (.*)/.exec(
      wrapped(`pub unsafe fn f(a: *mut u8, b: *mut u8) {\n    ${statement}\n}\n`, ["--block-style=single"]).text,
    )[1];
  assert.is(reasonFor("b.write(*a);"), "One of these operations lies within another.");
  assert.is(reasonFor("*a = *b;"), "These operations cannot have a block each.");
});

/** So that the tool's own layout shows. */
function withoutRustfmt(source, files = {}) {
  const root = crate({ "src/lib.rs": source, ...files });
  apply(root, [WRAP, "--lib"], { env: { RUSTFMT: "no-such-rustfmt" } });
  return read(root, "src/lib.rs");
}

test("without rustfmt, a line is broken at the package's `max_width`, and a `match` keeps its brace", () => {
  const source =
    "pub unsafe fn f(pointer: *const u8) -> u8 {\n    let value = std::ptr::read_volatile(pointer);\n    value + 1\n}\n";
  assert.match(withoutRustfmt(source), "= unsafe { std");
  assert.match(withoutRustfmt(source, { "rustfmt.toml": "max_width = 55\n" }), "= unsafe {\n");
  const tall = "pub unsafe fn f(p: *const u8) {\n    match p\n        .read()\n    {\n        _ => {}\n    }\n}\n";
  assert.match(withoutRustfmt(tall), "            .read()\n    } {\n");
});

test("a new block breaks its line only if that would pass 100 columns, whatever follows the block", () => {
  for (const [before, after] of [
    ["", ""],
    ["let _ = Some(", ");"],
  ]) {
    const isBrokenAt = (columns) => {
      const name = "p".repeat(columns - `    ${before}unsafe { std::ptr::read() }${after}`.length);
      const source = `pub unsafe fn f(${name}: *const ()) {\n    ${before}std::ptr::read(${name})${after}\n}\n`;
      return withoutRustfmt(source).includes("unsafe {\n");
    };
    assert.equal([100, 101].map(isBrokenAt), [false, true], before);
  }
});

test("a tall block opens right after the `=`, unless a comment stands there", () => {
  const call = `std::ptr::read(p.cast::<[u8; ${"1 + ".repeat(14)}1]>())`;
  const source = (value) => `pub unsafe fn f(p: *const u8) -> u8 {
    let mut all =${value};
    assert!(all[0] > 0);
    all =${value};
    all[0]
}
`;
  assert.is(withoutRustfmt(source(`\n        ${call}`)), source(` unsafe {\n        ${call}\n    }`));
  assert.is(
    withoutRustfmt(source(` // all =\n        ${call}`)),
    source(` // all =\n        unsafe {\n            ${call}\n        }`),
  );
});

const UNION = "pub union Word {\n    pub number: u32,\n    pub bytes: [u8; 4],\n}\n";

test("a `match` on a union's field stays outside the block, unless its patterns need the place", () => {
  const matching = (field, arms) =>
    wrapped(`${UNION}pub unsafe fn f(word: &mut Word) {\n    match word.${field} {\n        ${arms}\n    }\n}\n`).text;
  assert.match(matching("number", "0 => {}\n        _ => panic!(),"), "match unsafe { word.number } {");
  assert.match(matching("number", "ref mut n => *n = 1,"), "unsafe {\n        match word.number {");
  // Unless the first byte is 0, the other three may never have been written.
  for (const pattern of ["[0, ..]", "[0, 0, 0, 0]"])
    assert.match(matching("bytes", `${pattern} => {}\n        _ => panic!(),`), "unsafe {\n        match word.bytes {");
});

test("one oddly indented line does not set the step of a new block", () => {
  const { text } = wrapped(`pub fn one() -> u8 {
    1
}
pub fn two() -> u8 {
    2
}
pub unsafe fn f(p: *mut u8) {
     // One space too many.
    p.write(1);
    p.write(2);
}
`);
  assert.match(text, "    unsafe {\n        p.write(1);\n        p.write(2);\n    }\n");
});

test("a run of statements ends before one that has a SAFETY comment inside it", () => {
  const source = `pub unsafe fn f(a: *const u8, b: *const u8) -> u8 {
    let first = a.read();
    u8::max(
        first,
        // SAFETY: the caller vouches for it.
        b.read(),
    )
}
`;
  const expected = source.replaceAll(/[ab]\.read\(\)/g, "unsafe { $& }");
  assert.is(wrapped(source, ["--block-style=merged"]).text, expected);
});

test("a chain is not followed into a closure of statements", () => {
  const { text } = wrapped(`pub struct Slot {\n    pub name: Option<String>,\n}
unsafe fn slot<'a>(p: *const Slot) -> &'a Slot {\n    unsafe { &*p }\n}
pub unsafe fn f(p: *const Slot) -> bool {
    slot(p).name.iter_all(|name| {
        let size = name.len();
        size > 1
    })
}
trait All {\n    fn iter_all(&self, test: impl Fn(&String) -> bool) -> bool;\n}
impl All for Option<String> {\n    fn iter_all(&self, test: impl Fn(&String) -> bool) -> bool {\n        self.iter().all(test)\n    }\n}
`);
  assert.match(text, "unsafe { slot(p) }.name.iter_all(|name| {");
});

test("arguments that were aligned by hand stay aligned", () => {
  const { text } = wrapped(`pub unsafe fn f(p: *const u8) -> usize {
    let all = std::slice::from_raw_parts(p,
                                         4);
    all.len()
}
`);
  assert.match(text, `= unsafe { std::slice::from_raw_parts(p,\n${" ".repeat(50)}4) };`);
});

test("a shared block that may fail does not count as covering code that was not compiled", () => {
  const source = `pub struct Guard;
impl Drop for Guard {\n    fn drop(&mut self) {}\n}
unsafe fn lock() -> Guard {\n    Guard\n}
#[cfg(not(target_os = "haiku"))]\nfn keep(n: u8) -> u8 {\n    n\n}
#[cfg(target_os = "haiku")]\nunsafe fn keep(n: u8) -> u8 {\n    n\n}
pub unsafe fn f(p: *mut u8) {
    unsafe {
        let _guard = lock();
        keep(p.read());
        println!("still locked");
    }
}
`;
  const run = (text, rule) => outcomes(report(crate({ "src/lib.rs": text }), [rule, "--block-style=merged", "--lib"]));
  assert.equal(run(source, "--rule=oversized_unsafe"), ["17:unchecked"]);
  const withoutBlock = source.replace("    unsafe {\n", "    {\n");
  assert.equal(run(withoutBlock, WRAP), ["16:unchecked", "18:fixable", "19:fixable"]);
});

test.run();
