import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareDumps, readDump } from "../src/index.ts";
import { printMir, testPairs } from "./harness.ts";

testPairs({
  "the numbers of locals": {
    ignores: "pub fn f() { «let a; let b;¦let b; let a;» a = one(); b = one(); say(a); say(b); }",
    catches: "pub fn f() { let a = one(); let b = one(); say(«a¦b»); say(«b¦a»); }",
    saying: "the call of `say` would have other values or types",
  },
  "the names of variables": {
    ignores: "pub fn f() { let «a¦b» = one(); say(«a¦b»); }",
    catches: "pub fn f() { let a = one(); «{ let a = one(); }¦let a = one();» say(a); }",
    saying: "`a` would mean another variable",
  },
  "the numbers of blocks, and jumps that only lead on": {
    ignores: "pub fn f() { «¦loop { »one();«¦ break; }» one(); }",
    catches: "pub fn f() { «¦loop { »one();«¦ if yes() { break; } }» one(); }",
    saying: "the call of `yes` would take the place of the call of `one`",
  },
  "`copy` or `move` before a place": {
    ignores: "pub fn f(n: u8) -> u8 { match «¦{ »n«¦ }» { 0 => 1, _ => 2 } }",
    catches: "pub fn f(a: Noisy) { let _ = «¦{ »a«¦ }»; one(); }",
    saying: "a copy of `a` would be used, not the place itself",
  },
});

const FUNCTION = "pub fn f(n: u8) { let a = n; drop(a); }";

/** The function's dump, with a further line before its end. */
function withLine(line) {
  return readDump(printMir(FUNCTION).printed.replace(/^ +return;/m, `        ${line}\n$&`));
}

test("a line that is not understood passes if it is the same, and only then", () => {
  const differencesFor = (was, now) => compareDumps(withLine(was), withLine(now)).differences.length;
  assert.is(differencesFor("Novelty(_1);", "nop;\nNovelty(_1);"), 0);
  assert.is(differencesFor("Novelty(_1);", "Novelty(_2);"), 1);
  assert.is(differencesFor("Novelty(1);", "Novelty(2);"), 1);
});

test("a jump that is not understood makes the body pass only as it stands", () => {
  assert.is(compareDumps(withLine("leap(bb0);"), withLine("nop;\nleap(bb0);")).differences.length, 1);
});

test.run();
