// For the tests of what a new block looks like.
import * as assert from "uvu/assert";
import { apply, crate, exec, manifest, read } from "../harness.ts";

export const WRAP = "--rule=unsafe_op_in_unsafe_fn";
export const noClippy = exec(".", "cargo", ["clippy", "-V"]).status === 0 ? "" : "needs clippy";
export const count = (text, part) => text.split(part).length - 1;

export function wrapped(source, args = [], extra = "") {
  const root = crate({ "Cargo.toml": manifest(extra), "src/lib.rs": source });
  const result = apply(root, [WRAP, "--lib", ...args]);
  assert.not.ok(
    result.findings.some(({ status }) => status !== "fixed"),
    JSON.stringify(result.findings),
  );
  return { root, result, text: read(root, "src/lib.rs") };
}

export function passesClippy(root, ...flags) {
  const { status, stderr } = exec(root, "cargo", ["clippy", "--", "-Aclippy::missing_safety_doc", ...flags]);
  assert.is(status, 0, stderr);
}
