import { execFileSync } from "node:child_process";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { rewrite } from "../../src/index.ts";
import { judgementOf } from "../harness.ts";

const format = async (_, input) => execFileSync("rustfmt", ["--edition", "2021"], { input, encoding: "utf8" });

async function fixed(text) {
  const { files } = await rewrite(judgementOf(text), { format });
  return files[0].after;
}

test("a statement is not indented anew in part", async () => {
  const source = (first) => `fn f() {
    assert_eq!(
        ${first},
        {
            let  odd = 1;
            let even = 2;
            odd + even
        }
    );
}
`;
  const call = `parser_that_ignores_whitespace("[   a]").parse_opening()`;
  assert.is(await fixed(source(`unsafe { ${call} }`)), source(call));
});

/** A function with statements that rustfmt would put on one line, and then one that it would only without its block. */
function withEarlyBreaks(count, last) {
  const early = "    let early =\n        g(1);\n".repeat(count);
  return `fn f() {\n${early}    let the_last_of_the_variables =${last};\n}\n`;
}
const CALL = "a_function_with_a_long_name(first_argument, second_argument)";
const BROKEN = "\n        ";

test("lines are not joined in a file that breaks them sooner than rustfmt does", async () => {
  assert.is(await fixed(withEarlyBreaks(3, `${BROKEN}unsafe { ${CALL} }`)), withEarlyBreaks(3, BROKEN + CALL));
});

test("two early breaks are no habit", async () => {
  assert.is(await fixed(withEarlyBreaks(2, `${BROKEN}unsafe { ${CALL} }`)), withEarlyBreaks(2, ` ${CALL}`));
});

test.run();
