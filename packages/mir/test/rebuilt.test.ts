// The bodies that the real rustc builds again, and each way in which one can be missing from them.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareRebuilt, rebuiltFlags } from "../src/index.ts";
import { scratchFolder } from "./harness.ts";

const PRELUDE = `#![allow(warnings)]
pub struct Noisy; impl Drop for Noisy { fn drop(&mut self) {} }
pub fn one() -> u8 { 1 }
pub fn untouched() -> u8 { 2 }
`;
const HARMLESS = "pub fn harmless() -> u8 { «unsafe { one() }¦one()» }";
const harmful = (head) => `${head} { «unsafe { let _n = Noisy; }¦let _n = Noisy;» one(); }`;

/** Each line has one edit, in which `«old¦new»` changes. */
function rebuild(...lines) {
  const folder = scratchFolder();
  const compile = (name, side) => {
    fs.writeFileSync(path.join(folder, "lib.rs"), PRELUDE + lines.join("\n").replace(/«(.*)¦(.*)»/g, side));
    const bodies = path.join(folder, name);
    fs.mkdirSync(bodies);
    const args = ["lib.rs", "--crate-type=lib", "--edition=2021", "--emit=metadata", "-Cincremental=cache"];
    const options = { cwd: folder, encoding: "utf8", env: { ...process.env, RUSTC_BOOTSTRAP: "1" } };
    const { status, stderr } = spawnSync("rustc", [...args, ...rebuiltFlags(bodies)], options);
    assert.is(status, 0, stderr);
    const read = (file) => fs.readFileSync(path.join(bodies, file), "utf8");
    const naming = { scratch: folder, fileNamed: (file) => (file === "lib.rs" ? file : undefined) };
    return { files: fs.readdirSync(bodies), read, naming };
  };
  const [, after, before] = [compile("filling", "$1"), compile("after", "$2"), compile("before", "$1")];
  const edits = lines.map((text, index) => {
    const line = PRELUDE.split("\n").length + index;
    return { file: "lib.rs", line, column: text.indexOf("«") + 1, endLine: line, endColumn: text.indexOf("¦") };
  });
  return { before, after, edits };
}

const compare = ({ before, after, edits }) => compareRebuilt(before, after, edits);
const without = (bodies, word) => ({ ...bodies, files: bodies.files.filter((file) => !file.includes(word)) });
const both = rebuild(HARMLESS, harmful("pub fn harmful()"));

test("only the edited bodies are written, and the harmful edit among them is found", () => {
  assert.equal([...new Set(both.before.files.map((file) => file.split(".")[1]))], ["harmful", "harmless"]);
  const [difference, another] = compare(both).differences;
  assert.match(difference.changes[0].message, "`_n` would not be dropped until after the call of `one`");
  assert.is(another, undefined);
});

test("a future, a closure, a static and a promoted constant are compared too", () => {
  const harmless = rebuild(
    "pub async fn future() -> u8 { «unsafe { one() }¦one()» }",
    "pub fn closure() -> impl Fn() -> u8 { || «unsafe { one() }¦one()» }",
    "pub static SUM: u8 = «unsafe { 1u8.wrapping_add(2) }¦1u8.wrapping_add(2)»;",
    "pub fn promoted() -> &'static u8 { «unsafe { &7 }¦&7» }",
  );
  assert.equal(compare(harmless).differences, []);
  for (const line of [
    harmful("pub async fn future()"),
    "pub static SUM: u8 = «unsafe { 1 + 2 } * 3¦1 + 2 * 3»;",
    "pub fn promoted() -> &'static u8 { «&(unsafe { 1 + 2 } * 3)¦&(1 + 2 * 3)» }",
  ])
    assert.ok(compare(rebuild(line)).differences.length > 0, line);
});

test("a body that either compile did not write, or neither, does not pass for unchanged", () => {
  const [before, after] = [without(both.before, "harmful"), without(both.after, "harmful")];
  assert.match(compare({ ...both, after }).gap, "only one compile wrote lib.harmful");
  assert.match(compare({ ...both, before }).gap, "no body has the code at lib.rs:6");
  assert.match(compare({ ...both, before, after }).gap, "no body has the code at lib.rs:6");
});

test("nor does a compiler that writes nothing", () => {
  const [before, after] = [without(both.before, ""), without(both.after, "")];
  assert.match(compare({ ...both, before, after }).gap, "no body has the code");
  assert.match(compare({ before, after, edits: [] }).gap, "no edit shows");
});

test("nor a body that is cut off", () => {
  for (const length of [0, 300]) {
    const cut = (bodies) => ({ ...bodies, read: (file) => bodies.read(file).slice(0, length) });
    assert.match(compare({ ...both, before: cut(both.before), after: cut(both.after) }).gap, "no whole body");
  }
});

test("nor a body whose file another of the same path has taken", () => {
  const lines = [
    `pub mod a { use super::*; ${harmful("pub fn b()")} }`,
    `pub fn a() { ${HARMLESS.replace("harmless", "b")} }`,
  ];
  for (const order of [lines, lines.toReversed()]) assert.match(compare(rebuild(...order)).gap, "no body has the code");
});

test("nor the promoted constant of a function that is there", () => {
  const all = rebuild("pub fn promoted() -> &'static u8 { «&(unsafe { 1 + 2 } * 3)¦&(1 + 2 * 3)» }");
  const [before, after] = [without(all.before, "promoted["), without(all.after, "promoted[")];
  assert.match(compare({ ...all, before, after }).gap, /a constant of lib.promoted\S* is missing/);
});

test("a difference that another function of the crate could explain takes whole dumps", () => {
  const cell = "#[derive(Clone, Copy)] pub struct P(u8); impl P { fn get(&self) -> u8 { self.0 } }";
  const found = rebuild(`pub mod m { ${cell} pub fn f(p: P) -> u8 { «unsafe { p }¦p».get() } }`);
  assert.match(compare(found).gap, "other functions may explain");
});

test.run();
