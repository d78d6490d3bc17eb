// FUNCTIONS=20000 SEED=1 runs the long version.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { generate } from "./generator.ts";
import { apply, crate, observe, OLD, placesOf, report, testIf, withoutOldRust, write } from "./harness.ts";

const BATCH = 125;
const FIRST_SEED = Number(process.env.SEED ?? 1);
const batches = Array.from({ length: Math.ceil(Number(process.env.FUNCTIONS ?? 250) / BATCH) }, (_, index) => ({
  seed: FIRST_SEED + index,
  edition: (FIRST_SEED + index) % 2 ? 2021 : 2024,
}));
const BARE = ["--rule=unsafe_op_in_unsafe_fn"];
const ALL = ["--rule=unused_unsafe", "--rule=stale_allow", "--rule=oversized_unsafe", ...BARE];

function assertSameOutput(after, before) {
  const [was, now] = [before, after].map(({ printed }) => printed.split(/^(?=case)/m));
  const index = was.findIndex((text, at) => text !== now[at]);
  assert.is(now[index], was[index], `${was[index]?.split("\n")[0]} prints something else`);
}

function assertSamePlaces(found, warned) {
  const only = (places, others) => places.filter((place) => !others.includes(place));
  assert.equal({ missed: only(warned, found), extra: only(found, warned) }, { missed: [], extra: [] });
}

function assertNoNewWarning(after, before) {
  const count = ({ said }, code) => said.filter((message) => message.code?.code === code).length;
  for (const { code, rendered } of after.said)
    assert.ok(count(after, code?.code) <= count(before, code?.code), rendered);
}

for (const { seed, edition } of batches) {
  test(`seed ${seed} on edition ${edition}`, () => {
    const source = generate(seed, BATCH);
    const root = crate({ "src/main.rs": source }, edition);
    const flags = ["-Wunsafe_op_in_unsafe_fn"];
    const before = observe(root, edition, { flags });
    const warned = before.places("unused_unsafe");
    assert.ok(warned.length > BATCH && before.places("E0133").length > 0, "the program has too little to find");

    const fix = (args) => {
      write(root, { "src/main.rs": source });
      const result = apply(root, ["--bins", ...args]);
      const after = observe(root, edition, { flags });
      assertSameOutput(after, before);
      assertNoNewWarning(after, before);
      assert.equal(
        placesOf({ findings: report(root, ["--bins", ...args]).findings.filter(({ status }) => status !== "held") }),
        [],
        `${args.join(" ")}: a second run finds more`,
      );
      return { result, after };
    };

    const removal = fix([]);
    assertSamePlaces(placesOf(removal.result), warned);
    assert.equal(removal.after.places("unused_unsafe"), []);

    const bySyntax = placesOf(fix(["--engine=syntax"]).result);
    assert.ok(bySyntax.length > 0);
    assert.equal(
      bySyntax.filter((place) => !warned.includes(place)),
      [],
    );

    assert.equal(fix(BARE).after.places("E0133"), []);
    const { result, after } = fix(ALL);
    assert.equal([...after.places("E0133"), ...after.places("unused_unsafe")], []);
    assert.ok(result.findings.some(({ rule, status }) => rule === "oversized_unsafe" && status === "fixed"));
    assert.equal(
      result.findings.filter(({ reason }) => reason === "verification"),
      [],
    );
  });
}

for (const { seed } of batches.filter(({ edition }) => edition === 2021)) {
  testIf(withoutOldRust(), `seed ${seed} with --trust-unsafe-fn finds what Rust 1.63 does`, () => {
    const root = crate({ "src/main.rs": generate(seed, BATCH, { old: true }) });
    const warned = observe(root, 2021, { toolchain: OLD, runs: false }).places("unused_unsafe");
    assertSamePlaces(placesOf(report(root, ["--bins", "--trust-unsafe-fn"])), warned);
  });
}

test.run();
