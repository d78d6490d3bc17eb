// FUNCTIONS=3000 SEED=1 runs the long version.
// Slow: it runs each program in four combinations of features, on two editions.
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, crate, folder, manifest, must, observe, write } from "../harness.ts";
import { DERIVES, IN_OTHER } from "./features.ts";
import { generate, OTHER } from "./generator.ts";
import { assertSameOutput, BATCH, SEEDS } from "./programs.ts";

const PLACING = "unsafe_op_in_unsafe_fn,oversized_unsafe";

const libraries = folder({
  "derives/Cargo.toml": manifest("[lib]\nproc-macro = true\n[features]\non = []\n", 2021, "derives"),
  "derives/src/lib.rs": DERIVES,
  "other/Cargo.toml": manifest(
    '[dependencies]\nderives = { path = "../derives" }\n[features]\non = ["derives/on"]\n',
    2021,
    "other",
  ),
  "other/src/lib.rs": OTHER + IN_OTHER,
});

/** The flags for rustc that give a program both libraries, with their feature or without. */
function librariesWith(cfgs) {
  const out = folder();
  const build = (name, flags) =>
    must(libraries, "rustc", [
      `${name}/src/lib.rs`,
      `--crate-name=${name}`,
      "--edition=2021",
      `--out-dir=${out}`,
      ...cfgs,
      ...flags,
    ]);
  const externs = ["-L", out, "--extern=derives"];
  build("derives", ["--crate-type=proc-macro"]);
  build("other", ["--crate-type=lib", ...externs]);
  return [...externs, "--extern=other"];
}

const COMBINATIONS = [[], ['--cfg=feature="on"']].flatMap((theirs) => {
  const given = librariesWith(theirs);
  return [[], ['--cfg=feature="own"']].map((own) => ({
    name: [...own, ...theirs].join(" "),
    flags: [...given, ...own],
  }));
});

function crateWithFeatures(source, edition) {
  const dependencies = ["other", "derives"].map(
    (name) => `${name} = { path = ${JSON.stringify(path.join(libraries, name))} }\n`,
  );
  const extra = `[dependencies]\n${dependencies.join("")}[features]\nown = []\n[profile.dev]\noverflow-checks = false\n`;
  return crate({ "Cargo.toml": manifest(extra, edition), "src/main.rs": source });
}

const runAll = (root, edition) => COMBINATIONS.map(({ flags }) => observe(root, edition, { flags }));

for (const seed of SEEDS) {
  test(`seed ${seed} prints the same with each set of features, on both editions`, () => {
    const source = generate(seed, BATCH, { features: true });
    const roots = { 2021: crateWithFeatures(source, 2021), 2024: crateWithFeatures(source, 2024) };
    const before = { 2021: runAll(roots[2021], 2021), 2024: runAll(roots[2024], 2024) };
    assert.is(
      new Set(before[2021].map(({ printed }) => printed)).size,
      COMBINATIONS.length,
      "a feature changes nothing",
    );

    // A removal speaks for its own edition only.
    const runs = [
      { edition: 2021, rules: "unused_unsafe", runsOn: [2021] },
      { edition: 2021, rules: PLACING, runsOn: [2021, 2024] },
      { edition: 2024, rules: `unused_unsafe,stale_allow,${PLACING}`, runsOn: [2024] },
    ];
    for (const { edition, rules, runsOn } of runs) {
      const root = roots[edition];
      const what = `seed ${seed}, ${rules} on ${edition}`;
      write(root, { "src/main.rs": source });
      const { findings, notes } = apply(root, ["--bins", `--rule=${rules}`]);
      const fixed = findings.filter(({ status }) => status === "fixed");
      if (process.env.FUNCTIONS) console.log(`fixed: ${what}: ${fixed.length} of ${findings.length}`);
      assert.ok(
        findings.length > 20 && fixed.length >= 0.9 * findings.length,
        `${what}: ${fixed.length} of ${findings.length}`,
      );
      assert.not.match(notes.join(), /no proof|could not be compiled/);
      for (const year of runsOn) {
        for (const [index, after] of runAll(root, year).entries())
          assertSameOutput(after, before[year][index], `${what}, run on ${year} ${COMBINATIONS[index].name}`);
      }
    }
  });
}

test.run();
