// Whatever happened between two runs, the second must say what a run with an empty target folder says.
// STEPS=200 SEED=2 runs a longer one.
// Slow: each step is compared with a cold run.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { cli, commit, crate, folder, manifest, must, read, refuses, report, spyOnRustc, write } from "../harness.ts";

const SAFE = "pub fn g() {}\n";
const UNSAFE = "pub unsafe fn g() {}\n";
/** Each decides whether one block is needed, and reaches the compiler in another way. */
const SWITCHES = [
  "src/module.rs",
  "src/included.in",
  "member/src/lib.rs",
  "outsider/src/lib.rs",
  "deep/src/included.in",
  "template.txt",
  "generated/template.txt",
];
const CALLS = [
  "module",
  "included",
  "member",
  "outsider",
  "deep",
  "from_template",
  "generated",
  "from_variable",
  "from_feature",
];
const COPY_TEMPLATE = `fn main() {
  println!("cargo:rerun-if-changed=template.txt\\ncargo:rerun-if-env-changed=QUALIFIER");
  let out = std::env::var("OUT_DIR").unwrap();
  std::fs::write(format!("{out}/template.rs"), std::fs::read("template.txt").unwrap()).unwrap();
  std::fs::write(format!("{out}/variable.rs"), format!("pub {} fn g() {{}}", std::env::var("QUALIFIER").unwrap())).unwrap();
}`;
const built = (name) => `include!(concat!(env!("OUT_DIR"), "/${name}.rs"));`;

function checkout() {
  const dependencies = ["member", "outsider", "deep", "generated"];
  const root = crate({
    ...Object.fromEntries(SWITCHES.map((file) => [file, SAFE])),
    ...Object.fromEntries(dependencies.map((name) => [`${name}/Cargo.toml`, manifest("", 2021, name)])),
    "Cargo.toml": manifest(
      `[features]\nrisky = []\n[dependencies]\n${dependencies.map((name) => `${name} = { path = "${name}" }\n`).join("")}[workspace]\nexclude = ["outsider", "deep", "generated"]\n`,
    ),
    "build.rs": COPY_TEMPLATE,
    "generated/build.rs": COPY_TEMPLATE,
    "generated/src/lib.rs": built("template"),
    "deep/src/lib.rs": 'include!("included.in");',
    "src/lib.rs": [
      ...CALLS.map((name) => `pub fn call_${name}() { unsafe { ${name}::g() } }`),
      'mod module;\nmod included { include!("included.in"); }',
      `mod from_template { ${built("template")} }\nmod from_variable { ${built("variable")} }`,
      `mod from_feature { #[cfg(feature = "risky")] ${UNSAFE} #[cfg(not(feature = "risky"))] ${SAFE} }`,
    ].join("\n"),
    ".gitignore": "Cargo.lock\n",
  });
  commit(root);
  return root;
}

/** As an archive or a backup would: with a time stamp from before the build. */
function moveOlderFileIn(root, file, text) {
  const spare = folder({ older: text });
  fs.utimesSync(path.join(spare, "older"), 1e9, 1e9);
  fs.renameSync(path.join(spare, "older"), path.join(root, file));
}

const flipped = (root, file) => (read(root, file) === SAFE ? UNSAFE : SAFE);

function createState() {
  const state = { roots: [checkout(), checkout()], target: folder(), qualifier: "", features: [] };
  const env = (target) => ({ CARGO_TARGET_DIR: target, QUALIFIER: state.qualifier });
  const reportIn = (target) => report(state.roots[0], ["--lib", ...state.features], { env: env(target) });
  return Object.assign(state, {
    reportIn,
    plainCheck: () => must(state.roots[0], "cargo", ["check", "--lib"], { env: env(state.target) }),
  });
}

const CHANGES = {
  edit: ({ roots: [root] }, file) => write(root, { [file]: flipped(root, file) }),
  "move an older file in": ({ roots: [root] }, file) => moveOlderFileIn(root, file, flipped(root, file)),
  "move an older file in after a plain check": (state, file) => {
    state.plainCheck();
    CHANGES["move an older file in"](state, file);
  },
  "switch branch": ({ roots: [root] }) => {
    const git = (...args) => must(root, "git", ["-c", "user.name=test", "-c", "user.email=", ...args]);
    git("commit", "-qam", "state", "--allow-empty");
    git("checkout", "-q", "--detach", "HEAD~1");
  },
  "change a feature": (state) => (state.features = state.features.length > 0 ? [] : ["-F", "risky"]),
  "change a variable": (state) => (state.qualifier = state.qualifier ? "" : "unsafe"),
  "go to the other checkout": (state) => state.roots.reverse(),
  "go to the other checkout, after a plain check of this one": (state, file) => {
    CHANGES.edit(state, file);
    state.plainCheck();
    state.roots.reverse();
  },
};

test("each kind of input, replaced by an older file, is noticed", () => {
  const state = createState();
  const fixable = () =>
    state
      .reportIn(state.target)
      .findings.filter(({ status }) => status === "fixable")
      .map(({ line }) => CALLS[line - 1]);
  assert.equal(fixable(), CALLS.slice(0, -1));
  for (const [index, file] of SWITCHES.entries()) {
    moveOlderFileIn(state.roots[0], file, UNSAFE);
    assert.equal(fixable(), CALLS.slice(index + 1, -1), file);
  }
});

test("after random changes, a warm report is the cold one", () => {
  let seed = Number(process.env.SEED ?? 1);
  const pick = (list) => list[(seed = (seed * 48271) % 2147483647) % list.length];
  const state = createState();
  const history = [];
  state.reportIn(state.target);
  for (let step = 0; step < Number(process.env.STEPS ?? 8); step++) {
    for (const [change, file] of [1, 2].map(() => [pick(Object.keys(CHANGES)), pick(SWITCHES)])) {
      history.push(`${change} (${file})`);
      CHANGES[change](state, file);
    }
    assert.equal(state.reportIn(state.target), state.reportIn(folder()), history.join("; "));
  }
});

test("a file that is not edited, and changes while the edits are verified, stops the run", () => {
  const lib = "mod other;\npub fn f() { unsafe { other::g() } }\n";
  const root = crate({ "src/lib.rs": lib, "src/other.rs": SAFE });
  // Only once the last compile has read it.
  const { env } = spyOnRustc(
    `grep -qs -- -edited/ "\${1#@}" && { rustc "$@"; echo '${UNSAFE}' >"${root}/src/other.rs"; exit; }`,
  );
  refuses(cli(root, ["--lib", "-j1", "--apply", "--allow-no-vcs"], { env }), /src\/other.rs changed/);
  assert.is(read(root, "src/lib.rs"), lib);
});

test.run();
