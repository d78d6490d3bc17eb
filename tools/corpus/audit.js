// The audit of two applications with their dependencies, against what rustc itself lists. And one real update.
import fs from "node:fs";
import path from "node:path";
import { commit, home, must, tool } from "./crates.js";
import { copyOfApplication } from "./sweep-crates.js";

export function audit(expect) {
  for (const name of ["ripgrep", "tokei"]) {
    const folder = copyOfApplication(name, "audit");
    const { files, packages, totals } = tool(folder, ["audit", "--dependencies"]);
    const ours = new Set(
      files.flatMap(({ file, blocks }) =>
        blocks
          .filter(({ status }) => status !== "uncompiled")
          .map(({ line, column }) => keyOf(folder, file, line, column)),
      ),
    );
    const theirs = blocksOfRustc(folder);
    const [missed, extra] = [[...theirs].filter((key) => !ours.has(key)), [...ours].filter((key) => !theirs.has(key))];
    expect(theirs.size > 0, `${name}: rustc listed no block`);
    for (const key of missed) expect(false, `${name}: rustc lists ${key}, and the audit does not`);
    for (const key of extra) expect(false, `${name}: the audit has ${key} as compiled, and rustc does not`);
    const figures = `${totals.blocks} blocks in all, ${totals.expanded} places added by macros`;
    console.log(
      `${name}: ${packages.length} packages; rustc lists ${theirs.size} blocks, ${missed.length} missed, ${extra.length} extra; ${figures}`,
    );
  }
  update(expect);
}

function blocksOfRustc(folder) {
  const env = {
    ...process.env,
    RUSTFLAGS: "--force-warn=unsafe_code",
    CARGO_TARGET_DIR: path.join(folder, "target/rustc"),
  };
  const lines = must(folder, "cargo", ["check", "-vv", "--locked", "--message-format=json"], { env }).split("\n");
  const messages = lines
    .filter((line) => line.startsWith('{"reason":"compiler-message"'))
    .map((line) => JSON.parse(line).message);
  const spans = messages
    .filter(({ message }) => message === "usage of an `unsafe` block")
    .map(({ spans: [span] }) => span);
  return new Set(spans.map((span) => keyOf(folder, span.file_name, span.line_start, span.column_start)));
}

/** The two builds have other folders for what a build script writes. */
function keyOf(folder, file, line, column) {
  return `${fs.realpathSync(path.resolve(folder, file)).replace(/.*\/build\/([\w-]+)-[0-9a-f]{16}\/out\//, "$1/out/")}:${line}:${column}`;
}

/** smallvec 1.6.1 mends a buffer overflow in `insert_many`. */
function update(expect) {
  const folder = path.join(home, "audit/update");
  fs.rmSync(folder, { recursive: true, force: true });
  must(home, "cargo", ["new", "--vcs=git", folder]);
  fs.appendFileSync(path.join(folder, "Cargo.toml"), 'smallvec = "1"\n');
  must(folder, "cargo", ["generate-lockfile"]);
  must(folder, "cargo", ["update", "smallvec", "--precise=1.6.0"]);
  commit(folder);
  must(folder, "cargo", ["update", "smallvec", "--precise=1.6.1"]);
  const { changes } = tool(folder, ["audit", "--dependencies", "--since=HEAD"]);
  expect(changes[0]?.owner === "smallvec::SmallVec::insert_many", "smallvec: insert_many is not the first change");
  console.log(`smallvec 1.6.0 to 1.6.1: ${changes.map(({ owner, change }) => `${owner} ${change}`).join(", ")}`);
}
