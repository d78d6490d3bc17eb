import { createTwoFilesPatch, FILE_HEADERS_ONLY } from "diff";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { rewrite, unifiedDiff } from "../../src/index.ts";
import { judgementOf } from "../harness.ts";

test("the hunks are those of a diff of the whole file, however far apart the edits are", async () => {
  for (const ending of ["\n", "\r\n", ""]) {
    for (let gap = 0; gap <= 8; gap++) {
      const plain = (name) => Array.from({ length: gap }, (_, index) => `const ${name}${index}: u8 = 0;`);
      const shrinking = "fn f() {\n    unsafe {\n        g();\n    }\n}";
      const lines = [...plain("A"), "const X: u8 = unsafe { 1 };", ...plain("B"), "const Y: u8 = unsafe { 2 };"];
      const source = [shrinking, ...lines, ...plain("C")].join(ending || "\n") + ending;
      const [change] = (await rewrite(judgementOf(source))).files;
      const options = { context: 3, headerOptions: FILE_HEADERS_ONLY };
      const whole = createTwoFilesPatch("a/lib.rs", "b/lib.rs", source, change.after, "", "", options);
      assert.is(unifiedDiff(change), whole);
    }
  }
});

test.run();
