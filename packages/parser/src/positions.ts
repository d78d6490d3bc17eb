import type { Position, SourceFile } from "./model.ts";

type Lines = Pick<SourceFile, "text" | "lineStarts">;

/** The first line starts after a byte-order mark. */
export function lineStartsOf(text: string): number[] {
  const starts = [text.startsWith("\uFEFF") ? 1 : 0];
  for (let at = text.indexOf("\n"); at >= 0; at = text.indexOf("\n", at + 1)) starts.push(at + 1);
  return starts;
}

export function positionAt({ text, lineStarts }: Lines, offset: number): Position {
  let low = 1;
  let high = lineStarts.length;
  while (low < high) {
    const middle = (low + high) >> 1;
    if ((lineStarts[middle] as number) <= offset) low = middle + 1;
    else high = middle;
  }
  let column = 1;
  for (let at = lineStarts[low - 1] as number; at < offset; at += widthAt(text, at)) column++;
  return { line: low, column };
}

export function offsetAt({ text, lineStarts }: Lines, { line, column }: Position): number {
  let at = lineStarts[line - 1] ?? text.length;
  for (let left = column - 1; left > 0 && at < text.length; left--) at += widthAt(text, at);
  return at;
}

function widthAt(text: string, at: number): number {
  return (text.charCodeAt(at) & 0xfc00) === 0xd800 ? 2 : 1;
}
