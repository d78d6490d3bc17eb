import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareDumps, readDump } from "../src/index.ts";
import { printMir, testPairs } from "./harness.ts";

const assembly = (operand) => `unsafe { std::arch::asm!("/* \\"", "{0} */", in(reg) ${operand}); }`;

testPairs({
  "the position in the name of a type": {
    ignores: "pub fn f() { «¦ »say(async {}); }",
    catches: "pub fn f() { «¦ »say(async { «¦one();» }); }",
    saying: "other code would run before the call of `one`",
  },
  "the numbers of locals in assembly of several lines": {
    ignores: `pub fn f() { «let a; let b;¦let b; let a;» a = 1; b = 2; say(b); ${assembly("a + 1")} }`,
    catches: `pub fn f(a: u32) { ${assembly("a + «1¦2»")} }`,
    saying: "other values",
  },
  "the order of bodies": {
    ignores: "«pub fn f() { one(); } pub fn g() {}¦pub fn g() {} pub fn f() { one(); }»",
    catches: "pub fn f() { one(); } «¦pub fn g() {}»",
    saying: "a type or a constant would change",
  },
});

const countDifferences = (before, after) => compareDumps(before, after).differences.length;

test("the folder of a scratch copy is ignored, and the rest of a path is not", () => {
  const dumpOf = (name) => {
    const { printed, folder } = printMir(`pub const HERE: &str = concat!(file!(), "${name}");`, { byFullPath: true });
    assert.ok(printed.includes(`"${folder}lib.rs${name}"`));
    return readDump(printed, { scratch: folder, fileNamed: (file) => file });
  };
  assert.equal(
    [dumpOf("/a"), dumpOf("/b")].map((other) => countDifferences(dumpOf("/a"), other)),
    [0, 1],
  );
});

test("the position of a test is ignored, and a field of that name elsewhere is not", () => {
  const dumpOf = (gap, line) => {
    const own = `pub struct At { start_line: usize }\npub fn at() -> At { At { start_line: ${line} } }`;
    return readDump(printMir(`${gap}#[test] fn t() {}\n${own}`, { flags: ["--test"] }).printed);
  };
  assert.equal(
    [dumpOf("\n ", 1), dumpOf("", 2)].map((other) => countDifferences(dumpOf("", 1), other)),
    [0, 1],
  );
});

test("what a macro prints before the dump is ignored, and a body within it is not", () => {
  const { printed } = printMir("pub fn f() {}");
  const body = "const A: u8 = const 1_u8;\n";
  const others = [body + printed, printed + body].map((text) => readDump(text));
  assert.equal(
    others.map((other) => countDifferences(readDump(printed), other)),
    [0, 1],
  );
});

test("a crate without a body has a dump, and other text is none", () => {
  assert.is(readDump(printMir("pub struct A;").printed).count, 0);
  assert.throws(() => readDump("error: no such flag\n"), /no dump of MIR/);
});

test.run();
