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

const load = createRequire(path.join(REPOSITORY, "tools/consumers/package.json"));

/** The reports before and with `--apply`, which have every status between them. */
function reportsAs(format) {
  const top = folder({
    "sub dir/Cargo.toml": manifest(),
    "sub dir/src/lib.rs": `${NESTED}#[macro_export]\nmacro_rules! m { () => { unsafe { 1 } } }\npub const A: u8 = m!();\n`,
  });
  commit(top);
  const args = ["sub dir", "--lib", "--rule=unused_unsafe,undocumented_unsafe", `--format=${format}`];
  return [args, [...args, "--apply"]].map((each) => JSON.parse(cli(top, each).stdout));
}

function validatorFor(schema) {
  const validate = new (load("ajv"))({ schemaId: "auto", meta: false, validateSchema: false }).compile(schema);
  return (value) => (validate(value) ? [] : validate.errors);
}

test("SARIF is valid by the schema with every status, and its paths count from the repository", () => {
  const errorsIn = validatorFor(load("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));
  const logs = reportsAs("sarif");
  assert.equal(logs.flatMap(errorsIn), []);
  const results = logs.flatMap(({ runs }) => runs[0].results);
  const [fixable, held, open, fixed] = ["fixable", "held", "open", "fixed"].map((status) =>
    results.find(({ properties }) => properties.status === status),
  );
  assert.equal(
    [fixable.fixes[0].artifactChanges[0].artifactLocation.uri, held.level, held.fixes, open.level, fixed.fixes],
    ["sub%20dir/src/lib.rs", "note", undefined, "warning", undefined],
  );
  fixable.level = "severe";
  assert.not.equal(errorsIn(logs[0]), []);
});

test("the report for GitLab has what its documentation asks of each entry", () => {
  const having = (properties) => ({ type: "object", required: Object.keys(properties), properties });
  const text = { type: "string", minLength: 1 };
  const entry = having({
    description: text,
    check_name: text,
    fingerprint: text,
    severity: { enum: ["info", "minor", "major", "critical", "blocker"] },
    location: having({ path: { pattern: "^[^./]" }, lines: having({ begin: { type: "integer", minimum: 1 } }) }),
  });
  const errorsIn = validatorFor({ type: "array", minItems: 1, items: entry });
  const [before, after] = reportsAs("gitlab");
  assert.equal([before, after].flatMap(errorsIn), []);
  assert.is(new Set(before.map(({ fingerprint }) => fingerprint)).size, before.length);
  assert.equal(
    new Set(before.map(({ check_name: rule, severity }) => `${rule} ${severity}`)),
    new Set(["undocumented_unsafe minor", "unused_unsafe info", "unused_unsafe minor"]),
  );
  assert.not.equal(errorsIn([{ ...before[0], severity: "severe" }]), []);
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
