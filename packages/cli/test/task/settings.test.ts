import { test } from "uvu";
import * as assert from "uvu/assert";
import { FLAGS } from "../../src/command/flags.ts";
import { tablesOf } from "../../src/task/settings-table.ts";
import { cli, crate, manifest, refuses, report, write } from "../harness.ts";
import { LIB, workspace } from "../samples.ts";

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
  assert.equal(checked.slice(0, 2), ["default", "--no-default-features --features x"]);
  assert.is(skipped[0].label, "--target avr-none");
  write(root, { "b/Cargo.toml": manifest("[package.metadata.unsafe-fix]\ntoolchain = []\n", 2021, "b") });
  refuses(cli(root), /unknown key `toolchain`.*did you mean `toolchains`/);
});

const withSettings = (settings, source = LIB) =>
  crate({ "Cargo.toml": manifest(`[package.metadata.unsafe-fix]\n${settings}\n`), "src/lib.rs": source });

test("a flag is a setting too, unless it describes one run", () => {
  const ofOneRun =
    `apply diff update-baseline since against dependencies save-evidence evidence from-messages edition format message-format
    compiler-messages color quiet verbose package manifest-path bin test bench example target-dir config jobs locked
    offline frozen allow-dirty allow-staged allow-no-vcs`.split(/\s+/);
  const plurals = { rule: "rules", target: "targets", toolchain: "toolchains" };
  const keys = Object.values(FLAGS)
    .flatMap(Object.keys)
    .filter((flag) => !ofOneRun.includes(flag))
    .map((flag) => plurals[flag] ?? flag);
  for (const key of keys) {
    const workspace = { metadata: { "unsafe-fix": { [key]: 0 } }, packages: [] };
    assert.throws(() => tablesOf(workspace), new RegExp(`^\`${key}\` in .* must be`));
  }
});

test("such a setting does what its flag does, and the flag wins", () => {
  const source = "pub fn f() -> u8 {\n    // SAFETY: none.\n    unsafe { 1 }\n}\n";
  const root = withSettings('all-features = true\nmatrix = "off"\nrelease = true\nkeep-comments = true', source);
  const checked = (args) => report(root, args).configurations.checked;
  assert.equal(checked([]), ["--all-features --release"]);
  assert.equal(checked(["--no-default-features", "--profile=dev"]), ["--no-default-features --profile=dev"]);
  assert.not.match(cli(root, ["--diff"]).stdout, "-    // SAFETY");
  assert.match(cli(root, ["--diff", "--keep-comments=false"]).stdout, "-    // SAFETY");
  assert.is(report(withSettings('engine = "syntax"\nbuild-std = true')).verifiedBy, "syntax");
});

test("tests need no SAFETY comment if a setting says so", () => {
  const source = "#[test]\nfn f() { unsafe { std::hint::unreachable_unchecked() } }\n";
  const status = (value) =>
    cli(withSettings(`ignore-undocumented-tests = ${value}`, source), ["--engine=syntax", "--rule=undocumented_unsafe"])
      .status;
  assert.equal([status(false), status(true)], [1, 0]);
});

test("the workspace's settings can choose its packages, which must agree on what holds for a run", () => {
  const root = workspace({
    "Cargo.toml":
      '[workspace]\nmembers = ["a", "b"]\ndefault-members = ["a"]\n[workspace.metadata.unsafe-fix]\nworkspace = true\nexclude = ["a"]\n',
    "a/Cargo.toml": manifest("[package.metadata.unsafe-fix]\nignore-rust-version = true\n", 2021, "a"),
  });
  const files = (args) => report(root, ["--engine=syntax", ...args]).findings.map(({ file }) => file);
  assert.equal([files([]), files(["a"])], [["b/src/lib.rs"], ["a/src/lib.rs"]]);
  refuses(cli(root, ["-pa", "-pb"]), "`a` and `b` differ in the setting `ignore-rust-version`");
  refuses(cli(withSettings('exclude = ["src/old"]')), "did you mean `ignore`");
});

test("a target that rustc does not know is an error", () => {
  refuses(
    cli(withSettings('targets = ["x86_64-pc-windwos-msvc"]')),
    "does not know the target `x86_64-pc-windwos-msvc`",
  );
});

test.run();
