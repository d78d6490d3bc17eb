// The packages as their users get them: packed or cloned, and outside the checkout.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  commit,
  crate,
  exec,
  folder,
  must,
  OLD,
  read,
  REPOSITORY,
  testIf,
  withoutDownloads,
  withoutOldRust,
} from "../harness.ts";
import { APPLY, clone, DENO, env, fixes, LIB, tool } from "./as-a-user.ts";

const packed = folder({ "package.json": '{ "type": "module" }' });
must(path.join(REPOSITORY, "packages/cli"), tool("pnpm"), ["pack", "--out", path.join(packed, "cli.tgz")]);
must(packed, "npm", ["install", "--ignore-scripts", "--offline", "./cli.tgz"], { env });
const bin = path.join(packed, "node_modules/.bin");
const onPath = { env: { PATH: `${bin}${path.delimiter}${process.env.PATH}` } };

test("the tarball does the job alone, with no install script", () => {
  assert.equal(
    fs.readdirSync(path.join(packed, "node_modules")).filter((name) => !name.startsWith(".")),
    ["rust-unsafe-fix"],
  );
  fixes("rust-unsafe-fix", APPLY, onPath);
  assert.is(
    must(packed, "rust-unsafe-fix", ["--version"], onPath),
    `rust-unsafe-fix ${JSON.parse(read(REPOSITORY, "packages/cli/package.json")).version}\n`,
  );
});

test("cargo finds the subcommand and its help", () => {
  fixes("cargo", ["unsafe-fix", ...APPLY], onPath);
  assert.match(
    must(packed, "cargo", ["help", "unsafe-fix"], onPath),
    /Usage: cargo unsafe-fix [^]*Clean up:[^]*Examples:/,
  );
});

test("the alias for Windows does the job", () => {
  const alias = folder();
  fs.cpSync(path.join(REPOSITORY, "examples/cargo-alias"), alias, { recursive: true });
  fixes("cargo", ["tidy", ...APPLY], {
    env: { ...onPath.env, CARGO_ALIAS_TIDY: `run --quiet --manifest-path ${alias}/Cargo.toml --` },
  });
});

testIf(withoutOldRust(), "cargo +toolchain picks the compiler", () => {
  const root = crate({
    "src/lib.rs": "static mut S: u8 = 0;\npub fn f() -> *const u8 { unsafe { std::ptr::addr_of!(S) } }\n",
  });
  assert.equal(
    [[`+${OLD}`], []].map((choice) => exec(root, "cargo", [...choice, "unsafe-fix"], onPath).status),
    [0, 1],
  );
});

test("bash completes the flags", () => {
  const script =
    'eval "$(SHELL=bash rust-unsafe-fix completions)"; COMP_WORDS=(rust-unsafe-fix --allow-); COMP_CWORD=1; _rust-unsafe-fix_yargs_completions; echo "${COMPREPLY[@]}"';
  assert.is(must(packed, "bash", ["-c", script], onPath), "--allow-dirty --allow-staged --allow-no-vcs\n");
});

test("Deno runs each engine with the documented permissions", () => {
  const script = path.join(packed, "node_modules/rust-unsafe-fix/bin/rust-unsafe-fix.js");
  const documented = [...read(REPOSITORY, "docs/install.md").matchAll(/^\| `(--engine \w+[^`]*)` +\| `(.*)` +\|$/gm)];
  assert.is(documented.length, 3);
  for (const [, args, permissions] of documented) {
    const words = ["run", "--no-prompt", ...permissions.split(" "), script, ...args.split(" "), "--allow-no-vcs"];
    if (args.includes("--apply")) fixes(DENO, words);
    else assert.match(exec(crate(LIB), DENO, words).stdout, "1 fixable");
  }
});

for (const engine of ["syntax", "compiler"]) {
  test(`a build script warns, fails on request and reruns, with the ${engine} engine`, () => {
    const root = folder();
    fs.cpSync(path.join(REPOSITORY, "examples/build-script-check"), root, { recursive: true });
    const build = (more = {}) =>
      exec(root, "cargo", ["build"], { env: { ...onPath.env, UNSAFE_FIX_ENGINE: engine, ...more }, timeout: 200_000 });
    assert.match(build().stderr, /src\/main.rs:6:20: warning\[unused_unsafe\]/);
    assert.not.match(build().stderr, "Compiling");
    assert.is(build({ DENY_UNSAFE_FINDINGS: "1" }).status, 101);
    must(root, "rust-unsafe-fix", APPLY, {
      env: { ...onPath.env, UNSAFE_FIX_ENGINE: engine, DENY_UNSAFE_FINDINGS: "1" },
    });
    const after = build({ DENY_UNSAFE_FINDINGS: "1" });
    assert.equal([after.status, after.stderr.includes("warning")], [0, false]);
  });
}

test("a build script cleans its own output, writes nowhere else, and does without the tool", () => {
  const root = folder();
  fs.cpSync(path.join(REPOSITORY, "examples/build-script-clean"), root, { recursive: true });
  const cleaned = exec(root, "cargo", ["run"], onPath);
  assert.equal([cleaned.stdout, cleaned.stderr.includes("warning")], ["8 97\n", false]);
  const without = exec(root, "cargo", ["run", "--target-dir=target/without"], {
    env: {
      PATH: process.env.PATH.split(path.delimiter)
        .filter((each) => !each.includes("node_modules"))
        .join(path.delimiter),
    },
  });
  assert.equal([without.stdout, without.stderr.includes("unnecessary `unsafe`")], ["8 97\n", true]);

  const script =
    'fn main() { assert!(std::process::Command::new("rust-unsafe-fix").args(["--apply", "--allow-no-vcs"]).status().unwrap().success()) }';
  const greedy = crate({ ...LIB, "build.rs": script });
  assert.match(exec(greedy, "cargo", ["check"], onPath).stderr, "--apply writes only under OUT_DIR");
  assert.is(read(greedy, "src/lib.rs"), LIB["src/lib.rs"]);
});

testIf(withoutDownloads(), "it installs from a git URL, with npx and with npm", () => {
  const url = `git+file://${clone()}`;
  fixes("npx", ["--yes", url, ...APPLY], { env });
  const project = folder({ "package.json": "{}" });
  must(project, "npm", ["install", url], { env });
  fixes(path.join(project, "node_modules/.bin/cargo-unsafe-fix"), APPLY);
});

testIf(
  process.env.PRE_COMMIT ? "" : "needs pre-commit, named by PRE_COMMIT",
  "both pre-commit hooks fail on a needless block",
  () => {
    const [hooks, root] = [clone(), crate({ ...LIB, ".gitignore": "target\nCargo.lock\n" })];
    commit(root);
    const { stdout, status } = exec(root, process.env.PRE_COMMIT, ["try-repo", hooks, "--all-files"], {
      env: { ...env, PRE_COMMIT_HOME: folder() },
    });
    assert.equal([status, stdout.match(/src\/lib.rs:1:19: warning/g)?.length], [1, 2], stdout);
  },
);

test.run();
