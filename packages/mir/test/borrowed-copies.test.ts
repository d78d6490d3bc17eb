import { test } from "uvu";
import { testPairs } from "./harness.ts";

const OWN = "#[derive(Clone, Copy)] pub struct Own(u8);";

testPairs({
  "a copy that the standard library compares": {
    ignores: "pub fn f(n: Option<u8>) { say(«¦{ »n«¦ }» == None); }",
    catches: "pub fn f(n: u8) { say(std::ptr::eq(&«¦{ »n«¦ }», &n)); }",
    saying: "a copy of `n` would be used, not the place itself",
  },
  "a copy that the standard library formats": {
    ignores: 'pub fn f(n: u8) { println!("{}", «¦{ »n«¦ }»); }',
    catches: 'pub fn f(mut n: u8) { let p = &raw mut n; println!("{} {}", «¦{ »n«¦ }», { say(p); 0 }); }',
    saying: "a copy of `n` would be used, not the place itself",
  },
  "a copy that is printed, where nothing else runs": {
    ignores: 'pub unsafe fn f(p: *const u8) { println!("{}", «¦{ »*p«¦ }»); }',
    catches: 'pub unsafe fn f(p: *const u8, out: &mut Formatter) { let _ = write!(out, "a{}", «¦{ »*p«¦ }»); }',
    saying: "a copy of a place behind `p` would be used, not the place itself",
  },
  "a copy that a method of the crate reads": {
    ignores: `${OWN} impl Own { fn first(&self) -> u8 { self.0 } } pub fn f(own: Own) { say(«¦{ »own«¦ }».first()); }`,
    catches: `${OWN} impl Own { fn at(&self) -> usize { self as *const Own as usize } } pub fn f(own: Own) { say(«¦{ »own«¦ }».at()); }`,
    saying: "a copy of `own` would be used, not the place itself",
  },
  "a copy that a method takes as mutable": {
    ignores: `${OWN} impl Own { fn peek(&self) -> u8 { self.0 } } pub fn f(mut own: Own) { say((&mut «¦{ »own«¦ }»).peek()); say(own.0); }`,
    catches: `${OWN} impl Own { fn bump(&mut self) { self.0 = 1 } } pub fn f(mut own: Own) { «¦({ »own«¦ })».bump(); say(own.0); }`,
    saying: "a copy of `own` would be used, not the place itself",
  },
  "a copy that a method of the crate formats": {
    ignores: `${OWN} impl Display for Own { fn fmt(&self, out: &mut Formatter) -> fmt::Result { let n = self.0; n.fmt(out) } } pub fn f(own: Own) { println!("{}", «¦{ »own«¦ }»); }`,
    catches: `${OWN} impl Display for Own { fn fmt(&self, out: &mut Formatter) -> fmt::Result { write!(out, "{:p}", self) } } pub fn f(own: Own) { println!("{}", «¦{ »own«¦ }»); }`,
    saying: "a copy of `own` would be used, not the place itself",
  },
  "a place behind a pointer, and a method that only computes": {
    ignores: "pub unsafe fn f(p: *const Pair, other: Pair) { say(«¦{ »*p«¦ }» == other); }",
    catches: `${OWN} impl Own { unsafe fn after(&self, p: *mut Own) -> u8 { (*p).0 = 1; self.0 } } pub unsafe fn f(p: *mut Own) { say(«¦{ »(*p)«¦ }».after(p)); }`,
    saying: "a copy of a place behind `p` would be used, not the place itself",
  },
});

test.run();
