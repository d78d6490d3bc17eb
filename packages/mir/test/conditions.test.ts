import { test } from "uvu";
import { testPairs } from "./harness.ts";

testPairs({
  "a `bool` that is only tested": {
    ignores: "pub fn f() { if «¦{ »yes() && yes()«¦ }» { one(); } }",
    catches: "pub fn f() { if «yes() && yes()¦{ yes() & yes() }» { one(); } }",
    saying: "the call of `yes` would take the place of a branch",
  },
  "a negation before the test": {
    ignores: "pub fn f() { if «¦{ »!yes()«¦ }» { one(); } }",
    catches: "pub fn f() { if «yes()¦{ !yes() }» { one(); } }",
    saying: "the return would take the place of the call of `one`",
  },
  "a drop between the `bool` and its test": {
    ignores: "pub fn f() { if «¦{ »Noisy(1).get() == 2«¦ }» { one(); } }",
    catches: "pub fn f() { match «¦{ »Noisy(1).get() == 2«¦ }» { true => say(1), false => () }; }",
    saying: "a temporary `Noisy` would be dropped before the call of `say`",
  },
});

test.run();
