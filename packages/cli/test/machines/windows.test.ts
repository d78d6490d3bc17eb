// The four jobs on Windows: on the real one, or under the Wine that `.ci/install-wine` prints and WINE names.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { application, published, reading } from "../audit/registry.ts";
import { CLI, crate, exec, folder, manifest, outcomes, read, testIf, write } from "../harness.ts";

const WINE = process.env.WINE;
const missing = WINE || process.platform === "win32" ? "" : "needs Windows, or .ci/install-wine named by WINE";
const onWindows = (file) => (WINE ? `Z:${file.replaceAll("/", "\\")}` : file);

/** Node under Wine can have only files as its streams. */
function start(cwd, program, args) {
  const streams = folder({ stdin: "", stdout: "", stderr: "" });
  const stdio = ["stdin", "stdout", "stderr"].map((name) => fs.openSync(path.join(streams, name), "r+"));
  const { status } = exec(cwd, WINE ?? program, WINE ? [program, ...args] : args, { stdio, timeout: 600_000 });
  for (const descriptor of stdio) fs.closeSync(descriptor);
  return { status, stdout: read(streams, "stdout"), stderr: read(streams, "stderr") };
}

/** It starts the command as a shell of Windows does, with the variable spelt `Path`. */
const starter = folder({
  "start.cjs": `const { PATH, ...others } = process.env;
const options = { env: { ...others, Path: process.env.PATH }, stdio: "inherit" };
process.exitCode = require("child_process").spawnSync(process.execPath, process.argv.slice(2), options).status;`,
});

function cli(cwd, args, expected = 0) {
  const result = start(cwd, "node", [onWindows(path.join(starter, "start.cjs")), onWindows(CLI), "-q", ...args]);
  assert.is(result.status, expected, result.stdout + result.stderr);
  return result.stdout;
}

const APPLY = ["--apply", "--allow-no-vcs", "--format=json"];

/** Its path has 110 characters, with the drive. */
function longRoot(top) {
  return path.join(top, "a b".padEnd(110 - onWindows(top).length - 1, "c"));
}

testIf(missing, "a crate with a long root, sub-folders, dependencies and a build script is reported and fixed", () => {
  const top = folder({
    "beside/Cargo.toml": manifest("", 2021, "beside"),
    "beside/src/lib.rs": "pub fn one() -> u8 { 1 }\n",
  });
  const root = longRoot(top);
  const inner = `pub fn f() -> usize {
    let folder = env!("CARGO_MANIFEST_DIR");
    unsafe { usize::from(beside::one()) + include_str!(env!("DATA")).len() + folder.len() + file!().len() }
}
`.replaceAll("\n", "\r\n");
  write(root, {
    "Cargo.toml": manifest('[dependencies]\nbeside = { path = "../beside" }\n'),
    "build.rs":
      'fn main() { println!("cargo:rustc-env=DATA={}", std::fs::canonicalize("data.txt").unwrap().display()); }',
    "data.txt": "data",
    "src/lib.rs": 'pub mod deep { pub mod inner; }\ninclude!(concat!(env!("CARGO_MANIFEST_DIR"), "/part.rs"));\n',
    "src/deep/inner.rs": inner,
    "part.rs": "pub const A: u8 = unsafe { 1 };\n",
  });
  const [line] = cli(root, ["--lib", "--format=cargo"], 1).split("\n");
  const { packages } = JSON.parse(start(root, "cargo", ["metadata", "--no-deps", "--format-version=1"]).stdout);
  const { package_id: id, manifest_path: manifestPath } = JSON.parse(line);
  assert.equal([id.split("#")[0], manifestPath], [packages[0].id.split("#")[0], packages[0].manifest_path]);

  const { findings } = JSON.parse(cli(top, [`\\\\?\\${onWindows(root)}`, "--lib", ...APPLY]));
  assert.equal(
    findings.map(({ file, status, proved }) => [file, status, proved]),
    ["part.rs", "src/deep/inner.rs"].map((file) => [file, "fixed", true]),
  );
  assert.is(read(root, "src/deep/inner.rs"), inner.replace(/unsafe \{ (.*) \}/, "$1"));
});

testIf(missing, "the oldest version of a dependency is checked in a copy, with what lies beside the workspace", () => {
  const versions = {
    ...published("low", "1.0.0", "pub unsafe fn step() {}\n"),
    ...published("low", "1.1.0", "pub fn step() {}\n"),
  };
  const made = application('[dependencies]\nlow = "1"\n', versions);
  const top = folder({
    "other/Cargo.toml": '[workspace]\nmembers = ["beside"]\npackage.version = "0.1.0"\n',
    "other/beside/Cargo.toml": '[package]\nname = "beside"\nversion.workspace = true\n',
    "other/beside/src/lib.rs": "",
  });
  const root = longRoot(top);
  fs.cpSync(made, root, { recursive: true });
  write(root, {
    "Cargo.toml": `${read(root, "Cargo.toml")}beside = { path = "../other/beside" }\n`,
    "src/main.rs": "fn main() {\n    unsafe { low::step() };\n}\n",
  });
  assert.equal(outcomes(JSON.parse(cli(root, ["--bins", "--format=json"]))), ["2:dependency"]);
});

testIf(missing, "the edition's rules mend Windows and the code for Unix", () => {
  const source = `extern "C" {}
#[cfg(unix)]
#[no_mangle]
pub fn plain() {}
pub unsafe fn get(p: *const u8) -> u8 {
    *p
}
`;
  const root = crate({ "src/lib.rs": source });
  cli(root, ["--lib", "--rule=edition_2024", ...APPLY]);
  const mended = source
    .replace("extern", "unsafe $&")
    .replace("no_mangle", "unsafe($&)")
    .replace("*p\n", "unsafe { *p }\n");
  assert.is(read(root, "src/lib.rs"), mended);
});

testIf(missing, "a baseline lets through what it lists, and the audit covers the dependencies", () => {
  const root = application('[dependencies]\nlow = "1"\n', published("low", "1.0.0", reading("first")));
  write(root, { "src/main.rs": "mod sub;\nfn main() {}\n", "src/sub/mod.rs": reading("known") });
  const gate = ["--bins", "--rule=unsafe_code", "--baseline=baseline.txt"];
  cli(root, [...gate, "--update-baseline"]);
  write(root, { "src/sub/mod.rs": reading("known") + reading("fresh") });
  assert.match(cli(root, [...gate, "--format=short"], 1), /^src\/sub\/mod\.rs:2:/);
  const { files } = JSON.parse(cli(root, ["audit", "--dependencies", "--format=json"]));
  assert.equal(files.map(({ file, blocks }) => [file, blocks.length]).sort(), [
    ["src/sub/mod.rs", 2],
    ["vendor/low-1.0.0/src/lib.rs", 1],
  ]);
});

test.run();
