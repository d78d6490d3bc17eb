import { test } from "uvu";
import * as assert from "uvu/assert";
import { judge } from "../../src/index.ts";
import { allIdle, projectOf, reasonFor } from "../harness.ts";

const perPlatform = (unix, windows, body) =>
  `#[cfg(unix)] ${unix}\n#[cfg(windows)] ${windows}\nfn f(x: X) { unsafe { ${body} } }`;
const inModules = (windows, body) => ({
  "lib.rs": `#[cfg_attr(unix, path = "unix.rs")] #[cfg_attr(windows, path = "windows.rs")] mod sys;\nfn f(x: X, v: Vec<u8>) { unsafe { ${body} } }`,
  "unix.rs": "pub fn id() {} pub struct File; impl File { pub fn open() {} pub fn sync(&self) {} }",
  "windows.rs": windows,
});

/** Its input has a `cfg` that is not compiled. */
const besideMacro = (input) =>
  `macro_rules! m { ($($t:tt)*) => { $($t)* } }\nm! { #[cfg(windows)] ${input} }\nfn f() { unsafe { sys::id() } }`;

const UNCHECKED = {
  "a name that a macro is given beside a cfg": besideMacro("sys => id"),
  "cfg'd-out code": "fn f() { unsafe { #[cfg(windows)] g(); } }",
  "cfg'd-out code in a macro that it calls":
    "macro_rules! m { () => { #[cfg(windows)] g(); } } fn f() { unsafe { m!(); } }",
  "an unsafe alternative": perPlatform("fn g() {}", "unsafe fn g() {}", "g()"),
  "an imported alternative": perPlatform("fn g() {}", "use winapi::Go as g;", "g()"),
  "an alternative from a glob": perPlatform("fn g() {}", "use winapi::*;", "g()"),
  "an alternative that a macro declares": perPlatform("fn g() {}", "link!(fn g());", "g()"),
  "a mutable alternative of a static": perPlatform("static S: u8 = 0;", "static mut S: u8 = 0;", 'println!("{S}")'),
  "an alternative macro": perPlatform("macro_rules! m { () => { 1 } }", "macro_rules! m { () => { g() } }", "m!()"),
  "an alternative macro that evaluates its argument": perPlatform(
    "macro_rules! m { ($e:expr) => {} }",
    "macro_rules! m { ($e:expr) => { $e } }",
    "m!(*x)",
  ),
  "an alternative type that is a pointer": perPlatform("type X = &'static u8;", "type X = *const u8;", "*x"),
  "an alternative type that is a union": perPlatform("struct X { a: u8 }", "union X { a: u8 }", "x.a"),
  "an alternative alias with an unsafe method": `struct A; impl A { fn go(&self) {} } struct B; impl B { unsafe fn go(&self) {} }\n${perPlatform("type X = A;", "type X = B;", "x.go()")}`,
  "an alternative that is called through a binding":
    "#[cfg(unix)] fn g() {} #[cfg(windows)] unsafe fn g() {} fn f() { let h = g; unsafe { h() } }",
  "an alternative type that is an unsafe function": perPlatform("type X = fn();", "type X = unsafe fn();", "x()"),
  "an alternative in cfg_if":
    "cfg_if! { if #[cfg(unix)] { fn g() {} } else { unsafe fn g() {} } } fn f() { unsafe { g() } }",
  "an alternative method in another file": inModules(
    "pub struct File; impl File { pub unsafe fn sync(&self) {} }",
    "x.sync()",
  ),
  "an alternative method after a comment that ends in a keyword": inModules(
    "pub struct File; impl File { pub unsafe // of any type\nfn sync(&self) {} }",
    "x.sync()",
  ),
  "an alternative field under a long cfg":
    "struct X {\n#[cfg(unix)]\n/// Doc.\na: &'static u8,\n#[cfg(any(\nwindows,\n))]\n/// Doc.\na: *const u8 }\nfn f(x: X) { unsafe { *x.a } }",
  "an alternative associated function": inModules(
    "pub struct File; impl File { pub unsafe fn open() {} }",
    "sys::File::open()",
  ),
};

const FREE = {
  "a name in the docs of a macro's input": besideMacro("/** Like `id`. */ const A: sys::Int = 0;"),
  "a name in a function of a macro's input": besideMacro("fn g() { sys::id() }"),
  "a safe alternative": perPlatform("fn g() {}", "fn g() {}", "g()"),
  "a safe alternative macro": perPlatform(
    "macro_rules! m { () => { 1 } }",
    'macro_rules! m { () => { println!("") } }',
    "m!()",
  ),
  "the same function from core": perPlatform("use std::cmp::min;", "use core::cmp::min;", "min(1, 2)"),
  "the same intrinsic for another width": perPlatform(
    "use std::arch::x86_64::__cpuid;",
    "use std::arch::x86::__cpuid;",
    "__cpuid(0)",
  ),
  "an alternative that cannot be compiled with the block":
    '#[cfg(unix)] fn g() {} #[cfg(windows)] unsafe fn g() {} #[cfg(target_os = "linux")] fn f() { unsafe { g() } }',
  "a function of the same name in another module":
    "fn g() {} #[cfg(windows)] mod w { unsafe fn g() {} } fn f() { unsafe { g() } }",
  "a method of the same name of an unrelated type": inModules(
    "struct Wide; impl Wide { unsafe fn len(&self) {} }",
    "v.len() + x.len()",
  ),
  "a function with the name of a closure": `${perPlatform("unsafe fn g() {}", "unsafe fn g() {}", "let g = x; g()")}`,
  "a glob that an item shadows": "fn g() {} #[cfg(windows)] use winapi::*; fn f() { unsafe { g(); Some(1) } }",
  "code that is never compiled": "fn f() { unsafe { #[cfg(any())] g(); } }",
};

for (const [name, files] of Object.entries(UNCHECKED))
  test(`unchecked: ${name}`, () => assert.is(reasonFor(files), "unchecked"));
for (const [name, files] of Object.entries(FREE)) test(`goes: ${name}`, () => assert.is(reasonFor(files), "goes"));

test("a feature that another one implies has no alternative without it", () => {
  const text =
    '#[cfg(feature = "a")] fn g() {} #[cfg(not(feature = "a"))] unsafe fn g() {} #[cfg(feature = "b")] fn f() { unsafe { g() } }';
  const reason = (features) => {
    const project = projectOf(text, { features });
    return judge(project, allIdle(project, ['feature="a"', 'feature="b"'])).proposals[0].finding.reason;
  };
  assert.equal([reason({ a: [], b: ["a"] }), reason({ a: [], b: [] })], [undefined, "unchecked"]);
});

test("twice the methods of one name take about twice the look-ups", () => {
  const work = (count) => {
    const type = (_, n) =>
      `struct S${n}; impl S${n} { #[cfg(unix)] fn get(&self) {} fn f(&self) { unsafe { self.get() } } }\n`;
    const project = projectOf(Array.from({ length: count }, type).join(""));
    const evidence = allIdle(project);
    // Every look at a condition asks for the package's name.
    let asked = 0;
    Object.defineProperty(project.packages[0], "name", { get: () => (asked++, "sample") });
    assert.is(judge(project, evidence).proposals.length, count);
    return asked;
  };
  const ratio = work(40) / work(20);
  assert.ok(ratio > 1.5 && ratio < 2.2, String(ratio));
});

test.run();
