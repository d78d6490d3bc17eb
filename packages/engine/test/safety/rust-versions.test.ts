import { test } from "uvu";
import * as assert from "uvu/assert";
import { judge } from "../../src/index.ts";
import { allIdle, projectOf, reasonFor } from "../harness.ts";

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

test("an intrinsic that only Rust 1.87 calls safe keeps its block there", () => {
  const project = projectOf("use std::arch::aarch64::*; fn f() { unsafe { vext_s64::<0>(a, b) } }");
  const evidence = allIdle(project);
  evidence.configurations[0].rustc = "1.87.0";
  assert.match(judge(project, evidence).proposals[0].finding.message, "`vext_s64` needs it on later compilers");
});

test.run();
