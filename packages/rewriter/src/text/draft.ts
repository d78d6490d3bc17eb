import type { Candidate, TextProposals } from "@rust-unsafe-fix/engine";
import { lastAtMost, type SourceFile } from "@rust-unsafe-fix/parser";
import { partlyFormatted } from "./partly-formatted.ts";
import { render, type Rendered } from "./render.ts";
import { SIGNIFICANT } from "./significant.ts";

/** Formats a file's text as rustfmt would. Undefined if it cannot. */
export type Formatter = (file: string, text: string) => Promise<string | undefined>;

/** Makes the new text of a file, formatted where the old one was. */
export type Drafter = (file: string, candidates: Candidate[]) => Promise<Rendered>;

export function createDrafter(
  sourceOf: (file: string) => SourceFile,
  fit: TextProposals["fit"],
  format?: Formatter,
): Drafter {
  const formattedBefore = new Map<string, Promise<string | undefined>>();
  /** Two for each file: a trial has one with all its edits, and one with those for the next edition. */
  const latest = new Map<string, { candidates: Candidate[]; draft: Rendered }[]>();

  const draftOf: Drafter = async (file, candidates) => {
    const source = sourceOf(file);
    const rendered = renderOrBlame(candidates, (some) => render(source, some, fit(file, some)));
    if (!format || candidates.every(({ edit }) => edit.keepsLayout)) return rendered;
    if (!formattedBefore.has(file)) formattedBefore.set(file, format(file, source.text));
    const oldFormatted = await formattedBefore.get(file);
    const editedFormatted = oldFormatted === undefined ? undefined : await format(file, rendered.text);
    if (oldFormatted === undefined || editedFormatted === undefined) return rendered;
    const text =
      oldFormatted === source.text
        ? editedFormatted
        : partlyFormatted({ old: source.text, oldFormatted, edited: rendered, editedFormatted });
    if (text === rendered.text) return rendered;
    let align: ((offset: number) => number) | undefined;
    return { ...rendered, text, back: (offset) => rendered.back((align ??= aligner(text, rendered.text))(offset)) };
  };

  return async (file, candidates) => {
    const isSame = (other: Candidate[]): boolean =>
      other.length === candidates.length && other.every((candidate, index) => candidate === candidates[index]);
    const previous = latest.get(file)?.find((each) => isSame(each.candidates));
    if (previous) return previous.draft;
    const draft = await draftOf(file, candidates);
    const ofOtherKind = latest.get(file)?.find((each) => each.candidates.length !== candidates.length);
    latest.set(file, [{ candidates, draft }, ...(ofOtherKind ? [ofOtherKind] : [])]);
    return draft;
  };
}

/** An edit that could not be turned into text. That is a fault of ours, and must cost no other edit. */
export class UnwritableEdit extends Error {
  constructor(
    readonly candidate: Candidate,
    cause: unknown,
  ) {
    super(`internal error (${cause instanceof Error ? cause.message : String(cause)})`, { cause });
  }
}

function renderOrBlame(candidates: Candidate[], renderSome: (some: Candidate[]) => Rendered): Rendered {
  try {
    return renderSome(candidates);
  } catch (error) {
    // If neither half throws alone, it takes several edits together, and the last of them gets the blame.
    const half = candidates.length >> 1;
    if (half > 0)
      for (const part of [candidates.slice(0, half), candidates.slice(half)]) renderOrBlame(part, renderSome);
    throw new UnwritableEdit(candidates.at(-1) as Candidate, error);
  }
}

/** Maps offsets between two texts that differ only in formatting. */
function aligner(from: string, to: string): (offset: number) => number {
  const [a, b] = [significantOffsets(from), significantOffsets(to)];
  return (offset) => {
    const index = lastAtMost(a, offset - 1, Number) + 1;
    // A bracket is found by counting back from the next significant character.
    const marks = from.slice(offset, a[index] ?? from.length).replace(/\s/g, "").length;
    let at = b[index] ?? to.length;
    for (let left = marks; left > 0 && at > (b[index - 1] ?? -1) + 1;) if (!/\s/.test(to.charAt(--at))) left--;
    return at;
  };
}

function significantOffsets(text: string): number[] {
  const offsets: number[] = [];
  const runs = new RegExp(`${SIGNIFICANT.source}+`, "g");
  for (let run = runs.exec(text); run; run = runs.exec(text))
    for (let at = run.index; at < runs.lastIndex; at++) offsets.push(at);
  return offsets;
}
