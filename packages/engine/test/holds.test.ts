import { test } from "uvu";
import * as assert from "uvu/assert";
import { judge } from "../src/index.ts";
import { allIdle, projectOf } from "./harness.ts";

function reasonFor(files, extra = {}, options = {}) {
  const project = projectOf(files, extra);
  return judge(project, allIdle(project), options)
    .proposals.map(({ finding }) => finding.reason ?? "goes")
    .join();
}

const twins = (unix, windows, body) =>
  `#[cfg(unix)] ${unix}\n#[cfg(windows)] ${windows}\nfn f(x: X) { unsafe { ${body} } }`;
const inModules = (windows, body) => ({
  "lib.rs": `#[cfg_attr(unix, path = "unix.rs")] #[cfg_attr(windows, path = "windows.rs")] mod sys;\nfn f(x: X, v: Vec<u8>) { unsafe { ${body} } }`,
  "unix.rs": "pub fn id() {} pub struct File; impl File { pub fn open() {} pub fn sync(&self) {} }",
  "windows.rs": windows,
});

const UNCHECKED = {
  "cfg'd-out code": "fn f() { unsafe { #[cfg(windows)] g(); } }",
  "cfg'd-out code in a macro that it calls":
    "macro_rules! m { () => { #[cfg(windows)] g(); } } fn f() { unsafe { m!(); } }",
  "an unsafe twin": twins("fn g() {}", "unsafe fn g() {}", "g()"),
  "an imported twin": twins("fn g() {}", "use winapi::Go as g;", "g()"),
  "a twin from a glob": twins("fn g() {}", "use winapi::*;", "g()"),
  "a twin that a macro declares": twins("fn g() {}", "link!(fn g());", "g()"),
  "a mutable twin of a static": twins("static S: u8 = 0;", "static mut S: u8 = 0;", 'println!("{S}")'),
  "a twin macro": twins("macro_rules! m { () => { 1 } }", "macro_rules! m { () => { g() } }", "m!()"),
  "a twin macro that evaluates its argument": twins(
    "macro_rules! m { ($e:expr) => {} }",
    "macro_rules! m { ($e:expr) => { $e } }",
    "m!(*x)",
  ),
  "a twin type that is a pointer": twins("type X = &'static u8;", "type X = *const u8;", "*x"),
  "a twin type that is a union": twins("struct X { a: u8 }", "union X { a: u8 }", "x.a"),
  "a twin alias with an unsafe method": `struct A; impl A { fn go(&self) {} } struct B; impl B { unsafe fn go(&self) {} }\n${twins("type X = A;", "type X = B;", "x.go()")}`,
  "a twin that is called through a binding":
    "#[cfg(unix)] fn g() {} #[cfg(windows)] unsafe fn g() {} fn f() { let h = g; unsafe { h() } }",
  "a twin type that is an unsafe function": twins("type X = fn();", "type X = unsafe fn();", "x()"),
  "a twin in cfg_if": "cfg_if! { if #[cfg(unix)] { fn g() {} } else { unsafe fn g() {} } } fn f() { unsafe { g() } }",
  "a twin method in another file": inModules("pub struct File; impl File { pub unsafe fn sync(&self) {} }", "x.sync()"),
  "a twin method after a comment that ends in a keyword": inModules(
    "pub struct File; impl File { pub unsafe // of any type\nfn sync(&self) {} }",
    "x.sync()",
  ),
  "a twin field under a long cfg":
    "struct X {\n#[cfg(unix)]\n/// Doc.\na: &'static u8,\n#[cfg(any(\nwindows,\n))]\n/// Doc.\na: *const u8 }\nfn f(x: X) { unsafe { *x.a } }",
  "a twin associated function": inModules(
    "pub struct File; impl File { pub unsafe fn open() {} }",
    "sys::File::open()",
  ),
};

const FREE = {
  "a safe twin": twins("fn g() {}", "fn g() {}", "g()"),
  "a safe twin macro": twins("macro_rules! m { () => { 1 } }", 'macro_rules! m { () => { println!("") } }', "m!()"),
  "the same function from core": twins("use std::cmp::min;", "use core::cmp::min;", "min(1, 2)"),
  "the same intrinsic for another width": twins(
    "use std::arch::x86_64::__cpuid;",
    "use std::arch::x86::__cpuid;",
    "__cpuid(0)",
  ),
  "a twin that cannot be compiled with the block":
    '#[cfg(unix)] fn g() {} #[cfg(windows)] unsafe fn g() {} #[cfg(target_os = "linux")] fn f() { unsafe { g() } }',
  "a namesake in another module": "fn g() {} #[cfg(windows)] mod w { unsafe fn g() {} } fn f() { unsafe { g() } }",
  "a namesake method of an unrelated type": inModules(
    "struct Wide; impl Wide { unsafe fn len(&self) {} }",
    "v.len() + x.len()",
  ),
  "a namesake of a closure": `${twins("unsafe fn g() {}", "unsafe fn g() {}", "let g = x; g()")}`,
  "a glob that an item shadows": "fn g() {} #[cfg(windows)] use winapi::*; fn f() { unsafe { g(); Some(1) } }",
  "code that is never compiled": "fn f() { unsafe { #[cfg(any())] g(); } }",
};

for (const [name, files] of Object.entries(UNCHECKED))
  test(`unchecked: ${name}`, () => assert.is(reasonFor(files), "unchecked"));
for (const [name, files] of Object.entries(FREE)) test(`goes: ${name}`, () => assert.is(reasonFor(files), "goes"));

