import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  apply,
  cli,
  commit,
  crate,
  exec,
  folder,
  manifest,
  must,
  outcomes,
  read,
  refuses,
  report,
  spyOnRustc,
  write,
} from "./harness.ts";

const MAIN = { "src/main.rs": "fn main() {\n    unsafe { println!() };\n}\n" };
const LIB = "pub const A: u8 = unsafe { 1 };\n";
const filesOf = ({ findings }) => findings.map(({ file }) => file);

function workspace(extra = {}) {
  const members = Object.fromEntries(
    ["a", "b"].flatMap((name) => [
      [`${name}/Cargo.toml`, manifest("", 2021, name)],
      [`${name}/src/lib.rs`, LIB],
    ]),
  );
  return folder({ "Cargo.toml": '[workspace]\nmembers = ["a", "b"]\nresolver = "2"\n', ...members, ...extra });
}

test("packages and targets are selected as cargo does", () => {
  const root = workspace({
    "a/Cargo.toml": manifest('[dependencies]\nb = { path = "../b" }\n', 2021, "a"),
    "a/tests/t.rs": LIB,
  });
  assert.equal(filesOf(report(root)), ["a/src/lib.rs", "a/tests/t.rs", "b/src/lib.rs"]);
  assert.equal(filesOf(report(root, ["-pa", "--lib"])), ["a/src/lib.rs"]);
  assert.equal(filesOf(report(root, ["--workspace", "--exclude", "a"])), ["b/src/lib.rs"]);
  assert.equal(filesOf(report(root, ["a", "--test", "t"])), ["a/src/lib.rs", "a/tests/t.rs"]);
  assert.equal(filesOf(report(path.dirname(root), ["--manifest-path", path.join(root, "b/Cargo.toml")])), [
    "b/src/lib.rs",
  ]);
});

test("the user's cache stays valid, and their dependencies are reused", () => {
  const dependency = folder({ "Cargo.toml": manifest("", 2021, "far"), "src/lib.rs": "" });
  const root = crate({ ...MAIN, "Cargo.toml": manifest(`[dependencies]\nfar = { path = "${dependency}" }\n`) });
  const check = () => exec(root, "cargo", ["check", "--all-targets", "--target-dir=elsewhere"]).stderr;
  assert.match(check(), "Checking far");
  assert.not.match(cli(root, ["--target-dir", "elsewhere"]).stderr, "Checking far");
  assert.not.match(check(), "Checking");
  assert.not.ok(fs.existsSync(path.join(root, "target")));
});

