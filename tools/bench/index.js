// npm run bench [-- PART…]: whole-process runs, each paired with its peer. It prints the table in docs/performance.md.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { checkout, commit, exec, must, rustFiles, tool } from "../corpus/crates.js";
import { copyOf, download } from "../corpus/sweep-crates.js";
import { compare, median, ROUNDS, row, sizeOf, timed, timedTool } from "./measure.js";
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

const parts = {
  report() {
    const subjects = [
      ["hashbrown, no finding", () => checkout("hashbrown"), "src/map.rs"],
      ["parking_lot", () => published("parking_lot", "0.12.5"), "src/mutex.rs"],
      ["libc", () => published("libc", "0.2.191"), "src/unix/mod.rs"],
      ["tokio", () => published("tokio", "1.54.2"), "src/sync/mutex.rs"],
      ["nix, fixable findings", () => checkout("nix"), "src/unistd.rs"],
    ];
    for (const [name, make, file] of subjects) {
      const folder = make();
      const flags = FLAGS[name.split(",")[0]] ?? [];
      const [ours, peer] = [() => timedTool(folder, [...ONE, ...flags]), () => check(folder, ...flags)];
      must(folder, "cargo", ["fetch"]);
      compare(`Report, cold: ${name}`, 1.2, { prepare: () => clean(folder), ours, peer });
      for (const warm of [ours, peer]) warm();
      compare(`Report, nothing changed: ${name}`, 1.6, {
        ours,
        peer: () => plus(peer(), nodeStart()),
        rounds: 3 * ROUNDS,
      });
      const edit = () => fs.appendFileSync(path.join(folder, file), "// An edit.\n");
      compare(`Report, one file edited: ${name}`, 1.5, { prepare: edit, ours: () => plus(ours(), -nodeStart()), peer });
    }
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
      const prepare = () => {
        must(folder, "git", ["checkout", "-q", "."]);
        clean(folder);
      };
      const ours = () => timedTool(folder, [...ONE, "--apply", "--rule=unsafe_op_in_unsafe_fn"]);
      compare(`Wrap, cold, to \`cargo fix\`: ${name}`, 1.75, {
        prepare,
        ours,
        peer: () => timed(folder, "cargo", ["fix", "--lib"]),
      });
    }
  },

  matrix() {
    const hidden = '#[cfg(feature = "extra")]\npub fn hidden(p: *const u8) -> u8 {\n    unsafe { *p }\n}\n';
    for (const name of ["hashbrown", "zlib-rs", "generated"])
      compareFurther("configuration", name, name === "generated" ? heavy(hidden) : checkout(name));
  },

  // CROSS_TOOLCHAIN names a rustup toolchain that has the Windows and Apple targets.
  targets() {
    if (!process.env.CROSS_TOOLCHAIN) return console.log("| Further targets | skipped: set CROSS_TOOLCHAIN | | |");
    const usual = process.env.RUSTUP_TOOLCHAIN;
    process.env.RUSTUP_TOOLCHAIN = process.env.CROSS_TOOLCHAIN;
    const hidden = (cfg) => `#[cfg(${cfg})]\npub fn hidden(p: *const u8) -> u8 {\n    unsafe { *p }\n}\n`;
    for (const [name, version] of Object.entries({ socket2: "0.6.7", parking_lot_core: "0.9.12" }))
      compareFurther("target", name, published(name, version));
    compareFurther("target", "generated", heavy(hidden("windows") + hidden('target_os = "macos"')));
    if (usual === undefined) delete process.env.RUSTUP_TOOLCHAIN;
    else process.env.RUSTUP_TOOLCHAIN = usual;
  },

  scratch() {
    const folder = generateWorkspace("blocks", { files: 5, functions: 100 });
    const runs = Array.from({ length: 20 }, (_, round) => {
      fs.appendFileSync(path.join(folder, "m0/src/f0.rs"), `// Edit ${round}.\n`);
      return { ...timedTool(folder, ["--diff"]), bytes: sizeOf(path.join(folder, "target")) };
    });
    const [early, late] = [runs[9].bytes, runs[19].bytes];
    const figure = `${(late / early).toFixed(2)} × (${(late / 1e6).toFixed(1)} MB to ${(early / 1e6).toFixed(1)} MB)`;
    row("Target folder after 20 edits and runs, to 10", figure, "1 ×", late / early < 1.005, runs[19].megabytes);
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
console.log("| Work | Median | Target | Own peak memory |\n| --- | --- | --- | --- |");
for (const name of process.argv.length > 2 ? process.argv.slice(2) : Object.keys(parts)) {
  if (!parts[name]) throw new Error(`no part "${name}"; the parts are ${Object.keys(parts).join(", ")}`);
  parts[name]();
}
