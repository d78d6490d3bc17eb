import { createParser } from "@rust-unsafe-fix/parser";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { codeBlocksIn } from "../../src/examples/code-blocks.ts";
import { docsInMarkdown, docsInSource } from "../../src/examples/doc-lines.ts";

const parser = await createParser();

/** The words of each block. Each must stand in the block's code where it stands in the file. */
function wordsOf(text, docs) {
  return docs.flatMap(codeBlocksIn).map(({ start, code }) => {
    const words = [...code.matchAll(/\S+/g)];
    for (const { 0: word, index } of words) assert.is(text.substr(start + index, word.length), word);
    return words.join(" ");
  });
}
const inSource = (text) => wordsOf(text, docsInSource(parser.parse(text)));
const inMarkdown = (text) => wordsOf(text, [docsInMarkdown(text)]);

test("each kind of doc comment is read, with either line ending, and no other comment", () => {
  const text = [
    "//! ```\n//! inner\n//! ```",
    "/// ```\n/// one\n#[inline] // aside\n/// two\n/// ```\nfn f() {}",
    "/**\n * ```\n * starred\n * ```\n */\nfn g() {}",
    "/** ```\nplain\n``` */\nfn h() {}",
    "// ```\n// no\n// ```\n//// ```\n//// no\n//// ```\n",
  ].join("\n");
  for (const each of [text, text.replaceAll("\n", "\r\n")])
    assert.equal(inSource(each), ["inner", "one two", "starred", "plain"]);
});

test("a fence that is left open ends with its item's docs", () => {
  assert.equal(inSource("/// ```\n/// code\nfn f() {}\n/// prose\nfn g() {}"), ["code"]);
});

test("a fence may be in an attribute", () => {
  const fences = '#[cfg_attr(miri, doc = "```ignore")]\n#[cfg_attr(not(miri), doc = "```")]';
  assert.equal(inSource(`/// prose\n${fences}\n/// code\n/// \`\`\`\n/// prose\nfn f() {}`), ["code"]);
});

test("hidden lines are code", () => {
  assert.equal(inMarkdown("```\n# hidden\n#\n  # #[a]\n#[b]\n##c\n```"), ["hidden #[a] #[b] #c"]);
});

test("the words after a fence say whether it follows the package's edition", () => {
  const follows = (info) => inMarkdown(`\`\`\`${info}\ncode\n\`\`\`\nprose`).length === 1;
  const following = ["", "rust", " no_run", "should_panic,test_harness", "ignore-windows", "other,rust", "{.class}"];
  const others = ["text", "c,no_run", "ignore", "rust,ignore", "compile_fail,E0133", "edition2021", "rust edition2024"];
  assert.equal([...following, ...others].filter(follows), following);
});

test("only a fence of the same kind, and as long, closes one", () => {
  assert.equal(inMarkdown("````\na\n```\n~~~~\n````\n``` not `a` fence\n~~~text\n```\nb\n~~~\n- ```\n  c\n  ```"), [
    "a ``` ~~~~",
    "c",
  ]);
});

test("an indented block is one after an empty line", () => {
  assert.equal(inSource("/// prose\n///     more\n///\n///     a\n///\n///     b\n/// prose\nfn f() {}"), ["a b"]);
});

test.run();
