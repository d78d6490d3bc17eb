import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CLI, cli, installedCopy, must } from "./harness.ts";

for (const signal of ["SIGINT", "SIGTERM"]) {
  test(`${signal} ends an analysis that never looks at its event loop`, async () => {
    const child = spawn(process.execPath, [CLI, "--engine=syntax", "-"]);
    const source = Array.from({ length: 300_000 }, (_, n) => `fn f${n}(x: u8) -> u8 { unsafe { x + ${n} } }\n`).join(
      "",
    );
    const said = [child.stdout, child.stderr].map(async (stream) => (await stream.toArray()).join(""));
    await new Promise((resolve) => child.stdin.end(source, resolve));
    await sleep(1000);
    child.kill(signal);
    assert.equal(await once(child, "exit"), [2, null]);
    assert.equal(await Promise.all(said), ["", "error: interrupted; no file was changed\n"]);
  });
}

test("a chain of 20,000 operators is no obstacle", () => {
  const sum = `x${" + x".repeat(20_000)}`;
  const { stdout } = cli(".", ["--engine=syntax", "--apply", "-"], {
    input: `fn f(x: u32) -> u32 { unsafe { ${sum} } }`,
  });
  assert.ok(stdout === `fn f(x: u32) -> u32 { ${sum} }`);
});

// What one Node leaves there, the next could choke on.
test("a run writes nothing into the installed package", () => {
  const root = installedCopy();
  const before = fs.readdirSync(root, { recursive: true });
  assert.match(must(root, process.execPath, ["bin/rust-unsafe-fix.js", "--version"]), /^rust-unsafe-fix \d/);
  assert.equal(fs.readdirSync(root, { recursive: true }), before);
});

test.run();
