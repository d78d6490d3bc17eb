import type { Splice } from "@rust-unsafe-fix/engine";
import { lastAtMost, type SourceFile } from "@rust-unsafe-fix/parser";

export interface Spliced {
  text: string;
  /** The offset in the original text that an offset in the new one came from. */
  back(offset: number): number;
}

export function applySplices(source: SourceFile, splices: Splice[]): Spliced {
  const { text } = source;
  const orderOf = ({ order = Number.MAX_SAFE_INTEGER }: Splice): number => order;
  const sorted = splices.toSorted((a, b) => a.start - b.start || orderOf(a) - orderOf(b));
  const shifts = splices.flatMap(({ reindents }) => reindents ?? []);
  const shiftAt = shifter(shifts);
  const pieces: string[] = [];
  const [starts, origins, lengths]: [number[], number[], number[]] = [[], [], []];
  let size = 0;
  let cursor = 0;

  const emit = (piece: string, from: number, length: number): void => {
    if (!piece) return;
    pieces.push(piece);
    starts.push(size);
    origins.push(from);
    lengths.push(length);
    size += piece.length;
  };
  const copyUpTo = (end: number): void => {
    const { lineStarts, multilineStrings } = source;
    const first = lastAtMost(lineStarts, cursor - 1, (start) => start) + 1;
    for (let line = first; shifts.length > 0 && (lineStarts[line] ?? end) < end; line++) {
      const start = lineStarts[line] as number;
      const { indent: whole, isBlank } = startOfLine(text, start);
      const indent = whole.slice(0, end - start);
      const shifted = shiftAt(start, indent);
      const string =
        shifted === indent
          ? undefined
          : multilineStrings[lastAtMost(multilineStrings, start - 1, (range) => range.start)];
      if (shifted === indent || isBlank || (string && start < string.end)) continue;
      emit(text.slice(cursor, start), cursor, start - cursor);
      emit(shifted, start, 0);
      cursor = start + indent.length;
    }
    if (end > cursor) emit(text.slice(cursor, end), cursor, end - cursor);
    cursor = Math.max(cursor, end);
  };

  for (const splice of sorted) {
    copyUpTo(splice.start);
    emit(
      splice.text.replace(/(?<=\n)[ \t]*/g, (indent) => shiftAt(splice.start, indent, true)),
      splice.start,
      0,
    );
    cursor = Math.max(cursor, splice.end);
  }
  copyUpTo(text.length);
  return {
    text: pieces.join(""),
    back: offsetMapper(Int32Array.from(starts), Int32Array.from(origins), Int32Array.from(lengths)),
  };
}

function startOfLine(text: string, start: number): { indent: string; isBlank: boolean } {
  START_OF_LINE.lastIndex = start;
  const [, indent = "", ending] = START_OF_LINE.exec(text) ?? [];
  return { indent, isBlank: ending !== undefined };
}

const START_OF_LINE = /([ \t]*)([ \t\r]*(?:\n|$))?/y;

/** For each piece of the new text: where it starts, where it came from, and how much of it was copied from there. */
function offsetMapper(starts: Int32Array, origins: Int32Array, lengths: Int32Array): Spliced["back"] {
  return (offset) => {
    const piece = lastAtMost(starts, offset, Number);
    if (piece < 0) return 0;
    return (origins[piece] as number) + Math.min(offset - (starts[piece] as number), lengths[piece] as number);
  };
}

type Shift = NonNullable<Splice["reindents"]>;

/** To be called with rising offsets. Inserted lines have their own edit's indentation already. */
function shifter(shifts: Shift[]): (offset: number, indent: string, isInserted?: boolean) => string {
  const waiting = shifts.toSorted((a, b) => b.start - a.start);
  let active: Shift[] = [];
  return (offset, indent, isInserted = false) => {
    while ((waiting.at(-1)?.start ?? Infinity) < offset) active.push(waiting.pop() as Shift);
    active = active.filter(({ end }) => offset <= end);
    const applying = active.filter(({ end, add }) => !(isInserted && add && end === offset));
    const grown = indent + applying.map(({ add }) => add).join("");
    return grown.slice(applying.reduce((total, { remove }) => total + remove, 0));
  };
}
