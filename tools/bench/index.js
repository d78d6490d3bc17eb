// npm run bench [-- PART…]: whole-process runs, each paired with its peer. It prints the table in docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { checkout, commit, exec, must, rustFiles, tool } from "../corpus/crates.js";
import { copyOf, copyOfApplication, download } from "../corpus/sweep-crates.js";
import { compare, median, ROUNDS, row, sizeOf, timed, timedTool, timedWithFloor } from "./measure.js";
import { generateWorkspace } from "./workspace.js";

const ONE = ["--matrix=off", "--lib"];
const check = (folder, ...more) => timed(folder, "cargo", ["check", "--lib", ...more]);
const clean = (folder) => fs.rmSync(path.join(folder, "target"), { recursive: true, force: true });
const nodeStart = () => timed(".", process.execPath, ["-e", "0"]).seconds;
const plus = (run, seconds) => ({ ...run, seconds: run.seconds + seconds });
const published = (name, version) => copyOf({ name, source: download(name, version) }, "bench");
/** nix denies warnings, and tokio is next to empty without features. */
const FLAGS = { nix: ["--config", 'build.rustflags=["--cap-lints=warn"]'], tokio: ["--features=full"] };
const heavy = (head) => generateWorkspace("heavy", { files: 30, functions: 100, head });

/** What the matrix adds to a run, to a `cargo check` of each configuration that it adds. */
function compareFurther(noun, name, folder) {
  const { checked } = tool(folder, ["--lib"]).configurations;
  // The label of a configuration is the flags that ask for it.
  const further = checked.slice(1).map((label) => label.split(" "));
  if (further.length === 0) throw new Error(`no further ${noun} of ${name} was checked`);
  let base = 0;
  const prepare = () => {
    clean(folder);
    timedTool(folder, ONE);
    base = timedTool(folder, ONE).seconds;
  };
  compare(`${further.length} further ${noun}${further.length > 1 ? "s" : ""}: ${name}`, 1.1, {
    prepare,
    ours: () => plus(timedTool(folder, ["--lib"]), -base),
    peer: () => ({ seconds: further.reduce((total, flags) => total + check(folder, ...flags).seconds, 0) }),
  });
}

