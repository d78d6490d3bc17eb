// A new rule is one file and one line. This builds the command with two: the example in CONTRIBUTING.md, and one that
// declares a lint and has no edit.
import { createRequire } from "node:module";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { crate, exec, installedCopy, OLD, on, outcomes, read, REPOSITORY, testIf, withoutOldRust } from "../harness.ts";

const [example, entry] = Array.from(
  read(REPOSITORY, "CONTRIBUTING.md").matchAll(/```ts\n([^]*?)```/g),
  ([, code]) => code,
);

const WITHOUT_EDIT = `
import { placeKey } from "../data/evidence.ts";
import { findingAt } from "../holds/holds.ts";
import { distinctBy } from "../memo.ts";

export const sharedStatic = {
  name: "shared_static",
  isDefault: false,
  engines: ["compiler"],
  lints: [{ name: "static_mut_refs", since: "1.77" }],
  trigger: /static mut/,
  manual: { summary: "", finds: "", why: "", before: "", after: "", withheld: "" },
  propose: ({ indexed }) =>
    distinctBy(indexed.compilations.flatMap(({ unit }) => unit.warnings?.static_mut_refs ?? []), placeKey).map(
      (warning) => ({ finding: findingAt("shared_static", warning, warning.message), edits: [] }),
    ),
};`;

const command = await buildWith(
  { "./must-use-pointer.ts": example, "./shared-static.ts": WITHOUT_EDIT },
  `${entry}export { sharedStatic } from "./shared-static.ts";\n`,
);

async function buildWith(files, lines) {
  const { build } = createRequire(path.join(REPOSITORY, "tools/package.json"))("esbuild");
  const rules = path.join(REPOSITORY, "packages/engine/src/rules");
  const inRules = (contents) => ({ contents, loader: "ts", resolveDir: rules });
  const setup = (bundle) => {
    bundle.onResolve({ filter: /^@rust-unsafe-fix\/engine$/ }, () => ({ path: path.join(rules, "../index.ts") }));
    bundle.onResolve({ filter: /^\.\// }, (found) =>
      found.path in files ? { path: found.path, namespace: "new" } : undefined,
    );
    bundle.onLoad({ filter: /./, namespace: "new" }, (found) => inRules(files[found.path]));
    bundle.onLoad({ filter: /rules.list\.ts$/ }, () => inRules(read(rules, "list.ts") + lines));
  };
  const root = installedCopy();
  await build({
    entryPoints: ["main", "thread"].map((name) => path.join(REPOSITORY, `packages/cli/src/${name}.ts`)),
    outdir: path.join(root, "dist"),
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    define: { CODE_HASH: '"with new rules"' },
    logLevel: "error",
    plugins: [{ name: "new-rules", setup }],
  });
  return path.join(root, "bin/rust-unsafe-fix.js");
}

function run(root, args, options) {
  const result = exec(root, process.execPath, [command, "--allow-no-vcs", ...args], options);
  assert.ok(result.status === 0 || result.status === 1, result.stderr);
  return result;
}

const report = (root, args, options) => JSON.parse(run(root, [...args, "--format=json"], options).stdout);

test("the example adds its attribute, with a proof, except where that would bring a warning", () => {
  const lines = (attribute) => [
    "pub struct A;",
    "impl A {",
    "    /// Nothing.",
    ...attribute,
    "    pub fn none() -> *const u8 { std::ptr::null() }",
    "}",
    "fn dropped() -> *const u8 { &1 }",
    "pub fn caller() { dropped(); }",
    "",
  ];
  const root = crate({ "src/lib.rs": lines([]).join("\r\n") });
  const applied = report(root, ["--rule=must_use_pointer", "--apply"]);
  assert.equal([outcomes(applied), applied.findings[0].proved], [["4:fixed", "6:verification"], true]);
  assert.is(read(root, "src/lib.rs"), lines(["    #[must_use]"]).join("\r\n"));
});

const SHARED = `#![allow(unknown_lints, static_mut_refs)]
static mut N: u8 = 0;
pub fn shared() -> &'static u8 { unsafe { &N } }
pub fn idle() -> u8 { unsafe { 1 } }
`;
const BOTH = ["--rule=shared_static", "--rule=unused_unsafe"];

for (const wrapper of ["bash", "rust"]) {
  const env = { RUST_UNSAFE_FIX_WRAPPER: wrapper };

  test(`with the ${wrapper} wrapper a rule gets its lint through an allow, and --apply leaves its findings open`, () => {
    const root = crate({ "src/lib.rs": SHARED });
    // This leaves results in the target folder that lack the lint.
    assert.equal(outcomes(report(root, [], { env })), ["4:fixable"]);
    assert.equal(outcomes(report(root, [...BOTH, "--apply"], { env })), ["3:open", "4:fixed"]);
    const { status, stdout } = run(root, [...BOTH, "--apply"], { env });
    assert.is(status, 1);
    assert.match(stdout, /^warning\[shared_static\]: [^]*result: 1 open\n$/);
  });

  testIf(
    withoutOldRust(),
    `with the ${wrapper} wrapper a compiler that lacks the lint is not asked, and a note says so`,
    () => {
      const result = report(crate({ "src/lib.rs": SHARED }), BOTH, on(OLD, env));
      assert.equal(outcomes(result), ["4:fixable"]);
      assert.match(result.notes.join(), "`shared_static` needs the lint `static_mut_refs` of Rust 1.77 or later");
    },
  );
}

test("an open finding is a warning in the formats for CI, and is listed beside a diff", () => {
  const root = crate({ "src/lib.rs": SHARED });
  const printed = (flag) => run(root, ["--rule=shared_static", flag]);
  assert.match(printed("--format=github").stdout, /^::warning /);
  assert.is(JSON.parse(printed("--format=sarif").stdout).runs[0].results[0].level, "warning");
  assert.is(JSON.parse(printed("--format=cargo").stdout.split("\n")[0]).message.level, "warning");
  assert.match(printed("--diff").stderr, "src/lib.rs:3:43: warning[shared_static]");
});

test("saved evidence has the lints of every rule", () => {
  const root = crate({ "src/lib.rs": SHARED });
  run(root, ["--save-evidence=saved.json"]);
  const result = report(root, ["--rule=shared_static", "--evidence=saved.json"]);
  assert.match(read(root, "saved.json"), '"static_mut_refs":[{"file":"src/lib.rs","line":3,');
  assert.not.match(result.notes.join(), "needs the lint");
});

test.run();
