import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { openSealed } from "../../src/system/seal.ts";
import { tree } from "../harness.ts";

const FILES = {
  "built/a": "a".repeat(200_000),
  "built/deep/b": "b",
  own: "its own business",
  "records/1.call": "call",
  "records/1.incremental/graph": "graph",
  "records/2.call": "call",
};

/** The files that are gone after the change, and the next run's look at the folder. */
function lostAfter(change) {
  const root = tree({});
  const seal = openSealed(root, /^(?:built|records)$/);
  fs.cpSync(tree(FILES), root, { recursive: true });
  seal();
  change((name) => path.join(root, name));
  openSealed(root, /^(?:built|records)$/);
  return Object.keys(FILES).filter((name) => !fs.existsSync(path.join(root, name)));
}

test("a file that is written again as it was, as by a restored cache, costs nothing", () => {
  assert.equal(
    lostAfter((at) => fs.writeFileSync(at("built/a"), FILES["built/a"])),
    [],
  );
});

const CHANGES = {
  "cut off": (at) => fs.truncateSync(at("built/a"), 100_000),
  "zeroed at its end": (at) => fs.writeFileSync(at("built/a"), "a".repeat(100_000).padEnd(200_000, "\0")),
  missing: (at) => fs.rmSync(at("built/a")),
  "left by a killed run": (at) => fs.writeFileSync(at("built/c"), "half"),
};
for (const [name, change] of Object.entries(CHANGES))
  test(`a file that is ${name} takes its part along`, () =>
    assert.equal(lostAfter(change), ["built/a", "built/deep/b"]));

test("the records of one unit are one part", () => {
  assert.equal(
    lostAfter((at) => fs.writeFileSync(at("records/1.call"), "\0\0\0\0")),
    ["records/1.call", "records/1.incremental/graph"],
  );
});

test("without the seal nothing stays but what it does not cover", () => {
  assert.equal(
    lostAfter((at) => fs.writeFileSync(at("seal.json"), "{")),
    Object.keys(FILES).filter((name) => name !== "own"),
  );
});

test.run();
