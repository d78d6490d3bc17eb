import { test } from "uvu";
import * as assert from "uvu/assert";
import { AUDIT_REPORTERS } from "../../src/index.ts";
import { finding, reportOf, spanAt } from "../harness.ts";

const NASTY = "a\n::error::b%0A,c<img src=x>\x1b[2J\x9b\u202e\rcargo:rustc-link-lib=x";

const hostile = { ...reportOf(finding(spanAt(1, 1, NASTY), { message: NASTY, help: NASTY })), notes: [NASTY] };

const CODE = "unsafe { </script><!--<img src=x> }";
const totals = { blocks: 1, documented: 0, uncompiled: 0, operations: 1, bytes: 2, safeBytes: 0 };

function hostileAudit(fileCount) {
  const operations = [{ ...spanAt(1, 3, NASTY), kind: "call", callee: "<img>" }];
  const place = { ...spanAt(1, 1, NASTY), owner: NASTY, code: { line: 1, text: CODE } };
  const blocks = [{ ...place, status: "needed", operations, bytes: 2, safeBytes: 0, dereferencesArgument: NASTY }];
  const file = {
    file: NASTY,
    package: NASTY,
    version: NASTY,
    totals,
    blocks,
    expanded: [{ ...place, kind: "impl", name: NASTY }],
  };
  const packages = [{ name: NASTY, version: NASTY, totals, features: [NASTY], dependencies: [], via: [NASTY] }];
  return { ...hostile, totals, packages, files: Array(fileCount).fill(file) };
}

const side = { version: NASTY, file: NASTY, line: 1, text: CODE };
const change = {
  change: "changed",
  package: NASTY,
  owner: NASTY,
  kind: "block",
  before: side,
  after: { ...side, text: NASTY },
};
const AUDITS = {
  "a small page": hostileAudit(1),
  "a large page": hostileAudit(50),
  "a page of changes": { ...hostileAudit(1), comparedWith: NASTY, changes: Array(30).fill(change) },
};

for (const [name, audit] of Object.entries(AUDITS))
  test(`on ${name}, and in its listing, source text stays text`, () => {
    const page = AUDIT_REPORTERS.html(audit, { source: () => CODE });
    assert.not.match(page, /<img|<!--/);
    assert.match(page, "&#60;img src=x&#62;");
    assert.is(page.split("</script>").length, page.split("<script").length);
    for (const isVerbose of [false, true]) {
      const listing = AUDIT_REPORTERS.human(audit, { source: () => CODE, isVerbose });
      assert.not.match(listing.replaceAll("\n", ""), /[\p{Cc}\u202e]/u);
      assert.not.match(listing, /^::error/m);
    }
  });

test.run();
