import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  apply,
  cli,
  crate,
  folder,
  manifest,
  must,
  observe,
  OLD,
  on,
  outcomes,
  placesOf,
  read,
  refuses,
  report,
  testIf,
  withoutOldRust,
  write,
} from "../harness.ts";

const missing = withoutOldRust();
const WINDOWS = ["--target", "x86_64-pc-windows-gnu"];
const onOld = on(OLD);
const PLATFORMS = {
  "src/lib.rs": `#[cfg(windows)]
unsafe fn wild() {}
#[cfg(windows)]
fn calm() {}
pub fn needed() {
    unsafe {
        #[cfg(windows)]
        wild();
    }
}
pub fn free() {
    unsafe {
        #[cfg(windows)]
        calm();
    }
}
`,
};

testIf(missing, "an old compiler holds what it needs, and leaves the lock file alone", () => {
  const root = crate({
    "src/lib.rs":
      "static mut S: u8 = 0;\npub fn f() -> *const u8 { unsafe { std::ptr::addr_of!(S) } }\npub fn g() -> u8 { unsafe { 1 } }\n",
  });
  must(root, "cargo", ["generate-lockfile"]);
  const lock = read(root, "Cargo.lock");
  const result = apply(root, ["--toolchain", OLD]);
  assert.equal(
    [outcomes(result), result.configurations.checked, read(root, "Cargo.lock")],
    [["2:configuration", "3:fixed"], ["default", `+${OLD}`, "--release", `+${OLD} --release`], lock],
  );
});

testIf(missing, "no edit fails a named toolchain on a denied lint", () => {
  const source = "#![deny(warnings)]\npub unsafe fn read(p: *const u8) -> u8 {\n    *p\n}\n";
  const root = crate({ "src/lib.rs": source });
  assert.equal(outcomes(apply(root, ["--rule=unsafe_op_in_unsafe_fn", "--toolchain", OLD])), ["3:fixed"]);
  fs.rmSync(path.join(root, "Cargo.lock"));
  must(root, "cargo", ["check"], onOld);
});

testIf(missing, "a toolchain that cannot read the project is no pass", () => {
  refuses(
    cli(crate({ "src/lib.rs": "pub const A: u8 = unsafe { 1 };" }, 2024), ["--toolchain", OLD]),
    /`debian-1.63` could not check the project[^]*2024/,
  );
});

testIf(missing, "on Rust 1.63 the tool works, and keeps what later compilers need", () => {
  const root = crate({
    "src/lib.rs":
      'pub fn f() { unsafe { std::env::set_var("a", "b") } }\npub fn g() -> u8 { unsafe { 1 } }\npub unsafe fn h(p: *const u8) -> u8 { unsafe { *p } }\n',
    "benches/b.rs": "fn broken(",
  });
  assert.equal(outcomes(apply(root, [], onOld)), ["1:rust-version", "2:fixed"]);
  assert.equal(report(root, ["audit"], onOld).totals.operations, 1);
});

testIf(missing, "a Windows target settles unchecked blocks either way", () => {
  assert.equal(outcomes(report(crate(PLATFORMS))), ["6:unchecked", "12:unchecked"]);
  assert.equal(outcomes(apply(crate(PLATFORMS), ["--toolchain", OLD, ...WINDOWS])), ["6:configuration", "12:fixed"]);
  assert.equal(outcomes(apply(crate(PLATFORMS), WINDOWS, onOld)), ["6:configuration", "12:fixed"]);
});

testIf(missing, "so does a target that docs.rs metadata or the toolchain file names", () => {
  const byDocs = crate({
    ...PLATFORMS,
    "Cargo.toml": manifest(`[package.metadata.docs.rs]\ntargets = ["${WINDOWS[1]}", "aarch64-apple-darwin"]\n`),
  });
  const result = report(byDocs, [], onOld);
  assert.equal(
    [outcomes(result), result.configurations.skipped[0].label],
    [["6:configuration", "12:fixable"], "--target aarch64-apple-darwin"],
  );
  const byFile = crate({
    ...PLATFORMS,
    "rust-toolchain.toml": `[toolchain]\nchannel = "stable"\ntargets = ["${WINDOWS[1]}"]\n`,
  });
  assert.equal(outcomes(report(byFile, [], onOld)), ["6:configuration", "12:fixable"]);
});

