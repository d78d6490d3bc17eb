// Where one block is better than many: in dense code, in the style `whole`, and in a macro that a function defines.
// Slow: it proves the edits of long functions.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, crate, read, report } from "../harness.ts";
import { count, wrapped } from "./wrapping.ts";

const NARROW = "--rule=oversized_unsafe";
const indented = (text) => text.replace(/^(?=.)/gm, "    ");
const inBlock = (text) => `unsafe {\n${indented(text)}}\n`;
const unsafeFn = (body) => `pub unsafe fn f(p: *mut u32, mut n: u32) -> u32 {\n${indented(body)}}\n`;

const DENSE = `while *p < n {
    if *p.add(1) == 0 {
        break;
    }
    *p += 1;
    n -= 1;
    *p.add(1) -= 1;
}
let last = *p;
last + n
`;
const SAFE = Array.from({ length: 9 }, (_, index) => `n ^= n << ${index + 1};\n`).join("");

test("a function in which most statements need a block gets one, from the first of them on", () => {
  const { root, text } = wrapped(unsafeFn(`assert!(n > 0);\n${DENSE}`));
  assert.is(text, unsafeFn(`assert!(n > 0);\n${inBlock(DENSE)}`));
  assert.equal(report(root, [NARROW, "--rule=unused_unsafe"]).findings, []);
});

test("so does a long run in a function that is mostly safe", () => {
  const run = DENSE.replace("let last = *p;\nlast + n\n", "*p = n;\n");
  const { text } = wrapped(unsafeFn(`${run}${SAFE}n + *p\n`));
  assert.is(text, unsafeFn(`${inBlock(run)}${SAFE}n + unsafe { *p }\n`));
});

test("it keeps small blocks in the styles `single` and `tight`, and under a SAFETY comment", () => {
  for (const style of ["single", "tight"])
    assert.match(wrapped(unsafeFn(DENSE), [`--block-style=${style}`]).text, "let last = unsafe { *p };");
  const documented = DENSE.replace("    *p += 1;", "    // SAFETY: it is valid.\n$&");
  assert.match(wrapped(unsafeFn(documented)).text, "valid.\n        unsafe { *p += 1 };");
});

test("so does code whose steps are explained", () => {
  const explained = DENSE.replace(/^( *)(?:\*p|let)/gm, "$1// A step.\n$&");
  assert.match(wrapped(unsafeFn(explained)).text, "let last = unsafe { *p };");
});

test("a run of calls has to be longer", () => {
  const blocksFor = (length) => {
    const steps = "n += p.read();\n".repeat(length).replace(/\n(?=.*\n$)/, "\nn ^= 1;\n");
    return count(wrapped(unsafeFn(`${steps}n\n`)).text, "unsafe {");
  };
  assert.equal([blocksFor(11) > 1, blocksFor(12)], [true, 1]);
});

test("a condition of several lines makes a run long sooner", () => {
  const blocksFor = (condition) =>
    count(wrapped(unsafeFn(`if ${condition} {\n    *p = 1;\n} else {\n    *p = n;\n}\n*p\n`)).text, "unsafe {");
  assert.equal(["*p == 0 || *p == 2", "*p == 0\n    || *p == 2"].map(blocksFor), [4, 1]);
});

test("a dense run does not end a guard early", () => {
  const run = "*p = 1;\nlet _guard = LOCK.lock();\n*p = 2;\n*p = 3;\n*p = 4;\n*p = 5;\n";
  const lock = "static LOCK: std::sync::Mutex<()> = std::sync::Mutex::new(());\n";
  assert.is(wrapped(lock + unsafeFn(`${run}n += 1;\nn\n`)).text, lock + unsafeFn(inBlock(`${run}n += 1;\nn\n`)));
});

test("the block that `cargo fix` put around a dense body is not oversized", () => {
  const root = crate({ "src/lib.rs": unsafeFn(inBlock(`assert!(n > 0);\n${DENSE}`)) });
  assert.equal(report(root, [NARROW]).findings, []);
  assert.is(report(root, [NARROW, "--block-style=tight"]).findings.length, 1);
});

test("the style `whole` takes in safe statements, but not the items that open the body", () => {
  const body = `${SAFE}n + read(p)\n`;
  const { root, text } = wrapped(unsafeFn(`use std::ptr::read;\n${body}`), ["--block-style=whole"]);
  assert.is(text, unsafeFn(`use std::ptr::read;\n${inBlock(body)}`));
  assert.equal(report(root, [NARROW, "--block-style=whole"]).findings, []);
  const ofCargoFix = crate({ "src/lib.rs": unsafeFn(inBlock(`use std::ptr::read;\n${body}`)) });
  assert.equal(report(ofCargoFix, [NARROW, "--block-style=whole"]).findings, []);
});

test("in a safe function a block is trimmed, and split only in the styles `single` and `tight`", () => {
  const core = "*p = n;\nn = n.rotate_left(3) + n.count_ones();\n*p += n;\n";
  const safeFn = (body) => `pub fn f(r: &mut u32, mut n: u32) -> u32 {\n    let p: *mut u32 = r;\n${indented(body)}}\n`;
  const narrowed = (body, ...args) => {
    const root = crate({ "src/lib.rs": safeFn(body) });
    apply(root, [NARROW, ...args]);
    assert.equal(report(root, [NARROW, ...args]).findings, []);
    return read(root, "src/lib.rs");
  };
  assert.is(narrowed(inBlock(`${SAFE}${core}n\n`)), safeFn(`${SAFE}${inBlock(core)}n\n`));
  assert.is(count(narrowed(inBlock(`${SAFE}${core}n\n`), "--block-style=tight"), "unsafe {"), 2);
  const withSafeMiddle = `${inBlock(`*p = n;\n${SAFE}*p += n;\n`)}n\n`;
  assert.is(narrowed(withSafeMiddle), safeFn(withSafeMiddle));
  const withItem = `${inBlock(`const ONE: u32 = 1;\n${SAFE}*p = ONE;\n`)}n\n`;
  assert.is(narrowed(withItem), safeFn(withItem));
});

const withMacro = (rule, calls) =>
  unsafeFn(`macro_rules! at {\n    ($i:expr) => {\n        ${rule}\n    };\n}\n${calls}`);

test("a macro that the function defines gets one block for all its calls", () => {
  const calls = "n += at!(0);\nif n > 1 {\n    n -= at!(1);\n}\nn\n";
  assert.is(wrapped(withMacro("p.add($i).read()", calls)).text, withMacro("unsafe { p.add($i).read() }", calls));
});

test("its calls get the blocks if one of them uses it as a place, or hands in an operation", () => {
  const asPlace = wrapped(withMacro("*p.add($i)", "at!(0).clone_from(&n);\nn += 1;\nn + at!(1)\n")).text;
  assert.match(asPlace, "unsafe { at!(0).clone_from(&n) };");
  const handsIn = wrapped(withMacro("p.add($i).read()", "n += at!(*p as usize);\nn += 1;\nn + at!(1)\n")).text;
  assert.match(handsIn, "n += unsafe { at!(*p as usize) };");
  assert.not.match(asPlace + handsIn, "allow(");
});

test.run();