test("a feature that another one implies has no twin without it", () => {
  const text =
    '#[cfg(feature = "a")] fn g() {} #[cfg(not(feature = "a"))] unsafe fn g() {} #[cfg(feature = "b")] fn f() { unsafe { g() } }';
  const reason = (features) => {
    const project = projectOf(text, { features });
    return judge(project, allIdle(project, ['feature="a"', 'feature="b"'])).proposals[0].finding.reason;
  };
  assert.equal([reason({ a: [], b: ["a"] }), reason({ a: [], b: [] })], [undefined, "unchecked"]);
});

const ITEMS = "static mut S: u8 = 0; union U { a: u8, m: ManuallyDrop<u8> } struct P { b: u8 }";
const SAFE_SINCE = [
  ["1.50", "fn f(mut u: U) { unsafe { u.m = x } }"],
  ["1.82", "fn f() { unsafe { &raw const S } }"],
  ["1.82", "use std::ptr::addr_of as place; fn f() { unsafe { place!(S) } }"],
  ["1.82", "macro_rules! at { () => { addr_of!(S) } } fn f() { unsafe { at!() } }"],
  ["1.84", "fn f(p: *const u8) { unsafe { addr_of!(*p) } }"],
  ["1.87", "use std::arch::x86_64::*; fn f() { unsafe { _mm_add_epi32(a, b) } }"],
  ["1.90", "use std::arch::x86_64::*; fn f() { unsafe { _mm256_broadcast_ss(a) } }"],
  ["1.92", "fn f(u: U) { unsafe { &raw const u.a } }"],
  ["1.93", "use core::arch::x86_64 as arch; fn f() { unsafe { arch::_addcarry_u64(a) } }"],
  ["1.94", "mod m { pub use std::arch::x86_64::__cpuid as id; } use m::*; fn f() { unsafe { id(0) } }"],
  [undefined, "fn __cpuid() {} fn f() { unsafe { __cpuid() } }"],
  [undefined, "fn f(p: P, r: &u8) { unsafe { (addr_of!(p.b), &raw const *r, addr_of!(p)) } }"],
];
for (const [version, snippet] of SAFE_SINCE) {
  test(`safe since ${version ?? "ever"}: ${snippet}`, () => {
    const text = `${ITEMS}\n${snippet}`;
    const project = projectOf(text);
    assert.is(judge(project, allIdle(project)).proposals[0].finding.needsRust, version);
    assert.is(reasonFor(text, { rustVersion: "1.49" }), version ? "rust-version" : "goes");
    assert.is(reasonFor(text, { rustVersion: `${version ?? "1.0"}.0` }), "goes");
    assert.is(reasonFor(text, { rustVersion: "1.49" }, { ignoreRustVersion: true }), "goes");
  });
}

test("a generator's header holds, and talk of generated code does not", () => {
  const block = "\nfn f() { unsafe { 1 } }";
  const headers = [
    "// @generated",
    "// Code generated by protoc. DO NOT EDIT.",
    "//! Tools for generated code.",
    "/// Do not modify the result.",
  ];
  assert.equal(
    headers.map((header) => reasonFor(header + block)),
    ["generated", "generated", "goes", "goes"],
  );
});

const NEEDS_PROOF = {
  "macro_rules! m { ($e:expr $(, $i:item)*) => { { $($i)* $e } } }": false,
  "macro_rules! m { ($e:expr) => { (stringify!($e), $e) } }": true,
  "macro_rules! n { ($e:expr) => { dbg!($e) } } macro_rules! m { ($e:expr) => { n!($e) } }": true,
  "macro_rules! m { ($b:block) => { 1 }; ($e:expr) => { $e } }": true,
  "macro_rules! m { ($e:expr) => { log::info!($e) } }": true,
  "mod inner { macro_rules! m { ($e:expr) => { $e } } } use log::m;": true,
  "mod inner { macro_rules! m { ($e:expr) => { $e } } } #[macro_use] extern crate log;": true,
  "use std::println as m;": true,
  "macro_rules! m { ($e:expr) => { $e } }": false,
  'macro_rules! m { ($e:expr) => { println!("{}", $e) }; ($a:expr, $b:expr) => { m!($a + $b) } }': false,
  "#[macro_use] extern crate log; #[macro_use] mod inner { macro_rules! m { ($e:expr) => { $e } } }": false,
};
for (const [head, needsProof] of Object.entries(NEEDS_PROOF)) {
  test(`the argument of \`${head}\` needs ${needsProof ? "a" : "no"} proof, and without one it is held`, () => {
    const project = projectOf(`${head} fn f() { m!(unsafe { 1 }); }`);
    const evidence = allIdle(project);
    assert.is(judge(project, evidence).proposals[0].edits[0].needsProof !== undefined, needsProof);
    evidence.configurations[0].origin = "imported";
    assert.is(judge(project, evidence).proposals[0].finding.reason, needsProof ? "macro" : undefined);
  });
}

test("a body that holds no finding is never parsed", () => {
  const project = projectOf("fn g() { h(); }\nfn used() { unsafe { *P } }\nfn f() { unsafe { g() } }");
  const evidence = allIdle(project);
  evidence.configurations[0].units[0].blocks[0].use = "used";
  const { root } = judge(project, evidence).source("lib.rs");
  assert.equal(
    root.children.map(({ children: [body] }) => body.known.length),
    [0, 0, 1],
  );
});

test("twice the namesakes take about twice the look-ups", () => {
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
