import fc from "fast-check";
import fs from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { BaselineError, parseBaseline, serializeBaseline } from "../../src/index.ts";
import { judgeText, linesOf } from "../harness.ts";

/** What a release wrote for that source. Neither file is ever made again. */
const STORED = fs.readFileSync(new URL("../baseline-version-1.txt", import.meta.url), "utf8");
const SOURCE = fs.readFileSync(new URL("../baseline-version-1.rs", import.meta.url), "utf8");
const LINES = STORED.trimEnd().split("\n");

const judged = (source, text) =>
  judgeText(source, { rules: ["unsafe_code", "unused_unsafe"], known: { baseline: parseBaseline(text).entries } });
const holds = (...property) => fc.assert(fc.property(...property), { seed: 1, numRuns: 500 });

test("a stored baseline still accounts for its source, and is written again as it is", () => {
  const { proposals, leftOut } = judged(SOURCE, STORED);
  const { stale, entries } = leftOut.nextBaseline();
  assert.equal([proposals, stale, leftOut.inBaseline], [[], 0, LINES.length - 1]);
  assert.is(serializeBaseline({ entries, comments: [] }), STORED);
  assert.equal(LINES, LINES.toSorted());
});

test("it reads the same in any order, with any line ending, a byte-order mark, blank lines and a line twice", () => {
  const separator = fc.constantFrom("\n", "\r\n", "\n\n", " \r\n\t\r\n");
  holds(fc.shuffledSubarray(LINES, { minLength: LINES.length }), separator, (lines, between) => {
    assert.is(serializeBaseline(parseBaseline(`\uFEFF${[...lines, lines[1]].join(between)}`)), STORED);
  });
});

test("a comment in it is kept", () => {
  assert.match(serializeBaseline(parseBaseline(`${STORED}# Ask before you add.\n`)), "1\n# Ask before you add.\n");
});

test("damage is an error, or loses whole lines, and never lets something new pass", () => {
  // A third copy of a block that is there twice.
  const source = SOURCE.replace("// more", "unsafe { *p };");
  const [line] = linesOf(judged(source, STORED));
  const offset = fc.nat(STORED.length - 1);
  const damaged = fc.oneof(
    offset.map((at) => STORED.slice(0, at)),
    fc.tuple(offset, fc.nat(300)).map(([at, length]) => STORED.slice(0, at) + STORED.slice(at + length)),
    fc.tuple(offset, offset).map(([at, from]) => STORED.slice(0, at) + STORED.slice(from)),
    fc
      .tuple(offset, fc.constantFrom(..."0123af#\0\n ".split("")))
      .map(([at, c]) => STORED.slice(0, at) + c + STORED.slice(at + 1)),
  );
  let refused = 0;
  holds(damaged, (text) => {
    try {
      parseBaseline(text);
    } catch (error) {
      assert.instance(error, BaselineError);
      assert.match(error.message, /line \d+ is damaged|it is empty|lacks the line|newer version/);
      refused++;
      return;
    }
    const kept = serializeBaseline({ ...parseBaseline(text), comments: [] })
      .trimEnd()
      .split("\n");
    assert.ok(kept.every((each) => LINES.includes(each)));
    assert.ok(linesOf(judged(source, text)).includes(line));
  });
  assert.ok(refused > 400);
});

test("conflict markers and a newer version are named", () => {
  assert.throws(() => parseBaseline(`${STORED}<<<<<<< HEAD\n`), /line \d+ has a conflict marker/);
  assert.throws(() => parseBaseline(`${STORED.replace("version 1", "version 2")}other\n`), /newer version 2/);
});

test.run();
