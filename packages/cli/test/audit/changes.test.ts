import fs from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, commit, crate, must, refuses, report, write } from "../harness.ts";
import { application, lockAt, published, reading } from "./registry.ts";

const said = ({ changes }) => changes.map(({ owner, change }) => `${owner} ${change}`);
const guarded = (limit) =>
  `pub fn guarded(b: &[u8; 2], i: usize) -> u8 {\n    assert!(i < ${limit});\n    unsafe { *b.get_unchecked(i) }\n}\n`;
const generating = (name) =>
  `fn main() { std::fs::write(std::env::var("OUT_DIR").unwrap() + "/made.rs", "${reading(name).trim()}").unwrap(); }`;
const INCLUDES = 'include!(concat!(env!("OUT_DIR"), "/made.rs"));\n';

function updated(before, after) {
  const root = application(
    '[dependencies]\nlists = "1"\nsteady = "1"\n',
    published("lists", "1.0.0", before),
    published("lists", "1.0.1", after),
    published("steady", "1.0.0", reading("steady")),
  );
  lockAt(root, "lists", "1.0.0");
  commit(root);
  write(root, { "target/before.json": cli(root, ["audit", "--dependencies", "--format=json"]).stdout });
  must(root, "cargo", ["update", "lists"]);
  return root;
}

test("an update shows what was added, changed and removed, and the safe code around, by revision and by file alike", () => {
  const root = updated(
    reading("same") + reading("edited") + reading("gone") + guarded(2),
    `// Lines move.\n${guarded(3)}${reading("fresh")}${reading("same").replace("{ unsafe", "{\n    unsafe")}${reading("edited").replace("read", "read_volatile")}`,
  );
  for (const base of ["--since=HEAD", "--against=target/before.json"]) {
    const args = ["audit", "--dependencies", base];
    assert.equal(said(report(root, args)), [
      "lists::edited changed",
      "lists::fresh added",
      "lists::guarded around",
      "lists::gone removed",
    ]);
    const { stdout } = cli(root, args);
    assert.match(stdout, /- +assert!\(i < 2\); +│ +\d+ \+ +assert!\(i < 3\);/);
    assert.not.match(stdout, /same|steady/);
  }
  assert.equal(said(report(root, ["audit", "-p", "steady", "--against=target/before.json"])), []);
  assert.equal(said(report(root, ["audit", "-p", "steady", "--since=HEAD"])), []);
  const { findings } = report(root, ["--dependencies", "--rule=unsafe_code", "--since=HEAD"]);
  assert.equal(
    findings.map(({ line }) => line),
    [6, 9],
  );
  assert.is(must(root, "git", ["status", "--porcelain"]), " M Cargo.lock\n");
});

test("what a build script writes is compared too", () => {
  const files = (script) => ({ "src/lib.rs": INCLUDES, "build.rs": script });
  const both = generating("kept").replace('").unwrap(); }', ` ${reading("fresh").trim()}").unwrap(); }`);
  const root = updated(files(generating("kept")), files(both));
  assert.equal(said(report(root, ["audit", "--dependencies", "--since=HEAD"])), [
    "lists::{OUT_DIR}::made::fresh added",
  ]);
});

test("a lock file that git does not track is refused, since no update would show", () => {
  const root = application('[dependencies]\nlists = "1"\n', published("lists", "1.0.0", reading("f")));
  write(root, { ".gitignore": "target\nCargo.lock\n" });
  commit(root);
  refuses(cli(root, ["audit", "--dependencies", "--since=HEAD"]), "git does not track Cargo.lock");
  fs.rmSync(`${root}/Cargo.lock`);
  refuses(cli(root, ["audit", "--dependencies", "--since=HEAD"]), "git does not track Cargo.lock");
});

test("a package's own changes are listed, and a move to another file is none", () => {
  const root = crate({ "src/lib.rs": `pub mod inner { ${reading("moved")} }\n${reading("gone")}` });
  commit(root);
  write(root, { "src/lib.rs": "pub mod inner;\n", "src/inner.rs": reading("moved") });
  assert.equal(said(report(root, ["audit", "--since=HEAD"])), ["sample::gone removed"]);
  write(root, { "src/lib.rs": "", "src/inner.rs": "" });
  assert.is(report(root, ["audit", "--since=HEAD"]).changes.length, 2);
});

test("an audit of the first release is compared as far as its fields allow, and other files are refused", () => {
  const root = crate({ "src/lib.rs": reading("same") + reading("edited").replace("read(p)", "read(p) + 1") });
  const old = fs.readFileSync(new URL("audit-version-1.json", import.meta.url));
  write(root, { "old.json": old, "utf16.json": Buffer.from(`\uFEFF${old}`, "utf16le") });
  for (const file of ["old.json", "utf16.json"]) {
    const audit = report(root, ["audit", `--against=${file}`]);
    assert.equal(said(audit), ["sample::edited changed"]);
    assert.match(audit.notes.join(), "an earlier release wrote");
  }
  assert.match(cli(root, ["audit", "--against=old.json"]).stdout, "read(p) + 1");
  const wrong = {
    "is empty": "",
    "not JSON, or cut off": old.subarray(0, 90),
    "newer version 2": '{"version":2}',
    "it is a report": '{"version":1,"findings":[]}',
    "damaged or no audit": '{"version":1,"packages":[],"files":[{"file":"a.rs"}]}',
  };
  for (const [cause, text] of Object.entries(wrong)) {
    write(root, { "wrong.json": text });
    refuses(cli(root, ["audit", "--against=wrong.json"]), cause);
  }
  refuses(cli(root, ["audit", "--against=none.json"]), "does not exist");
});

test.run();
