// Programs with two definitions under `cfg`s. Each block is idle here, and needed on a platform that is not compiled.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { crate, exec, OLD, report, testIf, withoutOldRust } from "../harness.ts";

const PROGRAMS = {
  trait_method:
    "THERE pub trait T{unsafe fn m0(&self){}} HERE pub trait T{fn m0(&self){}} pub fn f<A:T>(a:A){ unsafe {a.m0()} }",
  import:
    "mod a{pub fn x1(){}} mod b{pub unsafe fn y1(){}} THERE use b::y1 as g; HERE use a::x1 as g; pub fn f(){ unsafe {g()} }",
  static_mut: "THERE static mut S:u8=0; HERE static S:u8=0; pub fn f()->u8{ unsafe {S} }",
  union: "THERE pub union U{pub a3:u8} HERE pub struct U{pub a3:u8} pub fn f(u:U)->u8{ unsafe {u.a3} }",
  union_behind_an_alias:
    "pub union V{pub a4:u8} pub struct S{pub a4:u8} THERE pub type U=V; HERE pub type U=S; pub fn f(u:U)->u8{ unsafe {u.a4} }",
  method_behind_an_alias:
    "pub struct A; pub struct B; impl A{pub unsafe fn m5(&self){}} impl B{pub fn m5(&self){}} THERE pub type F5=A; HERE pub type F5=B; pub struct H{pub f:F5} pub fn f(h:H){ unsafe {h.f.m5()} }",
  alias_in_a_variant:
    "THERE pub type Cb=unsafe fn(); HERE pub type Cb=fn(); pub enum E{A(Cb)} pub fn f(e:E){ let E::A(c)=e; unsafe {c()} }",
  alias_in_a_loop:
    "THERE pub type Cb=unsafe fn(); HERE pub type Cb=fn(); pub fn f(v:Vec<Cb>){ for c in v { unsafe {c()} } }",
  associated_type:
    "pub trait T{type F8; fn get8(&self)->Self::F8;} pub struct S; THERE impl T for S{type F8=unsafe fn(); fn get8(&self)->Self::F8{loop{}}} HERE impl T for S{type F8=fn(); fn get8(&self)->Self::F8{loop{}}} pub fn f(s:S){ unsafe {s.get8()()} }",
  deref_target:
    "pub struct A; pub struct B; impl A{pub unsafe fn m9(&self){}} impl B{pub fn m9(&self){}} pub struct S; THERE impl std::ops::Deref for S{type Target=A; fn deref(&self)->&A{&A}} HERE impl std::ops::Deref for S{type Target=B; fn deref(&self)->&B{&B}} pub fn f(s:S){ unsafe {s.m9()} }",
  static_named_by_a_macro:
    "macro_rules! m10{($n:ident)=>{ THERE static mut $n:u8=0; HERE static $n:u8=0; }} m10!(S10); pub fn f()->u8{ unsafe {S10} }",
  qualifier_from_a_caller:
    "macro_rules! m11{($n:ident $($q:tt)*)=>{ $($q)* fn $n(){} }} THERE m11!(g11 unsafe); HERE m11!(g11); pub fn f(){ unsafe {g11()} }",
  module_named_by_a_macro:
    "macro_rules! m12{($n:ident)=>{ mod $n { THERE pub unsafe fn g12(){} HERE pub fn g12(){} } }} m12!(sys); pub fn f(){ unsafe {sys::g12()} }",
  parameter: "pub fn f(THERE c:unsafe fn(), HERE c:fn()){ unsafe {c()} }",
  tuple_field: "pub struct S(THERE pub unsafe fn(), HERE pub fn()); pub fn f(s:S){ unsafe {(s.0)()} }",
  import_named_by_a_macro:
    "mod a{pub fn x15(){}} mod b{pub unsafe fn y15(){}} macro_rules! m15{($n:ident)=>{ THERE use b::y15 as $n; HERE use a::x15 as $n; }} m15!(g15); pub fn f(){ unsafe {g15()} }",
  alias_named_by_a_macro:
    "macro_rules! m16{($n:ident)=>{ THERE pub type $n=unsafe fn(); HERE pub type $n=fn(); }} m16!(C16); pub struct T{pub c16:C16} pub fn f(t:T){ unsafe {(t.c16)()} }",
  predicate_from_a_caller:
    "macro_rules! m17{($c:meta)=>{ #[cfg($c)] unsafe fn g17(){} #[cfg(not($c))] fn g17(){} }} m17!(windows); pub fn f(){ unsafe {g17()} }",
  two_macros:
    "THERE macro_rules! m18{($n:ident)=>{ unsafe fn $n(){} }} HERE macro_rules! m18{($n:ident)=>{ fn $n(){} }} m18!(g18); pub fn f(){ unsafe {g18()} }",
  extern_function_named_by_a_macro:
    'macro_rules! m19{($n:ident)=>{ THERE extern "C" { fn $n(); } HERE fn $n(){} }} m19!(g19); pub fn f(){ unsafe {g19()} }',
  type_from_a_macro:
    "THERE macro_rules! t20{()=>{unsafe fn()}} HERE macro_rules! t20{()=>{fn()}} pub struct T{pub c20:t20!()} pub fn f(t:T){ unsafe {(t.c20)()} }",
  struct_behind_a_field:
    "THERE pub struct T{pub c21:unsafe fn()} HERE pub struct T{pub c21:fn()} pub struct O{pub t21:T} pub fn f(o:O){ unsafe {(o.t21.c21)()} }",
  field_in_a_pattern:
    "pub struct T{ THERE pub p22:*const u8, HERE pub p22:&'static u8} pub fn f(t:T)->u8{ let T{p22}=t; unsafe {*p22} }",
  result_in_a_pattern:
    "THERE fn g23()->*const u8{&0} HERE fn g23()->&'static u8{&0} pub fn f()->u8{ match Some(g23()) { Some(p)=> unsafe {*p}, None=>0 } }",
  imported_pointer_type:
    "THERE use std::ptr::NonNull as P24; HERE use std::boxed::Box as P24; pub struct T{pub p24:P24<u8>} pub fn f(t:&T)->&u8{ unsafe {t.p24.as_ref()} }",
  value_from_a_caller:
    'macro_rules! m25{($os:literal,$n:ident)=>{ #[cfg(target_os=$os)] unsafe fn $n(){} #[cfg(not(target_os=$os))] fn $n(){} }} m25!("windows",g25); pub fn f(){ unsafe {g25()} }',
  attribute_from_a_caller:
    "macro_rules! m26{($(#[$a:meta])* $n:ident $($q:ident)?)=>{ $(#[$a])* $($q)? fn $n(){} }} m26!(THERE g26 unsafe); m26!(HERE g26); pub fn f(){ unsafe {g26()} }",
};

