import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, commit, crate, folder, manifest, must, outcomes, refuses, report, write } from "../harness.ts";

const SINCE = ["--since=HEAD"];
const IGNORE = { ".gitignore": "target\nCargo.lock\n" };
const idle = (name) => `pub fn ${name}() -> u8 { unsafe { 1 } }\n`;

function committed(root) {
  commit(root);
  return root;
}

/** Each file with its time and size, also those of git. */
function stateOf(root) {
  return fs
    .readdirSync(root, { recursive: true })
    .filter((name) => !name.startsWith("target") && fs.statSync(path.join(root, name)).isFile())
    .map((name) => [name, fs.statSync(path.join(root, name)).mtimeMs, fs.statSync(path.join(root, name)).size]);
}

test("a block that a change elsewhere leaves idle is new, and nothing of the user's is touched to find out", () => {
  const calls = `mod raw;\n${idle("old")}pub fn caller() -> u8 { unsafe { raw::read() } }\n`;
  const root = committed(crate({ ...IGNORE, "src/lib.rs": calls, "src/raw.rs": "pub unsafe fn read() -> u8 { 1 }\n" }));
  write(root, {
    "src/raw.rs": "pub fn read() -> u8 { 1 }\n",
    ".git/hooks/post-index-change": "#!/bin/sh\ntouch ran\n",
  });
  must(root, "git", ["config", "core.splitIndex", "true"]);
  must(root, "cargo", ["generate-lockfile"]);
  const before = stateOf(root);
  const result = report(root, SINCE);
  assert.equal([outcomes(result), result.leftOut.since.findings], [["3:fixable"], 1]);
  assert.equal(stateOf(root), before);
  assert.not.ok(fs.existsSync(path.join(root, "target/unsafe-fix/since/target/package")));
});

test("the copy finds what lies beside the repository, what git ignores, and a submodule", () => {
  const library = (name) => ({
    [`${name}/Cargo.toml`]: manifest("", 2021, path.basename(name)),
    [`${name}/src/lib.rs`]: "",
  });
  const dependencies = '[dependencies]\nbeside = { path = "../../beside" }\nsub = { path = "../sub" }\n';
  const top = folder({
    ...library("beside"),
    ...library("repo/sub"),
    "repo/.gitignore": "target\nCargo.lock\nlocal.rs\n",
    "repo/app/Cargo.toml": manifest(dependencies),
    "repo/app/src/lib.rs": `mod local;\n${idle("old")}`,
    "repo/app/src/local.rs": "",
  });
  for (const name of ["repo/sub", "repo"]) commit(path.join(top, name));
  write(top, { "repo/app/src/lib.rs": `mod local;\n${idle("old")}${idle("fresh")}` });
  assert.equal(outcomes(report(top, ["repo/app", ...SINCE])), ["3:fixable"]);
});

test("a package, a feature and a workspace that the merge base lacks", () => {
  const root = committed(crate({ ...IGNORE, "src/lib.rs": idle("old") }));
  write(root, {
    "Cargo.toml": manifest('[features]\nx = []\n[workspace]\nmembers = ["added"]\n'),
    "added/Cargo.toml": manifest("", 2021, "added"),
    "added/src/lib.rs": idle("old"),
  });
  for (const selection of [["--workspace", "-Fsample/x"], ["--package=added"]]) {
    const files = report(root, [...SINCE, ...selection]).findings.map(({ file }) => file);
    assert.equal(files, ["added/src/lib.rs"]);
  }
});

test("the merge base is compiled only if a finding takes that", () => {
  const root = committed(crate({ ...IGNORE, "src/lib.rs": `${idle("old")}does not compile` }));
  write(root, { "src/lib.rs": idle("old") + idle("fresh") });
  refuses(cli(root, SINCE), /the merge base with `HEAD`, \w+, cannot be checked/);
  assert.equal(outcomes(report(root, [...SINCE, "--rule=unsafe_code"])), ["2:open"]);
  assert.equal(outcomes(report(root, [...SINCE, "--engine=syntax"])), ["2:fixable"]);
  write(root, { "src/lib.rs": "pub fn f(p: *const u8) -> u8 { unsafe { *p } }\n" });
  assert.is(cli(root, SINCE).status, 0);
});

test("git's own troubles come with their remedy", () => {
  const root = crate({ "src/lib.rs": "" });
  refuses(cli(root, SINCE), "--since needs a git repository");
  commit(root);
  refuses(cli(root, ["--since=nowhere"]), /does not know the revision `nowhere`.*git fetch/);
  refuses(cli(root, ["--since=--all"]), "does not know the revision");
  const clone = folder();
  must(clone, "git", ["clone", "-q", "--depth=1", `file://${root}`, "."]);
  refuses(cli(clone, SINCE), /shallow.*git fetch --unshallow/);
});

test.run();
