// `assert!` quotes its condition, and so any block in it. That is the one quotation that may change.

/**
 * Whether two lines of one body differ only in the text of a failed `assert!`, and no test expects a part of it that has
 * changed. `codes` are the two bodies: the text of each assertion also stands among their data.
 */
export function assertionTexts(
  tests: () => string[],
): (before: string, after: string, codes: () => string[]) => boolean {
  let expected: string[] | undefined;
  return (before, after, codes) => {
    if (!before.includes(PREFIX)) return false;
    const [was, now] = [before, after].map((line) => TEXT.exec(line)?.[0]);
    if (!was || !now || before.replace(was, "") !== after.replace(now, "")) return false;
    const [oldCode = "", newCode = ""] = isData(before) ? codes() : [];
    const isAssertion = isData(before)
      ? isPassedToPanic(was, oldCode) && isPassedToPanic(now, newCode)
      : PANIC.test(before);
    if (!isAssertion) return false;
    expected ??= tests().flatMap(expectationsIn);
    const [oldText, newText] = [unescaped(was), unescaped(now)];
    return !expected.some((part) => part.includes(oldText) || oldText.includes(part) !== newText.includes(part));
  };
}

const PREFIX = '"assertion failed: ';
const TEXT = /"assertion failed: (?:[^"\\\n]|\\.)*"/;
/** Only the compiler's own `assert!` hands this function a constant. `panic!` goes through a variable or a format. */
const PANIC = /^\S+ = core::panicking::panic\(const "assertion failed: /;

function isData(line: string): boolean {
  return line.startsWith("data ");
}

/** Data has each byte for a character, so only as much is compared as is plain. Any other use is a step that differs. */
function isPassedToPanic(text: string, code: string): boolean {
  return code.includes(`core::panicking::panic(const ${/^"[ !#-[\]-~]*/.exec(text)?.[0]}`);
}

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