test("taking turns with cargo check makes neither ask rustc about itself again", () => {
  const root = crate({ ...MAIN, rustc: '#!/bin/sh\necho "$*" >>"$0.log"\nexec rustc "$@"\n' });
  const env = { RUSTC: path.join(root, "rustc") };
  const turn = () => {
    write(root, { "rustc.log": "" });
    must(root, "cargo", ["check"], { env });
    report(root, [], { env });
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

test("nothing is compiled without `unsafe`, or when nothing changed, and scratch data does not grow", () => {
  const { env, take } = spyOnRustc();
  assert.match(
    report(crate({ "src/main.rs": "// Nothing unsafe here.\nfn main() {}\n" }), [], { env }).notes[0],
    "nothing was compiled",
  );
  assert.equal(take(), []);
  const root = crate(MAIN);
  const listing = () => fs.readdirSync(path.join(root, "target/unsafe-fix"), { recursive: true }).length;
  report(root, [], { env });
  assert.equal(take(), ["check", "check", ...Array(4).fill("verify")]);
  const size = listing();
  assert.equal([outcomes(report(root, [], { env })), take()], [["2:fixable"], []]);
  write(root, { "src/main.rs": `\n${MAIN["src/main.rs"]}` });
  assert.equal([outcomes(report(root, [], { env })), listing()], [["3:fixable"], size]);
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

test("a remembered report is dropped when a file changes that no compiler read", () => {
  const lib =
    '#[cfg(unix)]\nfn step() {}\n#[cfg(windows)]\ninclude!("windows.rs");\npub fn f() { unsafe { step() } }\n';
  const root = crate({ "src/lib.rs": lib, "src/windows.rs": "unsafe fn step() {}\n" });
  assert.equal([cli(root).status, cli(root).status], [0, 0]);
  write(root, { "src/windows.rs": "fn step() {}\n" });
  assert.equal([cli(root).status, cli(root).status], [1, 1]);
  assert.match(cli(root, ["--diff"]).stdout, "+pub fn f() { step() }");
});

test("a procedural macro still finds a file by a relative path while edits are verified", () => {
  const root = crate({
    "Cargo.toml": manifest('[dependencies]\nmacros = { path = "macros" }\n'),
    "macros/Cargo.toml": manifest("[lib]\nproc-macro = true\n", 2021, "macros"),
    "macros/src/lib.rs":
      'use proc_macro::TokenStream as T;\n#[proc_macro] pub fn load(_: T) -> T { std::fs::read_to_string("src/n.txt").unwrap().parse().unwrap() }',
    "src/n.txt": "1",
    "src/lib.rs": `${LIB}pub const B: u8 = macros::load!();\n`,
  });
  assert.equal(outcomes(apply(root)), ["1:fixed"]);
});

test("1,000 removals of which 10 fail take one compile of the original and two of the edits", () => {
  const macros = Array.from(
    { length: 10 },
    (_, n) =>
      `macro_rules! m${n} { ($($f:ident),*) => { $( unsafe { $f(); } )* } }\npub fn bad${n}() { m${n}!(calm, wild); }\n`,
  );
  const functions = Array.from({ length: 990 }, (_, n) => `pub fn good${n}() { unsafe { calm() } }\n`);
  const root = crate({ "src/lib.rs": `fn calm() {}\nunsafe fn wild() {}\n${macros.join("")}${functions.join("")}` });
  const { env, take } = spyOnRustc();
  const { findings } = apply(root, ["--lib"], { env });
  assert.equal(
    [findings.length, findings.filter(({ reason }) => reason === "macro").length, take()],
    [1000, 10, ["check", "verify", "verify", "verify"]],
  );
});

test("a macro that gives statements is wrapped as a statement at the first try", () => {
  const head = "macro_rules! twice { ($p:expr) => { *$p += 1; *$p += 1; } }\n";
  const root = crate({ "src/lib.rs": `${head}pub unsafe fn f(p: *mut u8) {\n    twice!(p);\n}\n` });
  const { env, take } = spyOnRustc();
  apply(root, ["--lib", "--rule=unsafe_op_in_unsafe_fn"], { env });
  assert.match(read(root, "src/lib.rs"), "    unsafe {\n        twice!(p);\n    }\n");
  assert.equal(take(), ["check", "verify", "verify"]);
});

test("where no statement can be wrapped, a macro that may give statements is wrapped as an expression", () => {
  const head =
    "macro_rules! bump { ($p:expr) => { *$p += 1 }; ($p:expr, twice) => { *$p += 1; *$p += 1; } }\n" +
    "macro_rules! run { ($($t:tt)*) => { $($t)* } }\n";
  const root = crate({ "src/lib.rs": `${head}pub unsafe fn f(p: *mut u8) {\n    run! { bump!(p); }\n}\n` });
  assert.equal(outcomes(apply(root, ["--lib", "--rule=unsafe_op_in_unsafe_fn"])), ["4:fixed"]);
  assert.match(read(root, "src/lib.rs"), "run! { unsafe { bump!(p) }; }");
});

test("git applies the diff, to the same effect as --apply", () => {
  const files = {
    "src/main.rs":
      '#[path = "a \\"b\\".rs"]\nmod a;\nmod c;\nfn main() {\n    unsafe {\n        a::f();\n    }\n\n\n\n\n\n\n\n    unsafe { c::f() }\n}',
    'src/a "b".rs': "pub fn f() { unsafe {} }\n",
    "src/c.rs": "\uFEFFpub fn f() { unsafe { println!() };\r\n\n    unsafe {}\r\n}\r\n",
  };
  const [patched, applied] = [crate(files), crate(files)];
  commit(patched);
  const { stdout, status } = cli(patched, ["--diff"]);
  assert.equal([status, read(patched)], [1, files["src/main.rs"]]);
  must(patched, "git", ["apply"], { input: stdout });
  apply(applied);
  for (const name of Object.keys(files)) assert.is(read(patched, name), read(applied, name));
});

test("a formatted file stays so, by its own rustfmt.toml", () => {
  const root = crate({
    "rustfmt.toml": "tab_spaces = 2\nmax_width = 40\n",
    "src/main.rs": "fn main() {\n  let _longer_name =\n    unsafe { u8::max(1, 2) };\n}\n",
  });
  must(root, "cargo", ["fmt", "--check"]);
  apply(root);
  assert.is(read(root), "fn main() {\n  let _longer_name = u8::max(1, 2);\n}\n");
});

test("files share rustfmt's processes, and each keeps its own configuration and line endings", () => {
  const before = (indent) =>
    `pub fn f() -> u8 {\n${indent}let longer_name =\n${indent}${indent}unsafe { u8::max(1, 2) };\n${indent}longer_name\n}\n`;
  const after = (indent) => `pub fn f() -> u8 {\n${indent}let longer_name = u8::max(1, 2);\n${indent}longer_name\n}\n`;
  const names = ["a", "b", "c", "d", "e", "f"];
  const sources = (text) => ({
    ...Object.fromEntries(names.map((name) => [`src/${name}.rs`, text("    ")])),
    "src/lib.rs": `${[...names, "narrow", "windows"].map((name) => `pub mod ${name};\n`).join("")}${text("    ")}`,
    "src/narrow/mod.rs": text("  "),
    "src/windows.rs": text("    ").replaceAll("\n", "\r\n"),
  });
  const root = crate({
    ...sources(before),
    "rustfmt.toml": "max_width = 40\n",
    "src/narrow/rustfmt.toml": "max_width = 40\ntab_spaces = 2\n",
    spy: '#!/bin/sh\necho >>"$0.log"\nexec rustfmt "$@"\n',
  });
  apply(root, ["-j1"], { env: { RUSTFMT: path.join(root, "spy") } });
  for (const [name, text] of Object.entries(sources(after))) assert.is(read(root, name), text, name);
  // Before and after the edits: the root, which has modules, the narrow file, and the other seven.
  assert.is(read(root, "spy.log").length, 6);
});

test("settings come from the manifests, and flags win", () => {
  const bare = "pub unsafe fn f(p: *const u8) -> u8 {\n    *p\n}\n";
  const root = workspace({
    "Cargo.toml":
      '[workspace]\nmembers = ["a", "b"]\nresolver = "2"\n[workspace.metadata.unsafe-fix]\nignore = ["*/src/old"]\ntargets = ["avr-none"]\n',
    "a/Cargo.toml": manifest(
      '[features]\nx = []\n[package.metadata.unsafe-fix]\nrules = ["unsafe_op_in_unsafe_fn"]\nfeature-sets = [["x"]]\n',
      2021,
      "a",
    ),
    "a/src/lib.rs": LIB + bare,
    "b/src/lib.rs": `pub mod old;\n${LIB}${bare}`,
    "b/src/old/mod.rs": LIB,
  });
  const found = (args) => report(root, args).findings.map(({ file, rule }) => `${file} ${rule}`);
  assert.equal(found([]), ["a/src/lib.rs unsafe_op_in_unsafe_fn", "b/src/lib.rs unused_unsafe"]);
  assert.equal(found(["--rule=unused_unsafe"]), ["a/src/lib.rs unused_unsafe", "b/src/lib.rs unused_unsafe"]);
  const { checked, skipped } = report(root).configurations;
  assert.equal([checked, skipped[0].label], [["default", "--no-default-features --features x"], "--target avr-none"]);
  write(root, { "b/Cargo.toml": manifest("[package.metadata.unsafe-fix]\ntoolchain = []\n", 2021, "b") });
  refuses(cli(root), /unknown key `toolchain`.*did you mean `toolchains`/);
});

test("messages from a pipe limit the findings, and without a workspace they are unverified", () => {
  const root = crate({ "src/lib.rs": LIB, "tests/t.rs": LIB });
  const input = must(root, "cargo", ["check", "--message-format=json"]);
  const result = apply(root, ["--from-messages", "-"], { input });
  assert.equal(
    [filesOf(result), result.verifiedBy, read(root, "src/lib.rs")],
    [["src/lib.rs"], "compiler", "pub const A: u8 = 1;\n"],
  );

  const bare = folder({ "lib.rs": LIB });
  const { stderr } = exec(bare, "rustc", ["lib.rs", "--crate-type=lib", "--emit=metadata", "--error-format=json"]);
  const diff = cli(bare, ["--from-messages", "-", "--diff"], { input: `noise\n${stderr}` });
  assert.match(diff.stdout, "+pub const A: u8 = 1;");
  assert.match(diff.stderr, "1 fixable, unverified");
  refuses(
    cli(bare, ["--from-messages", "-", "--apply", "--allow-no-vcs"], { input: stderr }),
    /needs a cargo workspace/,
  );
});

test("what the syntax engine writes compiles, though no compiler saw it", () => {
  const body =
    'let p = P { a: 1, b: 2 };\nlet mut n: u8 = p.a;\nprintln!("{} {} {}", unsafe { p.b }, unsafe { n }, { n += 1; n });';
  const root = crate({ "src/main.rs": `#[repr(C, packed)]\nstruct P { a: u8, b: u32 }\nfn main() {\n${body}\n}\n` });
  assert.equal(outcomes(apply(root, ["--engine=syntax"])), ["6:fixed", "6:fixed"]);
  assert.is(must(root, "cargo", ["run", "-q"]), "2 1 2\n");
});

test("the syntax engine takes a crate, files or stdin, and needs no program at all", () => {
  const env = { PATH: "", CARGO: undefined };
  const root = crate({
    "src/main.rs": "mod a;\nfn calm() {}\nfn main() { unsafe { calm() } }\n",
    "src/a.rs": "fn f() { unsafe { crate::calm() }; unsafe { far::go() } }\n",
    "loose.rs": LIB,
  });
  const result = report(root, ["--engine=syntax"], { env });
  assert.equal(
    [filesOf(result), result.blocks.undecided, result.verifiedBy],
    [["src/a.rs", "src/main.rs"], 1, "syntax"],
  );
  assert.equal(filesOf(apply(root, ["--engine=syntax", "src/a.rs", "loose.rs"], { env })), ["loose.rs", "src/a.rs"]);
  const { stdout, stderr } = cli(root, ["--engine=syntax", "-", "--apply"], { env, input: LIB });
  assert.is(stdout, "pub const A: u8 = 1;\n");
  assert.match(stderr, "not verified by any compiler");
  assert.not.ok(fs.existsSync(path.join(root, "target")));
});

test.run();
