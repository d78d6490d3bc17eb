import fs from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, cli, crate, folder, manifest, outcomes, read, refuses, report, spyOnRustc, write } from "../harness.ts";

const KNOWN = ["--baseline=known"];
const UPDATE = [...KNOWN, "--update-baseline"];
const idle = (name) => `pub fn ${name}() -> u8 {\n    unsafe { 1 }\n}\n`;
const entriesIn = (root, file = "known") => read(root, file).match(/^[^#]\S* \S+ \S+/gm) ?? [];

test("known findings are counted, not verified and not fixed", () => {
  const root = crate({ "src/lib.rs": idle("old") + idle("gone") });
  const spy = spyOnRustc();
  assert.equal(report(root, UPDATE, spy).leftOut.baseline, { findings: 2, stale: 0, added: 2 });
  write(root, { "src/lib.rs": idle("old") });
  const { status, stdout } = cli(root, KNOWN, spy);
  assert.equal([status, spy.take().includes("verify")], [0, false]);
  assert.match(stdout, "known: 1 finding in the baseline; 1 stale entry, which --update-baseline removes");

  write(root, { "src/lib.rs": idle("fresh") + idle("old") });
  assert.equal(outcomes(apply(root, KNOWN)), ["2:fixed"]);
  assert.is(read(root, "src/lib.rs"), `pub fn fresh() -> u8 {\n    1\n}\n${idle("old")}`);
});

test("a change of the baseline alone changes the report", () => {
  const root = crate({ "src/lib.rs": idle("old") });
  cli(root, UPDATE);
  assert.is(cli(root, KNOWN).status, 0);
  write(root, { known: read(root, "known").split("\n")[0] });
  assert.is(cli(root, KNOWN).status, 1);
});

test("a new block does not take in an operation that is known", () => {
  const body = (lines) => `pub unsafe fn f(p: *mut u8) {\n${lines.map((line) => `    ${line}\n`).join("")}}\n`;
  const root = crate({ "src/lib.rs": body(["p.write(1);"]) });
  const rule = "--rule=unsafe_op_in_unsafe_fn";
  cli(root, [rule, ...UPDATE]);
  write(root, { "src/lib.rs": body(["p.write(1);", "p.write(2);"]) });
  assert.match(apply(root, [rule, ...KNOWN]).notes.join(), "cannot be turned on everywhere yet");
  assert.is(read(root, "src/lib.rs"), body(["p.write(1);", "unsafe { p.write(2) };"]));
});

test("an update keeps what this run did not cover", () => {
  const bare = (value) => `#[cfg(feature = "x")]\npub unsafe fn bare(p: *mut u8) { p.write(${value}) }\n`;
  const root = folder({
    "Cargo.toml": '[workspace]\nmembers = ["a", "b"]\nresolver = "2"\n',
    "a/Cargo.toml": manifest("[features]\nx = []\n", 2021, "a"),
    "a/src/lib.rs": `${idle("gone")}#[cfg(feature = "x")]\n${idle("hidden")}${bare(1)}`,
    "a/tests/smoke.rs": idle("in_test"),
    "b/Cargo.toml": manifest("", 2021, "b"),
    "b/src/lib.rs": idle("other"),
  });
  const rules = "--rule=unused_unsafe,unsafe_op_in_unsafe_fn";
  cli(root, [...UPDATE, rules]);
  const all = entriesIn(root);
  assert.is(all.length, 5);
  write(root, { "a/src/lib.rs": read(root, "a/src/lib.rs").replace(idle("gone"), "") });
  const lostBy = (...args) => {
    cli(root, [...UPDATE, "-p", "a", "--lib", "--matrix=off", ...args]);
    return all.filter((entry) => !entriesIn(root).includes(entry));
  };
  assert.equal(lostBy("--rule=stale_allow"), []);
  assert.equal(lostBy(rules), ["a a::gone unused_unsafe"]);
  write(root, { "a/src/lib.rs": read(root, "a/src/lib.rs").replace(bare(1), "") });
  assert.equal(lostBy(rules), ["a a::bare unsafe_op_in_unsafe_fn", "a a::gone unused_unsafe"]);
});

test("both engines write the same, wherever the crate is, and each package may have its own", () => {
  const member = (name) => ({
    [`${name}/Cargo.toml`]: manifest('[package.metadata.unsafe-fix]\nbaseline = "reviewed"\n', 2021, name),
    [`${name}/src/lib.rs`]: `#[cfg(windows)]\n${idle("f")}`,
    [`${name}/benches/broken.rs`]: "unsafe impl Nothing for Here {}\n",
  });
  const written = ["compiler", "syntax"].map((engine) => {
    const root = folder({ "Cargo.toml": '[workspace]\nmembers = ["a", "b"]\n', ...member("a"), ...member("b") });
    cli(root, ["--rule=unsafe_code", "--update-baseline", `--engine=${engine}`]);
    assert.equal(entriesIn(root, "b/reviewed"), ["b b::f unsafe_code", "b broken::Here unsafe_code"]);
    return read(root, "a/reviewed");
  });
  assert.is(written[0], written[1]);
});

test("what a build script writes needs review, once for all configurations and target folders", () => {
  const script = `fn main() { std::fs::write(std::env::var("OUT_DIR").unwrap() + "/glue.rs", ${JSON.stringify(idle("f"))}).unwrap() }`;
  const root = folder({
    "Cargo.toml": '[workspace]\nmembers = ["a"]\n',
    "a/Cargo.toml": manifest(
      '[package.metadata.unsafe-fix]\nrules = ["unsafe_code"]\nfeature-sets = [["x"]]\n[features]\nx = []\n',
    ),
    "a/build.rs": script,
    "a/src/lib.rs": 'include!(concat!(env!("OUT_DIR"), "/glue.rs"));\n',
  });
  assert.is(report(root, UPDATE).leftOut.baseline.findings, 2);
  cli(root, [...UPDATE, "--engine=syntax"]);
  assert.equal(entriesIn(root), ["sample sample::{OUT_DIR}::glue::f unsafe_code"]);
  assert.is(cli(root, [...KNOWN, `--target-dir=${folder()}`]).status, 0);
});

test("a baseline that cannot be trusted is refused, and is not overwritten", () => {
  const root = crate({ "src/lib.rs": "" });
  refuses(cli(root, KNOWN), "the baseline known does not exist");
  refuses(cli(root, ["--update-baseline"]), "needs a file");
  refuses(cli(root, [...UPDATE, "--apply"]), "cannot be used with --apply");
  refuses(cli(root, ["--baseline=Cargo.toml", "--update-baseline"]), "no baseline");
  refuses(cli(root, ["--baseline=src"]), "cannot be read");
  write(root, { known: "<<<<<<< HEAD\n" });
  refuses(cli(root, UPDATE), "line 1 has a conflict marker");
  assert.equal([read(root, "known"), read(root, "Cargo.toml")], ["<<<<<<< HEAD\n", manifest()]);
});

test("a crate that does not compile leaves the baseline as it was", () => {
  const root = crate({ "src/lib.rs": idle("f") });
  cli(root, UPDATE);
  write(root, { "src/lib.rs": "pub fn f() -> u8 {}" });
  refuses(cli(root, UPDATE), "fails before any edit");
  assert.equal([entriesIn(root).length, fs.readdirSync(root).filter((name) => name.endsWith(".tmp"))], [1, []]);
});

test.run();
