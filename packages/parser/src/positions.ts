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
  let column = 1;
  for (let at = lineStarts[index] as number; at < offset; at += widthAt(text, at)) column++;
  return { line: index + 1, column };
}

export function offsetAt({ text, lineStarts }: Lines, { line, column }: Position): number {
  let at = lineStarts[line - 1] ?? text.length;
  for (let left = column - 1; left > 0 && at < text.length; left--) at += widthAt(text, at);
  return at;
}

function widthAt(text: string, at: number): number {
  return (text.charCodeAt(at) & 0xfc00) === 0xd800 ? 2 : 1;
}
