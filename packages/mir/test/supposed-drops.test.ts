import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareEdits, testPairs } from "./harness.ts";

const other = `pub struct Span;
pub type Guard = ();
pub fn enter() -> Guard {}
pub fn number() -> u32 { 1 }
pub fn text() -> &'static str { "" }`;
const saying = "other features of a dependency may give it a destructor";

testPairs(
  {
    "a value of the standard library's lives longer": {
      ignores: "pub fn f() { «{¦» let _a = Some(1u8); «}¦» one(); }",
      catches: "pub fn f() { «{¦» let _a = Some(other::Span); «}¦» one(); }",
      saying: `\`_a\` would not be dropped until after the call of \`one\`, and ${saying}`,
    },
    "a value that has been moved": {
      ignores: "pub fn f() { «{¦» let a = other::number(); say(a); «}¦» one(); }",
      catches: "pub fn f() { «{¦» let a = other::number(); if yes() { say(a) } «}¦» one(); }",
      saying,
    },
    "a reference, and not what may be an alias": {
      ignores: "pub fn f() { «{¦» let _a = other::text(); «}¦» one(); }",
      catches: "pub fn f() { «{¦» let _a = other::enter(); «}¦» one(); }",
      saying,
    },
    "the result of the crate's own function, unless that hands one on": {
      ignores: "pub fn f() { «{¦» let _a = one(); «}¦» one(); }",
      catches: "fn handed() -> u32 { other::number() } pub fn f() { «{¦» let _a = handed(); «}¦» one(); }",
      saying,
    },
    "the crate's own type, where it is known to be `Copy`": {
      ignores: "pub fn f(p: Pair) { «{¦» let _a = p; «}¦» one(); }",
      catches: "pub struct Own(other::Span); pub fn f(own: Own) { «{¦» let _a = own; «}¦» one(); }",
      saying,
    },
    "a temporary that ends sooner": {
      ignores: "pub fn f() { say(«¦{ »Some(one()).is_some()«¦ }»); }",
      catches: "pub fn f() { say(«¦{ »Some(other::number()).is_some()«¦ }»); }",
      saying: `would be dropped before the call of \`say\`, and ${saying}`,
    },
  },
  { other },
);

test("without a dependency, a type is what it is", () => {
  const edit = "pub struct Own; pub fn f() { «{¦» let _a = Own; «}¦» one(); }";
  assert.equal(compareEdits([edit]).messagesFor(edit), []);
});

test.run();