testIf(missing, "so does evidence from a checkout with other line endings, until the source changes", () => {
  const saved = path.join(folder(), "windows.json");
  report(
    crate({ "src/lib.rs": PLATFORMS["src/lib.rs"].replaceAll("\n", "\r\n") }),
    [...WINDOWS, "--matrix=off", "--save-evidence", saved],
    onOld,
  );
  assert.not.match(fs.readFileSync(saved, "utf8"), "unsafe-fix-test-");
  const root = crate(PLATFORMS);
  assert.equal(outcomes(apply(root, ["--evidence", saved])), ["6:configuration", "12:fixed"]);
  refuses(cli(root, ["--evidence", saved]), /windows.json is refused: it is stale: src\/lib.rs/);
});

testIf(missing, "both compilers bear out the table of what became safe when", () => {
  const items =
    "#![allow(unused)]\n#![warn(unused_unsafe)]\nuse std::{arch::x86_64::*, ptr::addr_of};\nstatic mut S: u8 = 0;\nunion U { a: u8 }\nfn main() {}\n";
  const rows = {
    "addr_of!(S)": "1.82",
    "addr_of!(*p)": "1.84",
    "_mm256_setzero_si256()": "1.87",
    "_mm256_broadcast_ss(&1.0)": "1.90",
    "addr_of!(u.a)": "1.92",
    "_bswap(1)": "1.93",
    "_addcarry_u32(0, 1, 1, &mut 0)": "1.93",
    "_mm_pause()": "1.93",
    "__cpuid(0)": "1.94",
  };
  const functions = Object.keys(rows).map(
    (code, n) =>
      `#[target_feature(enable = "avx")] #[deny(unsafe_op_in_unsafe_fn)] unsafe fn f${n}(p: *const u8, u: U) { let _a = unsafe { ${code} }; }\n`,
  );
  const root = crate({ "src/main.rs": items + functions.join("") });
  assert.equal(observe(root, 2021, { toolchain: OLD, runs: false }).places("unused_unsafe"), []);
  assert.equal(
    report(root).findings.map(({ needsRust }) => needsRust),
    Object.values(rows),
  );
});

for (const engine of ["compiler", "syntax"]) {
  for (const { flags, toolchain, count } of [
    { flags: [], toolchain: "", count: 174 },
    { flags: ["--trust-unsafe-fn"], toolchain: OLD, count: 201 },
  ]) {
    testIf(
      missing,
      `the ${engine} engine agrees with Rust ${toolchain || "today"} on rustc's own test of the lint`,
      () => {
        const sysroot = must(".", "rustc", [`+${OLD}`, "--print=sysroot"]).trim();
        const source = fs.readFileSync(
          path.join(sysroot, "src/rustc-1.63.0/src/test/ui/span/lint-unused-unsafe.rs"),
          "utf8",
        );
        const root = crate({}, 2018);
        write(root, { "src/main.rs": source });
        const warned = observe(root, 2018, { toolchain, runs: false, flags: ["--cap-lints=warn"] }).places(
          "unused_unsafe",
        );
        assert.is(warned.length, count);
        assert.equal(placesOf(apply(root, [`--engine=${engine}`, ...flags])), warned);
        assert.equal(observe(root, 2018, { toolchain, runs: false }).said, []);
      },
    );
  }
}

testIf(withoutOldRust(), "a block stays around a place that only an old compiler passes over", () => {
  const statements = [
    "let _ = either.a;",
    "let _ = STATE;",
    "_ = *p;",
    "let (_, _) = *p;",
    "let _ = *plain;",
    "let (_a, _) = *plain;",
  ];
  const head = "pub union Either { pub a: u8 } pub static mut STATE: u8 = 0;\n";
  const functions = statements.map(
    (statement, n) =>
      `pub fn f${n}(either: Either, p: *const (u8, u8), plain: &(u8, u8)) { unsafe { ${statement} } }\n`,
  );
  const root = crate({ "src/lib.rs": head + functions.join("") });
  const held = [2, 3, 4, 5].map((line) => `${line}:rust-version`);
  assert.equal(outcomes(apply(root, ["--lib"], on(OLD))), [...held, "6:fixed", "7:fixed"]);
  must(root, "cargo", ["check"]);
});

test.run();
