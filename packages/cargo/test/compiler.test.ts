import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { loadWorkspace, openCompiler, readManifests } from "../src/index.ts";

const scratch = fs.mkdtempSync(path.join(os.tmpdir(), "unsafe-fix-test-"));
test.after(() => fs.rmSync(scratch, { recursive: true }));
const MANIFEST = '[package]\nname = "my-tool"\nversion = "0.1.0"\nedition = "2021"\n';

function tree(files) {
  const root = fs.mkdtempSync(path.join(scratch, "case-"));
  for (const [name, text] of Object.entries(files)) {
    fs.mkdirSync(path.dirname(path.join(root, name)), { recursive: true });
    fs.writeFileSync(path.join(root, name), text);
  }
  return root;
}

async function compile(options) {
  const compiler = await openCompiler(await loadWorkspace(options), options);
  await compiler.checkRequested().finally(() => compiler.close());
  return compiler.evidence;
}

async function operationsIn(text) {
  const { configurations } = await compile({
    path: tree({ "Cargo.toml": MANIFEST, "src/lib.rs": text }),
    targetSelection: ["--lib"],
    operations: true,
  });
  return configurations[0].units[0].operations.map(({ kind, callee, line, expansion }) =>
    [line, kind, callee, ...expansion.map(({ macro }) => macro)].filter(Boolean).join(" "),
  );
}

test("lists each kind of operation, with its callee and macros", async () => {
  const text = `static mut S: u8 = 0; extern "C" { static E: u8; } pub union U { a: u8 } unsafe fn wild() {}
    #[target_feature(enable = "avx")] fn wide() {} macro_rules! load { ($p:expr) => { *$p } }
    pub fn f(p: *const u8, u: U) { unsafe {
      wild(); let _n = S + E + u.a + load!(p); wide(); std::arch::asm!("nop"); std::env::set_var("a", "b");
    } }`;
  const kinds = [
    "call wild",
    "static-mut",
    "extern-static",
    "union-field",
    "target-feature wide",
    "asm",
    "call std::env::set_var",
  ];
  assert.equal(
    (await operationsIn(text)).sort(),
    ["2 raw-dereference load!", ...kinds.map((kind) => `4 ${kind}`)].sort(),
  );
});

test("a macro that insists on `unsafe`, or a constant that breaks, hides no other block's operations", async () => {
  const text = `macro_rules! strict { (@ unsafe) => {}; ($word:tt $block:tt) => {{ strict!(@ $word); $word $block }} }
    const unsafe fn size() -> usize { 1 } const N: usize = unsafe { size() };
    pub fn f(p: *const u8) -> u8 { strict!(unsafe { *p }) }
    pub fn g(p: *const u8) -> [u8; N] { [unsafe { *p }; N] }`;
  assert.equal((await operationsIn(text)).sort(), ["2 call size", "4 raw-dereference"]);
});

for (const wrapper of ["bash", "rust"]) {
  test(`the ${wrapper} wrapper passes cargo's variables on, saves none of the user's, and outlasts a broken bench`, async () => {
    const root = tree({
      "Cargo.toml": MANIFEST,
      "src/main.rs": "fn main() { unsafe {} }",
      "tests/bin.rs": 'pub const BIN: &str = unsafe { env!("CARGO_BIN_EXE_my-tool") };',
      "benches/nightly.rs": "#![feature(test)]",
    });
    const { configurations, skipped } = await compile({
      path: root,
      env: { ...process.env, RUST_UNSAFE_FIX_WRAPPER: wrapper, SECRET: "swordfish" },
    });
    assert.equal(
      configurations[0].units.map(({ kind, blocks }) => `${kind} ${blocks[0].use}`),
      ["bin idle", "bin idle", "test idle"],
    );
    assert.match(skipped.map(({ label, reason }) => label + reason).join(), /^bench "nightly".*E0554[^,]*$/);
    const records = path.join(root, "target/unsafe-fix/records");
    const saved = fs
      .readdirSync(records)
      .map((name) => fs.readFileSync(path.join(records, name), "utf8"))
      .join();
    assert.equal([saved.includes("CARGO_BIN_EXE_my-tool="), saved.includes("swordfish")], [true, false]);
  });
}

test("the manifests alone give what cargo gives", async () => {
  const root = tree({
    "Cargo.toml":
      '[workspace]\nmembers = ["crates/*"]\nexclude = ["crates/out"]\ndefault-members = ["crates/a"]\n[workspace.package]\nedition = "2018"\nrust-version = "1.70"\n',
    "crates/a/Cargo.toml": `[package]\nname = "a-a"\nedition.workspace = true\nrust-version.workspace = true\n[features]\nfast = []\n[dependencies]\nbee = { package = "b", path = "../../b", optional = true }\n[[bin]]\nname = "tool"\npath = "tool.rs"\nrequired-features = ["fast"]\n`,
    "crates/out/Cargo.toml": MANIFEST,
    "b/Cargo.toml": '[package]\nname = "b"\n',
    ...Object.fromEntries(
      ["src/lib.rs", "tool.rs", "build.rs", "tests/t.rs", "examples/e/main.rs", "src/bin/x.rs"].map((name) => [
        `crates/a/${name}`,
        "",
      ]),
    ),
    "b/src/lib.rs": "",
  });
  const plain = ({ packages }) =>
    packages
      .map(({ name, folder, selected, rustVersion, features, dependencies, targets }) => ({
        name,
        folder,
        selected,
        rustVersion,
        features,
        dependencies,
        targets: targets
          .map(
            (target) =>
              `${target.kind} ${target.name} ${target.root} ${target.edition} ${target.requiredFeatures?.join() ?? ""}`,
          )
          .sort(),
      }))
      .sort((a, b) => a.name.localeCompare(b.name));
  const expected = plain(await loadWorkspace({ path: root }));
  assert.is(expected[0].targets.length, 6);
  assert.equal(plain(readManifests({ path: root })), expected);
});

test.run();
