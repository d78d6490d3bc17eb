// `--rule edition_2024` against `cargo fix --edition`, on crates from before that edition. Then the edition is changed.
// CROSS_TOOLCHAIN names a rustup toolchain that has rustdoc, and the Windows and Apple targets. EDITION=a,b takes some.
import fs from "node:fs";
import path from "node:path";
import { CLI, commit, exec, home, must, saveDiff } from "./crates.js";
import { copyOf, download } from "./sweep-crates.js";

const CRATES = {
  // Bindings.
  "core-foundation-sys": "0.8.7",
  "fsevent-sys": "4.1.0",
  "inotify-sys": "0.1.5",
  "jni-sys": "0.3.0",
  "libz-sys": "1.1.20",
  "security-framework-sys": "2.12.1",
  mach2: "0.4.2",
  // Embedded.
  "cortex-m": "0.7.7",
  "cortex-m-semihosting": "0.5.0",
  "critical-section": "1.2.0",
  heapless: "0.8.0",
  linked_list_allocator: "0.10.5",
  "rtt-target": "0.5.0",
  // Platforms.
  errno: "0.3.9",
  filetime: "0.2.25",
  getrandom: "0.2.15",
  libloading: "0.8.5",
  memchr: "2.7.4",
  memmap2: "0.9.5",
  mio: "1.0.2",
  num_cpus: "1.16.0",
  parking_lot_core: "0.9.10",
  region: "3.0.2",
  socket2: "0.5.7",
  // The environment.
  "temp-env": "0.3.6",
};

/** This one refuses to compile for Linux. */
const FLAGS = { mach2: ["--target=aarch64-apple-darwin"] };

/** A block of its own ends a temporary too early on edition 2024. Neither tool mends that. */
const BY_HAND = {
  "cortex-m": ["src/interrupt.rs", "unsafe { &CriticalSection::new() }", "&unsafe { CriticalSection::new() }"],
};

const TARGETS = ["x86_64-unknown-linux-gnu", "x86_64-pc-windows-msvc", "aarch64-apple-darwin"];
/** No `allow` helps against the first three on edition 2024. */
const LEVELS = {
  missing_unsafe_on_extern: "--force-warn",
  unsafe_attr_outside_unsafe: "--force-warn",
  deprecated_safe_2024: "--force-warn",
  unsafe_op_in_unsafe_fn: "--warn",
  static_mut_refs: "--warn",
};

export function edition(expect) {
  if (!process.env.CROSS_TOOLCHAIN)
    return void expect(false, "set CROSS_TOOLCHAIN to a toolchain with further targets");
  const chosen = process.env.EDITION?.split(",") ?? Object.keys(CRATES);
  const totals = { before: 0, ours: 0, byCargo: 0, tests: 0, lost: 0 };
  for (const name of chosen) {
    const row = migrate(name, (condition, complaint) => expect(condition, `${name}: ${complaint}`));
    for (const key of Object.keys(totals)) totals[key] += row[key];
    console.log(`${name} ${CRATES[name]}: ${describe(row)}\n  ${row.verdict}${countsOf(row.held)}`);
  }
  console.log(`in all, of ${chosen.length} crates: ${describe(totals)}`);
  expect(totals.ours <= totals.before / 100, "more than 1% of the places are left");
}

function describe({ before, ours, byCargo, tests, lost }) {
  return `${before} places, ${ours} left, ${byCargo} left by cargo fix; ${tests - lost} of ${tests} tests pass on 2024`;
}

function countsOf(reasons) {
  const counts = [...new Set(reasons)].map((reason) => `${reasons.filter((each) => each === reason).length} ${reason}`);
  return counts.length > 0 ? ` (${counts.join(", ")})` : "";
}

function migrate(name, expect) {
  const folder = copyOf({ name, source: download(name, CRATES[name]) }, "edition");
  // As the help on a held finding says.
  edit(folder, "Cargo.toml", (text) => text.replace(/^rust-version = .*/m, 'rust-version = "1.85"'));
  commit(folder);
  const [before, passed] = [placesNamed(folder), passingTests(folder)];

  takeCargosSteps(folder, { staysOn2021: true });
  const byCargo = placesNamed(folder);
  must(folder, "git", ["checkout", "-q", "."]);

  const { verdict } = runTool(folder, ["--apply"]);
  saveDiff(folder, "edition");
  const left = placesNamed(folder);
  const { findings } = runTool(folder, []);
  expect(!findings.some(({ status }) => status === "fixable"), "a second run finds more to fix");
  for (const place of left) expect(isHeld(place, findings), `${place.key} is left, and is no held finding`);

  const held = findings.map(({ reason }) => reason).sort();

  takeCargosSteps(folder, { staysOn2021: false });
  if (BY_HAND[name]) edit(folder, BY_HAND[name][0], (text) => text.replace(...BY_HAND[name].slice(1)));
  const still = passingTests(folder);
  const lost = passed.filter((test) => !still.some(({ name: other }) => other === test.name));
  // A doc test with a held finding waits for a person.
  const waiting = new Set(
    findings.filter(({ message }) => message.startsWith("in this example")).map(({ file }) => file),
  );
  for (const test of lost) expect(waiting.has(test.file), `${test.name} no longer passes on edition 2024`);
  const counts = { before: before.length, ours: left.length, byCargo: byCargo.length };
  return { ...counts, tests: passed.length, lost: lost.length, verdict, held };
}

