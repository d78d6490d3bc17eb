// Picks out the code blocks that rustdoc compiles on the package's own edition.
import type { DocLine } from "./doc-lines.ts";

export interface CodeBlock {
  /** Where `code` starts in the file. */
  start: number;
  /** That stretch of the file, with spaces for all that is not code. So an offset in it is one in the file. */
  code: string;
  isFenced: boolean;
  hasHarness: boolean;
}

export function codeBlocksIn(lines: DocLine[]): CodeBlock[] {
  const blocks: CodeBlock[] = [];
  for (let index = 0; index < lines.length; index++) {
    const { text } = lines[index] as DocLine;
    const [, fence, info = ""] = OPENING_FENCE.exec(text) ?? [];
    const startsIndented = INDENTED.test(text) && !lines[index - 1]?.text.trim();
    if (!fence && !startsIndented) continue;
    const isEnd = (line: DocLine): boolean =>
      fence ? closes(line.text, fence) : line.text.trim() !== "" && !INDENTED.test(line.text);
    const first = fence ? index + 1 : index;
    let end = first;
    while (end < lines.length && !isEnd(lines[end] as DocLine)) end++;
    const words = info.split(/[\s,]+/).filter(Boolean);
    if (end > first && followsEdition(words))
      blocks.push({
        ...codeOf(lines.slice(first, end)),
        isFenced: !!fence,
        hasHarness: words.includes("test_harness"),
      });
    index = fence ? end : end - 1;
  }
  return blocks;
}

const OPENING_FENCE = /^\s*(?:(?:[-*+]|\d+[.)])\s+)?(`{3,}(?!.*`)|~{3,})(.*)$/;
const INDENTED = /^(?: {4}|\t)\s*\S/;

function closes(line: string, fence: string): boolean {
  return line.trim().startsWith(fence) && /^(?:`+|~+)$/.test(line.trim());
}

/** A word that rustdoc does not know names another language, unless one that it knows comes first. */
function followsEdition(words: string[]): boolean {
  if (words.some((word) => /^(?:ignore|compile_fail|custom|edition\d+)$/.test(word))) return false;
  const [first] = words.filter((word) => !/^[{.]|\}$/.test(word));
  return first === undefined || words.includes("rust") || OF_RUST.test(first);
}

const OF_RUST = /^(?:no_run|should_panic|test_harness|standalone_crate|ignore-.+)$/;
/** `# ` hides a line, and `##` stands for a `#`. */
const HIDING_MARK = /^(\s*)#(?=[ \t#]|$)/;

function codeOf(lines: DocLine[]): Pick<CodeBlock, "start" | "code"> {
  const { start } = lines[0] as DocLine;
  let code = "";
  for (const line of lines) {
    const gap = line.start - start - code.length;
    code += (gap > 0 ? "\n".padEnd(gap) : "") + line.text.replace(HIDING_MARK, "$1 ");
  }
  return { start, code };
}
