// What makes a finding new, and what never does.
import { tokensOf } from "@rust-unsafe-fix/parser";
import fc from "fast-check";
import { spawnSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { entriesOf, judgeText } from "../harness.ts";

const RULES = ["unsafe_code", "undocumented_unsafe"];
const newIn = (text, baseline, rules = RULES) => judgeText(text, { rules, known: { baseline } }).proposals.length;
const holds = (numRuns, ...property) => fc.assert(fc.property(...property), { seed: 1, numRuns });

/** Each of these is a form that rustfmt writes with other tokens at another width. */
const { expression } = fc.letrec((tie) => {
  const form = (count, write) => fc.tuple(...Array.from({ length: count }, () => tie("expression"))).map(write);
  return {
    expression: fc.oneof(
      { maxDepth: 3 },
      fc.constantFrom("first_value", "1", '"a, b"', "*pointer"),
      form(2, ([a, b]) => `some_function(${a}, ${b})`),
      form(1, ([a]) => `receiver.method::<Alpha, Beta>(${a})`),
      form(1, ([a]) => `(${a},)`),
      form(2, ([a, b]) => `Record { left: ${a}, right: vec![${b}] }`),
      form(1, ([a]) => `items.each(|item| ${a})`),
      form(2, ([a, b]) => `run(move || flag && check(${a}), ${b})`),
      form(3, ([a, b, c]) => `match choice { Some(_) => ${a}, None => return ${b}, _ => ${c} }`),
      form(2, ([a, b]) => `if flag { ${a} } else { ${b} }`),
      form(2, ([a, b]) => `{ let Some(x) = find(${a}) else { return }; ${b} }`),
      form(1, ([a]) => `unsafe { ${a} }`),
    ),
  };
});
const ITEMS = [
  (name, body) => `fn ${name}() {\nlet value = unsafe { ${body} };\n}`,
  (name, body) =>
    `fn ${name}() {\n// SAFETY: a reason.\nlet value = each(|p| unsafe { call(p, ${body.replaceAll("unsafe", "")}) });\n}`,
  (name, body) =>
    `#[inline] pub unsafe fn ${name}<Alpha: Copy, Beta>(a: Alpha, b: (Beta,)) where Beta: Send { ${body} }`,
  (name, body) => `unsafe impl<Alpha, Beta> Plain for ${name}<Alpha, Beta> where Alpha: Sync { fn f() { ${body} } }`,
  (name) => `extern "C" { fn ${name}(first: *const u8, length: usize, done: extern "C" fn(u8, u8)); }`,
];
const items = fc
  .array(fc.tuple(fc.constantFrom(...ITEMS), expression), { minLength: 4, maxLength: 8 })
  .map((all) => all.map(([write, body], index) => write(`item${index % 3}`, body)));

function rustfmt(input, width) {
  const { status, stdout, stderr } = spawnSync("rustfmt", ["--edition=2021", `--config=max_width=${width}`], { input });
  assert.is(status, 0, String(stderr));
  return String(stdout);
}

function tokensIn(text) {
  const tokens = tokensOf(text);
  return Array.from({ length: tokens.length }, (_, index) => tokens.at(index));
}

test("rustfmt at another width makes no finding new", () => {
  holds(40, items, fc.integer({ min: 30, max: 200 }), (all, width) => {
    const text = all.join("\n");
    assert.is(newIn(rustfmt(text, width), entriesOf(text, RULES)), 0);
  });
});

test("nor does another order of the items, or other line endings", () => {
  const orders = items.chain((all) => fc.tuple(fc.constant(all), fc.shuffledSubarray(all, { minLength: all.length })));
  holds(40, orders, ([all, shuffled]) => {
    assert.is(newIn(`\uFEFF${shuffled.join("\n").replaceAll("\n", "\r\n")}`, entriesOf(all.join("\n"), RULES)), 0);
  });
  const members = ["fn a();", "#[cfg(unix)] const B: u8 = { 1 };", "fn c() {}"];
  const withMembers = (list) => `unsafe trait T { ${list.join(" ")} }`;
  assert.is(newIn(withMembers(members.toReversed()), entriesOf(withMembers(members), RULES)), 0);
});

test("nor does a comment between any two words", () => {
  holds(60, items, fc.nat(), fc.constantFrom("/* unsafe { */", "// }\n", "/// Docs.\n"), (all, pick, comment) => {
    const text = all.join("\n");
    const words = tokensIn(text).filter(({ kind }) => kind === "word");
    const { start } = words[pick % words.length];
    assert.is(newIn(`${text.slice(0, start)} ${comment} ${text.slice(start)}`, entriesOf(text), ["unsafe_code"]), 0);
  });
});

test("a changed token always does", () => {
  holds(400, fc.constantFrom(...ITEMS.slice(2)), expression, fc.nat(), (write, body, pick) => {
    const text = `${write("item", body)}\nunsafe fn other() {}`;
    const candidates = tokensIn(write("item", body)).filter(({ kind }) => kind !== "open" && kind !== "close");
    const { kind, start, end, text: old } = candidates[pick % candidates.length];
    // Without these words it may be no unsafe code at all.
    fc.pre(!["unsafe", "extern"].includes(old));
    const other = { string: '"other"', literal: "2", word: "other" }[kind] ?? "+";
    const changed = text.slice(0, start) + other + text.slice(end);
    const isGone = entriesOf(changed).length < entriesOf(text).length;
    assert.ok(isGone || newIn(changed, entriesOf(text), ["unsafe_code"]) > 0, changed);
  });
});

test("so does a mark that looks like layout and is not", () => {
  const pairs = [
    ["f((a,))", "f((a))"],
    ["return (a,)", "return (a)"],
    ["a && b", "a & &b"],
    ["f();", "f()"],
    ["g(|| { a + b } * c)", "g(|| a + b * c)"],
    ["g(a | { b == c })", "g(a | b == c)"],
    ["a(); b();", "b(); a();"],
    ['"a  b"', '"a b"'],
  ];
  const block = (code) => `fn f() { unsafe { ${code} } }`;
  for (const [a, b] of pairs) assert.is(newIn(block(b), entriesOf(block(a)), ["unsafe_code"]), 1, a);
  const naked = (code) => `#[unsafe(naked)] extern "C" fn f() { naked_asm!("${code}") }`;
  assert.is(newIn(naked("ret"), entriesOf(naked("nop")), ["unsafe_code"]), 1);
});

test.run();
