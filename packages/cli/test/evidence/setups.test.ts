// Ways in which people have set up cargo. Where `cargo check` works, so must the tool.
// Slow: each set-up takes several cold runs.
import { spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import net from "node:net";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  apply,
  CLI,
  cli,
  commit,
  crate,
  exec,
  folder,
  manifest,
  must,
  outcomes,
  read,
  refuses,
  report,
  testIf,
  write,
} from "../harness.ts";
import { filesOf, LIB } from "../samples.ts";

const FIXABLE = ["1:fixable"];
const WRAPPERS = ["bash", "rust"].map((kind) => ({ RUST_UNSAFE_FIX_WRAPPER: kind }));

test("a member that is built as a cdylib, whose output has no hash in its name", () => {
  const root = crate({
    "Cargo.toml": manifest('[build-dependencies]\nshared = { path = "shared" }\n[workspace]\n'),
    "build.rs": "fn main() { assert_eq!(shared::A, 1); }",
    "src/lib.rs": LIB,
    "shared/Cargo.toml": manifest('[lib]\ncrate-type = ["cdylib", "rlib"]\n', 2021, "shared"),
    "shared/src/lib.rs": LIB,
  });
  // A plain check shares that output with ours.
  for (const env of WRAPPERS) {
    must(root, "cargo", ["check"]);
    assert.equal(filesOf(report(root, ["--workspace", "--lib"], { env })), ["shared/src/lib.rs", "src/lib.rs"]);
  }
});

test("a build folder apart from the target folder, in the new layout", () => {
  const root = crate({ "src/lib.rs": LIB, "build.rs": "fn main() { unsafe {} }" });
  const env = { RUSTC_BOOTSTRAP: "1", CARGO_UNSTABLE_BUILD_DIR_NEW_LAYOUT: "true", CARGO_BUILD_BUILD_DIR: folder() };
  assert.equal(filesOf(apply(root, [], { env })), ["build.rs", "src/lib.rs"]);
});

test("further features are checked also where another package has the same name and version", () => {
  const published = folder({ "Cargo.toml": manifest(), "src/lib.rs": "" });
  commit(published);
  const root = crate({
    "Cargo.toml": manifest(
      `[features]\nmore = []\n[dev-dependencies]\nold = { package = "sample", git = "file://${published}" }\n`,
    ),
    "src/lib.rs": `#[cfg(feature = "more")]\n${LIB}`,
  });
  assert.equal(outcomes(report(root, ["--lib"], { env: { CARGO_HOME: folder() } })), ["2:fixable"]);
});

const ADDS_CFG = '#!/bin/sh\nexec "$@" --cfg wrapped\n';
const KEY = 'build.rustc-workspace-wrapper = "tools/wrap"\n';
const WAYS_TO_SET_A_WRAPPER = {
  "a variable with a relative path": { env: { RUSTC_WORKSPACE_WRAPPER: "tools/wrap" } },
  "a variable for the configuration key": { env: { CARGO_BUILD_RUSTC_WORKSPACE_WRAPPER: "./tools/wrap" } },
  "--config": { args: ["--config", KEY.trim()] },
  "--config with a file": { args: ["--config", "more/extra.toml"], files: { "more/extra.toml": KEY } },
  "an included file": { files: { ".cargo/config.toml": 'include = ["more.toml"]\n', ".cargo/more.toml": KEY } },
};
for (const [way, { env = {}, args = [], files = {} }] of Object.entries(WAYS_TO_SET_A_WRAPPER)) {
  test(`the user's workspace wrapper, from ${way}`, () => {
    const root = crate({ "src/lib.rs": `#[cfg(wrapped)]\n${LIB}`, "tools/wrap": ADDS_CFG, ...files });
    assert.equal(outcomes(report(root, ["--lib", ...args], { env })), ["2:fixable"]);
  });
}

const SCCACHE = process.env.SCCACHE;
testIf(
  SCCACHE ? "" : "set SCCACHE to the program",
  "sccache, also when a dependency comes from its cache",
  async () => {
    const probe = net.createServer().listen(0, "127.0.0.1");
    await once(probe, "listening");
    const { port } = probe.address();
    await new Promise((resolve) => probe.close(resolve));
    const own = { SCCACHE_DIR: folder(), SCCACHE_SERVER_PORT: String(port), SCCACHE_NO_DAEMON: "1" };
    const server = spawn(SCCACHE, [], {
      env: { ...process.env, ...own, SCCACHE_START_SERVER: "1" },
      stdio: ["ignore", "ignore", "ignore"],
    });
    const isListening = () =>
      once(net.connect(port, "127.0.0.1").end(), "connect").then(
        () => true,
        () => false,
      );
    try {
      while (!(await isListening())) await sleep(50);
      // It caches no incremental compile.
      const env = { ...own, RUSTC_WRAPPER: SCCACHE, CARGO_INCREMENTAL: "0", CARGO: undefined };
      const far = folder({ "Cargo.toml": manifest("", 2021, "far"), "src/lib.rs": "" });
      const root = crate({ "Cargo.toml": manifest(`[dependencies]\nfar = { path = "${far}" }\n`), "src/lib.rs": LIB });
      assert.equal(outcomes(report(root, [], { env })), FIXABLE);
      fs.rmSync(path.join(root, "target"), { recursive: true });
      assert.equal(outcomes(report(root, [], { env })), FIXABLE);
      assert.match(must(root, SCCACHE, ["--show-stats"], { env }), /^Cache hits +[1-9]/m);
    } finally {
      server.kill();
    }
  },
);

