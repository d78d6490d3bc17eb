import fs from "node:fs";
import path from "node:path";
import { createParser } from "../../packages/parser/dist/index.js";
import { checkout, commit, must, rustFiles, saveDiff, tool } from "./crates.js";
import { countOf, diagnostics, observe, regressions } from "./observe.js";

const LINT = "--force-warn=unsafe_op_in_unsafe_fn";
const bare = (folder) =>
  countOf(diagnostics(folder, ["rustc", "--lib", "--profile=check", "--", LINT, "--cap-lints=warn"]), "E0133");

/** Wrapping against `cargo fix`, and narrowing what that leaves. Sizes are for the default configuration on both sides. */
export async function wrapping(expect) {
  const parser = await createParser();
  const rows = [];
  for (const name of ["memchr", "hashbrown", "bytes", "unsafe-libyaml"]) {
    const folder = checkout(name);
    // This one has turned the lint off, which the tool would honour.
    if (name === "unsafe-libyaml") {
      const lib = path.join(folder, "src/lib.rs");
      fs.writeFileSync(lib, fs.readFileSync(lib, "utf8").replace(", unsafe_op_in_unsafe_fn", ""));
      commit(folder);
    }
    const size = () => bytesInsideUnsafe(parser, folder);
    const reset = () => must(folder, "git", ["checkout", "-q", "."]);
    const [published, before, wasBare] = [size(), observe(folder), bare(folder)];
    const oldBlocks = countBlocks(parser, folder);
    const rule = "--rule=unsafe_op_in_unsafe_fn";

    const { findings } = tool(folder, [rule, "--apply"]);
    const after = observe(folder);
    saveDiff(folder, "wrap");
    const newBlocks = countBlocks(parser, folder) - oldBlocks;
    if (name === "unsafe-libyaml") expect(newBlocks <= 500, `${name}: more than 500 new blocks`);
    const left = tool(folder, [rule]).findings.filter(({ reason }) => reason !== "unchecked");
    expect(wasBare > 0 && bare(folder) === 0 && left.length === 0, `${name}: operations are left bare`);
    for (const regression of regressions(before, after)) expect(false, `${name}: ${regression}`);
    console.log(
      `${name}: ${wasBare} bare in the library, ${findings.filter(({ status }) => status === "fixed").length} places wrapped in all configurations, in ${newBlocks} blocks, ${after.passed.length} tests pass`,
    );

    reset();
    tool(folder, [rule, "--apply", "--matrix=off", "--lib"]);
    const direct = size() - published;
    reset();
    tool(folder, [rule, "--apply", "--matrix=off", "--lib", "--block-style=tight"]);
    const tight = size() - published;
    reset();
    must(folder, "cargo", ["fix", "--lib", "--target-dir=target/fix"], {
      env: { ...process.env, RUSTFLAGS: `${LINT} --cap-lints=allow` },
    });
    const byCargo = size() - published;
    commit(folder);
    tool(folder, ["--rule=oversized_unsafe", "--apply", "--lib"]);
    saveDiff(folder, "narrow");
    const narrowed = size() - published;
    for (const regression of regressions({ ...before, formatted: [] }, observe(folder)))
      expect(false, `${name}, narrowed: ${regression}`);
    rows.push({ name, direct, tight, byCargo, narrowed });
  }
  const sum = (key) => rows.slice(0, 3).reduce((total, row) => total + row[key], 0);
  const three = {
    name: "the first three",
    direct: sum("direct"),
    tight: sum("tight"),
    byCargo: sum("byCargo"),
    narrowed: sum("narrowed"),
  };
  for (const { name, direct, tight, byCargo, narrowed } of [...rows, three]) {
    const ratios = `${(direct / byCargo).toFixed(2)} of cargo fix's ${byCargo}; narrowing that gives ${narrowed}, ${(narrowed / direct).toFixed(2)} of wrapping`;
    console.log(`${name}: ${direct} bytes newly inside unsafe, ${tight} in the style tight, ${ratios}`);
  }
  expect(three.direct <= three.byCargo * 0.4, "wrapping adds more than 40% of what cargo fix does");
  // It leaves more than wrapping does: a dense body stays in its block, as does one that an unchecked `cfg` may need.
  expect(three.narrowed <= three.byCargo * 0.55, "narrowing leaves more than 55% of what cargo fix adds");
}

function countBlocks(parser, folder) {
  const textOf = (file) => fs.readFileSync(path.join(folder, file), "utf8");
  return rustFiles(folder).reduce((count, file) => count + parser.parse(textOf(file)).unsafeRanges.length, 0);
}

/** Non-blank bytes between the braces of the outermost blocks. */
function bytesInsideUnsafe(parser, folder) {
  let bytes = 0;
  for (const file of rustFiles(folder)) {
    const { text, unsafeBlocks } = parser.parse(fs.readFileSync(path.join(folder, file), "utf8"));
    let reached = 0;
    for (const { children, end } of unsafeBlocks) {
      if (end > reached) bytes += Buffer.byteLength(text.slice(children[0].start + 1, end - 1).replace(/\s/g, ""));
      reached = Math.max(reached, end);
    }
  }
  return bytes;
}
