import type { Position, SourceFile } from "./model.ts";
import { lastAtMost } from "./search.ts";

type Lines = Pick<SourceFile, "text" | "lineStarts">;

/** The first line starts after a byte-order mark. */
export function lineStartsOf(text: string): number[] {
  const starts = [text.startsWith("\uFEFF") ? 1 : 0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

export function positionAt({ text, lineStarts }: Lines, offset: number): Position {
  const index = Math.max(
    0,
    lastAtMost(lineStarts, offset, (start) => start),
  );
  const before = text.slice(lineStarts[index], offset);
  return { line: index + 1, column: 1 + before.length - (before.match(PAIRS)?.length ?? 0) };
}

export function offsetAt({ text, lineStarts }: Lines, { line, column }: Position): number {
  let at = lineStarts[line - 1] ?? text.length;
  // Each character that takes two units leaves one more to go.
  for (let left = column - 1; left > 0;) {
    const part = text.slice(at, at + left);
    at += part.length;
    left = part.match(PAIRS)?.length ?? 0;
  }
  return at;
}

/** The first half of each. In a text without any, the search ends at once, however long the line. */
const PAIRS = /[\ud800-\udbff]/g;
