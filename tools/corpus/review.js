// Draws hunks at random from what all rules make of ten crates, for someone to judge as their reviewer would.
// DRAW=first takes the crates that the forms were mended on. The hunks are left in .cache/corpus/diffs.
import fs from "node:fs";
import path from "node:path";
import { home, must, tool } from "./crates.js";
import { allowBareOperations } from "./style.js";
import { copyOf, download } from "./sweep-crates.js";

const DRAWS = {
  first: {
    bitvec: "1.1.1",
    corosensei: "0.3.4",
    curl: "0.4.51",
    "intrusive-collections": "0.10.3",
    lz4_flex: "0.14.2",
    matrixmultiply: "0.3.11",
    ndarray: "0.17.2",
    servo_arc: "0.7.0",
    slotmap: "1.1.1",
    tendril: "0.5.1",
  },
  second: {
    aes: "0.8.4",
    "arc-swap": "1.9.5",
    "async-task": "4.7.1",
    dotenvy: "0.15.7",
    generator: "0.7.5",
    hecs: "0.10.5",
    "pin-list": "0.1.2",
    rlsf: "0.2.1",
    "sized-chunks": "0.7.0",
    "stable-vec": "0.4.3",
  },
};

/** These cannot share a run. `rust-version` is ignored, or most crates would get no edit for the edition. */
const RUNS = {
  edition: () => ["--rule=edition_2024"],
  narrow: () => ["--rule=oversized_unsafe"],
  // Few published crates have a block that draws a warning.
  remove(folder) {
    const allowed = allowBareOperations(folder);
    const isOn2024 = fs.readFileSync(path.join(folder, "Cargo.toml"), "utf8").includes('edition = "2024"');
    return ["--rule=unused_unsafe,stale_allow", "--trust-unsafe-fn", ...(isOn2024 ? [allowed] : [])];
  },
};
const HUNKS = 200;

export function review(expect) {
  const draw = process.env.DRAW ?? "second";
  process.env.CARGO_TARGET_DIR = path.join(home, "review-target");
  const pools = Object.entries(DRAWS[draw]).flatMap(([name, version]) => {
    const folder = copyOf({ name, source: download(name, version) }, "review");
    return Object.entries(RUNS).map(([run, prepare]) => {
      tool(folder, [...prepare(folder), "--apply", "--lib", "--ignore-rust-version"]);
      const hunks = hunksIn(must(folder, "git", ["diff"])).map((hunk) => `${name}, ${run}: ${hunk}`);
      must(folder, "git", ["checkout", "-q", "."]);
      console.log(`${name} ${version}, ${run}: ${hunks.length} hunks`);
      return hunks;
    });
  });
  delete process.env.CARGO_TARGET_DIR;

  const drawn = drawFrom(pools, HUNKS);
  const file = path.join(home, "diffs", `review-${draw}.txt`);
  fs.mkdirSync(path.dirname(file), { recursive: true });
  fs.writeFileSync(file, drawn.map((hunk, index) => `## ${index + 1}. ${hunk}`).join(""));
  console.log(`${drawn.length} hunks are in ${file}`);
  expect(drawn.length === HUNKS, `there are fewer than ${HUNKS} hunks`);
}

function hunksIn(diff) {
  return diff
    .split(/^diff --git a\//m)
    .slice(1)
    .flatMap((ofFile) => {
      const [header, ...hunks] = ofFile.split(/^(?=@@ )/m);
      return hunks.map((hunk) => `${header.split(" ")[0]} ${hunk}`);
    });
}

/** One from each pool in turn, so that no large crate or busy rule crowds out the others. */
function drawFrom(pools, count) {
  let seed = 1;
  const below = (limit) => (seed = (seed * 48271) % 2147483647) % limit;
  const drawn = [];
  while (drawn.length < count && pools.some((pool) => pool.length > 0))
    for (const pool of pools.filter(({ length }) => length > 0)) drawn.push(...pool.splice(below(pool.length), 1));
  return drawn.slice(0, count);
}
