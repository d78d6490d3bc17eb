// FUNCTIONS=5000 SEED=1 runs the long version.
// Slow: it compiles and runs large programs after each rule.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, crate, observe, OLD, placesOf, report, testIf, withoutOldRust, write } from "../harness.ts";
import { generate } from "./generator.ts";
import { assertSameOutput, BATCH, casesByLine, crateOf, runProgram, SEEDS } from "./programs.ts";

const BARE = ["--rule=unsafe_op_in_unsafe_fn"];
const PLACING = [...BARE, "--rule=oversized_unsafe"];
const ALL = ["--rule=unused_unsafe", "--rule=stale_allow", ...PLACING];

function assertSamePlaces(found, warned) {
  const only = (places, others) => places.filter((place) => !others.includes(place));
  assert.equal({ missed: only(warned, found), extra: only(found, warned) }, { missed: [], extra: [] });
}

function assertNoNewWarning(after, before) {
  const count = ({ said }, code) => said.filter((message) => message.code?.code === code).length;
  for (const { code, rendered } of after.said)
    assert.ok(count(after, code?.code) <= count(before, code?.code), rendered);
}

/** Holding is no way to keep a program the same. */
function assertMostAreEdited({ findings }, source, what) {
  const cases = casesByLine(source);
  const count = (some) => new Set(some.map(({ line }) => cases[line])).size;
  const fixed = findings.filter(({ status }) => status === "fixed");
  const figures = `${count(fixed)} of ${count(findings)} functions, ${fixed.length} of ${findings.length} findings`;
  if (process.env.FUNCTIONS) console.log(`edited: ${what}: ${figures}`);
  assert.ok(count(fixed) >= 0.9 * count(findings) && fixed.length >= 0.9 * findings.length, `${what}: only ${figures}`);
}

for (const [seed, edition] of SEEDS.flatMap((each) => [2021, 2024].map((year) => [each, year]))) {
  test(`seed ${seed} on edition ${edition}`, () => {
    const source = generate(seed, BATCH);
    const root = crateOf(source, edition);
    const before = runProgram(root, edition);
    const beforeOnNext = edition === 2021 ? runProgram(root, 2024) : undefined;
    const warned = before.places("unused_unsafe");
    assert.ok(warned.length > BATCH && before.places("E0133").length > 0, "the program has too little to find");

    const fix = (args) => {
      const what = args.join(" ") || "--rule=unused_unsafe";
      write(root, { "src/main.rs": source });
      const result = apply(root, ["--bins", ...args]);
      const after = runProgram(root, edition);
      assertSameOutput(after, before, what);
      assertNoNewWarning(after, before);
      assertMostAreEdited(result, source, what);
      const again = report(root, ["--bins", ...args]).findings.filter(({ status }) => status !== "held");
      assert.equal(placesOf({ findings: again }), [], `${what}: a second run finds more`);
      assert.equal(
        result.findings.filter(({ reason }) => reason === "verification"),
        [],
      );
      return { result, after };
    };

    const removal = fix([]);
    assertSamePlaces(placesOf(removal.result), warned);
    const held = removal.result.findings.filter(({ status }) => status === "held");
    assert.is(removal.after.places("unused_unsafe").length, held.length);
    for (const { line, reason } of held)
      assert.equal([reason, source.split("\n")[line - 1].includes("report!")], ["behaviour", true]);

    const bySyntax = placesOf(fix(["--engine=syntax"]).result);
    assert.ok(bySyntax.length > 0);
    assert.equal(
      bySyntax.filter((place) => !warned.includes(place)),
      [],
    );

    const styled = [...BARE, `--block-style=${edition === 2021 ? "merged" : "single"}`];
    for (const rules of [BARE, styled, PLACING]) {
      assert.equal(fix(rules).after.places("E0133"), []);
      if (beforeOnNext) assertSameOutput(runProgram(root, 2024), beforeOnNext, `${rules.join(" ")}, run on 2024`);
    }
    const { result, after } = fix(ALL);
    assert.equal(after.places("E0133"), []);
    assert.ok(result.findings.some(({ rule, status }) => rule === "oversized_unsafe" && status === "fixed"));
  });
}

for (const seed of SEEDS) {
  testIf(withoutOldRust(), `seed ${seed} with --trust-unsafe-fn finds what Rust 1.63 does`, () => {
    const root = crate({ "src/main.rs": generate(seed, BATCH, { old: true }) });
    const warned = observe(root, 2021, { toolchain: OLD, runs: false }).places("unused_unsafe");
    assertSamePlaces(placesOf(report(root, ["--bins", "--trust-unsafe-fn"])), warned);
  });
}

test.run();
