import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, crate, outcomes, report, spyOnRustc, write } from "../harness.ts";
import { MAIN } from "../samples.ts";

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
  assert.equal(take(), [...Array(4).fill("check"), ...Array(8).fill("verify")]);
  assert.equal([outcomes(report(root, [], { env })), take()], [["2:fixable"], []]);
  // The first change brings the incremental caches.
  const sizes = [1, 2, 3].map((lines) => {
    write(root, { "src/main.rs": "\n".repeat(lines) + MAIN["src/main.rs"] });
    assert.equal(outcomes(report(root, [], { env })), [`${2 + lines}:fixable`]);
    return listing();
  });
  assert.equal(new Set(sizes).size, 1);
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

test.run();
