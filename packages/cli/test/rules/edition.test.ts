// What the rules of `edition_2024` do together. The folder `cases/edition` has their plain edits.
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  apply,
  cli,
  crate,
  manifest,
  must,
  OLD,
  on,
  outcomes,
  read,
  report,
  testIf,
  withoutOldRust,
  write,
} from "../harness.ts";

const EDITION = ["--rule=edition_2024", "--matrix=off"];
const lastLine = (root, args = EDITION, options = {}) => cli(root, args, options).stdout.trim().split("\n").at(-1);

test("the last line says what stands in the way, also in a crate without the keyword", () => {
  const root = crate({ "src/lib.rs": "pub fn f() {}\n" });
  assert.is(lastLine(root), "edition: nothing about `unsafe` stands in the way of edition 2024 for: default");
  assert.match(lastLine(root, [...EDITION, "--lib"]), "edition 2024 outside the tests, for: default");
  write(root, { "src/lib.rs": "#[no_mangle]\npub fn f() {}\n" });
  assert.match(lastLine(root), "edition: after --apply, nothing about");
  write(root, { "src/lib.rs": '#[cfg(target_os = "haiku")]\npub fn f() { std::env::remove_var("A") }\n' });
  assert.is(lastLine(root), "edition: 1 place needs a person before edition 2024");
  assert.is(report(root, ["--rule=deprecated_safe_2024", "--matrix=off"]).verdict, undefined);
});

test("the last line names the files that were not looked at", () => {
  const root = crate({
    "Cargo.toml": manifest('[package.metadata.unsafe-fix]\nrules = ["edition_2024"]\nignore = ["src/ignored.rs"]\n'),
    "src/lib.rs": "mod ignored;\n",
    "src/ignored.rs": 'extern "C" {}\n',
    "bindings/copied.rs": 'extern "C" {}\n',
    "bindings/harmless.rs": "pub struct Plain;\n",
    "tests/broken.rs": "#[no_mangle] fn f() -> u8 {}\n",
  });
  assert.match(
    lastLine(root, []),
    /in the files that were read.*: bindings\/copied.rs, src\/ignored.rs, tests\/broken.rs$/,
  );
});

testIf(withoutOldRust(), "an old compiler gives no clean bill, and holds the new syntax", () => {
  const root = crate({ "src/lib.rs": "pub fn f() {}\n" });
  assert.match(lastLine(root, EDITION, on(OLD)), "it takes Rust 1.85 or later");
  write(root, { "src/lib.rs": 'extern "C" {}\n' });
  assert.equal(outcomes(report(root, [...EDITION, `--toolchain=${OLD}`])), ["1:rust-version"]);
});

test("a macro's input is edited only where it is Rust", () => {
  const source = (unsafe, attribute) => `macro_rules! dropped { ($($t:tt)*) => {}; }
dropped! { ${unsafe}extern "C" {} }
dropped! { fn f() { std::env::remove_var("A"); } }
macro_rules! by_meta { ($a:meta) => { #[$a] pub fn g() {} }; } by_meta!(${attribute});
macro_rules! by_word { ($a:ident) => { #[$a] pub fn h() {} }; } by_word!(no_mangle);
macro_rules! quoting { ($i:item) => { $i pub const TEXT: &str = stringify!($i); }; } quoting! { extern "C" {} }
pub const QUOTED: &str = stringify!(#[no_mangle] extern "C" {});
macro_rules! inner { (extern "C" {}) => {}; } macro_rules! outer { ($($t:tt)*) => { inner! { $($t)* } }; }
#[cfg(target_os = "haiku")] outer! { extern "C" {} }
#[cfg(target_os = "haiku")] #[other::bridge] extern "C" {}
#[cfg(target_os = "haiku")] other::items! { #[no_mangle] fn f() {} }
#[macro_export] macro_rules! maybe { ($($word:ident)?) => { $($word)? extern "C" {} }; }
`;
  const root = crate({ "src/lib.rs": source("", "no_mangle") });
  assert.equal(outcomes(apply(root, EDITION)), [
    "2:fixed",
    "3:unchecked",
    "4:fixed",
    "5:macro",
    "6:behaviour",
    "10:unchecked",
    "11:unchecked",
    "12:exported-macro",
  ]);
  assert.is(read(root, "src/lib.rs"), source("unsafe ", "unsafe(no_mangle)"));
});

test("a string that a procedural macro parses is held", () => {
  const root = crate({
    "Cargo.toml": manifest("[lib]\nproc-macro = true\n"),
    "src/lib.rs": `#[proc_macro] pub fn entry(input: proc_macro::TokenStream) -> proc_macro::TokenStream {
    assert!(input.is_empty(), "#[no_mangle] is implied");
    "extern \\"C\\" { fn ready(); }".parse().unwrap()
}
`,
  });
  assert.equal(outcomes(report(root, EDITION)), ["3:macro"]);
});

