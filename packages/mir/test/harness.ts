// Compiles a table of edits before and after, with the real rustc, and tests what the comparison makes of each.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareDumps, DUMP_FLAGS, readDump, shiftPositions } from "../src/index.ts";

const scratch = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "unsafe-fix-test-")));
process.on("exit", () => process.env.KEEP || fs.rmSync(scratch, { recursive: true }));

const PRELUDE = `#![allow(warnings)]
use std::fmt::{self, Display, Formatter};
pub struct Noisy(pub u8);
impl Drop for Noisy { fn drop(&mut self) { say(self.0) } }
impl Noisy { pub fn get(&self) -> u8 { self.0 } }
#[derive(Clone, Copy, PartialEq)] pub struct Pair { pub a: u8, pub b: u8 }
pub fn say<T>(_: T) {}
pub fn one() -> u8 { 1 }
pub fn yes() -> bool { true }
pub fn address<T>(value: &T) -> *const T { value }
`;

export function scratchFolder() {
  return fs.mkdtempSync(path.join(scratch, "case-")) + path.sep;
}

/** What rustc prints for a library with this text, and the folder that it was in. */
export function printMir(text, { edition = 2024, flags = [], byFullPath = false } = {}) {
  const folder = scratchFolder();
  fs.writeFileSync(`${folder}lib.rs`, text);
  const args = [byFullPath ? `${folder}lib.rs` : "lib.rs", "--crate-type=lib", `--edition=${edition}`, ...flags];
  const options = { cwd: folder, encoding: "utf8", maxBuffer: 1 << 28, env: { ...process.env, RUSTC_BOOTSTRAP: "1" } };
  const { status, stdout, stderr } = spawnSync("rustc", [...args, ...DUMP_FLAGS.map(({ flag }) => flag)], options);
  assert.is(status, 0, stderr);
  return { printed: stdout, folder };
}

/**
 * Each entry is one normalisation, with an edit that it `ignores` and one close to it that it `catches`, and what it is to
 * say of that. An edit is the items of a module on one line, in which `«old¦new»` changes.
 */
export function testPairs(pairs, how = {}) {
  const edits = Object.values(pairs).flatMap(({ ignores, catches }) => [ignores, catches]);
  const { printsOtherCode, messagesFor } = compareEdits(edits, how);
  for (const [name, { ignores, catches, saying }] of Object.entries(pairs)) {
    test(`${name}: ignored`, () => {
      assert.ok(printsOtherCode(ignores), "rustc prints the same for both, so there is nothing to ignore");
      assert.equal(messagesFor(ignores), []);
    });
    test(`${name}: the near miss is caught`, () =>
      assert.match(messagesFor(catches).join("\n"), saying, messagesFor(catches).join("\n")));
  }
}

/**
 * `⟨…⟩` marks a place that is known to be read whole. `how.options` go to the comparison, and with `how.shifts` it also
 * gets the dump that shows the positions. `how.other` is the source of a dependency of that name.
 */
export function compareEdits(edits, how = {}) {
  const marked = PRELUDE + edits.map((edit, index) => `pub mod case${index} { use super::*; ${edit} }\n`).join("");
  const { before, after, options } = bothSides(marked);
  const flags = how.other ? [`--extern=other=${libraryOf(how.other)}`] : how.flags;
  const print = (text) => printMir(text, { ...how, flags }).printed;
  const [old, fresh] = [before, after].map(print);
  const { differences } = compareDumps(readDump(old), readDump(fresh), {
    ...options,
    shifted: how.shifts ? readDump(print(shiftPositions(after))) : undefined,
    dependencies: how.other ? ["other"] : [],
    ...how.options,
  });
  const lineOf = (edit) => PRELUDE.split("\n").length + edits.indexOf(edit);
  const isIn = (edit) => (position) => position.line === lineOf(edit);
  return {
    printsOtherCode: (edit) => codeOf(old, edits.indexOf(edit)) !== codeOf(fresh, edits.indexOf(edit)),
    messagesFor: (edit) =>
      differences
        .filter(({ lines }) => lines.some(isIn(edit)))
        .flatMap(({ changes }) => changes.map(({ message }) => message)),
  };
}

function libraryOf(text) {
  const folder = fs.mkdtempSync(path.join(scratch, "other-"));
  fs.writeFileSync(path.join(folder, "other.rs"), text);
  const { status, stderr } = spawnSync("rustc", ["other.rs", "--crate-type=lib"], { cwd: folder, encoding: "utf8" });
  assert.is(status, 0, stderr);
  return path.join(folder, "libother.rlib");
}

/** What is printed for the items of one case, without the comments. */
function codeOf(printed, index) {
  const code = printed.replace(/ *\/\/.*/g, "");
  const items = code.split(/^(?=fn |const |static )/m);
  return items
    .filter((item) => item.split("\n")[0].includes(`case${index}::`))
    .join("")
    .replace(/\n+/g, "\n");
}

function bothSides(marked) {
  let [before, after] = ["", ""];
  /** For each character of the new text, its offset in the old one. */
  const origins = [];
  const marks = { "⟨": [], "⟩": [] };
  let side = "both";
  for (const character of marked) {
    if (character in SIDE_AFTER) side = SIDE_AFTER[character];
    else if (character in marks) marks[character].push(before.length);
    else {
      if (side !== "old") origins.push(before.length);
      if (side !== "old") after += character;
      if (side !== "new") before += character;
    }
  }
  const lineStarts = [0, ...Array.from(after.matchAll(/\n/g), ({ index }) => index + 1)];
  const spanOf = (start, index) => {
    const end = positionIn(before, marks["⟩"][index]);
    return { ...positionIn(before, start), endLine: end.line, endColumn: end.column };
  };
  const options = {
    texts: new Map([["lib.rs", after]]),
    origin: ({ line, column }) => positionIn(before, origins[lineStarts[line - 1] + column - 1]),
    wholeReads: marks["⟨"].map(spanOf),
    sources: () => [before],
  };
  return { before, after, options };
}

const SIDE_AFTER = { "«": "old", "¦": "new", "»": "both" };

function positionIn(text, offset) {
  const lines = text.slice(0, offset).split("\n");
  return { file: "lib.rs", line: lines.length, column: lines.at(-1).length + 1 };
}
