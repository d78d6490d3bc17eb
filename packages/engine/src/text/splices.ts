// Of the insertions at one offset, closing braces come first, the inner before the outer, then punctuation, then
// attributes, and last opening braces, the outer before the inner.
import type { Range } from "@rust-unsafe-fix/parser";
import type { Splice } from "../data/text-edits.ts";
import { endsLine, lineStart, nextLineStart, skip, skipBack, startsLine } from "./layout.ts";

export function replace(start: number, end: number, text: string = ""): Splice {
  return { start, end, text };
}

export function opening({ start, end }: Range, text: string): Splice {
  return { start, end: start, text, order: 2 + 1 / (end + 1) };
}

export function closing({ start, end }: Range, text: string): Splice {
  return { start: end, end, text, order: -1 - start };
}

export function punctuation(at: number, text: string): Splice {
  return { start: at, end: at, text, order: 0 };
}

export function attribute(at: number, text: string): Splice {
  return { start: at, end: at, text, order: 1 };
}

/** Deletes the range, and its lines if nothing else is on them. */
export function erase(text: string, { start, end }: Range): Splice {
  if (!endsLine(text, end)) return replace(start, skip(text, end, " \t"));
  if (!startsLine(text, start)) return replace(skipBack(text, start, " \t"), end);
  return replace(lineStart(text, start), nextLineStart(text, end));
}

/** Changes the indentation of the lines that start within the range. */
export function reindent({ start, end }: Range, { add = "", remove = 0 }: { add?: string; remove?: number }): Splice {
  return { start, end: start, text: "", reindents: { start, end, add, remove } };
}