/** A line in a function, so that a body has to be compiled again and all the code after it moves. */
function editIn(folder, file) {
  const text = fs.readFileSync(path.join(folder, file), "utf8");
  const edited = text.replace(/^ *(?:pub )?fn .* \{\n/m, (head) => `${head}let _ = ${text.length};\n`);
  if (edited === text) throw new Error(`${file} has no function to edit`);
  fs.writeFileSync(path.join(folder, file), edited);
}

function compareAfterEdit(label, target, folder, file, flags, ownFlags = []) {
  const ours = () => plus(timedWithFloor(folder, [...ONE, ...flags, ...ownFlags]), -nodeStart());
  const [prepare, peer] = [() => editIn(folder, file), () => check(folder, ...flags)];
  // The second run fills the caches that only a crate under work gets.
  for (const step of [ours, peer, prepare, ours, peer]) step();
  compare(label, target, { prepare, ours, peer });
}

function compareCold(name, folder, flags) {
  must(folder, "cargo", ["fetch"]);
  compare(`Report, cold: ${name}`, 1.4, {
    prepare: () => clean(folder),
    ours: () => timedWithFloor(folder, [...ONE, ...flags]),
    peer: () => check(folder, ...flags),
  });
}

function compareUnchanged(name, folder, flags) {
  const [ours, peer] = [() => timedTool(folder, [...ONE, ...flags]), () => check(folder, ...flags)];
  for (const warm of [ours, peer, ours]) warm();
  compare(`Report, nothing changed: ${name}`, 1.4, { ours, peer: () => plus(peer(), nodeStart()), rounds: 3 * ROUNDS });
}

/** It gets a lower bound for libc under which its blocks can go. Its dev-dependencies would rule out an old libc. */
function nixWithOldLibc() {
  const folder = checkout("nix");
  const manifest = path.join(folder, "Cargo.toml");
  const text = fs.readFileSync(manifest, "utf8").replace(/^\[.*dev-dependencies.*\n.*\n/gm, "");
  fs.writeFileSync(manifest, text.replace('"0.2.73"', '"0.2.150"'));
  const { configurations, findings } = tool(folder, [...ONE, ...FLAGS.nix]);
  if (!configurations.checked.includes("with libc 0.2.150") || !findings.every(({ proved }) => proved))
    throw new Error("the findings in nix were not proved with an old libc");
  return folder;
}

/** CROSS_TOOLCHAIN names a rustup toolchain that has the Windows and Apple targets. */
function withFurtherTargets(label, work) {
  if (!process.env.CROSS_TOOLCHAIN) return console.log(`| ${label} | skipped: set CROSS_TOOLCHAIN | | | |`);
  const usual = process.env.RUSTUP_TOOLCHAIN;
  process.env.RUSTUP_TOOLCHAIN = process.env.CROSS_TOOLCHAIN;
  work();
  if (usual === undefined) delete process.env.RUSTUP_TOOLCHAIN;
  else process.env.RUSTUP_TOOLCHAIN = usual;
}

function restore(folder) {
  must(folder, "git", ["checkout", "-q", "."]);
  clean(folder);
}

const parts = {
  report() {
    const subjects = [
      ["hashbrown", () => checkout("hashbrown"), "src/map.rs"],
      ["parking_lot", () => published("parking_lot", "0.12.5"), "src/mutex.rs"],
      ["libc", () => published("libc", "0.2.191"), "src/unix/linux_like/mod.rs"],
      ["tokio", () => published("tokio", "1.54.2"), "src/sync/mutex.rs"],
    ];
    for (const [name, make, file] of subjects) {
      const [folder, flags] = [make(), FLAGS[name] ?? []];
      compareCold(name, folder, flags);
      compareUnchanged(name, folder, flags);
      compareAfterEdit(`Report, one edit: ${name}`, 1.6, folder, file, flags);
    }
  },

  findings() {
    compareCold("num-bigint, with findings", checkout("num-bigint"), []);
    const folder = nixWithOldLibc();
    compareUnchanged("nix, with findings", folder, FLAGS.nix);
    const [json, newest] = ["--format=json", "--ignore-dependency-versions"];
    const runs = [
      ["nix, with findings and its oldest libc", 5, []],
      ["the same without that libc", 3, [newest]],
      ["nix, proved in JSON, with its oldest libc", 8, [json]],
      ["the same without that libc", 5, [json, newest]],
    ];
    for (const [name, target, flags] of runs)
      compareAfterEdit(`Report, one edit: ${name}`, target, folder, "src/unistd.rs", FLAGS.nix, flags);
  },

  safe() {
    const folder = generateWorkspace("safe", { members: 20, files: 10, functions: 50 });
    const { seconds, megabytes } = timedTool(folder, []);
    const isCold = !fs.existsSync(path.join(folder, "target"));
    row(
      "No `unsafe`, cold: generated",
      `${isCold ? "nothing" : "something"} compiled (${seconds.toFixed(2)} s)`,
      "nothing",
      isCold,
      megabytes,
    );
  },

  wrap() {
    for (const name of ["memchr", "hashbrown", "bytes", "unsafe-libyaml"]) {
      const folder = checkout(name);
      const lib = path.join(folder, "src/lib.rs");
      fs.writeFileSync(
        lib,
        `#![warn(unsafe_op_in_unsafe_fn)]\n${fs.readFileSync(lib, "utf8").replace(", unsafe_op_in_unsafe_fn", "")}`,
      );
      must(folder, "git", ["init", "-q"]);
      commit(folder);
      compare(`Wrap, cold, to \`cargo fix\`: ${name}`, name === "unsafe-libyaml" ? 3.5 : 2.5, {
        prepare: () => restore(folder),
        ours: () => timedWithFloor(folder, [...ONE, "--apply", "--rule=unsafe_op_in_unsafe_fn"]),
        peer: () => timed(folder, "cargo", ["fix", "--lib"]),
      });
    }
  },

  edition() {
    const targets = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-msvc", "aarch64-apple-darwin"].map(
      (target) => `--target=${target}`,
    );
    const fixFor = (folder, target) => timed(folder, "cargo", ["fix", "--edition", "--lib", "--allow-dirty", target]);
    withFurtherTargets("Edition 2024", () => {
      for (const [name, version] of Object.entries({ memchr: "2.7.4", mio: "1.0.2", socket2: "0.5.7" })) {
        const folder = published(name, version);
        // As the help on a held finding says.
        const manifest = path.join(folder, "Cargo.toml");
        fs.writeFileSync(
          manifest,
          fs.readFileSync(manifest, "utf8").replace(/^rust-version = .*/m, 'rust-version = "1.85"'),
        );
        must(folder, "cargo", ["fetch"]);
        commit(folder);
        compare(`Edition 2024 on three platforms, cold, to \`cargo fix\` for each: ${name}`, 2.5, {
          prepare: () => restore(folder),
          ours: () => timedWithFloor(folder, [...ONE, ...targets, "--apply", "--rule=edition_2024"]),
          peer: () => ({ seconds: targets.reduce((total, target) => total + fixFor(folder, target).seconds, 0) }),
        });
      }
    });
  },

  matrix() {
    const hidden = '#[cfg(feature = "extra")]\npub fn hidden(p: *const u8) -> u8 {\n    unsafe { *p }\n}\n';
    for (const name of ["hashbrown", "zlib-rs", "generated"])
      compareFurther("configuration", name, name === "generated" ? heavy(hidden) : checkout(name));
  },

  targets() {
    const hidden = (cfg) => `#[cfg(${cfg})]\npub fn hidden(p: *const u8) -> u8 {\n    unsafe { *p }\n}\n`;
    withFurtherTargets("Further targets", () => {
      for (const [name, version] of Object.entries({ socket2: "0.6.7", parking_lot_core: "0.9.12" }))
        compareFurther("target", name, published(name, version));
      compareFurther("target", "generated", heavy(hidden("windows") + hidden('target_os = "macos"')));
    });
  },

  audit() {
    const hasGeiger = exec(".", "cargo", ["geiger", "--version"]).stdout.includes(" 0.13.");
    for (const name of ["ripgrep", "tokei"]) {
      const folder = copyOfApplication(name, "bench");
      must(folder, "cargo", ["fetch", "--locked"]);
      const ours = () => timedTool(folder, ["audit", "--dependencies", "--format=json"]);
      const [prepare, peer] = [() => clean(folder), () => timed(folder, "cargo", ["check"])];
      compare(`Audit of dependencies, cold: ${name}`, 2, { prepare, ours, peer });
      ours();
      const again = Array.from({ length: ROUNDS }, ours);
      const seconds = median(again.map((run) => run.seconds));
      row(`The same, repeated: ${name}`, `${seconds.toFixed(2)} s`, "3 s", seconds <= 3, again[0].megabytes);
      const label = `cargo-geiger 0.13, cold, for comparison: ${name}`;
      // It exits with 1 if it has a warning.
      const geiger = () => timed(folder, "cargo", ["geiger", "--output-format=Json"], [0, 1]);
      if (hasGeiger) compare(label, undefined, { prepare, ours: geiger, peer });
      else console.log(`| ${label} | skipped: it is not installed | | | |`);
    }
  },

  scratch() {
    const folder = nixWithOldLibc();
    const megabytes = () => sizeOf(path.join(folder, "target")) / 1e6;
    clean(folder);
    for (let round = 0; round < 2; round++) {
      editIn(folder, "src/unistd.rs");
      check(folder, ...FLAGS.nix);
    }
    const ofCargo = megabytes();
    const runs = Array.from({ length: 20 }, () => {
      editIn(folder, "src/unistd.rs");
      return { ...timedTool(folder, [...ONE, ...FLAGS.nix, "--diff"]), size: megabytes() };
    });
    const [early, late] = [runs[9].size, runs[19].size];
    const sizes = `${late.toFixed(0)} MB to ${early.toFixed(0)} MB, of which \`cargo check\` ${ofCargo.toFixed(0)} MB`;
    const label = "Target folder after 20 edits and proofs, to 10: nix, with its oldest libc";
    row(label, `${(late / early).toFixed(2)} × (${sizes})`, "1 ×", late / early < 1.01, runs[19].megabytes);
  },

  syntax() {
    const published = ["memchr", "hashbrown", "bytes", "nix", "zlib-rs", "unsafe-libyaml"].flatMap((name) => {
      const folder = checkout(name);
      return rustFiles(folder)
        .map((file) => path.join(folder, file))
        .filter((file) => fs.readFileSync(file, "utf8").includes("unsafe"));
    });
    const megabytes = published.reduce((total, file) => total + fs.statSync(file).size, 0) / 1e6;
    // One workspace of them all, so that start-up is paid once.
    const root = path.dirname(checkout("semver"));
    const manifest = path.join(root, "Cargo.toml");
    fs.writeFileSync(
      manifest,
      '[workspace]\nmembers = ["memchr", "hashbrown", "bytes", "nix", "zlib-rs", "unsafe-libyaml"]\n',
    );
    try {
      const runs = Array.from({ length: ROUNDS }, () => timedTool(root, ["--engine=syntax"]));
      const speed = megabytes / median(runs.map(({ seconds }) => seconds));
      row(
        `Syntax engine: six crates, ${megabytes.toFixed(1)} MB`,
        `${speed.toFixed(2)} MB/s`,
        "2 MB/s",
        speed >= 2,
        runs[0].megabytes,
      );
    } finally {
      fs.rmSync(manifest);
    }
  },

  baseline() {
    const flags = [...ONE, "--rule=unused_unsafe,unsafe_code", "--baseline=known", "--format=short"];
    // Each function has a block, and every other block is a finding of both rules.
    const [small, large] = [67, 667].map((functions) => {
      const folder = generateWorkspace("blocks", { files: 10, functions });
      timedTool(folder, [...flags, "--update-baseline"]);
      const entries = fs.readFileSync(path.join(folder, "known"), "utf8").trimEnd().split("\n").length - 1;
      return { entries: entries.toLocaleString("en"), ...timedTool(folder, flags) };
    });
    const ratio = large.cpu / small.cpu;
    const figure = `${ratio.toFixed(1)} × (${large.cpu.toFixed(1)} s to ${small.cpu.toFixed(1)} s)`;
    const label = `Own CPU time for a report: a baseline of ${small.entries} to ${large.entries} entries`;
    row(label, figure, "10 ×", ratio <= 10, large.megabytes);
  },

  scale() {
    const steps = [
      ["5,000 to 50,000 blocks in 10 files", { files: 10, functions: 500 }, { files: 10, functions: 5000 }],
      ["100 to 1,000 files of 50 blocks", { files: 100, functions: 50 }, { files: 1000, functions: 50 }],
      [
        "20 to 200 members of 250 blocks",
        { members: 20, files: 5, functions: 50 },
        { members: 200, files: 5, functions: 50 },
      ],
      [
        "1,000 to 10,000 methods of one name",
        ...[100, 1000].map((functions) => ({ kind: "methods", files: 10, functions })),
      ],
      [
        "5,000 to 50,000 oversized blocks",
        ...[500, 5000].map((functions) => ({ kind: "oversized", files: 10, functions })),
      ],
      [
        "5,000 to 50,000 operations to wrap",
        ...[500, 5000].map((functions) => ({ kind: "bare", files: 10, functions })),
      ],
    ];
    for (const [label, ...sizes] of steps) {
      const [small, large] = sizes.map(({ kind = "blocks", ...size }) => {
        const rule = { bare: "unsafe_op_in_unsafe_fn", oversized: "oversized_unsafe" }[kind] ?? "unused_unsafe";
        const flags = [...ONE, "--apply", "--allow-no-vcs", "--format=short", `--rule=${rule}`];
        return timedTool(generateWorkspace(kind, size), flags);
      });
      const ratio = large.cpu / small.cpu;
      const figure = `${ratio.toFixed(1)} × (${large.cpu.toFixed(1)} s to ${small.cpu.toFixed(1)} s)`;
      row(
        `Own CPU time for \`--apply\`: ${label}`,
        figure,
        "12 ×, 500 MB",
        ratio <= 12 && large.megabytes < 500,
        large.megabytes,
      );
    }
  },
};

console.log(
  `${os.cpus()[0].model}, ${os.availableParallelism()} cores, Node ${process.version}, ${exec(".", "rustc", ["-V"]).stdout}`,
);
console.log("| Work | Median | Target | Floor | Own peak memory |\n| --- | --- | --- | --- | --- |");
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
  if (!parts[name]) throw new Error(`no part "${name}"; the parts are ${Object.keys(parts).join(", ")}`);
  parts[name]();
}
