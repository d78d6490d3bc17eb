import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareEdits, testPairs } from "./harness.ts";

testPairs({
  "the text of a failed assertion": {
    ignores: "pub fn f(c: char) { assert!(«¦{ »c == 'a'«¦ }»); assert!(yes()); }",
    catches: 'pub fn f() { assert!(yes(), "{}", stringify!(«¦{ »yes()«¦ }»)); }',
    saying: 'the text "yes()" would become "{ yes() }"',
  },
  "the standard library's text, and not one that looks like it": {
    ignores: 'pub fn f(s: &str) { debug_assert!(«¦{ »s == "é\\"" «¦}»); }',
    catches: 'pub fn f() { say(concat!("assertion failed: ", stringify!(«¦{ »yes()«¦ }»))); }',
    saying: "would become",
  },
  "the same text, handed to `panic!`": {
    ignores: "pub const fn f(b: bool) { assert!(«¦{ »b«¦ }»); }",
    catches: 'pub fn f() { core::panic!(concat!("assertion failed: ", stringify!(«¦(»yes()«¦)»))); }',
    saying: "would become",
  },
});

const EXPECTATIONS = {
  '#[should_panic(expected = "assertion failed: one() > 0")]': true,
  '#[should_panic = r"() > 0"]': true,
  'assert!(caught.ends_with("assertion failed: one() > 0"));': true,
  '#[should_panic(expected = "assertion failed")]': false,
  '#[should_panic(expected = "> 0")]': false,
  '#[should_panic(expected = "assertion failed: yes()")]': false,
};

for (const [source, isBroken] of Object.entries(EXPECTATIONS)) {
  test(`${source} ${isBroken ? "keeps" : "does not keep"} the text as it is`, () => {
    const edit = "pub fn f() { assert!(«¦{ »one()«¦ }» > 0); }";
    const { messagesFor } = compareEdits([edit], { options: { tests: () => [source] } });
    assert.is(messagesFor(edit).length > 0, isBroken);
  });
}

test.run();
