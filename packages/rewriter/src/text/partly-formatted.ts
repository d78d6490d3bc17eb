// In a file that rustfmt would change anyway, only the statements that were in its form are formatted again.
import { diffArrays } from "diff";
import type { Spliced } from "./apply.ts";
import { balance, SIGNIFICANT, significant } from "./significant.ts";

export interface Versions {
  old: string;
  oldFormatted: string;
  edited: Spliced;
  editedFormatted: string;
}

/** The edited text, with rustfmt's version of each stretch that rustfmt would have left alone before the edits. */
export function partlyFormatted(versions: Versions): string {
  const { old, oldFormatted, edited, editedFormatted } = versions;
  const pieces: string[] = [];
  let from: Cut = { old: 0, oldFormatted: 0, edited: 0, editedFormatted: 0 };
  for (const to of cutsIn(versions)) {
    const ours = edited.text.slice(from.edited, to.edited);
    const theirs = editedFormatted.slice(from.editedFormatted, to.editedFormatted);
    // rustfmt may have put braces around a closure's body, which close further down.
    if (ours !== theirs && balance(ours) !== balance(theirs)) continue;
    const wasFormatted = old.slice(from.old, to.old) === oldFormatted.slice(from.oldFormatted, to.oldFormatted);
    pieces.push(wasFormatted && significant(ours) === significant(theirs) ? theirs : ours);
    from = to;
  }
  return pieces.join("") + edited.text.slice(from.edited);
}

/** An offset in each of the versions. */
type Cut = Record<keyof Versions, number>;

/** The lines with which a statement starts in all four versions, and their ends. */
function cutsIn({ old, oldFormatted, edited, editedFormatted }: Versions): Cut[] {
  const [oldLines, editedLines] = [matchingLines(old, oldFormatted), matchingLines(edited.text, editedFormatted)];
  const cuts: Cut[] = [];
  for (const [firstWord, line] of editedLines) {
    const was = oldLines.get(edited.back(firstWord));
    // A line that an edit has added, and the one under it, both come from one old line.
    if (!was || was.own <= (cuts.at(-1)?.old ?? 0) || !endsStatement(edited.text, line.own)) continue;
    cuts.push({ old: was.own, oldFormatted: was.formatted, edited: line.own, editedFormatted: line.formatted });
  }
  const ends = { old: old.length, oldFormatted: oldFormatted.length, editedFormatted: editedFormatted.length };
  return [...cuts, { ...ends, edited: edited.text.length }];
}

function endsStatement(text: string, lineStart: number): boolean {
  let end = lineStart;
  while (end > 0 && /\s/.test(text.charAt(end - 1))) end--;
  return ";{}".includes(text.charAt(end - 1));
}

/** The lines that start with the same word in both texts, by the offset of that word in the first. */
function matchingLines(own: string, formatted: string): Map<number, { own: number; formatted: number }> {
  const [ours, theirs] = [wordsOf(own), wordsOf(formatted)];
  const lines = new Map<number, { own: number; formatted: number }>();
  // Few words differ: rustfmt sorts imports, and spells out `extern "C"`.
  const parts = diffArrays(ours.texts, theirs.texts, { maxEditLength: 2000 }) ?? [];
  let [ourIndex, theirIndex] = [0, 0];
  for (const { added, removed, count } of parts) {
    for (let step = 0; step < count && !added && !removed; step++) {
      const [our, their] = [ours.opening.get(ourIndex + step), theirs.opening.get(theirIndex + step)];
      if (our && their) lines.set(our.word, { own: our.line, formatted: their.line });
    }
    if (!added) ourIndex += count;
    if (!removed) theirIndex += count;
  }
  return lines;
}

interface Words {
  texts: string[];
  /** By its index, each word with nothing but blanks before it on its line: where it starts, and where the line does. */
  opening: Map<number, { word: number; line: number }>;
}

function wordsOf(text: string): Words {
  const words: Words = { texts: [], opening: new Map() };
  const pattern = new RegExp(`(^[ \\t]*)?(\\w+|${SIGNIFICANT.source})`, "gm");
  for (const { 1: indent, 2: word = "", index } of text.matchAll(pattern)) {
    if (indent !== undefined) words.opening.set(words.texts.length, { word: index + indent.length, line: index });
    words.texts.push(word);
  }
  return words;
}
