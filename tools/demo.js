// Fixes a scratch copy of examples/demo and shows what changed.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const root = path.resolve(import.meta.dirname, "..");
const copy = fs.mkdtempSync(path.join(os.tmpdir(), "unsafe-fix-demo-"));

function show(expected, ...args) {
  console.log(`\n$ rust-unsafe-fix ${args.join(" ")}\n`);
  const cli = path.join(root, "packages/cli/bin/rust-unsafe-fix.js");
  if (spawnSync(process.execPath, [cli, ...args], { cwd: copy, stdio: "inherit" }).status !== expected)
    process.exitCode = 1;
}

fs.cpSync(path.join(root, "examples/demo"), copy, {
  recursive: true,
  filter: (file) => path.basename(file) !== "target",
});
show(1, "--diff", "-q");
show(0, "--apply", "--allow-no-vcs", "-q");
fs.rmSync(copy, { recursive: true });
