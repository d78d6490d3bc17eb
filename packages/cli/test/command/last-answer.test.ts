import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { CLI, crate, exec, folder, manifest, must, read, spyOnRustc, write } from "../harness.ts";

const IDLE = "pub fn f() -> u8 { unsafe { 1 } }\n";
const NEEDED = "pub fn g(p: *const u8) -> u8 { unsafe { *p } }\n";
const MARK = "a thread has started\n";
const preload = path.join(
  folder({
    "mark.cjs": `if (!require("node:worker_threads").isMainThread) require("node:fs").writeSync(2, ${JSON.stringify(MARK)});`,
  }),
  "mark.cjs",
);

/** `isRepeated` says that the answer came without the thread in which the engine runs. */
function ask(cwd, args = [], env = {}) {
  const { status, stdout, stderr } = exec(cwd, process.execPath, ["--require", preload, CLI, ...args], { env });
  const said = stderr.replace(MARK, "").replace(/^ +[A-Z]\w+ing .*\n/gm, "");
  return { isRepeated: !stderr.includes(MARK), status, stdout, said };
}

test("with nothing changed, the last answer is given again without a thread", () => {
  const root = crate({ "src/lib.rs": IDLE });
  for (const args of [[], ["--format=short"], ["--format=json"], ["--diff"], ["--target-dir=../out"]]) {
    const first = ask(root, args);
    assert.equal([first.isRepeated, first.status], [false, 1], args.join());
    assert.equal(ask(root, args), { ...first, isRepeated: true }, args.join());
  }
  const elsewhere = folder();
  assert.equal([ask(elsewhere, [root]).isRepeated, ask(elsewhere, [root]).isRepeated], [false, true]);
});

const withOldTime = (root, files) => {
  write(root, files);
  for (const name of Object.keys(files)) fs.utimesSync(path.join(root, name), 1e9, 1e9);
};
const CALLS_DEPENDENCY = {
  "Cargo.toml": manifest('[dependencies]\nother = { path = "../other" }\n'),
  "src/lib.rs": "pub fn f() { unsafe { other::f() } }\n",
};
/** Each starts without a finding, and has one after the change. */
const CHANGES = {
  "a source changes and keeps an old time": {
    files: { "src/lib.rs": NEEDED },
    change: (root) => withOldTime(root, { "src/lib.rs": IDLE }),
  },
  "a file appears that only another platform reads": {
    files: { "src/lib.rs": `${NEEDED}#[cfg(windows)]\nmod only;\n` },
    args: ["--rule=unsafe_code", "--baseline=known"],
    prepare: (root) => ask(root, ["--rule=unsafe_code", "--baseline=known", "--update-baseline"]),
    change: (root) => write(root, { "src/only.rs": NEEDED }),
  },
  "the baseline changes": {
    files: { "src/lib.rs": IDLE },
    args: ["--baseline=known"],
    prepare: (root) => ask(root, ["--baseline=known", "--update-baseline"]),
    change: (root) => write(root, { known: read(root, "known").replace(/\n[^]*/, "\n") }),
  },
  "a setting changes": {
    files: { "src/lib.rs": NEEDED },
    change: (root) =>
      write(root, { "Cargo.toml": manifest('[package.metadata.unsafe-fix]\nrules = ["unsafe_code"]\n') }),
  },
  "a test is added": { files: { "src/lib.rs": NEEDED }, change: (root) => write(root, { "tests/new.rs": IDLE }) },
  "a path dependency changes and keeps an old time": {
    files: {
      ...CALLS_DEPENDENCY,
      "../other/Cargo.toml": manifest("", 2021, "other"),
      "../other/src/lib.rs": "pub unsafe fn f() {}\n",
    },
    change: (root) => withOldTime(root, { "../other/src/lib.rs": "pub fn f() {}\n" }),
  },
  "cargo's configuration appears": {
    files: { "src/lib.rs": `#![allow(unexpected_cfgs)]\n${NEEDED}#[cfg(special)]\n${IDLE}` },
    change: (root) => write(root, { ".cargo/config.toml": '[build]\nrustflags = ["--cfg=special"]\n' }),
  },
};
for (const [name, { files, args = [], prepare, change }] of Object.entries(CHANGES))
  test(`the last answer does not stand if ${name}`, () => {
    const root = path.join(folder(), "sample");
    write(root, { "Cargo.toml": manifest(), ...files });
    prepare?.(root);
    ask(root, args);
    const before = ask(root, args);
    assert.equal([before.isRepeated, before.status], [true, 0], before.said);
    change(root);
    assert.is(ask(root, args).status, 1);
  });

test("nor if a variable or a flag differs, if cargo has work to do, or if the saved file is cut off", () => {
  const root = crate({ "src/lib.rs": IDLE });
  const first = ask(root);
  const isAnsweredAnew = (...how) => {
    assert.equal(ask(root, ...how), first);
    ask(root);
    assert.ok(ask(root).isRepeated);
  };
  isAnsweredAnew([], { ANYTHING: "else" });
  assert.not.ok(ask(root, ["--lib"]).isRepeated);
  ask(root);
  must(root, "cargo", ["clean", "--package=sample"]);
  isAnsweredAnew();
  fs.truncateSync(path.join(root, "target/unsafe-fix/last-answer.json"), 100);
  isAnsweredAnew();
});

test("no answer is kept of a run during which a file changed, nor of one that writes or lists", () => {
  const root = crate({ "src/lib.rs": IDLE, "src/unused.rs": "" });
  const { env } = spyOnRustc(`echo >>"${root}/src/unused.rs"`);
  assert.equal([ask(root, [], env).isRepeated, ask(root, [], env).isRepeated], [false, false]);
  for (const args of [["--apply", "--allow-no-vcs"], ["audit"], ["--save-evidence=target/saved.json"], ["-v"]])
    assert.equal(
      [1, 2, 3].filter(() => ask(root, args).isRepeated),
      [],
      args.join(),
    );
});

test("the saved answer has none of the user's variables", () => {
  const root = crate({ "src/lib.rs": IDLE });
  ask(root, [], { SOME_TOKEN: "hunter2" });
  assert.not.match(read(root, "target/unsafe-fix/last-answer.json"), "hunter2");
});

test.run();
