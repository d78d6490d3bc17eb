import { test } from "uvu";
import * as assert from "uvu/assert";
import { compareDumps, readDump } from "../src/index.ts";
import { printMir } from "./harness.ts";

const BY_ADDRESS = "fn eq(&self, other: &Self) -> bool { std::ptr::eq(self, other) }";
const own = (name) => `#[derive(Clone, Copy)] pub struct ${name}(i8); impl PartialEq for ${name} { ${BY_ADDRESS} }`;
const PLAIN = "#[derive(Clone, Copy, PartialEq)] pub struct Item(i8);";

/** Whether `a == { a }` and `a == a` count as the same. The types stand at the root, where they have no path. */
function mayDropBraces(items, signature, hasSources = true) {
  const [before, after] = ["{ a }", "a"].map((right) => `${items}\npub fn f${signature} -> bool { a == ${right} }`);
  const dumps = [before, after].map((text) => readDump(printMir(text).printed));
  return compareDumps(...dumps, { sources: hasSources ? () => [before] : undefined }).differences.length === 0;
}

test("a primitive is one of the real ones", () => {
  assert.ok(mayDropBraces("", "(a: u32)"));
  for (const name of ["u24", "f16", "数", "__", "u8"]) assert.not(mayDropBraces(own(name), `(a: ${name})`), name);
});

test("a type parameter is not the struct of its name", () => {
  assert.ok(mayDropBraces(PLAIN, "<T: Into<Item>>(a: Item, _: T)"));
  assert.not(mayDropBraces(PLAIN, "<'a, F: Fn(u8, u8) -> u8, Item: PartialEq + Copy>(a: Item, _: &'a F)"));
  assert.not(mayDropBraces("", "<u8: PartialEq + Copy>(a: u8)"));
  assert.not(mayDropBraces(PLAIN, "(a: Item)", false), "nothing shows that it is no parameter");
});

test.run();
