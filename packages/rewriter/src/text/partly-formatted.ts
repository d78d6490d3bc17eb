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

/** So many statements that rustfmt would put on fewer lines show that a file keeps to a shorter line than rustfmt's. */
const EARLY_BREAKS = 3;

/** The edited text, with rustfmt's version of each stretch that rustfmt would have left alone before the edits. */
export function partlyFormatted(versions: Versions): string {
  const stretches = stretchesIn(versions);
  const early = stretches.filter(({ old, oldFormatted }) => lineCount(oldFormatted) < lineCount(old));
  const breaksEarly = early.length >= EARLY_BREAKS;
  const pieces = stretches.map(({ old, oldFormatted, edited, editedFormatted }) => {
    if (old !== oldFormatted || edited === editedFormatted) return edited;
    // rustfmt would use the room that the edit has made, up to a width that is not this file's.
    if (breaksEarly && significant(edited).length < significant(old).length) return edited;
    return significant(edited) === significant(editedFormatted) ? editedFormatted : edited;
  });
  const covered = stretches.reduce((total, { edited }) => total + edited.length, 0);
  return pieces.join("") + versions.edited.text.slice(covered);
}

/** The same code in each of the versions. */
type Stretch = Record<keyof Versions, string>;

function stretchesIn(versions: Versions): Stretch[] {
  const stretches: Stretch[] = [];
  let from: Cut = { old: 0, oldFormatted: 0, edited: 0, editedFormatted: 0 };
  for (const to of cutsIn(versions)) {
    const edited = versions.edited.text.slice(from.edited, to.edited);
    const editedFormatted = versions.editedFormatted.slice(from.editedFormatted, to.editedFormatted);
    // rustfmt may have put braces around a closure's body, which close further down.
    if (edited !== editedFormatted && balance(edited) !== balance(editedFormatted)) continue;
    const old = versions.old.slice(from.old, to.old);
    const oldFormatted = versions.oldFormatted.slice(from.oldFormatted, to.oldFormatted);
    stretches.push({ old, oldFormatted, edited, editedFormatted });
    from = to;
  }
  return stretches;
}

/** Blank lines do not count. */
function lineCount(text: string): number {
  return text.match(/\S.*/g)?.length ?? 0;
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
    // Lines that rustfmt indents anew because of an edit move all together, or not at all.
    if (line.shift !== was.shift) continue;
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

/** Where a line starts in a text and in rustfmt's version of it, and by how much rustfmt indents it further. */
interface MatchingLine {
  own: number;
  formatted: number;
  shift: number;
}

/** The lines that start with the same word in both texts, by the offset of that word in the first. */
function matchingLines(own: string, formatted: string): Map<number, MatchingLine> {
  const [ours, theirs] = [wordsOf(own), wordsOf(formatted)];
  const lines = new Map<number, MatchingLine>();
  // Few words differ: rustfmt sorts imports, and spells out `extern "C"`.
  const parts = diffArrays(ours.texts, theirs.texts, { maxEditLength: 2000 }) ?? [];
  let [ourIndex, theirIndex] = [0, 0];
  for (const { added, removed, count } of parts) {
    for (let step = 0; step < count && !added && !removed; step++) {
      const [our, their] = [ours.opening.get(ourIndex + step), theirs.opening.get(theirIndex + step)];
      if (!our || !their) continue;
      const shift = their.word - their.line - (our.word - our.line);
      lines.set(our.word, { own: our.line, formatted: their.line, shift });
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
