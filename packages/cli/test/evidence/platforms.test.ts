// Which platforms and features the matrix checks by itself, and what it says of the rest.
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  apply,
  cli,
  crate,
  exec,
  folder,
  manifest,
  must,
  OLD,
  on,
  outcomes,
  read,
  refuses,
  report,
  testIf,
  WEB,
  withoutOldRust,
  withoutRustWeb,
  write,
} from "../harness.ts";

const WINDOWS = "x86_64-pc-windows-gnu";
const WASM = "wasm32-unknown-unknown";
const WRAP = "--rule=unsafe_op_in_unsafe_fn";
const [noOld, noWeb] = [withoutOldRust(), withoutRustWeb()];

/** One needless block under each predicate, each on its own line. */
const hidden = (...predicates) =>
  predicates.map((predicate, n) => `#[cfg(${predicate})] pub fn f${n}() -> u8 { unsafe { 1 } }\n`).join("");
const unseenRows = (text) => text.match(/(?<=unseen: ).*/g);

testIf(
  noOld,
  "one target serves several predicates, one of each kind covers `not(unix)`, and edits there are proved",
  () => {
    const root = crate({ "src/lib.rs": hidden("windows", "not(unix)", 'target_env = "gnu"') });
    const result = apply(root, ["--lib"], on(OLD));
    assert.equal(result.configurations.checked, ["default", `--target ${WINDOWS}`, "--release", `--target ${WASM}`]);
    assert.equal(
      result.findings.map(({ status, proved }) => [status, proved]),
      [1, 2, 3].map(() => ["fixed", true]),
    );
  },
);

testIf(noOld, "each installed target that the package mentions is checked, and no other", () => {
  const targetsFor = (files) =>
    report(crate(files), ["--lib"], on(OLD))
      .configurations.checked.flatMap((label) => /--target (.*)/.exec(label)?.[1] ?? [])
      .toSorted();
  assert.equal(targetsFor({ "src/lib.rs": hidden("windows", 'target_arch = "wasm32"') }), [
    WASM,
    "wasm32-wasi",
    WINDOWS,
  ]);
  assert.equal(targetsFor({ "src/lib.rs": hidden("all()") }), []);
  const inManifest = manifest("[target.'cfg(windows)'.dependencies]\n");
  assert.equal(targetsFor({ "Cargo.toml": inManifest, "src/lib.rs": hidden("all()") }), [WINDOWS]);
  assert.equal(targetsFor({ "Cargo.toml": inManifest, "src/lib.rs": "pub unsafe fn f() {}\n" }), []);
});

testIf(noOld, "with `build.target`, the host is a further target", () => {
  const root = crate({ ".cargo/config.toml": `[build]\ntarget = "${WASM}"\n`, "src/lib.rs": hidden("unix") });
  assert.equal(outcomes(apply(root, ["--lib"], on(OLD))), ["1:fixed"]);
});

testIf(noOld, "a target that does not build is skipped with its cause, and tried again only after a change", () => {
  const log = path.join(folder({ log: "" }), "log");
  const script = `use std::io::Write;
fn main() {
    if std::env::var("CARGO_CFG_WINDOWS").is_ok() {
        write!(std::fs::OpenOptions::new().append(true).open(${JSON.stringify(log)}).unwrap(), "x").unwrap();
        panic!("no C compiler for this target");
    }
}`;
  const root = crate({ "build.rs": script, "src/lib.rs": hidden("windows") });
  const tries = () => {
    const { skipped } = report(root, ["--lib"], on(OLD)).configurations;
    assert.match(skipped.find(({ label }) => label.includes(WINDOWS)).reason, "no C compiler");
    return read(path.dirname(log), "log").length;
  };
  const first = tries();
  assert.is(tries(), first);
  write(root, { "src/lib.rs": `\n${hidden("windows")}` });
  assert.ok(tries() > first);
});

test("the summary gives one command for the platforms, and names what else is missing", () => {
  const source = hidden(
    'target_os = "netbsd"',
    'all(target_os = "netbsd", target_arch = "x86_64")',
    'target_os = "redox"',
    'target_os = "haiku"',
    "loom",
    'feature = "nightly"',
  );
  const root = crate({
    "Cargo.toml": manifest("[features]\nnightly = []\n"),
    "src/lib.rs": `#![cfg_attr(feature = "nightly", feature(never_type))]\n${source}`,
  });
  const [add, build, ...rest] = unseenRows(cli(root).stdout);
  assert.match(add, /rustup target add x86_64-unknown-netbsd x86_64-unknown-redox$/);
  assert.match(build, /x86_64-unknown-haiku.*--build-std/);
  assert.equal(rest, [
    "some code needs a nightly compiler: add --toolchain nightly",
    "some code needs RUSTFLAGS: --cfg loom",
  ]);
  assert.is(report(root).configurations.skipped.length, 6);
});

const latestTargets = (root) => JSON.parse(read(root, "target/unsafe-fix/targets.json"))[0][1];

test("rustc is asked for a target's features only where they decide something", () => {
  const root = crate({ "src/lib.rs": hidden('all(target_arch = "loongarch64", target_feature = "lsx")') });
  assert.match(unseenRows(cli(root, ["--lib"]).stdout).join("\n"), /rustup target add loongarch64-/);
  const asked = latestTargets(root).filter(({ cfg }) => cfg.some((atom) => atom.startsWith("target_feature=")));
  assert.equal([...new Set(asked.map(({ name }) => name.split("-")[0]))], ["loongarch64"]);
});

