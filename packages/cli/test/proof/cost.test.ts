// Which compiles a run makes, and how many.
// Slow: each count takes a whole run.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, cli, crate, manifest, outcomes, read, report, spyOnRustc, verdicts } from "../harness.ts";

const ONE = ["--lib", "--matrix=off"];
const CALM = "pub fn calm(n: u8) -> u8 { n }\n";
const SHOW = 'macro_rules! show { ($e:expr) => { println!("{} = {}", stringify!($e), $e) } }\n';
const GUARD = "pub struct Guard;\nimpl Drop for Guard { fn drop(&mut self) {} }\n";
const times = (count, line) => Array.from({ length: count }, (_, n) => line(n)).join("");

/** Also logs `dump` for a compile that prints MIR, and `cold` for one that is not incremental. */
const spyOnFlags = () =>
  spyOnRustc(`if [[ $1 == @* ]]; then
  if grep -q -e -Zunpretty=mir "\${1#@}"; then echo dump; elif ! grep -q incremental= "\${1#@}"; then echo cold; fi
fi >>"$(dirname "$0")/log"`);

test("a report that shows no edit is compiled and not proved, also where only the proof could drop the braces", () => {
  const lib = `${CALM}${GUARD}pub fn f() {\n    unsafe { calm(1) };\n    unsafe {\n        let _guard = Guard;\n    }\n    calm(2);\n}\n`;
  const root = crate({ "src/lib.rs": lib });
  const { env, take } = spyOnFlags();
  const { stdout } = cli(root, ONE, { env });
  assert.equal(take(), ["check", "verify"]);
  assert.match(stdout, "2 fixable, verified by the compiler");
  assert.not.match(stdout, /proved|braces stay/);
  assert.equal(
    report(root, ONE, { env }).findings.map(({ proved }) => proved),
    [true, true],
  );
  assert.ok(take().includes("dump"));
  assert.is(cli(root, ONE, { env }).stdout, stdout);
});

const DEPENDS_ON_PROOF = {
  "a macro quotes the block": `${SHOW}pub fn f() { show!(unsafe { calm(1) }); }`,
  "a test expects the text of the assertion":
    'pub fn f() { assert!(unsafe { calm(1) } == 0); }\n#[test]\n#[should_panic(expected = "unsafe { calm")]\nfn t() { f() }',
  "a symbol is named after its line":
    'pub fn f() -> u8 {\n    // SAFETY: none\n    // is needed.\n    unsafe { calm(1) }\n}\n#[export_name = concat!("g", line!())]\npub fn g() {}',
};
for (const [why, code] of Object.entries(DEPENDS_ON_PROOF))
  test(`such a report is proved where ${why}`, () => {
    const root = crate({ "src/lib.rs": `${CALM}${code}\n` });
    const foreseen = verdicts(root, ONE);
    assert.match(foreseen.join(), /^\d+:behaviour$/);
    assert.equal(outcomes(apply(root, ONE)), foreseen);
  });

test("a verifying compile with other lint levels, or in a release build, is incremental too", () => {
  const lib = `${CALM}#[allow(unused_unsafe)]\npub fn f() -> u8 { calm(1) }\npub fn g() -> u8 { unsafe { calm(1) } }\n`;
  const { env, take } = spyOnFlags();
  for (const flag of ["--rule=stale_allow", "--release"]) {
    const root = crate({ "src/lib.rs": lib });
    assert.is(cli(root, [...ONE, flag], { env: { ...env, CARGO_INCREMENTAL: undefined } }).status, 1);
    assert.equal(take(), ["check", "verify"]);
  }
  cli(crate({ "src/lib.rs": lib }), ONE, { env: { ...env, CARGO_INCREMENTAL: "0" } });
  assert.equal(take(), ["check", "verify", "cold"]);
});

/** Runs a report after each of two changes by the user, and gives the last with the compiles that it took. */
const afterChanges = (lib, flags = []) => {
  const root = crate({ "src/lib.rs": lib });
  const { env, take } = spyOnFlags();
  const run = (n) => {
    fs.writeFileSync(path.join(root, "src/lib.rs"), `${lib}pub fn added() -> u8 { ${n} }\n`);
    take();
    const { findings } = report(root, [...ONE, ...flags], { env: { ...env, CARGO_INCREMENTAL: undefined } });
    return findings.map(({ status, proved, help }) => [status, proved, help]);
  };
  const [first, , last] = [0, 1, 2].map(run);
  return { first, last, compiles: take() };
};

test("after a change the proof dumps no whole crate, and finds what it found the first time", () => {
  const guarded = "pub fn g() {\n    unsafe {\n        let _guard = Guard;\n    }\n    calm(2);\n}\n";
  const { first, last, compiles } = afterChanges(`${CALM}${GUARD}pub fn f() -> u8 { unsafe { calm(1) } }\n${guarded}`);
  assert.equal(last, first);
  assert.match(last[1].join(), /^fixable,true,.*_guard/);
  assert.equal(compiles, ["check", "verify", "verify", "verify", "verify"]);
});

