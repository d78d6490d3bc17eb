import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, manifest, refuses, report, write } from "../harness.ts";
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

test.run();
