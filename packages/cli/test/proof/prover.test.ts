// When there is a proof, what it costs, and what is done where there is none.
// Slow: most of its tests run several proofs.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  apply,
  cli,
  crate,
  exec,
  folder,
  installedCopy,
  manifest,
  must,
  OLD,
  outcomes,
  read,
  report,
  spyOnRustc,
  testIf,
  withoutOldRust,
  write,
} from "../harness.ts";

const NOISY = `pub struct Noisy(pub u8);
impl Drop for Noisy { fn drop(&mut self) { println!("drop"); } }
impl Noisy { pub fn get(&self) -> u8 { self.0 } }
pub fn show(_: u8) {}
`;
const QUOTE = 'macro_rules! quote { ($e:expr) => { println!("{} {}", stringify!($e), $e) }; }\n';
/** Syntax alone would keep these braces. */
const PROVABLE = "pub fn f() {\n    unsafe {\n        let n = 1;\n        show(n);\n    }\n    show(2);\n}\n";
const keepsBraces = (root) => read(root, "src/lib.rs").includes("    {\n        let n = 1;");
const proofs = ({ findings }) => findings.map(({ proved }) => proved);
const upTo = (count) => Array.from({ length: count }, (_, index) => index);

function withMacroCrate(macros, lib) {
  return folder({
    "Cargo.toml": manifest('[dependencies]\nmacros = { path = "macros" }\n'),
    "macros/Cargo.toml": manifest("[lib]\nproc-macro = true\n", 2021, "macros"),
    "macros/src/lib.rs": `use proc_macro::TokenStream as T;\n${macros}`,
    "src/lib.rs": lib,
  });
}

const HARMFUL = {
  "a temporary": "show(unsafe { Noisy(1).get() });",
  "a move": "let a = Noisy(1); let _ = unsafe { a };",
  "a scope": "unsafe { let _a = Noisy(1); }",
};
for (const [cause, harmful] of Object.entries({ ...HARMFUL, "a quotation": "quote!(unsafe { 1 });" })) {
  for (const perFunction of cause in HARMFUL ? [1, 1000] : [1, 100]) {
    test(`1,000 removals, ${perFunction} in a function, of which 10 change ${cause}, take four compiles at most`, () => {
      const statement = (index) => `    ${index % 100 === 7 ? harmful : "show(unsafe { 1 });"} show(0);\n`;
      const functions = upTo(1000 / perFunction).map(
        (n) =>
          `pub fn f${n}() {\n${upTo(perFunction)
            .map((index) => statement(n * perFunction + index))
            .join("")}}\n`,
      );
      const root = crate({ "src/lib.rs": NOISY + QUOTE + functions.join("") }, 2024);
      const { env, take } = spyOnRustc();
      const { findings } = apply(root, ["--lib", "--matrix=off"], { env });
      const stopped = findings.filter(({ help, reason }) => reason === "behaviour" || help?.includes("braces stay"));
      assert.equal([findings.length, stopped.length], [1000, 10]);
      const compiles = take().filter((kind) => kind === "verify").length;
      assert.ok(compiles <= 4, `${compiles} compiles`);
    });
  }
}

test("a hold says what would change, and a report, a diff and a fix agree", () => {
  const lib = `${NOISY}${QUOTE}pub fn f() {\n    quote!(unsafe { 1 });\n    unsafe { let guard = Noisy(1); show(guard.0) }\n    show(unsafe { 2 });\n}\n`;
  const root = crate({ "src/lib.rs": lib });
  const { findings } = report(root);
  assert.equal(outcomes({ findings }), ["7:behaviour", "8:fixable", "9:fixable"]);
  assert.equal(proofs({ findings }), [undefined, true, true]);
  assert.match(findings[0].message, 'the text "unsafe { 1 }" would become');
  assert.match(findings[1].help, "`guard` would not be dropped until after the call of `show`");
  assert.match(cli(root).stdout, "2 fixable, 1 held");
  assert.match(cli(root, ["--diff"]).stderr, "proved: 2 of 2 edits");
  const copy = folder({ "src/lib.rs": lib });
  must(copy, "git", ["apply"], { input: cli(root, ["--diff"]).stdout });
  assert.equal(outcomes(apply(root)), ["7:behaviour", "8:fixed", "9:fixed"]);
  assert.is(read(root, "src/lib.rs"), read(copy, "src/lib.rs"));
});

