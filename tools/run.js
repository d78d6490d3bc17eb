// Every npm script starts here, so that each works on a fresh clone: install if needed, then run the task.
// Nothing but Node's own modules may be imported before the install.
import { spawnSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

const PNPM = "pnpm@10.34.10";
const root = path.resolve(import.meta.dirname, "..");
const env = {
  ...process.env,
  PATH: [path.join(root, "tools/node_modules/.bin"), process.env.PATH].join(path.delimiter),
  NX_DAEMON: "false",
  NX_NO_CLOUD: "true",
};
// An outer `npx git+…` or `npm install -g` leaves these set, and the inner npx would obey them.
for (const name of ["package", "global", "prefix", "call"]) delete env[`npm_config_${name}`];

function run(command, args, stdout = "inherit") {
  const stdio = ["inherit", stdout, "inherit"];
  const { status, error } = spawnSync(command, args, { cwd: root, env, stdio, shell: process.platform === "win32" });
  if (error) console.error(`could not start ${command}: ${error.message}`);
  return status ?? 1;
}

function must(command, args, stdout) {
  const status = run(command, args, stdout);
  if (status !== 0) process.exit(status);
}

/** Only the tests need Deno and the other consumers, and an install from git should not wait for them. */
function install(withConsumers) {
  const stamp = path.join(root, "node_modules/.installed");
  const wanted = createHash("sha256")
    .update(fs.readFileSync(path.join(root, "pnpm-lock.yaml")))
    .digest("hex");
  const installed = fs.existsSync(stamp) ? fs.readFileSync(stamp, "utf8") : "";
  if (installed === `${wanted} true` || installed === `${wanted} ${withConsumers}`) return;
  const flags = ["--frozen-lockfile", "--ignore-scripts", "--prod=false", "--config.confirmModulesPurge=false"];
  if (!withConsumers) flags.push("--filter=!@rust-unsafe-fix/consumers");
  must("npx", ["--yes", PNPM, "install", ...flags], process.stderr);
  fs.writeFileSync(stamp, `${wanted} ${withConsumers}`);
}

const nx = (target, style = "static") => ["run-many", "-t", target, `--output-style=${style}`];
const [task, ...rest] = process.argv.slice(2);
const build = () => must("nx", nx("build"), process.stderr);
const script = (file) => () => {
  build();
  must("node", [file, ...rest]);
};

const tasks = {
  prepare: build,
  build,
  demo: script("tools/demo.js"),
  corpus: script("tools/corpus/index.js"),
  bench: script("tools/bench/index.js"),
  typecheck: () => must("nx", nx("typecheck")),
  format: () => must("prettier", ["--write", "--log-level=warn", "."]),
  "format:check": () => must("prettier", ["--check", "."]),
  changeset: () => must("changeset", rest),
  release() {
    build();
    must("changeset", ["publish", ...rest]);
  },
  lint() {
    must("nx", nx("lint"));
    must("oxlint", ["--deny-warnings", "tools"]);
  },
  test() {
    const results = path.join(root, ".cache/test-results");
    fs.rmSync(results, { recursive: true, force: true });
    fs.mkdirSync(results, { recursive: true });
    const status = run("nx", [...nx("test", "stream"), ...rest]);
    const counts = fs.readdirSync(results).map((name) => JSON.parse(fs.readFileSync(path.join(results, name), "utf8")));
    const total = (key) => counts.reduce((sum, count) => sum + count[key], 0);
    const failed = total("failed") || (status === 0 ? 0 : 1);
    if (total("skipped") > 0) console.log(`${total("skipped")} skipped: .ci/run provides what they need`);
    console.log(`${total("passed")} passed, ${failed} failed`);
    process.exitCode = failed > 0 ? 1 : 0;
  },
};

install(task === "test");
tasks[task]();
