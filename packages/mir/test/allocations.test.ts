import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareDumps, readDump } from "../src/index.ts";
import { printMir } from "./harness.ts";

const library = ({ name = "A", filler = 0 }) => `pub static A: u8 = 0;
pub static B: u8 = 0;
pub fn text() -> &'static [u8; ${filler + 2}] { b"ab${"x".repeat(filler)}" }
pub fn pick() -> &'static u8 { &${name} }
`;
const { printed } = printMir(library({}));
const countDifferences = (before, after) => compareDumps(readDump(before), readDump(after)).differences.length;

test("the numbers of allocations are ignored", () => {
  const renumbered = printed.replace(/alloc(\d+)/g, "alloc9$1");
  assert.match(renumbered, "const {alloc9");
  assert.is(countDifferences(printed, renumbered), 0);
});

test("another static in the place of one is caught", () => {
  assert.is(countDifferences(printed, printMir(library({ name: "B" })).printed), 1);
});

test("bytes that only the allocation shows are caught, however many follow", () => {
  for (const filler of [0, 70_000]) {
    const before = printMir(library({ filler })).printed;
    assert.is(countDifferences(before, before.replace(/^( +(?:0x0+ │ )?)61 62/m, "$161 63")), 1);
  }
});

test.run();
