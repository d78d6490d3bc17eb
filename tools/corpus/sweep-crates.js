// The crates of the sweep: what two applications have locked, and four that are known to be hard.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { commit, home, must } from "./crates.js";

const APPLICATIONS = { ripgrep: "15.2.0", tokei: "15.0.0" };
const HARD = { libc: "0.2.191", tokio: "1.54.2", rustix: "1.1.6", "portable-atomic": "1.15.0" };
const HAS_UNSAFE = /^(?:(?!\/\/).)*\bunsafe\s*(?:\{|fn\b|extern\b)/m;

/** Lazily, so that a sweep of a few crates downloads no more than it has to. `lock` pins their own dependencies. */
export function* sweepCrates() {
  const seen = new Set(Object.keys(HARD));
  for (const [name, version] of Object.entries(APPLICATIONS)) {
    const folder = path.join(home, "applications", name);
    if (!fs.existsSync(folder)) fs.cpSync(download(name, version), folder, { recursive: true });
    for (const dependency of lockedDependencies(folder)) {
      if (seen.has(dependency.name) || !containsUnsafe(dependency.source)) continue;
      seen.add(dependency.name);
      yield { ...dependency, lock: path.join(folder, "Cargo.lock") };
    }
  }
  for (const [name, version] of Object.entries(HARD)) yield { name, version, source: download(name, version) };
}

/** A copy of one of the applications, with the lock file that it was published with. */
export function copyOfApplication(name, part) {
  const source = download(name, APPLICATIONS[name]);
  return copyOf({ name, source, lock: path.join(source, "Cargo.lock") }, part);
}

export function download(name, version) {
  must(os.tmpdir(), "cargo", ["info", `${name}@${version}`]);
  const unpacked = path.join(process.env.CARGO_HOME ?? path.join(os.homedir(), ".cargo"), "registry/src");
  const candidates = fs.readdirSync(unpacked).map((registry) => path.join(unpacked, registry, `${name}-${version}`));
  return candidates.find((folder) => fs.existsSync(folder));
}

/** Those that a build on this machine uses. */
function lockedDependencies(application) {
  const host = /^host: (.*)/m.exec(must(application, "rustc", ["-vV"]))[1];
  const tree = must(application, "cargo", ["tree", "--locked", "--edges=normal,build", "--prefix=none"]);
  const used = new Set(tree.match(/^\S+ v\S+/gm));
  const args = ["metadata", "--locked", "--format-version=1", `--filter-platform=${host}`];
  return JSON.parse(must(application, "cargo", args))
    .packages.filter(({ name, version, source }) => source && used.has(`${name} v${version}`))
    .map(({ name, version, manifest_path }) => ({ name, version, source: path.dirname(manifest_path) }));
}

function containsUnsafe(folder) {
  return fs
    .readdirSync(folder, { recursive: true })
    .filter((file) => file.endsWith(".rs") && !/^(?:tests|benches|examples)\b/.test(file))
    .some((file) => HAS_UNSAFE.test(fs.readFileSync(path.join(folder, file), "utf8")));
}

/** A fresh copy in a git repository of its own, under the folder of a `part` of the corpus. */
export function copyOf({ name, source, lock }, part) {
  const folder = path.join(home, part, name);
  fs.rmSync(folder, { recursive: true, force: true });
  fs.cpSync(source, folder, { recursive: true, filter: (file) => !file.endsWith(".cargo-ok") });
  fs.rmSync(path.join(folder, "Cargo.lock"), { force: true });
  if (lock) fs.copyFileSync(lock, path.join(folder, "Cargo.lock"));
  fs.writeFileSync(path.join(folder, ".gitignore"), "Cargo.lock\n");
  must(folder, "git", ["init", "-q"]);
  commit(folder);
  return folder;
}
