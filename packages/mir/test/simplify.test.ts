import { test } from "uvu";
import { testPairs } from "./harness.ts";

testPairs({
  "a value of type `()`": {
    ignores: "pub fn f() { «say(1);¦let done = say(1); done» }",
    catches:
      "pub struct Unit; impl Drop for Unit { fn drop(&mut self) {} } pub fn f() { «Unit;¦let done = Unit;» one(); }",
    saying: "a temporary `Unit` would not be dropped until after the call of `one`",
  },
  "a reborrow that keeps the type": {
    ignores: "pub fn f(r: &u8) { let s = «r¦&*r»; say(s); }",
    catches: "pub fn f(r: &mut u8) { let p = «r¦&*r as *const u8» as *mut u8; say(p); }",
    saying: "other code would run before the assignment to `p`",
  },
  "a cast that keeps the type": {
    ignores: "pub fn f(d: &dyn Display) { say::<&dyn Display>(«¦{ »d«¦ }»); }",
    catches: "pub fn f(p: *const [u8; 2]) { let q: *const [u8] = «p¦p as *const [u8; 1]»; say(q); }",
    saying: "other code would run before the assignment to `q`",
  },
});

test.run();
