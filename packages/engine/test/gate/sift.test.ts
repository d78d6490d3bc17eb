import { test } from "uvu";
import * as assert from "uvu/assert";
import { judge } from "../../src/index.ts";
import { allIdle, entriesOf, judgeText, linesOf, markedLines, projectOf } from "../harness.ts";

test("a comment excuses one finding, and is reported if it excuses none", () => {
  const text = `fn f() {
    // unsafe-fix: allow(unused_unsafe) the editor asks for it
    unsafe { 1 };
    // unsafe-fix: allow(unused-unsafe) past other comments, attributes, and a line that rustfmt broke
    // SAFETY: none.
    #[allow(unused_variables)]
    let a =
        unsafe { 1 };
    // unsafe-fix: allow(unused_unsafe) only the first
    (unsafe { 1 }, unsafe { 2 }); // <-
    // unsafe-fix: allow(unused_unsafe) one
    // unsafe-fix: allow(unused_unsafe) and the other
    (unsafe { 1 }, unsafe { 2 });
    // unsafe-fix: allow(unused_unsafe) nothing // <-
    a;
    // unsafe-fix: allow(no_such_rule) // <-
    // unsafe-fix: allow() // <-
    // unsafe-fix: please // <-
    a;
    a; // unsafe-fix: allow(unused_unsafe) not on a line of its own // <-
    unsafe { 1 }; // <-
    "// unsafe-fix: allow(in_a_string)";
}`;
  const judged = judgeText(text, {});
  assert.equal(linesOf(judged), markedLines(text));
  assert.is(judged.leftOut.excused, 5);
});

test("a comment is not called idle where its rule did not run, or could not tell", () => {
  const above = (rule, code) => `fn f() {\n// unsafe-fix: allow(${rule})\n${code}\n}`;
  assert.equal(linesOf(judgeText(above("unsafe_code", "g();"), {})), []);
  assert.equal(linesOf(judgeText(above("unsafe_code", "g();"), { rules: ["unsafe_code"] })), [2]);
  assert.equal(linesOf(judgeText(above("unused_unsafe", "unsafe { a.unknown() }"), {})), []);
  const project = projectOf(above("unused_unsafe", "#[cfg(windows)] unsafe{ 1 }"));
  assert.equal(linesOf(judge(project, allIdle(project))), []);
});

test("of equal findings the last are new, and a baseline and a revision do not add up", () => {
  const blocks = (count) => `fn f() {\n${"unsafe { 1 };\n".repeat(count)}}`;
  const known = { baseline: entriesOf(blocks(1)), earlier: entriesOf(blocks(2)) };
  const judged = judgeText(blocks(3), { rules: ["unsafe_code"], known });
  assert.equal([linesOf(judged), judged.leftOut.inBaseline, judged.leftOut.earlier], [[4], 1, 1]);
});

test("an entry is stale only if this run could have found it", () => {
  const idle = "fn gone() { unsafe { 1 } }\nfn needed() { unsafe{ 2 } }\n#[cfg(windows)] fn unseen() { unsafe{ 3 } }";
  const old = entriesOf(idle, ["unused_unsafe", "unsafe_code"]);
  const baseline = [...old, { ...old[0], package: "other" }];
  const keptBy = (options, known = {}) => {
    const project = projectOf(idle.replace(/.*/, ""));
    const { leftOut } = judge(project, allIdle(project), { ...options, known: { baseline, ...known } });
    return leftOut.nextBaseline().entries.map((entry) => `${entry.package} ${entry.rule} ${entry.owner.slice(8)}`);
  };
  const lostBy = (...args) => keptBy({ rules: [] }).filter((entry) => !keptBy(...args).includes(entry));
  assert.is(keptBy({ rules: [] }).length, 7);
  assert.equal(lostBy({}), ["sample unused_unsafe gone", "sample unused_unsafe needed"]);
  assert.equal(lostBy({ isIgnored: () => true }), ["sample unused_unsafe gone"]);
  assert.equal(lostBy({ rules: ["unsafe_code"] }), ["sample unsafe_code gone"]);
  assert.equal(lostBy({ rules: [] }, { isOfWholeWorkspace: true }), [`other ${old[0].rule} gone`]);
});

test("an `allow` that is left alone goes on hiding its block", () => {
  const text = "// unsafe-fix: allow(stale_allow) for old editors\n#[allow(unused_unsafe)]\nfn f() { unsafe { 1 }; }";
  const judged = judgeText(text, { rules: ["unused_unsafe", "stale_allow"] });
  assert.equal([linesOf(judged), judged.leftOut.excused], [[], 1]);
});

test.run();
