import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareVersions } from "../src/index.ts";

test("versions are ordered by their numbers, and one without any comes last", () => {
  const ordered = ["0.2.9", "0.2.100", "1.9", "1.82", "1.82.1", "1.100.0", "2", "unknown"];
  assert.equal(ordered.toReversed().sort(compareVersions), ordered);
});

test("a missing number is 0, and what follows the numbers does not count", () => {
  const same = ["1.82.0", "1.82.0-nightly", "1.82.0+build.5"];
  assert.equal(
    same.map((version) => compareVersions(version, "1.82")),
    [0, 0, 0],
  );
});

test.run();
