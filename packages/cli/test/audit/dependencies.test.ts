import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, must, read, refuses, report, write } from "../harness.ts";
import { application, lockAt, published, reading } from "./registry.ts";

const ALL = ["audit", "--dependencies"];
const MARKS_ITS_RUN =
  'fn main() { std::fs::write(std::env::var("MARK").unwrap_or("/dev/null".into()), "").unwrap(); unsafe { helper::x() } }';

const workspace = () =>
  application(
    `[dependencies]
outer = { version = "1", features = ["fast"] }
old = { package = "twice", version = "1" }
[dev-dependencies]
tester = "1"
[target.'cfg(target_os = "haiku")'.dependencies]
elsewhere = "1"
`,
    published(
      "outer",
      "1.0.0",
      {
        "src/lib.rs": `#[cfg(feature = "fast")]\n${reading("fast")}#[cfg(feature = "slow")]\n${reading("slow")}#[cfg(test)]\n${reading("tested")}`,
        "build.rs": MARKS_ITS_RUN,
        "tests/it.rs": reading("apart"),
      },
      '[features]\nfast = []\nslow = []\n[dependencies]\ntwice = "2"\n[build-dependencies]\nhelper = "1"\n[package.metadata.unsafe-fix]\nignore = ["src"]\n',
    ),
    published("twice", "1.0.0", reading("one")),
    published("twice", "2.0.0", reading("one") + reading("two")),
    published("helper", "1.0.0", "pub unsafe fn x() {}\n"),
    published("tester", "1.0.0", reading("t")),
    published("elsewhere", "1.0.0", reading("e")),
  );

const rowsOf = ({ packages }) =>
  packages.map(({ name, version, via, totals: { places } }) => {
    const counts = Object.values(places).map(({ compiled, all }) => `${compiled}/${all}`);
    return `${name} ${version}: ${counts.join(" ")} via ${via.join(" ")}`.trim();
  });

test("each package of the build is listed with what is compiled, where it runs, and why it is there", () => {
  const root = workspace();
  const audit = report(root, ALL);
  assert.equal(rowsOf(audit), [
    "sample 0.1.0: 0/0 0/0 0/0 via",
    "helper 1.0.0: 0/0 1/1 0/0 via sample@0.1.0 outer@1.0.0",
    "outer 1.0.0: 1/2 1/1 0/2 via sample@0.1.0",
    "twice 1.0.0: 1/1 0/0 0/0 via sample@0.1.0",
    "twice 2.0.0: 2/2 0/0 0/0 via sample@0.1.0 outer@1.0.0",
  ]);
  assert.equal(audit.packages[2].features, ["fast"]);
  assert.match(audit.notes.join(), "2 more packages");
  assert.equal(
    audit.files.find(({ file }) => file.endsWith("outer-1.0.0/src/lib.rs")).blocks[0].operations[0].callee,
    "std::ptr::read",
  );
  assert.match(
    cli(root, ALL).stdout,
    /├── outer 1\.0\.0 +1 of 2 +1 of 1 +0 of 2\n│   ├── helper 1\.0\.0 +1 of 1 +at build time/,
  );
  assert.ok(rowsOf(report(root, [...ALL, "--all-targets"])).includes("tester 1.0.0: 0/0 0/0 1/1 via sample@0.1.0"));
});

test("-p takes a dependency, and says why a package is not there", () => {
  const root = workspace();
  const names = (args) => report(root, ["audit", ...args]).packages.map(({ name, version }) => `${name} ${version}`);
  assert.equal(names(["-p", "twice@2"]), ["twice 2.0.0"]);
  assert.equal(names(["-p", "outer", "--dependencies"]), ["helper 1.0.0", "outer 1.0.0", "twice 2.0.0"]);
  refuses(cli(root, ["audit", "-p", "elsewhere"]), "in Cargo.lock, but not in this build");
  refuses(cli(root, ["audit", "-p", "nothing"]), "neither a member");
  refuses(cli(root, ["-p", "outer", "--apply"]), "not a member");
  refuses(cli(root, ["--dependencies", "--apply"]), "no dependency is ever edited");
});

