// A dependency that made a function safe after the oldest version that the manifest allows.
// Slow: each test checks two versions of the dependency.
import { FORMATS } from "@rust-unsafe-fix/reporters";
import fs from "node:fs";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, cli, crate, manifest, must, outcomes, read, report, write } from "../harness.ts";

const BOTH = "pub fn late() -> u8 { unsafe { dep::late() } }\npub fn always() -> u8 { unsafe { dep::always() } }\n";
const VERSIONS = {
  "1.0.0": "does not compile",
  "1.1.0": "pub unsafe fn late() -> u8 { 1 }\npub fn always() -> u8 { 1 }\n",
  "1.2.0": "pub fn late() -> u8 { 1 }\npub fn always() -> u8 { 1 }\n",
  "1.3.0": "pub fn late() -> u8 { 1 }\npub fn always() -> u8 { 1 }\n",
};

/** The registry is a folder, so that nothing is downloaded. */
const VENDORED = '[source.crates-io]\nreplace-with = "folder"\n[source.folder]\ndirectory = "vendor"\n';

function asking(requirement, source = BOTH, library = "dep") {
  const vendored = Object.entries(VERSIONS).flatMap(([version, text]) => [
    [
      `vendor/dep-${version}/Cargo.toml`,
      `[package]\nname = "dep"\nversion = "${version}"\n[lib]\nname = "${library}"\n`,
    ],
    [`vendor/dep-${version}/.cargo-checksum.json`, '{"files":{}}'],
    [`vendor/dep-${version}/src/lib.rs`, text],
  ]);
  const root = crate({
    ...Object.fromEntries(vendored),
    ".cargo/config.toml": VENDORED,
    "Cargo.toml": manifestAsking(requirement),
    "src/lib.rs": source,
  });
  must(root, "cargo", ["generate-lockfile"]);
  return root;
}

const manifestAsking = (requirement) => manifest(`[dependencies]\ndep = "${requirement}"\n`);

test("a block that the oldest version needs is held, and the manifest and lock file stay", () => {
  const root = asking("1.1");
  const before = [read(root, "Cargo.toml"), read(root, "Cargo.lock")];
  const result = apply(root);
  assert.equal(outcomes(result), ["1:dependency", "2:fixed"]);
  assert.match(result.findings[0].message, "`dep` 1.1.0 needs it, and the manifest allows that version (^1.1)");
  assert.equal([read(root, "Cargo.toml"), read(root, "Cargo.lock")], before);
  assert.equal(outcomes(report(root)), ["1:dependency"]);
  assert.equal(outcomes(report(root)), ["1:dependency"]);
});

test("it goes if the bound is high enough, or with --ignore-dependency-versions", () => {
  assert.equal(outcomes(report(asking("1.2"))), ["1:fixable", "2:fixable"]);
  assert.equal(outcomes(apply(asking("1.1"), ["--ignore-dependency-versions"])), ["1:fixed", "2:fixed"]);
});

test("a call through a glob import is a use of the dependency too", () => {
  assert.equal(outcomes(report(asking("1.1", "use dep::*;\npub fn f() -> u8 { unsafe { late() } }\n"))), [
    "2:dependency",
  ]);
});

test("a block that names no dependency costs nothing", () => {
  const { configurations, notes } = report(asking("1.1", "pub fn f() -> u8 { dep::late() + unsafe { 1 } }\n"));
  assert.equal([configurations.checked, notes], [["default", "--release"], []]);
});

test("a configuration that lacks the dependency is not checked with its oldest version", () => {
  const source =
    "#[cfg(windows)]\nuse dep as _;\npub fn f(items: impl Iterator) -> usize { unsafe { items.size_hint().0 } }\n";
  const root = asking("1.1", source);
  write(root, { "Cargo.toml": manifest(`[target.'cfg(windows)'.dependencies]\ndep = "1.1"\n`) });
  assert.equal(report(root).configurations.checked, ["default", "--release"]);
});

test("a second run compiles nothing, though the build script is the same unit with either version", () => {
  const root = asking("1.1");
  write(root, { "build.rs": "fn main() {}\n" });
  assert.match(cli(root).stderr, "Compiling");
  assert.not.match(cli(root).stderr, /Compiling|Checking|Verifying/);
});

test("its attribute is stale only once the bound is raised", () => {
  const root = asking("1.1", "pub fn late() -> u8 {\n    let n = unsafe { dep::late() };\n    n + 1\n}\n");
  apply(root, ["--silence-held"]);
  assert.match(
    read(root, "src/lib.rs"),
    "#[allow(unused_unsafe)] // Needed with dep 1.1.0, which the manifest allows.",
  );
  const rules = ["--rule=stale_allow", "--rule=unused_unsafe"];
  assert.not.ok(report(root, rules).findings.some(({ status }) => status === "fixable"));
  write(root, { "Cargo.toml": manifestAsking("1.2") });
  apply(root, rules);
  assert.is(read(root, "src/lib.rs"), "pub fn late() -> u8 {\n    let n = dep::late();\n    n + 1\n}\n");
});

test("where the check cannot be made, every format says so", () => {
  assert.match(report(asking("1.0")).notes.join(), "`dep` was not checked: the code does not build with 1.0.0");
  const root = asking("1.1");
  for (const format of Object.keys(FORMATS).filter((name) => name !== "html"))
    assert.match(cli(root, ["--offline", `--format=${format}`]).stdout, "cargo is offline", format);
});

test("a library may have another name than its package", () => {
  assert.equal(outcomes(report(asking("1.1", BOTH.replaceAll("dep::", "named::"), "named"))), [
    "1:dependency",
    "2:fixable",
  ]);
});

test("a bound behind a `[patch]` is named, by a narrowing too", () => {
  const wide = "pub unsafe fn wide(p: *const u8) -> u8 {\n    unsafe {\n        dep::late();\n        *p\n    }\n}\n";
  const root = asking("1.1", BOTH + wide);
  write(root, { "Cargo.toml": `${manifestAsking("1.1")}[patch.crates-io]\ndep = { path = "vendor/dep-1.3.0" }\n` });
  const { findings } = report(root, ["--rule=unused_unsafe,oversized_unsafe"]);
  assert.is(findings.length, 3);
  for (const { message } of findings) assert.match(message, /`dep` was not checked: .*\[patch\] gives 1\.3\.0 here/);
});

const OFFLINE_BY = {
  "a variable": { env: { CARGO_NET_OFFLINE: "true" } },
  "a setting": { files: { ".cargo/config": `${VENDORED}[net]\noffline = true\n` } },
};
for (const [how, { files = {}, env = {} }] of Object.entries(OFFLINE_BY)) {
  test(`what cargo resolves while ${how} keeps it offline is not kept`, () => {
    const root = asking("1.1");
    // As if only the newest had been downloaded.
    const hide = (from, to) =>
      ["1.1.0", "1.2.0"].map((each) => fs.renameSync(`${root}/${from}dep-${each}`, `${root}/${to}dep-${each}`));
    hide("vendor/", "");
    write(root, files);
    assert.match(report(root, [], { env }).findings[0].message, "was not checked: that takes the network");
    hide("", "vendor/");
    fs.rmSync(`${root}/.cargo/config`, { force: true });
    assert.equal(outcomes(report(root)), ["1:dependency", "2:fixable"]);
  });
}

test.run();