test("--silence-held puts the allow outside a macro that reads the block, and stale_allow keeps it", () => {
  const root = crate({ "src/lib.rs": `${QUOTE}pub fn f() {\n    quote!(unsafe { 1 });\n}\n` });
  assert.equal(
    apply(root, ["--silence-held"]).findings.map(({ status, reason }) => `${status} ${reason}`),
    ["fixed behaviour"],
  );
  assert.match(
    read(root, "src/lib.rs"),
    "#[allow(unused_unsafe)] // The macro reads this keyword.\npub fn f() {\n    quote!(unsafe { 1 });",
  );
  assert.equal(outcomes(apply(root, ["--rule=stale_allow", "--rule=unused_unsafe"])), ["2:behaviour"]);
});

test("the original is dumped once for each state of its inputs", () => {
  const root = crate({});
  const { env, take } = spyOnRustc(
    'grep -q -- -original/ "${1#@}" 2>/dev/null && echo original >>"$(dirname "$0")/log"',
  );
  const originals = (args) => (
    report(root, ["--lib", "--matrix=off", ...args], { env: { ...env, CARGO_INCREMENTAL: "0" } }),
    take().filter((kind) => kind === "original").length
  );
  write(root, {
    "src/lib.rs": `${NOISY}// SAFETY: none.\n${PROVABLE.replace("show(n)", "// SAFETY: none.\n        show(unsafe { n })")}`,
  });
  assert.equal([originals([]), originals(["--keep-comments"])], [1, 0]);
  write(root, { "src/lib.rs": NOISY + PROVABLE });
  assert.is(originals([]), 1);
});

test("a proof is kept for the code that made it, and for no other", () => {
  const root = crate({ "src/lib.rs": NOISY + PROVABLE });
  const { env, take } = spyOnRustc();
  const copy = installedCopy();
  const compiles = () => {
    exec(root, process.execPath, [path.join(copy, "bin/rust-unsafe-fix.js"), "--lib", "--matrix=off", "--diff"], {
      env: { ...env, CARGO_INCREMENTAL: "0" },
    });
    return take().filter((kind) => kind === "verify").length;
  };
  assert.equal([compiles(), compiles()], [2, 0]);
  // As another build would have it.
  const dist = path.join(copy, "dist");
  for (const name of fs.readdirSync(dist).filter((each) => each.endsWith(".js")))
    write(dist, { [name]: read(dist, name).replace(/"[0-9a-f]{64}"/, '"another hash"') });
  assert.is(compiles(), 2);
});

test("each configuration has a say", () => {
  const types = '#[cfg(feature = "a")]\nimpl Drop for Quiet { fn drop(&mut self) {} }\npub struct Quiet;\n';
  const lib = `${NOISY}${types}pub fn f() {\n    unsafe { let _quiet = Quiet; }\n    show(1);\n}\n`;
  const settings = '[features]\na = []\n[package.metadata.unsafe-fix]\nfeature-sets = [["a"]]\n';
  const checked = folder({ "Cargo.toml": manifest(settings), "src/lib.rs": lib });
  assert.match(apply(checked).findings[0].help, "`_quiet` would not be dropped");
  // Nobody compiles that destructor, so no proof speaks for it.
  const unseen = crate({ "src/lib.rs": lib.replace('feature = "a"', "windows") });
  assert.match(apply(unseen).findings[0].help, "they end the scope of a declaration");
  const without = crate({ "src/lib.rs": lib.replace(/.*\n.*Drop for Quiet.*\n/, "") });
  assert.is(apply(without).findings[0].help, undefined);
});

test("code beside the block that was not compiled keeps the braces", () => {
  const root = crate({ "src/lib.rs": NOISY + PROVABLE.replace("    show(2);", "    #[cfg(windows)]\n    show(n());") });
  assert.equal([proofs(apply(root)), keepsBraces(root)], [[true], true]);
});

