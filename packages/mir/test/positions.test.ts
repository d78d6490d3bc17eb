import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareEdits, testPairs } from "./harness.ts";

testPairs({
  "a column that has moved with its macro": {
    ignores: "pub fn f() { «¦  »say(column!()); }",
    catches: "pub fn f() { «¦  »say(«1000u32¦1002u32»); }",
    saying: "the call of `say` would have other values or types",
  },
  "a position in a string": {
    ignores: 'pub fn f() { «¦ »say(concat!("at ", column!())); }',
    catches: 'pub fn f() { «¦ »say(concat!("«at¦to» ", column!())); }',
    saying: "would become",
  },
});

test("a line may move with its macro, and no further", () => {
  const edits = [
    "pub fn f() { say(line!()«¦ + 0»); }",
    "pub fn f() { say(«500u32¦501u32»); }",
    "pub fn f() { «¦\n»say(line!()); }",
  ];
  const { messagesFor, printsOtherCode } = compareEdits(edits);
  assert.ok(printsOtherCode(edits[2]));
  assert.equal(
    edits.map((edit) => messagesFor(edit).length > 0),
    [true, true, false],
  );
});

testPairs(
  {
    "a number that is known to be a position": {
      ignores: "pub fn f() { «¦ »say((column!(), concat!(line!(), ':', column!()))); }",
      // The column of `say!` goes from 70 to 71 as well.
      catches: "macro_rules! say { () => {} } fn f() { «¦ »say!(); say(«70u32¦71u32»); }",
      saying: "the call of `say` would have other values or types",
    },
  },
  { shifts: true },
);

test("without that knowledge, a number passes if it changes as a column does", () => {
  const edit = "macro_rules! say { () => {} } fn f() { «¦ »say!(); say(«70u32¦71u32»); }";
  assert.equal(compareEdits([edit]).messagesFor(edit), []);
});

test.run();