const lacksMake =
  process.platform === "linux" && exec(".", "make", ["--version"]).status === 0 ? "" : "needs make on Linux";
testIf(lacksMake, "cargo joins the jobserver of make, and a jobserver that make withholds does no harm", () => {
  const root = crate({
    "src/lib.rs": LIB,
    "build.rs": `fn main() {
      let flags = std::env::var("CARGO_MAKEFLAGS").unwrap();
      let address = flags.rsplit('=').next().unwrap().split(',').next().unwrap();
      let pipe = std::fs::read_link(format!("/proc/self/fd/{address}")).unwrap_or(address.into());
      std::fs::write(std::env::var("SEEN").unwrap(), pipe.to_str().unwrap()).unwrap();
    }`,
    Makefile:
      "shared:\n\t+@rm -rf target; cargo check -q; cp $$SEEN $$SEEN.plain; rm -rf target; $(TOOL); true\nwithheld:\n\t@$(TOOL); true\n",
  });
  const notes = folder();
  const make = (goal) =>
    must(root, "make", ["-sj2", goal, `TOOL=${process.execPath} ${CLI} --format=json`], {
      env: { SEEN: path.join(notes, "seen") },
    });
  assert.equal(outcomes(JSON.parse(make("shared"))), FIXABLE);
  assert.is(read(notes, "seen"), read(notes, "seen.plain"));
  write(root, { "src/lib.rs": `${LIB}\n` });
  assert.equal(outcomes(JSON.parse(make("withheld"))), FIXABLE);
});

test("a variable that cargo overrides has cargo's value while the edits are verified", () => {
  const root = crate({
    ".cargo/config.toml": '[env]\nPART = { value = "part.in", force = true }\n',
    "src/lib.rs": `${LIB}include!(env!("PART"));\n`,
    "src/part.in": "",
  });
  assert.equal(outcomes(report(root, [], { env: { PART: "nowhere" } })), FIXABLE);
});

test("a library under examples/ is no example, and an example that is a library is one", () => {
  const broken = 'pub const A: u8 = "";\n';
  const example = crate({
    "Cargo.toml": manifest('[[example]]\nname = "plug-in"\npath = "demo.rs"\ncrate-type = ["rlib"]\n'),
    "demo.rs": broken,
    "src/lib.rs": LIB,
  });
  for (const env of WRAPPERS)
    assert.match(report(example, [], { env }).configurations.skipped[0].label, 'example "plug-in"');
  const member = crate({
    "Cargo.toml": manifest('[dependencies]\ncommon = { path = "examples/common" }\n[workspace]\n'),
    "examples/common/Cargo.toml": manifest("", 2021, "common"),
    "examples/common/src/lib.rs": broken,
    "src/lib.rs": LIB,
  });
  refuses(cli(member), /mismatched types/);
});

test("a build script may write a module anew in each run", () => {
  const root = crate({
    "build.rs": 'fn main() { std::fs::write("src/stamp.rs", format!("// {}\\n", std::process::id())).unwrap(); }',
    "src/stamp.rs": "",
    "src/lib.rs": `${LIB}mod stamp;\n`,
  });
  assert.equal([outcomes(report(root)), outcomes(apply(root))], [FIXABLE, ["1:fixed"]]);
});

test("a module's folder may hold a Cargo.toml", () => {
  const root = crate({
    "src/lib.rs": "pub mod sub;\n",
    "src/sub/Cargo.toml": manifest("", 2021, "sub"),
    "src/sub/mod.rs": LIB,
  });
  assert.equal(filesOf(report(root)), ["src/sub/mod.rs"]);
});

test("a file that is not UTF-8 stops nothing, unless a compiler takes it for code", () => {
  const latin = Buffer.from("// caf\xe9\nfn f() { unsafe {} }\n", "latin1");
  const root = crate({
    "src/lib.rs": `${LIB}pub const B: &[u8] = include_bytes!("../data/bytes.rs");\nmod util;\n#[cfg(windows)]\nmod legacy;\n`,
    "src/util.rs": "",
    "src/legacy.rs": latin,
    "data/bytes.rs": latin,
    "data/util.rs": latin,
  });
  const result = report(root, ["--save-evidence", path.join(folder(), "evidence.json")]);
  assert.equal([outcomes(result), result.blocks.uncompiled], [FIXABLE, 1]);
});

test("input without a message gives no clean bill", () => {
  const root = crate({ "src/lib.rs": LIB });
  refuses(cli(root, ["--from-messages", "-"], { input: "" }), /is empty.*--message-format=json/);
  refuses(cli(root, ["--from-messages", "-"], { input: "warning: unnecessary `unsafe` block\n" }), /no JSON message/);
  assert.is(cli(root, ["--from-messages", "-"], { input: '{"reason":"build-finished","success":true}\n' }).status, 0);
});

test.run();