test("so it does for new blocks, on edition 2024 too", () => {
  const borrowed =
    "pub unsafe fn g(cell: &RefCell<*const u8>) {\n    match cell.borrow().read() {\n        n => drop(calm(n)),\n    }\n}\n";
  const lib = `use std::cell::RefCell;\n${CALM}pub unsafe fn f(p: *const u8) -> u8 {\n    calm(*p)\n}\n${borrowed}`;
  const { first, last, compiles } = afterChanges(lib, ["--rule=unsafe_op_in_unsafe_fn"]);
  assert.equal(last, first);
  assert.equal(new Set(compiles), new Set(["check", "verify"]));
});

test("an edit in a body that rustc does not write, or in a macro, is proved with whole dumps", () => {
  const inMacro = "macro_rules! m { () => { unsafe { calm(1) } } }\npub fn g() -> u8 { m!() }\n";
  for (const item of ["pub const N: u8 = unsafe { 1 };\n", inMacro]) {
    const { first, last, compiles } = afterChanges(`${CALM}pub fn f() -> u8 { unsafe { calm(1) } }\n${item}`);
    assert.equal(last, first);
    assert.ok(compiles.includes("dump"), item);
  }
});

test("the dumps that are begun while many blocks are placed are used, or stopped if nothing is to be proved", () => {
  const lib = times(60, (n) => `pub unsafe fn f${n}(p: *const u8) -> u8 {\n    *p\n}\n`);
  const flags = [...ONE, "--rule=unsafe_op_in_unsafe_fn"];
  const { env, take } = spyOnFlags();
  assert.ok(report(crate({ "src/lib.rs": lib }), flags, { env }).findings.every(({ proved }) => proved));
  assert.is(take().filter((word) => word === "dump").length, 4);

  const stuck = spyOnRustc(`if [[ $1 == @* ]]; then sleep 600; fi`);
  const generated = crate({ "src/lib.rs": `// @generated\n${lib}` });
  const { stdout, error } = cli(generated, [...flags, "--format=json"], { env: stuck.env, timeout: 120_000 });
  assert.is(error, undefined, "the run waited for a compile that it does not need");
  const { findings } = JSON.parse(stdout);
  assert.equal(new Set(findings.map(({ reason }) => reason)), new Set(["generated"]));
  assert.not.ok(fs.existsSync(path.join(generated, "target/unsafe-fix/scratch")));
});

test("clippy runs only for a package that uses it", () => {
  const isLinted = (head, table = "") => {
    const lib = `${head}\n${CALM}pub fn f() -> u8 { unsafe { calm(1) } }\n`;
    return cli(crate({ "Cargo.toml": manifest(table), "src/lib.rs": lib }), ONE).stderr.includes("Linting");
  };
  for (const head of ["#![warn(clippy::all)]", "#![deny(warnings)]", "#![cfg_attr(not(test), deny(warnings))]"])
    assert.ok(isLinted(head), head);
  assert.ok(isLinted("", '[lints.clippy]\nall = "warn"\n'));
  for (const head of [
    "#![cfg_attr(test, deny(warnings))]",
    "#![doc(test(attr(deny(warnings))))]",
    "#[cfg(test)]\n#[deny(warnings)]\nmod tests {}",
    "// #![deny(warnings)]",
  ])
    assert.not.ok(isLinted(head), head);
});

const compilesOf = (lib) => {
  const root = crate({ "src/lib.rs": lib });
  const { env, take } = spyOnRustc();
  const result = apply(root, ONE, { env });
  return { compiles: take().length, outcomes: outcomes(result), text: read(root, "src/lib.rs") };
};

test("twelve harmful edits in one `async fn` are all found in one compile, and a harmless one beside them is not blamed", () => {
  const shadowing = times(12, () => "    unsafe { let n: u8 = 1; calm(n); }\n    take(n).await;\n");
  const harmless = "    unsafe { let other: u8 = 1; calm(other); }\n";
  const { compiles, text } = compilesOf(
    `${CALM}async fn take(_: u8) {}\npub async fn f(n: u8) {\n${shadowing}${harmless}    calm(n);\n}\n`,
  );
  assert.ok(compiles <= 5, `${compiles} compiles`);
  assert.is(text.split("    { let n: u8 = 1; calm(n); }\n").length - 1, 12);
  assert.match(text, "\n    let other: u8 = 1; calm(other);\n");
});

test("twenty edits that a macro quotes are all found in one compile, whether or not they are alike", () => {
  for (const argument of [(n) => n, () => 1]) {
    const quoted = times(20, (n) => `    show!(unsafe { calm(${argument(n)}) /* Why. */ });\n`);
    const result = compilesOf(`${CALM}${SHOW}pub fn f() {\n${quoted}}\n`);
    assert.ok(result.compiles <= 5, `${result.compiles} compiles`);
    assert.equal(
      result.outcomes,
      Array.from({ length: 20 }, (_, n) => `${n + 4}:behaviour`),
    );
  }
});

test("an edit is not taken for quoted because another with the same code is", () => {
  const pick = "macro_rules! pick { (quote $e:expr) => { show!($e) }; (plain $e:expr) => { $e } }\n";
  const body = "    pick!(plain unsafe { calm(1) });\n    pick!(quote unsafe { calm(1) });\n";
  assert.equal(compilesOf(`${CALM}${SHOW}${pick}pub fn f() {\n${body}}\n`).outcomes, ["5:fixed", "6:behaviour"]);
});

test.run();
