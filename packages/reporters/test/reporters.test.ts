import { test } from "uvu";
import * as assert from "uvu/assert";
import { AUDIT_REPORTERS, REPORTERS } from "../src/index.ts";

const NASTY = "a\n::error::b%0A,c<img src=x>\x1b[2J\x9b\u202e\rcargo:rustc-link-lib=x";
const spanAt = (line, column, file = "lib.rs") => ({ file, line, column, endLine: line, endColumn: column + 6 });
const finding = (span, more = {}) => ({
  rule: "unused_unsafe",
  ...span,
  status: "fixable",
  message: "unnecessary",
  related: [],
  ...more,
});
const reportOf = (...findings) => ({
  version: 1,
  findings,
  verifiedBy: "compiler",
  configurations: { checked: ["default"], skipped: [] },
  blocks: { total: 2, uncompiled: 0, undecided: 0 },
  notes: [],
});

test("carets stand under the keyword, after tabs and wide characters", () => {
  const source = '\uFEFFunsafe {\r\n\r\n\tg("大🦀e\u0301", unsafe { 1 })\r\n';
  const related = [{ ...spanAt(1, 1), message: "nested under this block" }];
  const [diagnostic] = REPORTERS.human(reportOf(finding(spanAt(3, 12), { related })), { source: () => source }).split(
    "\n\n",
  );
  assert.equal(diagnostic.split("\n"), [
    "warning[unused_unsafe]: unnecessary",
    " --> lib.rs:3:12",
    "  |",
    "1 | unsafe {",
    "  | ------ nested under this block",
    "...",
    '3 |     g("大🦀e\u0301", unsafe { 1 })',
    `  | ${" ".repeat(4 + 3 + 2 + 2 + 1 + 3)}^^^^^^`,
  ]);
});

const hostile = { ...reportOf(finding(spanAt(1, 1, NASTY), { message: NASTY, help: NASTY })), notes: [NASTY] };
const context = { source: () => `unsafe {} // ${NASTY.replace("\n", "")}`, inputs: [NASTY] };

for (const [format, reporter] of Object.entries(REPORTERS)) {
  test(`${format} lets no control character or forged line through`, () => {
    const text = reporter(hostile, context);
    assert.not.match(text.replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
    assert.not.match(text, /^(?:::error|cargo:rustc)/m);
  });
}

test("the JSON formats give the text back as it was", () => {
  assert.equal(JSON.parse(REPORTERS.json(hostile, context)), hostile);
  assert.is(JSON.parse(REPORTERS.gitlab(hostile, context))[0].location.path, NASTY);
  assert.is(JSON.parse(REPORTERS.cargo(hostile, context).split("\n")[0]).message.spans[0].file_name, NASTY);
  assert.is(
    decodeURIComponent(
      JSON.parse(REPORTERS.sarif(hostile, context)).runs[0].results[0].locations[0].physicalLocation.artifactLocation
        .uri,
    ),
    NASTY,
  );
});

test("a workflow command escapes its properties and its message", () => {
  const text = REPORTERS.github(reportOf(finding(spanAt(1, 2, "a,b::c%.rs"), { message: "50%\nmore" })), {
    ...context,
    prefix: "sub",
  });
  assert.is(
    text,
    "::warning file=sub/a%2Cb%3A%3Ac%25.rs,line=1,endLine=1,col=2,endColumn=8,title=unused_unsafe::50%25%0Amore\n",
  );
});

test("fingerprints survive a move, and tell equal lines apart", () => {
  const prints = (gap) => {
    const text = REPORTERS.gitlab(reportOf(finding(spanAt(gap + 1, 1)), finding(spanAt(gap + 2, 1))), {
      source: () => `${"\n".repeat(gap)}unsafe {}\nunsafe {}`,
    });
    return JSON.parse(text).map(({ fingerprint }) => fingerprint);
  };
  assert.equal(prints(5), prints(0));
  assert.is.not(prints(0)[0], prints(0)[1]);
});

test("on the audit page, source text stays text", () => {
  const totals = { blocks: 1, documented: 0, uncompiled: 0, operations: 1, bytes: 2, safeBytes: 0 };
  const operations = [{ ...spanAt(1, 3, NASTY), kind: "call", callee: "<img>" }];
  const blocks = [
    { ...spanAt(1, 1, NASTY), status: "needed", safetyComment: false, operations, bytes: 2, safeBytes: 0 },
  ];
  const audit = {
    ...hostile,
    totals,
    packages: [{ name: NASTY, totals }],
    files: [{ file: NASTY, package: NASTY, totals, blocks }],
  };
  const page = AUDIT_REPORTERS.html(audit, { source: () => "unsafe { </script><img src=x> }" });
  assert.equal(
    [page.includes("<img"), page.split("</script>").length, page.includes("&#60;img src=x&#62;")],
    [false, 2, true],
  );
});

test.run();
