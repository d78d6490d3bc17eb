import { test } from "uvu";
import { testPairs } from "./harness.ts";

testPairs({
  "a temporary for a constant": {
    ignores: "pub fn f(n: u8) { say(n + «¦{ »1«¦ }»); «¦({ »one«¦ })»(); }",
    catches: "const LOUD: Noisy = Noisy(1); pub fn f() { let _none = [«¦{ »LOUD«¦ }»; 0]; }",
    saying: "other code would run before the assignment to `_none`",
  },
  "a temporary for a copy of a place": {
    ignores: "pub fn f(p: Pair) { say(«¦{ »p«¦ }».a); }",
    catches: "pub fn f(mut p: [u8; 2]) { say(«¦{ »p«¦ }»[{ p[0] = 7; 0 }]); }",
    saying: "a copy of `p` would be used, not the place itself",
  },
  "a temporary that a part is moved out of": {
    ignores: "pub fn f() { let t = (Noisy(1), address(&0)); say(«¦{ »t«¦ }».0); }",
    catches:
      "pub async fn g(_: Noisy) {} pub async fn f() { let t = (Noisy(1), address(&0)); g(«¦{ »t«¦ }».0).await; }",
    saying: "a copy of `t` would be used",
  },
  "a copy that no call can change": {
    ignores: "pub fn f(p: &[u8; 2]) { say(«¦{ »(*p)«¦ }»[one() as usize]); }",
    catches: "pub fn f(mut p: [u8; 2]) { let q = &raw mut p; say(«¦{ »p«¦ }»[{ say(q); 0 }]); }",
    saying: "a copy of `p` would be used, not the place itself",
  },
  "a copy that nothing uses": {
    ignores: "pub fn f(n: &u8) { let _ = «¦{ »*n«¦ }»; }",
    catches: "pub unsafe fn f(n: *const u8) { let _ = «¦{ »*n«¦ }»; }",
    saying: "a copy of a place behind `n` would be used, not the place itself",
  },
  "a temporary for a borrow": {
    ignores: "pub fn f(p: &mut Pair) { say(«(*p)¦(*{ &*p })».a); }",
    catches: "pub unsafe fn f(p: *const Pair) { say(«(*p)¦(*{ &*p })».a); }",
    saying: "a whole value would be read where only a part of it is now",
  },
  "a borrow whose pointer stays as it is": {
    ignores: "pub fn f(r: &([u8; 2],), n: usize) { say(«r.0¦(*{ &r.0 })»[n]); }",
    catches: "pub fn f<'a>(mut r: &'a ([u8; 2],), other: &'a ([u8; 2],)) { say(«r.0¦(*{ &r.0 })»[{ r = other; 0 }]); }",
    saying: "other code would run before the assignment to `r`",
  },
  "a wider read that the caller vouches for": {
    ignores: "pub unsafe fn f(p: *const Pair) { let Pair { a, b } = ⟨«¦{ »*p«¦ }»⟩; say((a, b)); }",
    catches: "pub unsafe fn f(p: *const Pair) { let Pair { a, .. } = «¦{ »*p«¦ }»; say(a); }",
    saying: "a whole value would be read where only a part of it is now",
  },
  "a condition that is read before a block ends its temporary": {
    ignores: "pub fn f() { if «¦{ »std::convert::identity(&(yes(), 0)).0«¦ }» { one(); } }",
    catches: "pub fn f() { if «¦{ »Noisy(1).get()«¦ }» == one() { yes(); } }",
    saying: "would be dropped before the call of `one`",
  },
  "a temporary for a result": {
    ignores: "pub fn f() { let n«¦; n» = one(); say(n); }",
    catches: "pub fn f(mut n: u8) { say(&raw const n); n = «¦{ »Noisy(1).get()«¦ }»; }",
    saying: "the call of `get` would have other values",
  },
  "a temporary for a value that is stored": {
    ignores: "pub unsafe fn f(p: *mut Pair, n: u8) { (*p).a = «n & 1¦{ n & 1 }»; }",
    catches:
      "pub unsafe fn f(k: u8) { let p: *mut u8; «{¦*p = {» let mut n = 0; p = &raw mut n; «*p = k & 1; }¦k & 1 };» }",
    saying: "other code would run before the assignment to `p`",
  },
});

test.run();
