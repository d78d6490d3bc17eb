import { test } from "uvu";
import * as assert from "uvu/assert";
import { rewrite } from "../../src/index.ts";
import { judgementOf } from "../harness.ts";

const lines = Array.from({ length: 16 }, (_, index) => `    let a = unsafe { g(${index}) };\n`);
const SOURCE = `fn f() {\n${lines.join("")}}\n`;

/** A checker that has a problem with each line that matches, and says where only if `points`. */
function objectingTo(pattern, { points = true, baseline = [], level = "error" } = {}) {
  const seen = [];
  const check = async (texts) => {
    const text = texts.get("lib.rs");
    seen.push(text);
    return text.split("\n").flatMap((line, index) => {
      const span = { file: "lib.rs", line: index + 1, column: 13, endLine: index + 1, endColumn: 14 };
      return pattern.test(line)
        ? [{ level, code: "E1", message: "no", spans: points ? [span] : [], expansion: [], unit: "" }]
        : [];
    });
  };
  return { seen, seesWarnings: true, check, baseline: async () => baseline };
}

const held = ({ findings }) =>
  findings
    .filter(({ status }) => status === "held")
    .map(({ line, reason, message }) => `${line} ${reason} ${/\((.*)\)/.exec(message)[1]}`);

test("an edit that is blamed falls back to keeping its braces", async () => {
  const plan = await rewrite(judgementOf(SOURCE), { checker: objectingTo(/= g\(3\)/) });
  assert.equal(held(plan), []);
  assert.match(plan.files[0].after, "let a = g(2);\n    let a = { g(3) };\n");
});

test("edits that fail in every form are held together, and the last check is of the final text", async () => {
  const checker = objectingTo(/= (?:\{ )?g\([37]\)/);
  const plan = await rewrite(judgementOf(SOURCE), { checker });
  assert.equal(held(plan), ["5 verification error[E1]: no", "9 verification error[E1]: no"]);
  assert.equal([checker.seen.length, checker.seen.at(-1)], [3, plan.files[0].after]);
});

test("a problem with no span is traced by bisection", async () => {
  const plan = await rewrite(judgementOf(SOURCE), { checker: objectingTo(/= (?:\{ )?g\(11\)/, { points: false }) });
  assert.equal(held(plan), ["13 verification error[E1]: no"]);
  assert.is(plan.files[0].after.match(/unsafe|\{ g/g).length, 2);
});

test("a warning that was there before holds nothing, and a second of its kind does", async () => {
  const baseline = await objectingTo(/g\(3\)/, { level: "warning" }).check(new Map([["lib.rs", SOURCE]]));
  const checker = objectingTo(/g\(3\)|= (?:\{ )?g\(9\)/, { baseline, level: "warning" });
  assert.equal(held(await rewrite(judgementOf(SOURCE), { checker })), ["11 verification warning[E1]: no"]);
});

test("nothing lands if not even the unedited text passes", async () => {
  const plan = await rewrite(judgementOf(SOURCE), { checker: objectingTo(/fn f/, { points: false }) });
  assert.equal([plan.files, held(plan).length], [[], 16]);
});

test("only a statement that was formatted is formatted again", async () => {
  const format = async (_, text) =>
    text.replace(/\);/g, ") ;").replaceAll("let  ", "let ").replace("b;\nuse a", "a;\nuse b");
  const source = (a, b) => `use b;\nuse a;\nfn f() {\n    let  odd = 1;\n    let a = ${a};\n    let  b = ${b};\n}\n`;
  const { files } = await rewrite(judgementOf(source("unsafe { g() }", "unsafe { g() }")), { format });
  assert.is(files[0].after, source("g() ", "g()"));
});

test("an edit that cannot be turned into text is held, and the others land", async () => {
  const judgement = judgementOf(
    "const A: u8 = unsafe { 1 };\nconst B: u8 = unsafe { 2 };\nconst C: u8 = unsafe { 3 };\n",
  );
  judgement.proposals[1].edits[0].staleComments = undefined;
  const { findings, files } = await rewrite(judgement);
  assert.match(findings[1].message, "internal error");
  assert.is(files[0].after, "const A: u8 = 1;\nconst B: u8 = unsafe { 2 };\nconst C: u8 = 3;\n");
});

test("an edit that was held for a change lands after all, if the change is still there without it", async () => {
  const text = "fn f(t: T) {\n    let a = unsafe { 1 + 1 };\n    far::m!(unsafe { t });\n}\n";
  const changes = [{ message: "something else", spans: [], isLifetime: false }];
  const prove = async (texts) => {
    const isChanged = texts.get("lib.rs").includes("a = 1 + 1");
    return {
      problems: [],
      baseline: [],
      differences: isChanged ? [{ lines: [{ file: "lib.rs", line: 2, column: 5 }], changes }] : [],
    };
  };
  const { files } = await rewrite(judgementOf(text), { checker: { seesWarnings: true, prove } });
  assert.is(files[0].after, "fn f(t: T) {\n    let a = { 1 + 1 };\n    far::m!(t);\n}\n");
});

test.run();
