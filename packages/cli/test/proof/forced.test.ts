// Tests the prover itself. Harmful edits are made by force, the programs are run, and each function that prints
// something else must be among those that the proof rejects.
// Slow: it compiles and runs large programs in debug and in release.
import { loadWorkspace, openCompiler } from "@rust-unsafe-fix/cargo";
import { child, createParser, nodeAt, offsetAt, positionAt } from "@rust-unsafe-fix/parser";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { exec, write } from "../harness.ts";
import { generate } from "./generator.ts";
import { BATCH, casesByLine, changedCases, crateOf, runProgram, SEEDS, WITH_OTHER } from "./programs.ts";

const parser = await createParser();

// An edit is a list of `[start, end, text]`. None adds or removes a line.
const FORCES = {
  "drop the braces": (source, { blocks }) =>
    blocks
      .filter(({ use, nestedUnder, expansion }) => (use === "idle" || nestedUnder) && expansion.length === 0)
      .map((place) => withoutBraces(nodeAt(source.root, offsetAt(source, place)))),
  "wrap the operation alone": (source, { bare }) =>
    bare
      .filter(({ file }) => file === "src/main.rs")
      .map((operation) => {
        const start = offsetAt(source, operation);
        const end = offsetAt(source, { line: operation.endLine, column: operation.endColumn });
        return [
          [start, start, "(unsafe { "],
          [end, end, " })"],
        ];
      }),
};

function withoutBraces(block) {
  const [body] = block.children;
  const isStatement = block.parent.kind === "statement";
  const isInList = isStatement || block.role === "tail";
  if (!isInList && body.children.length !== 1) return [];
  const isGrouped = !isInList && block.parent.kind !== "macroCall";
  const close = isGrouped ? ")" : isStatement && child(body, "tail") ? ";" : "";
  return [
    [block.start, body.start + 1, isGrouped ? "(" : ""],
    [block.end - 1, block.end, close],
  ];
}

function edited(text, edits) {
  const splices = edits.flat().sort((a, b) => b[0] - a[0] || b[1] - a[1]);
  return splices.reduce((result, [start, end, part]) => result.slice(0, start) + part + result.slice(end), text);
}

/** Leaves out the edits of each function that does not compile with them. */
function thatCompile(root, edition, source, byCase) {
  const cases = casesByLine(source.text);
  for (;;) {
    const text = edited(source.text, [...byCase.values()].flat());
    write(root, { "src/main.rs": text });
    const flags = [`--edition=${edition}`, "--emit=metadata", "--error-format=short", "-Awarnings", ...WITH_OTHER];
    const { status, stderr } = exec(root, "rustc", ["src/main.rs", ...flags]);
    if (status === 0) return text;
    const broken = [...stderr.matchAll(/^src\/main\.rs:(\d+)/gm)].map(([, line]) => cases[line]);
    assert.ok(broken.filter((name) => byCase.delete(name)).length > 0, stderr);
  }
}

const missed = (harmful, rejected) => harmful.filter((name) => !rejected.has(name));

for (const [seed, edition] of SEEDS.flatMap((each) => [2021, 2024].map((year) => [each, year]))) {
  test(`seed ${seed} on edition ${edition}: the proof rejects each forced edit that shows`, async () => {
    const source = parser.parse(generate(seed, BATCH));
    const cases = casesByLine(source.text);
    const [root, scratch] = [crateOf(source.text, edition), crateOf(source.text, edition)];
    const profiles = [[], ["-O"]];
    const before = profiles.map((flags) => runProgram(scratch, edition, flags));
    const options = { path: root, targetSelection: ["--bins"] };
    const compiler = await openCompiler(await loadWorkspace(options), options);
    try {
      await compiler.checkRequested();
      const [unit] = compiler.evidence.configurations[0].units;
      for (const [name, force] of Object.entries(FORCES)) {
        const byCase = new Map();
        for (const edit of force(source, unit).filter((each) => each.length > 0)) {
          const owner = cases[positionAt(source, edit[0][0]).line];
          if (owner) byCase.set(owner, [...(byCase.get(owner) ?? []), edit]);
        }
        // With one edit in a function, the proof cannot be right for the wrong reason.
        const oneEach = new Map(
          [...byCase].map(([owner, edits], index) => [owner, [edits[(seed + index) % edits.length]]]),
        );
        let shown = 0;
        for (const chosen of [byCase, oneEach]) {
          const texts = new Map([["src/main.rs", thatCompile(scratch, edition, source, chosen)]]);
          const harmful = profiles.flatMap((flags, index) =>
            changedCases(before[index], runProgram(scratch, edition, flags)),
          );
          const request = { heedsAllows: false, origin: (place) => place, forNextEdition: [], wholeReads: [] };
          const { differences } = await compiler.checker().prove(texts, request);
          const rejected = new Set(differences.flatMap(({ lines }) => lines.map(({ line }) => cases[line])));
          assert.equal(missed(harmful, rejected), [], "these print something else, and passed");
          assert.ok(chosen === byCase || rejected.size < chosen.size, "the proof rejects everything");
          shown += new Set(harmful).size;
          if (process.env.FUNCTIONS)
            console.log(
              `forced: ${name}: ${chosen.size} edited, ${new Set(harmful).size} harmful, ${rejected.size} rejected`,
            );
          if (harmful.length === 0) continue;
          // Without the comparison, the compiler accepts them all.
          const errors = (await compiler.checker().check(texts)).filter(({ level }) => level === "error");
          const refused = new Set(errors.flatMap(({ spans }) => spans.map(({ line }) => cases[line])));
          assert.equal(missed(harmful, refused), harmful);
        }
        assert.ok(shown > 0, `${name}: no harm shows`);
      }
    } finally {
      compiler.close();
    }
  });
}

test.run();
