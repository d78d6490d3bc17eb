import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  apply,
  cli,
  commit,
  crate,
  folder,
  manifest,
  must,
  read,
  report,
  REPOSITORY,
  testIf,
  withoutDownloads,
  write,
} from "../harness.ts";
import { generate } from "../proof/generator.ts";
import { crateOf, runProgram } from "../proof/programs.ts";

const NESTED =
  'pub unsafe fn wild() {}\npub fn f() {\n    unsafe {\n        wild();\n        let _text = ("大", unsafe { wild() });\n    }\n}\n';
const ALL = ["--rule=unused_unsafe", "--rule=oversized_unsafe", "--rule=unsafe_op_in_unsafe_fn", "--rule=stale_allow"];

test("human ends with the next command, and has colour only when asked", () => {
  const root = crate({ "src/lib.rs": NESTED });
  const { stdout, status } = cli(root, ["--lib"], { env: { NO_COLOR: undefined } });
  assert.is(status, 1);
  assert.match(stdout, /nested under this block[^]*next: rust-unsafe-fix --lib --apply.*\n$/);
  assert.equal(
    [stdout, cli(root, ["--color=always"]).stdout].map((text) => text.includes("\x1b[")),
    [false, true],
  );
  assert.is(cli(root, ["-q"]).stderr, "");
});

test("SARIF is valid by the schema, and its paths count from the repository", () => {
  const top = folder({
    "sub dir/Cargo.toml": manifest(),
    "sub dir/src/lib.rs": `${NESTED}#[macro_export]\nmacro_rules! m { () => { unsafe { 1 } } }\npub const A: u8 = m!();\n`,
  });
  commit(top);
  const log = JSON.parse(cli(top, ["sub dir", "--format=sarif"]).stdout);
  const load = createRequire(path.join(REPOSITORY, "tools/consumers/package.json"));
  const ajv = new (load("ajv"))({ schemaId: "auto", meta: false, validateSchema: false });
  const validate = ajv.compile(load("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));
  assert.ok(validate(log), JSON.stringify(validate.errors));
  const [fixable, held] = log.runs[0].results;
  assert.equal(
    [fixable.fixes[0].artifactChanges[0].artifactLocation.uri, held.level, held.fixes],
    ["sub%20dir/src/lib.rs", "note", undefined],
  );
  fixable.level = "severe";
  assert.not.ok(validate(log));
});

test("each finding's replacements are right when applied alone", () => {
  const source = generate(7, 10);
  const root = crateOf(source, 2024);
  const { printed } = runProgram(root, 2024);
  const fixes = new Set(
    report(root, ["--bins", ...ALL]).findings.flatMap(({ replacements }) =>
      replacements ? JSON.stringify(replacements) : [],
    ),
  );
  assert.ok(fixes.size > 5);
  for (const replacements of [...fixes].map((text) => JSON.parse(text).sort((a, b) => b.byteStart - a.byteStart))) {
    write(root, {
      "src/main.rs": replacements.reduce(
        (text, { byteStart, byteEnd, text: part }) => text.slice(0, byteStart) + part + text.slice(byteEnd),
        source,
      ),
    });
    assert.is(runProgram(root, 2024).printed, printed);
  }
});

testIf(withoutDownloads(), "rustfix makes of --format cargo what --apply writes", () => {
  const target = path.join(REPOSITORY, ".cache/rustfix");
  const consumer = folder();
  fs.cpSync(path.join(REPOSITORY, "tools/consumers/rustfix"), consumer, { recursive: true });
  must(consumer, "cargo", ["build", "--target-dir", target]);
  const plain = generate(3, 40);
  const formatted = must(".", "rustfmt", ["--edition=2021"], {
    input: must(".", "rustfmt", ["--edition=2021"], { input: plain }),
  });
  for (const text of [plain, formatted, `\uFEFF// 🦀\r\n${plain.replaceAll("\n", "\r\n")}`]) {
    const root = crateOf(text, 2021);
    const { stdout } = cli(root, ["--bins", "--message-format=json", ...ALL]);
    apply(root, ["--bins", ...ALL]);
    const applied = read(root);
    write(root, { "src/main.rs": text });
    must(root, path.join(target, "debug/apply-suggestions"), [], { input: stdout });
    assert.ok(applied !== text && read(root) === applied);
  }
});

test("audit says what each block is for", () => {
  const root = crate({
    "src/lib.rs": `macro_rules! guarded { ($e:expr) => { unsafe { $e } } }
pub fn f(p: *const u8) -> u8 {
    // SAFETY: the caller says so.
    let a = unsafe {
        let n = 1;
        *p.add(n)
    };
    #[cfg(windows)]
    unsafe { other() };
    a + unsafe { 1 } + guarded!(*p)
}
`,
  });
  const { files, totals } = report(root, ["audit"]);
  const rows = files[0].blocks.map(({ line, status, safetyComment, operations }) => [
    line,
    status,
    safetyComment,
    operations.map((each) => `${each.line} ${each.kind}`).join(),
  ]);
  assert.equal(rows, [
    [1, "needed", false, "10 raw-dereference"],
    [4, "needed", true, "6 raw-dereference,6 call"],
    [9, "uncompiled", false, ""],
    [10, "unused", false, ""],
  ]);
  assert.equal([totals.blocks, totals.uncompiled, files[0].blocks[1].safeBytes], [4, 1, "letn=1".length]);
  assert.match(
    cli(root, ["audit"]).stdout,
    /src\/lib.rs:4:13 {2}2 operations, \d+% safe code, has a SAFETY comment, a safe public function dereferences its raw pointer argument `p`\n.*\n.*line 6: call .*::add/,
  );
});

test.run();