test("a crate that refuses to compile without a target feature is advised a target that has it", () => {
  const refusal = '#[cfg(not(any(target_feature = "sse2", target_feature = "neon")))] compile_error!("");\n';
  const root = crate({ "src/lib.rs": refusal + hidden('target_os = "freebsd"') });
  assert.match(unseenRows(cli(root, ["--lib"]).stdout).join("\n"), /rustup target add x86_64-unknown-freebsd/);
});

test("the `cfg`s that are worked out for a target are those that rustc prints, and rustup says which it ships", () => {
  const root = crate({ "src/lib.rs": hidden('target_feature = "neon"') });
  report(root, ["--lib"]);
  const targets = latestTargets(root);
  assert.ok(targets.length > 200);
  const comparable = (cfg) => cfg.filter((atom) => atom !== "debug_assertions").sort();
  for (const { name, cfg } of targets.filter((each, index) => index % 16 === 0 || each.name.endsWith("uefi"))) {
    const { status, stdout } = exec(root, "rustc", ["--print=cfg", `--target=${name}`]);
    if (status === 0) assert.equal(comparable(cfg), comparable(stdout.trim().split("\n")), name);
  }
  const shipped = exec(root, "rustup", ["target", "list"]).stdout?.match(/^\S+/gm);
  if (shipped)
    assert.equal(
      targets.filter(({ name, isShipped }) => isShipped !== shipped.includes(name)),
      [],
    );
});

test("a flag is advised for a target feature, and a target for `crt-static`", () => {
  const root = crate({ "src/lib.rs": hidden('target_feature = "avx2"', 'target_feature = "crt-static"') });
  assert.match(
    unseenRows(cli(root, ["--lib"]).stdout).join("\n"),
    /rustup target add \S+-musl\n.*target-feature=\+avx2/,
  );
});

test("a feature that reaches the source through a build script's `cfg` is checked", () => {
  const root = crate({
    "Cargo.toml": manifest("[features]\nother = []\nfast = []\n"),
    "build.rs": `fn main() {
    println!("cargo:rustc-check-cfg=cfg(turbo)");
    if std::env::var("CARGO_FEATURE_FAST").is_ok() { println!("cargo:rustc-cfg=turbo"); }
}`,
    "src/lib.rs": `pub fn f() { unsafe { g() } }\n#[cfg(turbo)] unsafe fn g() {}\n#[cfg(not(turbo))] fn g() {}\n`,
  });
  const result = report(root, ["--lib"]);
  assert.equal(
    [outcomes(result), result.configurations.checked],
    [["1:configuration"], ["default", "--features fast"]],
  );
});

testIf(noOld, "the summary says whether the lint can be turned on everywhere", () => {
  const load = (predicate) => `#[cfg(${predicate})]\npub unsafe fn load(p: *const u8) -> u8 { *p }\n`;
  const harmless = '#[cfg(target_os = "haiku")]\npub unsafe fn one() -> u8 { 1 }\n';
  const files = { "src/lib.rs": load("unix") + load("windows") + harmless };
  const without = apply(crate(files), [WRAP, "--matrix=off"], on(OLD));
  assert.equal(outcomes(without), ["2:fixed", "4:unchecked"]);
  assert.match(without.notes.join(), "cannot be turned on everywhere yet: 1 finding is held");
  const withWindows = apply(crate(files), [WRAP], on(OLD));
  assert.equal(outcomes(withWindows), ["2:fixed", "4:fixed"]);
  assert.match(withWindows.notes.join(), "can now be turned on everywhere");
});

test("--build-std is refused where it cannot work", () => {
  const root = crate({ "src/lib.rs": hidden('target_os = "none"') });
  refuses(cli(root, ["--build-std"], { env: { RUSTC_BOOTSTRAP: "-1" } }), /needs RUSTC_BOOTSTRAP/);
});

const hasSource = exec(".", "ls", [`${must(".", "rustc", ["--print=sysroot"]).trim()}/lib/rustlib/src`]).status === 0;
testIf(hasSource ? "needs a toolchain without rust-src" : "", "--build-std names the component that it lacks", () => {
  refuses(cli(crate({ "src/lib.rs": hidden("all()") }), ["--build-std"]), /`rustup component add rust-src`/);
});

testIf(noWeb, "--build-std checks and proves a target that is not installed, and builds its library once", () => {
  const source = `#![no_std]\n${hidden('all(target_os = "none", target_arch = "arm")')}`;
  // Stable cargo ignores this table, so building the library must too.
  const root = crate({ "src/lib.rs": source, ".cargo/config.toml": '[unstable]\nbuild-std = ["core"]\n' });
  const run = (...more) => cli(root, ["--lib", "--build-std", "--format=json", ...more], on(WEB));
  const first = run("--target=thumbv7em-none-eabi", "--matrix=off");
  assert.match(first.stderr, "Building the standard library for thumbv7em-none-eabi");
  assert.equal(outcomes(JSON.parse(first.stdout)), ["2:fixable"]);
  write(root, { "src/lib.rs": `\n${source}`, ".cargo/config.toml": "" });
  const second = run();
  const { findings, blocks } = JSON.parse(second.stdout);
  assert.equal([outcomes({ findings }), findings[0].proved, blocks.uncompiled], [["3:fixable"], true, 0]);
  assert.not.match(second.stderr, "the standard library");
});

test.run();
