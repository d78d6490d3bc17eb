// Published crates, downloaded by cargo and copied for each use. None of them is ever committed.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

export const root = path.resolve(import.meta.dirname, "../..");
export const home = path.join(root, ".cache/corpus");
export const CLI = path.join(root, "packages/cli/bin/rust-unsafe-fix.js");

export const VERSIONS = {
  core_detect: "1.0.0",
  "raw-cpuid": "11.6.0",
  "zlib-rs": "0.4.2",
  nix: "0.18.0",
  "num-bigint": "0.4.6",
  memchr: "2.7.4",
  hashbrown: "0.15.5",
  bytes: "1.10.1",
  "unsafe-libyaml": "0.2.11",
  "regex-syntax": "0.8.5",
  semver: "1.0.26",
  textwrap: "0.16.2",
};

export function exec(cwd, command, args, options = {}) {
  const result = spawnSync(command, args, { cwd, encoding: "utf8", maxBuffer: 1 << 30, ...options });
  if (result.error) throw result.error;
  return result;
}

export function must(cwd, command, args, options) {
  const result = exec(cwd, command, args, options);
  if (result.status !== 0) throw new Error(`${command} ${args.join(" ")} failed in ${cwd}\n${result.stderr}`);
  return result.stdout;
}

let sources;

function download() {
  const folder = path.join(home, "download");
  const dependencies = Object.entries(VERSIONS).map(([name, version]) => `${name} = "=${version}"\n`);
  fs.mkdirSync(path.join(folder, "src"), { recursive: true });
  fs.writeFileSync(path.join(folder, "src/lib.rs"), "");
  fs.writeFileSync(
    path.join(folder, "Cargo.toml"),
    `[package]\nname = "download"\nedition = "2021"\n\n[dependencies]\n${dependencies.join("")}`,
  );
  const { packages } = JSON.parse(must(folder, "cargo", ["metadata", "--format-version=1"]));
  const pinned = packages.filter(({ name, version }) => VERSIONS[name] === version);
  return new Map(pinned.map(({ name, manifest_path }) => [name, path.dirname(manifest_path)]));
}

/** The crate as published, in a git repository of its own. Its target folder is kept from one use to the next. */
export function checkout(name) {
  const folder = path.join(home, name);
  sources ??= download();
  for (const entry of fs.existsSync(folder) ? fs.readdirSync(folder) : []) {
    if (entry !== "target" && entry !== "Cargo.lock") fs.rmSync(path.join(folder, entry), { recursive: true });
  }
  fs.cpSync(sources.get(name), folder, { recursive: true, filter: (file) => !file.endsWith(".cargo-ok") });
  fs.writeFileSync(path.join(folder, ".gitignore"), "/target\nCargo.lock\n");
  must(folder, "git", ["init", "-q"]);
  commit(folder);
  return folder;
}

export function commit(folder) {
  must(folder, "git", ["add", "-A"]);
  must(folder, "git", ["-c", "user.name=corpus", "-c", "user.email=", "commit", "-q", "--allow-empty", "-m", "state"]);
}

/** The findings of each run that wrote its edits. */
export const applied = [];

export function tool(folder, args) {
  const { status, stdout, stderr } = exec(folder, process.execPath, [CLI, ...args, "--format=json", "-q"]);
  if (status !== 0 && status !== 1) throw new Error(`rust-unsafe-fix ${args.join(" ")} failed in ${folder}\n${stderr}`);
  const report = JSON.parse(stdout);
  if (args.includes("--apply")) applied.push({ name: path.basename(folder), findings: report.findings });
  return report;
}

export function saveDiff(folder, label) {
  fs.mkdirSync(path.join(home, "diffs"), { recursive: true });
  fs.writeFileSync(path.join(home, "diffs", `${path.basename(folder)}-${label}.diff`), must(folder, "git", ["diff"]));
}

export function rustFiles(folder) {
  return must(folder, "git", ["ls-files", "*.rs"]).split("\n").filter(Boolean);
}