test("it leaves the sources, the lock file and the user's cache alone, and a second run compiles and reads nothing", () => {
  const root = workspace();
  must(root, "cargo", ["check"]);
  const state = () =>
    must(root, "sh", ["-c", "find vendor Cargo.lock -printf '%p %T@\\n' 2>/dev/null || ls -lR vendor Cargo.lock"]);
  const before = state();
  const first = cli(root, [...ALL, "--offline", "-v", "--format=json"]);
  assert.match(first.stderr, /Tracing outer[^]*Reading outer/);
  const second = cli(root, [...ALL, "--offline", "-v", "--format=json"]);
  assert.not.match(second.stderr, /Checking|Compiling|Tracing|Expanding|Reading/);
  assert.is(second.stdout, first.stdout);
  assert.is(state(), before);
  assert.not.match(must(root, "sh", ["-c", "cargo check 2>&1"]), /Checking|Compiling/);
});

test("a vendored package that is edited in place is read again", () => {
  const root = workspace();
  report(root, ALL);
  write(root, { "vendor/twice-1.0.0/src/lib.rs": reading("one") + reading("sneaked") });
  assert.ok(rowsOf(report(root, ALL)).includes("twice 1.0.0: 2/2 0/0 0/0 via sample@0.1.0"));
});

test("a lock file that is out of date is refused, and a missing one is not left behind", () => {
  const root = workspace();
  const lock = read(root, "Cargo.lock");
  write(root, { "Cargo.toml": read(root, "Cargo.toml").replace("[dependencies]", '[dependencies]\nhelper = "1"') });
  for (const engine of ["compiler", "syntax"])
    refuses(cli(root, [...ALL, `--engine=${engine}`]), "run `cargo fetch` first");
  assert.is(read(root, "Cargo.lock"), lock);
  fs.rmSync(path.join(root, "Cargo.lock"));
  assert.is(report(root, ALL).packages.length, 5);
  assert.not.ok(fs.existsSync(path.join(root, "Cargo.lock")));
});

test("the syntax engine finds the same packages, and runs no build script", () => {
  const root = workspace();
  const env = { MARK: path.join(root, "ran") };
  const whyOf = ({ packages }) => packages.map(({ name, version, usedIn, via }) => [name, version, usedIn, via]);
  const bySyntax = report(root, [...ALL, "--engine=syntax"], { env });
  assert.not.ok(fs.existsSync(env.MARK));
  assert.match(bySyntax.notes.join(), "what build scripts write");
  assert.equal(whyOf(bySyntax), whyOf(report(root, ALL, { env })));
  assert.ok(fs.existsSync(env.MARK));
});

test("a baseline gates an update, whatever the dependency excuses, and other runs leave its entries alone", () => {
  const excused = `// unsafe-fix: allow(unsafe_code) trust us\n${reading("fresh")}#[cfg(test)]\n${reading("tested")}`;
  const root = application(
    '[dependencies]\nlists = "1"\n',
    published("lists", "1.0.0", reading("same") + reading("gone")),
    published("lists", "1.1.0", excused + reading("same")),
  );
  const gate = ["--rule=unsafe_code", "--baseline=known"];
  lockAt(root, "lists", "1.0.0");
  report(root, [...gate, "--dependencies", "--update-baseline"]);
  const known = read(root, "known");
  assert.match(known, /^dependency:lists lists::same unsafe_code block/m);
  assert.is(cli(root, [...gate, "--dependencies"]).status, 0);
  report(root, [...gate, "--update-baseline"]);
  assert.is(read(root, "known"), known);

  must(root, "cargo", ["update", "lists"]);
  for (const engine of ["compiler", "syntax"]) {
    const { findings, leftOut } = report(root, [...gate, "--dependencies", `--engine=${engine}`]);
    assert.equal(
      findings.map(({ file, line, status }) => `${file}:${line} ${status}`),
      ["vendor/lists-1.1.0/src/lib.rs:2 open"],
    );
    assert.equal(leftOut.baseline, { findings: 1, stale: 1 });
  }
  assert.is(cli(root, [...gate, "--dependencies"]).status, 1);
  report(root, [...gate, "--dependencies", "--update-baseline"]);
  assert.equal(read(root, "known").match(/lists::\w+/g), ["lists::fresh", "lists::same"]);
});

test.run();
