// The library compares the lines of each edit, and writes the hunks. Its `structuredPatch` would do it all, but takes time
// that is quadratic in the number of edits in a file.
import { diffArrays, formatPatch, OMIT_HEADERS, type StructuredPatchHunk } from "diff";
import type { FileChange } from "./changes.ts";

/** A patch that `git apply` and `patch -p1` accept in the workspace root. */
export function unifiedDiff(change: FileChange): string {
  const header = `--- ${quoted(`a/${change.file}`)}\n+++ ${quoted(`b/${change.file}`)}\n`;
  const hunks = withContext(markedLines(change));
  return hunks.length > 0 ? header + formatPatch({ ...NO_NAMES, hunks }, OMIT_HEADERS) : header;
}

const CONTEXT = 3;
const NO_NAMES = { oldFileName: undefined, newFileName: undefined, oldHeader: undefined, newHeader: undefined };

/** git reads C-style quotes, and takes a tab for the end of a name with a space. The library writes no such tab. */
function quoted(name: string): string {
  const escaped = name.replace(/["\\\p{Cc}]/gu, (character) =>
    [...Buffer.from(character)].map((byte) => `\\${byte.toString(8).padStart(3, "0")}`).join(""),
  );
  return escaped === name ? name + (name.includes(" ") ? "\t" : "") : `"${escaped}"`;
}

/** Keeps the lines near a change. Each stretch of them is a hunk. */
function withContext(lines: string[]): StructuredPatchHunk[] {
  const hunks: StructuredPatchHunk[] = [];
  let hunk: StructuredPatchHunk | undefined;
  let [oldStart, newStart] = [1, 1];
  for (const [index, line] of lines.entries()) {
    const [isOld, isNew] = [Number(!line.startsWith("+")), Number(!line.startsWith("-"))];
    const near = lines.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1);
    if (near.every((each) => each.startsWith(" "))) hunk = undefined;
    else {
      if (!hunk) hunks.push((hunk = { oldStart, newStart, oldLines: 0, newLines: 0, lines: [] }));
      hunk.lines.push(...(line.endsWith("\n") ? [line.slice(0, -1)] : [line, "\\ No newline at end of file"]));
      hunk.oldLines += isOld;
      hunk.newLines += isNew;
    }
    oldStart += isOld;
    newStart += isNew;
  }
  return hunks;
}

/** Every line of the old and the new text, each with a ` `, `-` or `+` in front. */
function markedLines({ before, hunks }: FileChange): string[] {
  const split = (text: string): string[] => (text ? text.split(/(?<=\n)/) : []);
  const marked: string[] = [];
  const add = (mark: string, lines: string[]): void => lines.forEach((line) => marked.push(mark + line));
  let cursor = 0;
  for (const { start, end, text } of hunks) {
    add(" ", split(before.slice(cursor, start)));
    const [was, now] = [split(before.slice(start, end)), split(text)];
    const parts = diffArrays(was, now, { maxEditLength: 2000 }) ?? [
      { value: was, removed: true, added: false },
      { value: now, removed: false, added: true },
    ];
    for (const { value, added, removed } of parts) add(added ? "+" : removed ? "-" : " ", value);
    cursor = end;
  }
  add(" ", split(before.slice(cursor)));
  // Neighbouring changes read best as all the old lines, then all the new ones.
  for (let start = 0; start < marked.length; start++) {
    let end = start;
    while (end < marked.length && !marked[end]?.startsWith(" ")) end++;
    const run = marked.slice(start, end).sort((a, b) => Number(a.startsWith("+")) - Number(b.startsWith("+")));
    run.forEach((line, index) => (marked[start + index] = line));
    start = end;
  }
  return marked;
}
