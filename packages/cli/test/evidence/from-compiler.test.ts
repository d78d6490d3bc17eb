import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, crate, exec, folder, manifest, must, outcomes, read, report, write } from "../harness.ts";
import { filesOf, LIB, MAIN } from "../samples.ts";

test("the user's cache stays valid, and their dependencies are reused", () => {
  const dependency = folder({ "Cargo.toml": manifest("", 2021, "far"), "src/lib.rs": "" });
  const root = crate({ ...MAIN, "Cargo.toml": manifest(`[dependencies]\nfar = { path = "${dependency}" }\n`) });
  const check = () => exec(root, "cargo", ["check", "--all-targets", "--target-dir=elsewhere"]).stderr;
  assert.match(check(), "Checking far");
  assert.not.match(cli(root, ["--target-dir", "elsewhere", "--matrix=off"]).stderr, "Checking far");
  assert.not.match(check(), "Checking");
  assert.not.ok(fs.existsSync(path.join(root, "target")));
});

test("taking turns with cargo check makes neither ask rustc about itself again", () => {
  const root = crate({ ...MAIN, rustc: '#!/bin/sh\necho "$*" >>"$0.log"\nexec rustc "$@"\n' });
  const env = { RUSTC: path.join(root, "rustc") };
  const turn = () => {
    write(root, { "rustc.log": "" });
    must(root, "cargo", ["check"], { env });
    report(root, ["--matrix=off"], { env });
    return read(root, "rustc.log");
  };
  assert.match(turn(), "-vV");
  // Cargo saves no answers until it has made the target folder.
  turn();
  assert.is(turn(), "");
});

test("both kinds of rustc wrapper still run", () => {
  const logger = '#!/usr/bin/env bash\n[[ $* == *"--crate-name sample"* ]] && touch "$0.ran"\nexec "$@"\n';
  const root = crate({
    ...MAIN,
    outer: logger,
    inner: logger,
    ".cargo/config.toml": '[build]\nrustc-workspace-wrapper = "./inner"\n',
  });
  assert.equal(outcomes(report(root, [], { env: { RUSTC_WRAPPER: path.join(root, "outer") } })), ["2:fixable"]);
  assert.equal(
    fs.readdirSync(root).filter((name) => name.endsWith(".ran")),
    ["inner.ran", "outer.ran"],
  );
});

test("many compilers at once draw no warning from Node", () => {
  const tests = Object.fromEntries(Array.from({ length: 12 }, (_, n) => [`tests/t${n}.rs`, LIB]));
  const { status, stderr } = cli(crate({ ...MAIN, ...tests }), ["-j16", "-q"]);
  assert.equal([status, stderr], [1, ""]);
});

test("-Awarnings gives no clean bill", () => {
  const result = report(crate(MAIN), [], { env: { RUSTFLAGS: "-Awarnings" } });
  assert.equal(outcomes(result), ["2:fixable"]);
  assert.match(result.notes.join(), "-Awarnings");
  assert.match(
    report(crate({ "src/lib.rs": `#![allow(warnings)]\n${LIB}` })).notes.join(),
    "1 unnecessary block is hidden",
  );
});

test("a target that does not compile is tried again only once that could change", () => {
  const root = crate({ "src/lib.rs": "unsafe fn _f() {}", "tests/typo.rs": `${LIB}const B: u8 = C;\n` });
  const run = () => {
    const { stdout, stderr } = cli(root, ["--format=json"]);
    const result = JSON.parse(stdout);
    return [stderr.includes("Checking"), result.configurations.skipped.length, filesOf(result)];
  };
  assert.equal(
    [run(), run()],
    [
      [true, 1, []],
      [false, 1, []],
    ],
  );
  // No list of inputs has the file that is missing.
  write(root, { "tests/typo.rs": `${LIB}mod later;\n` });
  assert.equal(run(), [true, 1, []]);
  write(root, { "tests/later/mod.rs": "" });
  assert.equal(run(), [true, 0, ["tests/typo.rs"]]);
});

test("a bench that needs nightly features is tried again under RUSTC_BOOTSTRAP", () => {
  const root = crate({ "src/lib.rs": "", "benches/old.rs": `#![feature(test)]\n${LIB}` });
  assert.equal(filesOf(report(root)), []);
  assert.equal(filesOf(report(root, [], { env: { RUSTC_BOOTSTRAP: "1" } })), ["benches/old.rs"]);
});

test.run();
