// What crashes, kills and full disks leave behind.
// Slow: it starts a whole run after each kind of damage.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { application, published, reading } from "../audit/registry.ts";
import { CLI, cli, commit, crate, exec, folder, must, read, refuses, spyOnRustc, testIf, write } from "../harness.ts";
import { LIB } from "../samples.ts";

const QUICK = ["-q", "--lib", "--matrix=off"];

/** Damages one file after the other of those that match, each in the state that the run before has left. */
function survivesDamage(root, args, patterns) {
  const answer = () => {
    // Without these the run would not look at the other files.
    for (const name of ["last-answer.json", "last-report.json"]) fs.rmSync(path.join(home, name), { force: true });
    const { status, stdout, stderr } = cli(root, args);
    return { status, stdout, stderr };
  };
  const home = path.join(root, "target/unsafe-fix");
  const whole = answer();
  assert.not.equal(whole.status, 2, whole.stderr);
  for (const [index, pattern] of patterns.entries()) {
    const name = fs.readdirSync(home, { recursive: true }).find((each) => pattern.test(each));
    const { size } = fs.statSync(path.join(home, name));
    fs.truncateSync(path.join(home, name), index % 2 === 0 ? size >> 1 : 0);
    if (index % 2 === 1) fs.truncateSync(path.join(home, name), size);
    assert.equal(answer(), whole, name);
  }
}

test("a file that is cut off or zeroed is rebuilt, and the answer is the same", () => {
  const patterns = [/\.call$/, /^wrapper-/, /\.original-mir$/, /\.status$/, /^seal\.json$/];
  const root = crate({ "src/lib.rs": LIB, "target/unsafe-fix/report.sarif": "the user's" });
  survivesDamage(root, [...QUICK, "--diff"], patterns);
  assert.is(read(root, "target/unsafe-fix/report.sarif"), "the user's");
});

test("so is what cargo has built for the tool", () => {
  const root = application('[dependencies]\nlow = "1"\n', published("low", "1.0.0", reading("first")));
  write(root, { "src/main.rs": "fn main() { low::first(&1); }\n" });
  survivesDamage(root, ["audit", "-q", "--dependencies", "--format=json"], [/liblow-\w+\.rmeta$/, /low-\w+\.d$/]);
});

test("a run says that it waits for another, also with --quiet, and goes on when that one is killed", async () => {
  const root = crate({ "src/lib.rs": LIB });
  const spy = spyOnRustc("sleep 600");
  const first = spawn(process.execPath, [CLI, ...QUICK], { cwd: root, env: { ...process.env, ...spy.env } });
  while (read(spy.home, "log") === "") await sleep(20);
  const second = spawn(process.execPath, [CLI, ...QUICK], { cwd: root });
  const [said] = await Promise.race([once(second.stderr, "data"), sleep(60_000, [""], { ref: false })]);
  first.kill("SIGKILL");
  assert.match(String(said), "waiting for another run");
  assert.equal(await once(second, "close"), [1, null]);
});

test("the drafts and the copy of a killed run are removed, and no other file", () => {
  const stem = "src/.unsafe-fix-00000000-0000-4000-8000-000000000000";
  const root = crate({ "src/lib.rs": LIB, [`${stem}.new`]: "", [`${stem}.old`]: "", "src/.unsafe-fix-notes.old": "" });
  commit(root);
  const temporary = folder({ "unsafe-fix-since-dead/lock": "", "unsafe-fix-since-dead/target/package/index": "" });
  assert.is(cli(root, ["--engine=syntax", "--since=HEAD"], { env: { TMPDIR: temporary } }).status, 0);
  assert.equal(fs.readdirSync(path.join(root, "src")), [".unsafe-fix-notes.old", "lib.rs"]);
  assert.equal(fs.readdirSync(temporary), []);
});

const small = folder();
const mount = (size) => exec(small, "mount", ["-t", "tmpfs", "-o", `size=${size}`, "tmpfs", small]).status === 0;
const unmount = () => must("/", "umount", [small]);
const mayMount = mount("4k") && unmount() === "";

testIf(mayMount ? "" : "needs the right to mount", "a full disk is called that, whichever write meets it", () => {
  const root = crate({ "src/lib.rs": LIB });
  for (const size of ["4k", "16k", "48k", "96k"]) {
    mount(size);
    const result = cli(root, ["-q", "--apply", "--allow-no-vcs", `--target-dir=${small}`]);
    unmount();
    refuses(result, /^error: no space is left on the disk/);
    assert.is(read(root, "src/lib.rs"), LIB);
  }
});

test.run();
