import { test } from "uvu";
import { testPairs } from "./harness.ts";

testPairs({
  "a flag whose tests can only go one way": {
    ignores: "pub fn f<T>(make: fn() -> (T, u8)) { let item = «¦{ »make().0«¦ }»; say(item); one(); }",
    // If the destructor of the `Noisy` panics, `item` is dropped only without the braces.
    catches: "pub fn f<T>(make: fn() -> (T, Noisy)) { let item = «¦{ »make().0«¦ }»; say(item); one(); }",
    saying: "would",
  },
  "a flag, and not a constant of the program's": {
    ignores: "pub fn f<T>(make: fn() -> (u8, T)) { let item = «¦{ »make().1«¦ }»; say(item); one(); }",
    catches: "pub fn f() { if cfg!(any()) { say(«1¦2»); } }",
    saying: "the call of `say` would have other values",
  },
});

test.run();
