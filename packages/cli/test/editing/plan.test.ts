import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, cli, commit, crate, manifest, must, outcomes, read, spyOnRustc } from "../harness.ts";
import { LIB } from "../samples.ts";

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
  const { findings } = apply(root, ["--lib", "--matrix=off"], { env });
  assert.equal(
    [findings.length, findings.filter(({ reason }) => reason === "macro").length, take()],
    [1000, 10, ["check", "verify", "verify", "verify"]],
  );
});

test("a macro that gives statements is wrapped as a statement at the first try", () => {
  const head = "macro_rules! twice { ($p:expr) => { *$p += 1; *$p += 1; } }\n";
  const root = crate({ "src/lib.rs": `${head}pub unsafe fn f(p: *mut u8) {\n    twice!(p);\n}\n` });
  const { env, take } = spyOnRustc();
  apply(root, ["--lib", "--matrix=off", "--rule=unsafe_op_in_unsafe_fn"], { env });
  assert.match(read(root, "src/lib.rs"), "    unsafe {\n        twice!(p);\n    }\n");
  // Before and after, on its own edition and on 2024.
  assert.equal(take(), ["check", ...Array(4).fill("verify")]);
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

test.run();