test("`unsafe_code` holds an edit, in the compiler's words where it has seen the place", () => {
  const root = crate({
    "src/lib.rs": `#![deny(unsafe_code)]
pub fn f() { std::env::remove_var("A"); }
extern "C" {}
#[cfg(target_os = "haiku")] extern "C" {}
#[warn(unsafe_code)] extern "C" {}
#[allow(unsafe_code)] extern "C" {}
`,
  });
  const result = apply(root, EDITION);
  assert.equal(outcomes(result), ["2:verification", "3:verification", "4:verification", "5:verification", "6:fixed"]);
  assert.match(result.findings[0].message, "usage of an `unsafe` block");
  assert.match(result.findings[1].message, "usage of an `unsafe extern` block");
});

test("calls that share a function with bare operations get one block, a proof on 2024, and a line in the summary", () => {
  const source = (open, close) => `use std::env::set_var as put;
pub unsafe fn f(p: *const u8) {
    ${open}put("A", (*p).to_string())${close};
}
#[allow(unsafe_op_in_unsafe_fn)]
pub unsafe fn g(p: *const u8) -> u8 {
    put("B", "");
    *p
}
pub fn h() {
    ${open}put("C", "")${close};
}
`;
  const root = crate({ "src/lib.rs": source("", "") });
  const { notes } = apply(root, EDITION);
  assert.is(read(root, "src/lib.rs"), source("unsafe { ", " }"));
  assert.match(notes.join("\n"), /^review these calls.*: src\/lib.rs:3, src\/lib.rs:11$/m);
  assert.not.match(notes.join("\n"), "could not be compiled on edition 2024");
});

test("examples are mended where edition 2024 objects, and then pass there", () => {
  const files = (unsafe, close) => ({
    "README.md": `\`\`\`no_run\r\n# use std::env;\r\n${unsafe && "unsafe { "}env::set_var("A", helper::NAME)${close};\r\n\`\`\`\r\n`,
    "src/lib.rs": `#![doc = include_str!("../README.md")]
/// \`\`\`
/// fn set_var(_: u8) {}
/// set_var(1);
/// macro_rules! bind { (extern "C" {}) => { ${unsafe}extern "C" {} }; }
/// bind! { extern "C" {} }
/// \`\`\`
///
/// - A list
///
///     that speaks of extern "C" {} in prose.
pub fn f() {}
/// \`\`\`
/// ${unsafe && "unsafe { "}std::env::remove_var(sample::NAME)${close};
/// \`\`\`
#[cfg(feature = "named")]
pub const NAME: &str = "A";
`,
  });
  const settings = '[features]\nnamed = []\n[dev-dependencies]\nhelper = { path = "helper" }\n';
  const root = crate({
    "Cargo.toml": manifest(settings),
    "helper/Cargo.toml": manifest("", 2021, "helper"),
    "helper/src/lib.rs": 'pub const NAME: &str = "B";\n',
    ...files("", ""),
  });
  assert.equal(outcomes(apply(root, ["--rule=edition_2024"])), ["3:fixed", "5:fixed", "14:fixed"]);
  for (const [file, text] of Object.entries(files("unsafe ", " }"))) assert.is(read(root, file), text);
  write(root, { "Cargo.toml": manifest(settings, 2024) });
  assert.match(must(root, "cargo", ["test", "--doc", "--all-features"]), "3 passed");
});

test("in an example that does not compile here, only what needs no types is edited", () => {
  const root = crate({
    "src/lib.rs": `/// \`\`\`
/// use std::os::haiku;
/// extern "C" {}
/// std::env::remove_var("A");
/// \`\`\`
///
/// \`\`\`
/// static mut NAMES: Vec<u8> = Vec::new();
/// unsafe { NAMES.push(1) };
/// \`\`\`
///
/// \`\`\`
/// #![forbid(unsafe_code)]
/// extern "C" {}
/// \`\`\`
pub fn f() {}
`,
  });
  const result = report(root, EDITION);
  assert.equal(outcomes(result), ["3:fixable", "4:unchecked", "9:manual", "14:verification"]);
  assert.match(result.notes.join("\n"), "rustdoc has not checked their edits: src/lib.rs:3");
});

test("a form that the build's cbindgen does not know is held", () => {
  const root = crate({
    "Cargo.toml": manifest('[build-dependencies]\ncbindgen = { path = "cbindgen" }\n'),
    "cbindgen/src/lib.rs": "pub fn generate() {}\n",
    "build.rs": "fn main() { cbindgen::generate() }\n",
    "src/lib.rs": 'extern "C" {}\n#[no_mangle] pub fn f() {}\n#[export_name = "h"] pub fn g() {}\n',
  });
  const withVersion = (version, args = []) => {
    write(root, { "cbindgen/Cargo.toml": manifest("", 2021, "cbindgen").replace("0.1.0", version) });
    return report(root, [...EDITION, ...args]);
  };
  assert.equal(outcomes(withVersion("0.26.0")), ["1:dependency", "2:dependency", "3:dependency"]);
  assert.equal(outcomes(withVersion("0.28.0")), ["1:fixable", "2:fixable", "3:dependency"]);
  const ignoring = withVersion("0.28.0", ["--ignore-dependency-versions"]);
  assert.equal(outcomes(ignoring), ["1:fixable", "2:fixable", "3:fixable"]);
  assert.match(ignoring.notes.join("\n"), /cbindgen 0.28.0, which does not know .* to 0.29/);
});

test.run();