test("a macro with a call that was not compiled gets the block that needs no proof", () => {
  const lib = `${NOISY}unsafe fn read(n: &u8) -> u8 { *n }
macro_rules! define { ($name:ident, $value:expr) => { pub unsafe fn $name() { show(read(&$value)); } }; }
define!(one, 1);
#[cfg(windows)]
define!(two, Noisy(2).0);
`;
  const root = crate({ "src/lib.rs": lib });
  // The first finding is the function itself, which may have further operations on Windows.
  assert.equal(proofs(apply(root, ["--rule=unsafe_op_in_unsafe_fn"])), [undefined, false]);
  assert.match(read(root, "src/lib.rs"), /unsafe \{ show\(read\(&\$value\)\)/);
});

test("what imported evidence has compiled too is not proved", () => {
  const root = crate({ "src/lib.rs": NOISY + PROVABLE });
  report(root, ["--release", "--save-evidence=release.json"]);
  assert.equal([proofs(apply(root, ["--evidence=release.json"])), keepsBraces(root)], [[false], true]);
});

test("RUSTC_BOOTSTRAP names the one crate, in the dumps alone", () => {
  const root = crate({ "src/lib.rs": NOISY + PROVABLE });
  const { env, take } = spyOnRustc('echo "$kind=$RUSTC_BOOTSTRAP" >>"$(dirname "$0")/log"');
  apply(root, ["--lib"], { env: { ...env, RUSTC_BOOTSTRAP: "another" } });
  assert.equal([...new Set(take().filter((line) => line.includes("=")))], ["check=another", "verify=sample"]);
  assert.not.ok(keepsBraces(root));
});

test("RUSTC_BOOTSTRAP=-1 is respected, also after a run without it", () => {
  const root = crate({ "src/lib.rs": NOISY + PROVABLE });
  const { env, take } = spyOnRustc('echo "$kind=$RUSTC_BOOTSTRAP" >>"$(dirname "$0")/log"');
  assert.match(cli(root, ["--lib", "--diff"], { env }).stderr, "proved: 1 of 1");
  take();
  const options = { env: { ...env, RUSTC_BOOTSTRAP: "-1" } };
  assert.match(cli(root, ["--lib", "--diff"], options).stderr, /note: RUSTC_BOOTSTRAP is -1[^]*proved: 0 of 1/);
  assert.equal([proofs(apply(root, ["--lib"], options)), keepsBraces(root)], [[false], true]);
  assert.equal([...new Set(take().filter((line) => line.startsWith("verify=")))], ["verify=-1"]);
});

const WITHOUT_A_DUMP = {
  "refuses the flags": 'grep -q unpretty "${1#@}" 2>/dev/null && export RUSTC_BOOTSTRAP=-1',
  "prints nothing": "exec >/dev/null",
};
for (const [fault, script] of Object.entries(WITHOUT_A_DUMP)) {
  test(`a compiler that ${fault} still verifies the edits that need no proof`, () => {
    const root = crate({ "src/lib.rs": `${NOISY}${PROVABLE}${QUOTE}pub fn g() { quote!(unsafe { 1 }); }\n` });
    const result = apply(root, ["--lib"], { env: spyOnRustc(script).env });
    assert.equal(
      [outcomes(result), proofs(result), keepsBraces(root)],
      [["6:fixed", "13:macro"], [false, undefined], true],
    );
    assert.match(result.notes[0], "the compiler gave no MIR");
  });
}

test("a line of the dump that is not understood is compared as it stands", () => {
  const addLine = 'set -o pipefail; rustc "$@" | sed "s/^        return;/        Novelty($mark);\\n&/"; exit';
  const fix = (mark) => {
    const root = crate({ "src/lib.rs": NOISY + PROVABLE });
    return outcomes(apply(root, ["--lib"], { env: spyOnRustc(`mark=${mark}; ${addLine}`).env }));
  };
  assert.equal(fix("same"), ["6:fixed"]);
  assert.equal(fix("$(grep -c unsafe src/lib.rs)"), ["6:behaviour"]);
});

test("code that is different under RUSTC_BOOTSTRAP is not what the proof is about", () => {
  const macros =
    '#[proc_macro] pub fn risky(_: T) -> T { if std::env::var("RUSTC_BOOTSTRAP").is_ok() { "0" } else { "*(&0u8 as *const u8)" }.parse().unwrap() }';
  const root = withMacroCrate(macros, `${NOISY}${PROVABLE}pub fn g() -> u8 { unsafe { macros::risky!() } }\n`);
  const result = apply(root, ["--lib"]);
  assert.equal([proofs(result), keepsBraces(root)], [[false], true]);
  assert.match(result.notes[0], "other code when RUSTC_BOOTSTRAP is set");
});

test("a macro with random output costs the proof, and holds nothing", () => {
  const macros = '#[proc_macro] pub fn salt(_: T) -> T { format!("{}u64", std::process::id()).parse().unwrap() }';
  const root = withMacroCrate(macros, `${NOISY}${PROVABLE}pub fn g() -> u64 { show(unsafe { 1 }); macros::salt!() }\n`);
  const result = apply(root, ["--lib"]);
  assert.equal(
    [outcomes(result), proofs(result)],
    [
      ["6:fixed", "12:fixed"],
      [false, false],
    ],
  );
  assert.match(result.notes[0], "other code in each compile");
});

test("an attribute macro that quotes its function holds the block", () => {
  const macros =
    '#[proc_macro_attribute] pub fn listed(_: T, item: T) -> T { format!("{item} pub const TEXT: &str = {:?};", item.to_string()).parse::<T>().unwrap().into_iter().skip(item.clone().into_iter().count()).chain(item).collect() }';
  const root = withMacroCrate(
    macros,
    "#[macros::listed]\npub fn f() -> u8 { unsafe { 1 } }\npub fn g() -> u8 { unsafe { 2 } }\n",
  );
  assert.equal(outcomes(apply(root, ["--lib"])), ["2:behaviour", "3:fixed"]);
});

test("the positions that macros quote may move with the code", () => {
  const lib = `${NOISY}${PROVABLE}pub fn g() -> &'static str {
    unsafe { dbg!(line!(), column!()) };
    assert!(unsafe { line!() > 0 });
    println!("{}", line!());
    static AT: (&str, u32) = (concat!(file!(), ":", line!()), line!());
    AT.0
}
#[test]
fn t() {}
`;
  const root = crate({ "src/lib.rs": lib });
  const result = apply(root);
  assert.equal([proofs(result), result.findings.flatMap(({ help }) => help ?? [])], [[true, true, true], []]);
});

test("coverage counters are no difference", () => {
  const root = crate({ "src/lib.rs": NOISY + PROVABLE });
  const result = apply(root, ["--lib"], { env: { RUSTFLAGS: "-C instrument-coverage" } });
  assert.equal([proofs(result), keepsBraces(root)], [[true], false]);
});

test("a number that an edit changes is not taken for a position", () => {
  const count = "macro_rules! count { ($a:tt) => { 1u32 }; ($a:tt $b:tt) => { { let _ = $a $b; 2u32 } }; }\n";
  const root = crate({ "src/lib.rs": `${count}pub fn f() -> u32 { count!(unsafe { 1 }) }\n` });
  assert.equal(outcomes(apply(root)), ["2:behaviour"]);
});

test("a file that is included by the manifest's folder is proved like any other", () => {
  const lib = `${NOISY}include!(concat!(env!("CARGO_MANIFEST_DIR"), "/src/f.rs"));\npub const HOME: &str = env!("CARGO_MANIFEST_DIR");\n`;
  const root = crate({ "src/lib.rs": lib, "src/f.rs": `${PROVABLE}pub const HERE: &str = file!();\n` });
  assert.equal(proofs(apply(root)), [true]);
  assert.not.match(read(root, path.join("src", "f.rs")), "    {");
});

testIf(withoutOldRust(), "Rust 1.63 proves too", () => {
  const lib = `${NOISY}${PROVABLE}pub fn g(n: u8) {\n    unsafe { let _a = Noisy(1); }\n    assert_eq!(unsafe { n }, 1);\n}\n`;
  const root = crate({ "src/lib.rs": lib });
  const result = apply(root, [`--toolchain=${OLD}`]);
  assert.equal([proofs(result), result.notes], [[true, true, true], []]);
  assert.equal(
    result.findings.map(({ help }) => help?.includes("`_a` would not be dropped")),
    [undefined, true, undefined],
  );
});

test.run();
