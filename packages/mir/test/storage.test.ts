import { test } from "uvu";
import { testPairs } from "./harness.ts";

testPairs({
  "a value without a destructor lives longer": {
    ignores: "pub fn f() { «{¦» let n = one(); say(address(&n)); «}¦» one(); }",
    catches: "pub fn f() { «{¦» let n = Noisy(1); say(address(&n)); «}¦» one(); }",
    saying: "`n` would not be dropped until after the call of `one`",
  },
  "a value ends sooner, and nobody has its address": {
    ignores: "pub fn f() { «¦{» let n = Some(1); say(n.is_some()); «¦}» one(); }",
    catches: "pub fn f() { «¦{» let n = Some(1); say(address(&n)); «¦}» one(); }",
    saying: "`n` would be gone before the call of `one`",
  },
  "the same, where `&raw const` takes the address": {
    ignores: "pub fn f() { «{¦» one(); «}¦» let n = one(); say(&raw const n); }",
    catches: "pub fn f() { let p; «¦{» let n = one(); p = &raw const n; «¦}» say(p); }",
    saying: "`n` would be gone before the call of `say`",
  },
  "a value in a future lives longer, but not past an `await`": {
    ignores: "pub async fn f() { «{¦» let n = one(); say(&n); «}¦» one(); }",
    catches: "pub async fn f() { «{¦» let n = std::ptr::null::<u8>(); say(&n); «}¦» async {}.await; }",
    saying: "other values would be computed",
  },
  "what is left of a value that was moved in part": {
    ignores: "pub struct M; pub fn f() { «{¦» let u = (M, address(&0)); say(u.0); «}¦» one(); }",
    catches: "pub struct M; pub async fn f() { «{¦» let u = (M, address(&0)); say(u.0); «}¦» one(); }",
    saying: "`u` would be kept in the future past the call of `one`",
  },
});

test.run();
