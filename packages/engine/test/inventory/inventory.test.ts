import { test } from "uvu";
import * as assert from "uvu/assert";
import { entriesOf, judgeText } from "../harness.ts";

const found = (files) => entriesOf(files).map(({ kind, owner }) => `${kind} ${owner.replace("sample::", "")}`);

const CASES = [
  ["fn f() { let g = || unsafe { h() }; }", "block f"],
  ['pub(crate) const unsafe extern "C" fn f() {}', "function f"],
  ["impl<'a, T> Iterator for &'a mut lists::Cursor<T> { fn next() { unsafe {} } }", "block Cursor::next"],
  ["mod m { unsafe impl<const N: usize> Send for A<{ N }> {} }", "impl m::A"],
  ["unsafe impl Zeroed for [u8; 2] {}", "impl [u8;2]"],
  ["pub unsafe trait T { unsafe fn f(); }", "trait T", "function T::f"],
  ['unsafe extern "C" { pub safe fn f(); unsafe fn g(); safe static S: u8; }', "extern sample", "safe f", "safe S"],
  ['extern { fn f(); } extern "C" fn g() {}', "extern sample"],
  ['#[cfg_attr(unix, unsafe(no_mangle), export_name = "g")] fn f() {}', "attribute f", "attribute f"],
  ['::core::arch::global_asm!("nop");', "asm sample"],
  ["#[cfg(any())] #[allow(unsafe_code)] static S: u8 = unsafe { 1 };", "block S"],
  ['use core::arch::global_asm as other; other!("nop");', "asm sample"],
  ["macro_rules! m { ($abi:literal $b:block) => { extern $abi {} unsafe $b } }", "extern m!", "block m!"],
  ["macro_rules! m { ($($t:tt)*) => { unsafe $($t)* } }", "keyword m!"],
  ["m! { a => unsafe impl Send for A {} }", "impl sample"],
  ["fn f() { quote! { unsafe fn #name() {} }; }", "function f"],
  // None of these is unsafe code.
  ['type F = unsafe extern "C" fn(u8); const S: &str = "unsafe {}"; /* unsafe {} */ fn safe(r#unsafe: u8) {}'],
  ["macro_rules! m { (unsafe { $e:expr } unsafe fn $f:ident) => {} } fn f() { stringify!(unsafe {}); }"],
];

for (const [code, ...expected] of CASES) test(code, () => assert.equal(found(code), expected));

test("a module keeps its owner when it moves to a file", () => {
  const moved = { "lib.rs": '#[path = "other.rs"] mod a;', "other.rs": "mod b { fn f() { unsafe {} } }" };
  assert.equal(entriesOf(moved), entriesOf("mod a { mod b { fn f() { unsafe {} } } }"));
  assert.equal(found(moved), ["block a::b::f"]);
});

test("a file beside the library's modules is read, and a note names any other", () => {
  const block = "fn f() { unsafe {} }";
  const files = { "src/lib.rs": "", "src/sys/mod.rs": block, "tests/ui/a.rs": block };
  const targets = [{ name: "sample", kind: "lib", root: "src/lib.rs", edition: 2021 }];
  const { proposals, notes } = judgeText(files, { rules: ["unsafe_code"] }, { targets });
  assert.equal([proposals.length, proposals[0].finding.file], [1, "src/sys/mod.rs"]);
  assert.match(notes.join(), "is left out: tests/ui/a.rs");
});

test.run();
