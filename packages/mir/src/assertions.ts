// `assert!` quotes its condition, and so any block in it. That is the one quotation that may change.

/** Whether two steps differ only in the text of a failed `assert!`, and no test expects a part of it that has changed. */
export function assertionTexts(tests: () => string[]): (before: string, after: string) => boolean {
  let expected: string[] | undefined;
  return (before, after) => {
    const [was, now] = [before, after].map((step) => FAILED_ASSERTION.exec(step)?.[1]);
    if (!was || !now || before.replace(was, "") !== after.replace(now, "")) return false;
    expected ??= tests().flatMap(expectationsIn);
    const [oldText, newText] = [unescaped(was), unescaped(now)];
    return !expected.some((part) => part.includes(oldText) || oldText.includes(part) !== newText.includes(part));
  };
}

/** Such a text also stands among the body's data. It need not be compared there, since the steps spell out each string. */
export function isTextOfAssertion(data: string): boolean {
  return data.startsWith("assertion failed: ");
}

/** Only the compiler's own `assert!` hands this function a constant. `panic!` goes through a variable or a format. */
const FAILED_ASSERTION = /^\S+ = core::panicking::panic\(const ("assertion failed: (?:[^"\\]|\\.)*")\)/;

const STRING = String.raw`r(#*)"[^]*?"\1|"(?:[^"\\]|\\[^])*"`;
/** `#[should_panic(expected = "…")]`, and any other string that quotes an assertion, as a test of a caught panic has. */
const EXPECTATIONS = [
  new RegExp(String.raw`(?<=\bshould_panic\s*(?:\(\s*expected\s*)?=\s*)(?:${STRING})`, "g"),
  /(?:r#*)?"(?:[^"\\\n]|\\.)*assertion failed: (?:[^"\\]|\\[^])+"/g,
];

function expectationsIn(source: string): string[] {
  if (!/should_panic|assertion failed: /.test(source)) return [];
  return EXPECTATIONS.flatMap((pattern) => source.match(pattern) ?? []).map(unescaped);
}

/** Enough to compare two literals, of which either may be raw or continued on another line. */
function unescaped(literal: string): string {
  return literal
    .replace(/^(?:r#*)?"|"#*$/g, "")
    .replace(/\\\r?\n\s*/g, "")
    .replaceAll("\\", "");
}
