import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { progressPrinter } from "../../src/command/progress.ts";
import { cli, crate, manifest } from "../harness.ts";

test("a run says which configuration and which unit of how many it is at, and for how long it has been going", () => {
  const root = crate({
    "Cargo.toml": manifest('[features]\ndefault = ["a"]\na = []\n'),
    "src/lib.rs": "pub fn f() -> u8 { unsafe { 1 } }\n",
  });
  const { stderr } = cli(root, ["--lib"]);
  const positions = (noun) => stderr.match(new RegExp(`(?<=\\[${noun} )\\d+ of \\d+(?=, \\d+s\\]$)`, "gm"));
  assert.equal(positions("configuration"), ["2 of 3", "3 of 3"]);
  assert.equal(positions("unit"), ["1 of 3", "2 of 3", "3 of 3"]);
  assert.is(cli(root, ["--lib", "--quiet"]).stderr, "");
});

test("a step that takes long is said again, until the run ends", async () => {
  const lines = [];
  const around = { stderr: { write: (line) => lines.push(line.trim()) }, startTime: Date.now() - 425_000 };
  const { onProgress, stop } = progressPrinter(0, around, false, 1);
  onProgress({
    kind: "step",
    verb: "Trying",
    subject: "--release",
    position: { of: "configuration", index: 2, count: 5 },
  });
  onProgress({ kind: "step", verb: "Checking", subject: "libc" });
  while (lines.length < 4) await sleep(1);
  stop();
  assert.match(lines[0], /^Trying --release \[configuration 2 of 5, 7m \d\ds\]$/);
  assert.is(lines[1], "Checking libc");
  assert.match(lines[3], /^Still checking libc \[configuration 2 of 5, 7m \d\ds\]$/);
  const count = lines.length;
  await sleep(20);
  assert.is(lines.length, count);
});

test.run();
