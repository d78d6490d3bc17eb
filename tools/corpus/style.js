// Takes the maintainers' own blocks out of `unsafe fn`s, has the tool add them again, and counts those that return.
// STYLE=anyhow,semver takes only those crates. MISSES=1 prints each miss, except in the crates that are kept apart.
import fs from "node:fs";
import path from "node:path";
import { createParser } from "../../packages/parser/dist/index.js";
import { commit, home, must, rustFiles, saveDiff, tool } from "./crates.js";
import { FURTHER, KEPT_APART, TUNED } from "./style-crates.js";
import { kindOfMiss, restoreEveryOtherFunction } from "./style-places.js";
import { copyOf, download } from "./sweep-crates.js";

/** The shares in docs/corpus.md, in percent. Maintainers disagree with themselves, so these only guard against a step back. */
const KNOWN = {
  tuned: { none: 81.1, half: 82.3 },
  further: { none: 75.9, half: 83.1 },
  "kept apart": { none: 82.4, half: 79.7 },
};
const MAX_DROP = 2;

export async function style(expect) {
  const parser = await createParser();
  const wanted = process.env.STYLE?.split(",");
  process.env.CARGO_TARGET_DIR = path.join(home, "style-target");
  for (const [group, crates] of Object.entries({ tuned: TUNED, further: FURTHER, "kept apart": KEPT_APART })) {
    const all = { none: [], half: [] };
    for (const [name, [version, ...flags]] of Object.entries(crates)) {
      if (wanted && !wanted.includes(name)) continue;
      const results = measure(parser, { name, version, flags: ["--lib", "--matrix=off", ...flags] });
      console.log(`${name} ${version}: ${describe(results)}`);
      for (const way of Object.keys(all)) all[way].push(...results[way]);
    }
    if (all.none.length === 0) continue;
    console.log(`${group}: ${describe(all)}`);
    for (const [way, places] of Object.entries(all)) {
      if (crates !== KEPT_APART) printMisses(way, places);
      const least = KNOWN[group][way] - MAX_DROP;
      if (!wanted)
        expect(100 * shareOf(places) >= least, `${group}, with ${way} left in place: under ${least}% return`);
    }
  }
  delete process.env.CARGO_TARGET_DIR;
}

const shareOf = (places) => places.filter(({ miss }) => !miss).length / places.length;

function describe(results) {
  const figures = Object.entries(results).map(([way, places]) => {
    const returned = places.filter(({ miss }) => !miss).length;
    return `${returned} of ${places.length} (${(100 * shareOf(places)).toFixed(1)}%) with ${way} left in place`;
  });
  return figures.join("; ");
}

function printMisses(way, places) {
  const misses = places.filter(({ miss }) => miss);
  for (const kind of new Set(misses.map(({ miss }) => miss))) {
    const own = misses.filter(({ miss }) => miss === kind);
    console.log(`  with ${way} left in place, ${kind}: ${own.length}`);
    for (const { where } of process.env.MISSES ? own : []) console.log(`    ${where}`);
  }
}

function measure(parser, crate) {
  const { folder, published, stripped, removed } = strippedOnce(crate);
  const wrap = (texts, label) => {
    for (const [file, text] of texts) fs.writeFileSync(path.join(folder, file), text);
    tool(folder, ["--rule=unsafe_op_in_unsafe_fn", "--apply", "--allow-dirty", ...crate.flags]);
    saveDiff(folder, `style-${label}`);
  };
  const judge = (findings) =>
    [...published].flatMap(([file, text]) => {
      const own = findings.filter((finding) => finding.file === file);
      return own.length > 0 ? placesIn(parser, folder, file, text, own) : [];
    });

  wrap(stripped, "none");
  const none = judge(removed);
  const halves = [...stripped].map(([file, text]) => [
    file,
    restoreEveryOtherFunction(parser, published.get(file), text),
  ]);
  wrap(
    halves.map(([file, { text }]) => [file, text]),
    "half",
  );
  const restored = new Map(halves.map(([file, { restoredLines }]) => [file, restoredLines]));
  const isRestored = ({ file, line }) => restored.get(file).some(([first, last]) => first <= line && line <= last);
  return { none, half: judge(removed.filter((finding) => !isRestored(finding))) };
}

/** STYLE_AGAIN=1 takes the crate as the last run stripped it, which halves the time while a style is being tuned. */
function strippedOnce(crate) {
  const file = path.join(home, "style", `${crate.name}.json`);
  if (!process.env.STYLE_AGAIN || !fs.existsSync(file)) {
    const { published, stripped, ...rest } = strip(crate);
    fs.writeFileSync(file, JSON.stringify({ ...rest, published: [...published], stripped: [...stripped] }));
  }
  const { published, stripped, ...rest } = JSON.parse(fs.readFileSync(file, "utf8"));
  return { ...rest, published: new Map(published), stripped: new Map(stripped) };
}

const LINT = "unsafe_op_in_unsafe_fn";

/** `--trust-unsafe-fn` removes a block only where the lint is allowed, so this takes out the crate's own levels. */
export function allowBareOperations(folder) {
  const edit = (file, change) =>
    fs.writeFileSync(path.join(folder, file), change(fs.readFileSync(path.join(folder, file), "utf8")));
  // A name of the same length, so that each file stays as rustfmt would have it.
  for (const file of rustFiles(folder))
    edit(file, (text) => text.replaceAll(LINT, "clippy::".padEnd(LINT.length, "x")));
  edit("Cargo.toml", (text) => text.replace(new RegExp(`^${LINT} = .*\n`, "m"), ""));
  commit(folder);
  return `--config=build.rustflags=["-A${LINT}"]`;
}

function strip({ name, version, flags }) {
  const folder = copyOf({ name, source: download(name, version) }, "style");
  const texts = () =>
    new Map(rustFiles(folder).map((file) => [file, fs.readFileSync(path.join(folder, file), "utf8")]));
  const allowed = allowBareOperations(folder);
  const published = texts();
  const { findings } = tool(folder, ["--trust-unsafe-fn", "--keep-comments", "--apply", allowed, ...flags]);
  const removed = findings.filter(
    ({ status, related }) => status === "fixed" && related.some(({ message }) => message.includes("`unsafe fn`")),
  );
  return { folder, published, stripped: texts(), removed };
}

/** A block has returned if git finds no change in the lines that it spans. */
function placesIn(parser, folder, file, published, findings) {
  const hunks = must(folder, "git", ["diff", "--unified=0", "--", file]).matchAll(/^@@ -(\d+)(?:,(\d+))?/gm);
  // Lines that are only added lie between two old ones.
  const changes = [...hunks].map(([, at, count = 1]) =>
    +count > 0 ? [+at, +at + +count - 1] : [+at + 0.5, +at + 0.5],
  );
  const [theirs, ours] = [published, fs.readFileSync(path.join(folder, file), "utf8")].map((text) =>
    parser.parse(text),
  );
  const lineOf = (offset) => theirs.lineStarts.findLastIndex((start) => start <= offset) + 1;
  return findings.map(({ line, column }) => {
    const start = theirs.lineStarts[line - 1] + column - 1;
    const block = theirs.unsafeBlocks.find((each) => each.start >= start);
    const isChanged = changes.some(([first, last]) => first <= lineOf(block.end - 1) && line <= last);
    return { where: `${path.basename(folder)}/${file}:${line}`, miss: isChanged && kindOfMiss(theirs, ours, block) };
  });
}