/**
 * The crates share their target folders. Lints are capped, since some deny warnings that a new compiler has. Tests take
 * turns, since those of region look at the address space that they share.
 */
function cargo(folder, args) {
  const flags = "--cap-lints=warn";
  const env = { ...environment("edition-target"), RUSTFLAGS: flags, RUSTDOCFLAGS: flags, RUST_TEST_THREADS: "1" };
  return exec(folder, "cargo", args, { env });
}

function environment(targetFolder) {
  return {
    ...process.env,
    RUSTUP_TOOLCHAIN: process.env.CROSS_TOOLCHAIN,
    CARGO_TARGET_DIR: path.join(home, targetFolder),
  };
}

function runTool(folder, args) {
  const all = [CLI, "--rule=edition_2024", "--format=json", "-q", ...(FLAGS[path.basename(folder)] ?? []), ...args];
  const { status, stdout, stderr } = exec(folder, process.execPath, all, { env: environment("edition-tool-target") });
  if (status !== 0 && status !== 1) throw new Error(`rust-unsafe-fix ${args.join(" ")} failed in ${folder}\n${stderr}`);
  return JSON.parse(stdout);
}

/** In the library, on each target, with the default features and with all, wherever it compiles. A place in a macro counts once. */
function placesNamed(folder) {
  const lints = Object.entries(LEVELS).map(([lint, flag]) => `${flag}=${lint}`);
  const places = new Map();
  for (const target of TARGETS) {
    for (const features of [[], ["--all-features"]]) {
      const args = ["rustc", "--lib", "--profile=check", "--message-format=json", `--target=${target}`, ...features];
      const { status, stdout } = cargo(folder, [...args, "--", ...lints]);
      const lines = status === 0 ? stdout.split("\n") : [];
      for (const line of lines.filter((each) => each.includes('"compiler-message"'))) {
        const place = placeOf(JSON.parse(line).message);
        if (place) places.set(place.key, place);
      }
    }
  }
  return [...places.values()];
}

function placeOf({ code, level, spans }) {
  const lint = code?.code === "E0133" && level === "warning" ? "unsafe_op_in_unsafe_fn" : code?.code;
  const span = spans.find((each) => each.is_primary);
  if (!span || !(lint in LEVELS)) return undefined;
  const lines = [];
  for (let each = span; each; each = each.expansion?.span) lines.push(`${each.file_name}:${each.line_start}`);
  return { lint, lines, key: `${lint} at ${lines[0]}:${span.column_start}` };
}

/** The finding may stand at a call of the macro that the place is in. */
function isHeld({ lint, lines }, findings) {
  return findings.some(
    ({ rule, status, file, line }) => rule === lint && status === "held" && lines.includes(`${file}:${line}`),
  );
}

/** `cargo fix --edition` and the next edition in the manifest, for each edition on the way. */
function takeCargosSteps(folder, { staysOn2021 }) {
  const manifest = fs.readFileSync(path.join(folder, "Cargo.toml"), "utf8");
  const own = Number(/^edition = "(\d+)"/m.exec(manifest)?.[1] ?? 2015);
  for (const next of [2018, 2021, 2024].filter((each) => each > own)) {
    for (const features of [[], ["--all-features"]]) cargo(folder, ["fix", "--edition", "--allow-dirty", ...features]);
    if (next === 2024 && staysOn2021) return;
    edit(folder, "Cargo.toml", (text) =>
      text.replace(/^edition = .*\n/gm, "").replace("[package]\n", `$&edition = "${next}"\n`),
    );
  }
}

function edit(folder, name, change) {
  const file = path.join(folder, name);
  fs.writeFileSync(file, change(fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n")));
}

/** A doc test is named by its file and line, which both may change. So those of one item are numbered instead. */
function passingTests(folder) {
  // One test target that does not build would stop `cargo test` as a whole.
  const builds = cargo(folder, ["test", "--tests", "--no-run"]).status === 0;
  const runs = [builds ? "--tests" : "--lib", "--doc"].map((kind) => cargo(folder, ["test", kind, "--no-fail-fast"]));
  const counts = new Map();
  return runs
    .flatMap(({ stdout }) => [...stdout.matchAll(/^test (?:(\S+) - )?(.*?)(?: ?\(line \d+\).*)? \.\.\. ok$/gm)])
    .map(([, file, item]) => ({ file, name: `${item} #${counts.set(item, (counts.get(item) ?? 0) + 1).get(item)}` }));
}
