// Edits that are nothing but ranges and text, as a rule that is not about blocks hands them over.
import { test } from "uvu";
import * as assert from "uvu/assert";
import { rewrite } from "../../src/index.ts";
import { judgementOf } from "../harness.ts";

const SOURCE = "pub struct A;\npub struct B;\npub fn c() {}\n";

/** One finding for each entry. Each of its forms puts a text in front of the item. */
function judgementWith(formsByItem, source = SOURCE) {
  const judgement = judgementOf(source);
  for (const [item, forms] of Object.entries(formsByItem)) {
    const start = source.indexOf(item);
    const line = source.slice(0, start).split("\n").length;
    const place = { file: "lib.rs", line, column: 1, endLine: line, endColumn: 4 };
    const formOf = ({ text, ...rest }) => ({
      start,
      end: start + item.length,
      splices: [{ start, end: start, text }],
      ...rest,
    });
    judgement.proposals.push({
      finding: { ...place, rule: "sample", status: "fixable", message: "it lacks something", related: [] },
      edits: [],
      textEdits: forms.length > 0 ? [{ file: "lib.rs", forms: forms.map(formOf) }] : [],
    });
  }
  return judgement;
}

const linesWith = (word, texts) =>
  texts
    .get("lib.rs")
    .split("\n")
    .flatMap((text, index) => (text.includes(word) ? [{ file: "lib.rs", line: index + 1, column: 1 }] : []));

const check = async (texts) =>
  linesWith("bad", texts).map((place) => ({
    level: "error",
    code: "E1",
    message: "no",
    spans: [{ ...place, endLine: place.line, endColumn: 2 }],
    expansion: [],
    unit: "",
  }));
const withoutProof = { seesWarnings: true, check, baseline: async () => [] };
const withProof = {
  seesWarnings: true,
  prove: async (texts) => ({
    problems: await check(texts),
    baseline: [],
    differences: linesWith("other", texts).map((place) => ({
      lines: [place],
      changes: [{ message: "it would differ", spans: [], isLifetime: false }],
    })),
  }),
};

async function outcome(formsByItem, checker, source) {
  const { findings, files } = await rewrite(judgementWith(formsByItem, source), { checker });
  return [findings.map(({ status, reason }) => reason ?? status), files[0]?.after];
}

test("an edit outside any body is made, beside the removal of a block", async () => {
  const source = "pub struct A;\npub fn c() -> u8 { unsafe { 1 } }\n";
  assert.equal(await outcome({ "pub struct A;": [{ text: "#[good] " }] }, withProof, source), [
    ["fixable", "fixable"],
    "#[good] pub struct A;\npub fn c() -> u8 { 1 }\n",
  ]);
});

test("a form that draws an error gives way to the next, and with none left only that finding is held", async () => {
  const edits = {
    "pub struct A;": [{ text: "#[bad] " }, { text: "#[good] " }],
    "pub struct B;": [{ text: "#[bad] " }],
    "pub fn c() {}": [{ text: "#[good] " }, { text: "#[plain] " }],
  };
  assert.equal(await outcome(edits, withProof), [
    ["fixable", "verification", "fixable"],
    "#[good] pub struct A;\npub struct B;\n#[good] pub fn c() {}\n",
  ]);
});

test("a form that is another program gives way too", async () => {
  const edits = {
    "pub struct A;": [{ text: "#[other] " }],
    "pub fn c() {}": [{ text: "#[other] " }, { text: "#[good] " }],
  };
  assert.equal(await outcome(edits, withProof), [
    ["behaviour", "fixable"],
    "pub struct A;\npub struct B;\n#[good] pub fn c() {}\n",
  ]);
});

test("a form that needs a proof is made only with one", async () => {
  const risky = { text: "#[risky] ", needsProof: "a macro may read it" };
  const edits = { "pub struct A;": [risky, { text: "#[plain] " }], "pub struct B;": [risky] };
  assert.is((await outcome(edits, withProof))[1], "#[risky] pub struct A;\n#[risky] pub struct B;\npub fn c() {}\n");
  assert.equal(await outcome(edits, withoutProof), [
    ["fixable", "macro"],
    "#[plain] pub struct A;\npub struct B;\npub fn c() {}\n",
  ]);
});

test("a finding with no edit is open", async () => {
  assert.equal(await outcome({ "pub struct A;": [] }, withProof), [["open"], undefined]);
});

test.run();
