import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";

export const REPOSITORY = path.resolve(import.meta.dirname, "../../..");
export const CLI = path.join(REPOSITORY, "packages/cli/bin/rust-unsafe-fix.js");
export const OLD = "debian-1.63";
/** It has `rust-src` and rust-analyzer. */
export const WEB = "debian-web";

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "unsafe-fix-test-")));
process.on("exit", () => process.env.KEEP || fs.rmSync(scratch, { recursive: true, force: true }));

export function manifest(extra = "", edition = 2021, name = "sample") {
  return `[package]\nname = "${name}"\nversion = "0.1.0"\nedition = "${edition}"\n${extra}`;
}

export function folder(files = {}) {
  const root = fs.mkdtempSync(path.join(scratch, "case-"));
  write(root, files);
  return root;
}

export function crate(files, edition = 2021) {
  return folder({ "Cargo.toml": manifest("", edition), ...files });
}

export function write(root, files) {
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text, { mode: String(text).startsWith("#!/") ? 0o755 : 0o644 });
  }
}

export function read(root, file = "src/main.rs") {
  return fs.readFileSync(path.join(root, file), "utf8");
}

export function exec(cwd, command, args, { env = {}, ...options } = {}) {
  return spawnSync(command, args, {
    cwd,
    encoding: "utf8",
    maxBuffer: 1 << 30,
    env: { ...process.env, ...env },
    ...options,
  });
}

export function must(cwd, command, args, options = {}) {
  const result = exec(cwd, command, args, options);
  assert.is(result.status, 0, `${command} ${args.join(" ")}\n${result.stdout}${result.stderr}`);
  return result.stdout;
}

export function cli(cwd, args = [], options = {}) {
  return exec(cwd, process.execPath, [CLI, ...args], options);
}

/** The built command, in a folder of its own. */
export function installedCopy() {
  const root = folder();
  for (const name of ["bin", "dist", "package.json"])
    fs.cpSync(path.join(REPOSITORY, "packages/cli", name), path.join(root, name), { recursive: true });
  return root;
}

export function report(cwd, args = [], options = {}) {
  const { status, stdout, stderr } = cli(cwd, [...args, "--format=json"], options);
  assert.ok(status === 0 || status === 1, stderr);
  return JSON.parse(stdout);
}

export function apply(cwd, args = [], options = {}) {
  return report(cwd, [...args, "--apply", "--allow-no-vcs"], options);
}

/** `3:configuration` for a held finding on line 3, else `3:fixable` or `3:fixed`. */
export function outcomes({ findings }) {
  return findings.map(({ line, status, reason }) => `${line}:${status === "held" ? reason : status}`);
}

/** As `outcomes`, of a report in a format that shows no edit. */
export function verdicts(cwd, args = [], options = {}) {
  const { status, stdout, stderr } = cli(cwd, [...args, "--format=short"], options);
  assert.ok(status === 0 || status === 1, stderr);
  return Array.from(stdout.matchAll(/^.*?:(\d+):\d+: \w+\[([\w-]+)\]/gm), ([whole, line, name]) =>
    whole.includes(": held[") ? `${line}:${name}` : `${line}:fixable`,
  );
}

export function refuses(result, pattern) {
  assert.is(result.status, 2, result.stdout + result.stderr);
  assert.match(result.stderr, pattern);
  assert.not.match(result.stderr, /\n\s+at |internal error/);
  assert.is(result.stdout, "");
}

export function commit(root) {
  must(root, "git", ["init", "-q"]);
  must(root, "git", ["add", "-A"]);
  must(root, "git", ["-c", "user.name=test", "-c", "user.email=", "commit", "-qm", "state"]);
}

/** What rustc alone says about `src/main.rs`, and what the program prints. */
export function observe(root, edition, { flags = [], toolchain = "", runs = true } = {}) {
  const program = path.join(root, "program");
  const args = [
    "src/main.rs",
    `--edition=${edition}`,
    "--error-format=json",
    "-Coverflow-checks=off",
    ...(runs ? ["-o", program] : ["--emit=metadata"]),
    ...flags,
  ];
  const { status, stderr } = exec(root, "rustc", [...(toolchain ? [`+${toolchain}`] : []), ...args]);
  const said = stderr
    .split("\n")
    .filter((line) => line.startsWith("{"))
    .map((line) => JSON.parse(line))
    .filter(({ spans }) => spans.length > 0);
  assert.is(
    status,
    0,
    said
      .filter(({ level }) => level === "error")
      .slice(0, 3)
      .map(({ rendered }) => rendered)
      .join("") || stderr,
  );
  const places = (code) => {
    const spans = said
      .filter((message) => message.code?.code === code)
      .map(({ spans }) => spans.find((span) => span.is_primary));
    spans.sort((a, b) => a.byte_start - b.byte_start);
    return [...new Set(spans.map((span) => `${span.line_start}:${span.column_start}`))];
  };
  return { said, places, printed: runs ? must(root, program, []) : "" };
}

export function placesOf({ findings }) {
  return findings.map(({ line, column }) => `${line}:${column}`);
}

/** A test that needs more than Node, npm and Rust. */
export function testIf(missing, name, body) {
  if (missing) console.log(`skipped: ${name} (${missing})`);
  else test(name, body);
}

export function withoutOldRust() {
  return exec(scratch, "rustup", ["run", OLD, "rustc", "-V"]).status === 0
    ? ""
    : "needs Rust 1.63 from .ci/install-rust-1.63";
}

export function withoutRustWeb() {
  return exec(scratch, "rustup", ["run", WEB, "rustc", "-V"]).status === 0 ? "" : "needs .ci/install-rust-web";
}

/** Options for running a command with this toolchain as the default. */
export function on(toolchain, env = {}) {
  return { env: { RUSTUP_TOOLCHAIN: toolchain, CARGO: undefined, RUSTC: undefined, ...env } };
}

/** A rustc wrapper that logs each compile of the crate `sample`, and can do more on the side. */
export function spyOnRustc(script = "") {
  const home = folder({
    rustc: `#!/usr/bin/env bash\ncase "$*" in *"--crate-name sample"*) kind=check ;; @*) kind=verify ;; *) exec rustc "$@" ;; esac\necho $kind >>"$(dirname "$0")/log"\n${script}\nexec rustc "$@"\n`,
    log: "",
  });
  const take = () => {
    const calls = read(home, "log").split("\n").filter(Boolean);
    write(home, { log: "" });
    return calls;
  };
  return { env: { RUSTC: path.join(home, "rustc") }, take, home };
}

export function withoutDownloads() {
  return process.env.TEST_CONSUMERS ? "" : "downloads packages; set TEST_CONSUMERS=1";
}
