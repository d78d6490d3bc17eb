// Runs each *.test.ts under test/ of the package in the current folder in a process of its own. Arguments filter by path.
// Without any, a file that calls itself slow runs only under TEST_SLOW=1.
import { spawn } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";

const filters = process.argv.slice(2);
const files = fs
  .readdirSync("test", { recursive: true })
  .filter((name) => name.endsWith(".test.ts") && (filters.length === 0 || filters.some((part) => name.includes(part))));
if (files.length === 0) throw new Error(`no test file has ${filters.join(" or ")} in its path`);
// The slowest start first, so that none runs alone at the end.
const slowness = (name) => ["proof", "cases"].findIndex((start) => name.startsWith(start));
files.sort((a, b) => slowness(b) - slowness(a));
const counts = { passed: 0, failed: 0, skipped: 0 };

const skipsSlow = filters.length === 0 && !process.env.TEST_SLOW;

async function runFile(name) {
  if (skipsSlow && /^\/\/ Slow:/m.test(fs.readFileSync(path.join("test", name), "utf8"))) {
    counts.skipped++;
    return console.log(`skipped: ${name} (slow; set TEST_SLOW=1)`);
  }
  const start = Date.now();
  const env = { ...process.env, NO_COLOR: "1", FORCE_COLOR: undefined, TEST_SLOW: skipsSlow ? undefined : "1" };
  const child = spawn(process.execPath, ["--import", import.meta.resolve("tsx"), path.join("test", name)], { env });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (data) => (output += data));
  const status = await new Promise((resolve) => child.on("close", resolve));
  const figure = (label) => Number(new RegExp(`^\\s*${label}:\\s+(\\d+)`, "m").exec(output)?.[1] ?? 0);
  const skipped = output.match(/^skipped: .*/gm) ?? [];
  // uvu exits with 0 when a file forgets `test.run()`.
  const ranNothing = figure("Total") + skipped.length === 0;
  const failed = figure("Total") - figure("Passed") || (status !== 0 || ranNothing ? 1 : 0);
  counts.passed += figure("Passed");
  counts.failed += failed;
  counts.skipped += skipped.length;
  const result = ranNothing ? "no test ran" : `${figure("Passed")} passed`;
  console.log(`${failed ? "FAIL" : "ok"} ${name}: ${result} in ${Math.round((Date.now() - start) / 1000)} s`);
  for (const line of failed ? [output] : skipped) console.log(line);
}

await Promise.all(
  Array.from({ length: os.availableParallelism() }, async () => {
    while (files.length > 0) await runFile(files.shift());
  }),
);
const results = "../../.cache/test-results";
fs.mkdirSync(results, { recursive: true });
fs.writeFileSync(path.join(results, `${path.basename(process.cwd())}.json`), JSON.stringify(counts));
process.exitCode = counts.failed > 0 ? 1 : 0;
