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
  manifest,
  must,
  OLD,
  read,
  REPOSITORY,
  testIf,
  withoutDownloads,
  withoutOldRust,
  write,
} from "../harness.ts";

const LIB = { "src/lib.rs": "pub const A: u8 = unsafe { 1 };\n" };
const FIXED = "pub const A: u8 = 1;\n";
const APPLY = ["--apply", "--allow-no-vcs"];
const NAMES = ["parser", "engine", "rewriter", "reporters", "mir", "cargo", "cli"];
const tool = (name) => path.join(REPOSITORY, "tools/node_modules/.bin", name);
const DENO = path.join(REPOSITORY, "tools/consumers/node_modules/.bin/deno");
// What `npm test` set is not what a user's shell has.
const env = Object.fromEntries(
  Object.keys(process.env)
    .filter((name) => /^(?:npm_(?:config_local|package|lifecycle|command|execpath)|NX_|NODE_PATH|INIT_CWD)/.test(name))
    .map((name) => [name, undefined]),
);

function install(names, flags = []) {
  const project = folder({ "package.json": '{ "type": "module" }' });
  for (const name of names)
    must(path.join(REPOSITORY, "packages", name), tool("pnpm"), ["pack", "--out", path.join(project, `${name}.tgz`)]);
  must(project, "npm", ["install", "--ignore-scripts", ...flags, ...names.map((name) => `./${name}.tgz`)], { env });
  return project;
}

function fixes(command, args, options = {}) {
  const root = crate(LIB);
  must(root, command, args, options);
  assert.is(read(root, "src/lib.rs"), FIXED);
}

/** A repository with the working tree as its one commit. */
function clone() {
  const files = must(REPOSITORY, "git", ["ls-files", "-coz", "--exclude-standard"])
    .split("\0")
    .filter((file) => file && fs.existsSync(path.join(REPOSITORY, file)));
  const root = folder();
  for (const file of files) fs.cpSync(path.join(REPOSITORY, file), path.join(root, file));
  commit(root);
  return root;
}

const packed = install(["cli"], ["--offline"]);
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
    /Usage: cargo unsafe-fix [^]*What to do:[^]*Examples:/,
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

testIf(withoutDownloads(), "each README's example type-checks, and runs on Node and Deno", () => {
  const project = install(NAMES);
  write(project, { "my-crate/Cargo.toml": manifest(), "my-crate/src/lib.rs": LIB["src/lib.rs"] });
  for (const name of NAMES) {
    const [, code] = /```js\n([^]*?)```/.exec(read(REPOSITORY, `packages/${name}/README.md`));
    write(project, { [`${name}.js`]: code });
    const expected = `${/console\.log.*\/\/ (.*)/.exec(code)[1]}\n`;
    assert.is(must(project, process.execPath, [`${name}.js`], { env }), expected);
    assert.is(must(project, DENO, ["run", "-A", `${name}.js`], { env }), expected);
  }
  const check = (root, files) =>
    must(root, tool("tsc"), [
      "--noEmit",
      "--strict",
      "--checkJs",
      "--module",
      "nodenext",
      "--target",
      "es2022",
      ...files,
    ]);
  check(
    project,
    NAMES.map((name) => `${name}.js`),
  );
  // The CLI's types must not need its siblings.
  write(packed, { "cli.js": `${read(project, "cli.js")}// @ts-expect-error\nreport.findings[0]?.nonsense;\n` });
  check(packed, ["cli.js"]);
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

test("a changeset raises one package's version alone", () => {
  const root = clone();
  const versions = () => NAMES.map((name) => JSON.parse(read(root, `packages/${name}/package.json`)).version);
  const before = versions();
  for (const name of fs.readdirSync(path.join(root, ".changeset")).filter((file) => /^[a-z].*\.md$/.test(file)))
    fs.rmSync(path.join(root, ".changeset", name));
  fs.symlinkSync(path.join(REPOSITORY, "node_modules"), path.join(root, "node_modules"));
  write(root, { ".changeset/try.md": '---\n"@rust-unsafe-fix/reporters": patch\n---\n\nA trial.\n' });
  must(root, tool("changeset"), ["version"]);
  assert.equal(
    NAMES.filter((_, index) => versions()[index] !== before[index]),
    ["reporters"],
  );
});

test.run();