function programs(edit = (text) => text) {
  const textOf = (program) =>
    `${edit(program).replaceAll("THERE", "#[cfg(windows)]").replaceAll("HERE", "#[cfg(not(windows))]")}\nfn main() {}\n`;
  return crate(
    Object.fromEntries(Object.entries(PROGRAMS).map(([name, program]) => [`src/bin/${name}.rs`, textOf(program)])),
  );
}

const namesIn = (files) =>
  [...new Set(files.map((file) => /(\w+)\.rs$/.exec(file)[1]))].sort((a, b) => (a < b ? -1 : 1));
const ALL = namesIn(Object.keys(PROGRAMS).map((name) => `${name}.rs`));

test("each block is held", () => {
  const { findings } = report(programs(), ["--bins", "--matrix=off"]);
  assert.equal(namesIn(findings.filter(({ reason }) => reason === "unchecked").map(({ file }) => file)), ALL);
});

testIf(withoutOldRust(), "each block is needed there", () => {
  const root = programs((text) => text.replace("unsafe {", "{"));
  const refuses = (name) => {
    const flags = ["--edition=2021", "--emit=metadata", "--target=x86_64-pc-windows-gnu", "-Awarnings"];
    return exec(root, "rustc", [`+${OLD}`, `src/bin/${name}.rs`, ...flags]).stderr.includes("E0133");
  };
  assert.equal(ALL.filter(refuses), ALL);
});

test.run();
