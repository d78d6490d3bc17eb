// And `--fail-on`, which runs it.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, crate, manifest, outcomes, refuses, report } from "../harness.ts";

const SOURCE = `pub struct Handle(pub *mut u8);
#[cfg(target_os = "haiku")]
unsafe impl Send for Handle {}
#[cfg(feature = "x")]
pub fn with_feature(p: *const u8) -> u8 { unsafe { *p } }
#[cfg(target_os = "haiku")]
pub unsafe fn outer(p: *const u8) -> u8 { unsafe { *p } }
pub fn partly(p: *mut u8) {
    unsafe {
        p.write(1);
        #[cfg(target_os = "haiku")]
        p.write(2);
    }
}
`;

test("unsafe code that the matrix cannot reach fails the run, until a baseline has it", () => {
  const root = crate({ "Cargo.toml": manifest("[features]\nx = []\n"), "src/lib.rs": SOURCE });
  const failing = ["--fail-on=unchecked"];
  assert.is(cli(root).status, 0);
  assert.equal(outcomes(report(root, failing)), ["3:unchecked", "7:unchecked", "9:unchecked"]);
  const { status, stdout } = cli(root, failing);
  assert.is(status, 1);
  assert.match(stdout, /unseen: .*haiku[^]*failed: 3 held findings, because of --fail-on unchecked/);
  assert.match(cli(root, [...failing, "--format=github"]).stdout, /^::warning /);
  cli(root, [...failing, "--baseline=known", "--update-baseline"]);
  assert.is(cli(root, [...failing, "--baseline=known"]).status, 0);
});

test("only the reasons that are named fail", () => {
  const root = crate({ "src/lib.rs": "// @generated\npub fn f() -> u8 { unsafe { 1 } }\n" });
  const statuses = ["macro", "macro,generated"].map((reasons) => cli(root, [`--fail-on=${reasons}`]).status);
  assert.equal(statuses, [0, 1]);
  refuses(cli(root, ["--fail-on=held"]), "there is no reason `held`");
});

test.run();
