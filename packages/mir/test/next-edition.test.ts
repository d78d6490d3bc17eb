// The dumps are of edition 2021, on which each of these blocks is harmless.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareEdits } from "./harness.ts";

const CASES = {
  "a temporary that nobody can notice": ["pub fn f() { say(«¦▸{ »Some(1).is_some()«¦ }»); }", undefined],
  "one whose address is kept": [
    "pub fn f() { say(«¦▸{ »address(&one())«¦ }»); }",
    "a temporary `u8` would be gone before the call of `say`",
  ],
  "a destructor that runs at once anyway": ["pub fn f() { let n = 1 ^ «¦▸{ »Noisy(1).get()«¦ }»; say(n); }", undefined],
  "one that runs after other code": [
    "pub fn f() { say(«¦▸{ »Noisy(1).0«¦ }»); }",
    "a temporary `Noisy` would be gone before the call of `say`",
  ],
  "one that a future holds": [
    "pub async fn f() { say(«¦▸{ »Noisy(1).get() ^ async { 1 }.await«¦ }»); }",
    "a temporary would be gone before the code that follows",
  ],
};

const { messagesFor, onNextEdition } = compareEdits(
  Object.values(CASES).map(([edit]) => edit),
  { edition: 2021 },
);

for (const [name, [edit, message]] of Object.entries(CASES)) {
  test(name, () => assert.equal([messagesFor(edit), onNextEdition(edit)], [[], [message]]));
}

test.run();
