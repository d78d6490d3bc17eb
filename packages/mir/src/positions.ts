// Where things in an edited text came from, as far as a comparison of two dumps has to know.

/** Lines and columns count from 1, in code points. */
export interface Span {
  file: string;
  line: number;
  column: number;
  endLine: number;
  endColumn: number;
}

export type SpanStart = Pick<Span, "file" | "line" | "column">;

type Origin = (position: SpanStart) => SpanStart;

/** `src/lib.rs:3:5: 3:9`. Undefined for code of another crate. */
export function parseSpan(span: string): Span | undefined {
  const [, file, ...numbers] = /^(.+):(\d+):(\d+): (\d+):(\d+)$/.exec(span) ?? [];
  const [line = 0, column = 0, endLine = 0, endColumn = 0] = numbers.map(Number);
  return file ? { file, line, column, endLine, endColumn } : undefined;
}

/**
 * `line!()` and `column!()` give the position of the macro call that they come from. So two texts count as the same if
 * they differ only in numbers, in a `u32` or a string, and each changed as the position of some macro call did. Where an
 * edit could have changed a number in another way, the new one must also be known to be a position.
 */
export function movedNumbers(
  texts: ReadonlyMap<string, string>,
  origin: Origin,
): (before: string, after: string, isPosition: (number: string) => boolean) => boolean {
  let moves: Set<string> | undefined;
  return (before, after, isPosition) => {
    const [was, now] = [before.split(QUOTED), after.split(QUOTED)];
    const isMove = (part: string, index: number): boolean => {
      const other = now[index] as string;
      if (part === other || index % 2 === 0) return part === other;
      const [oldPieces, newPieces] = [part.split(/(\d+)/), other.split(/(\d+)/)];
      moves ??= movesIn(texts, origin);
      const isSamePiece = (piece: string, at: number): boolean => {
        const fresh = newPieces[at] as string;
        return piece === fresh || (at % 2 === 1 && !!moves?.has(`${piece} ${fresh}`) && isPosition(fresh));
      };
      return oldPieces.length === newPieces.length && oldPieces.every(isSamePiece);
    };
    return was.length === now.length && was.every(isMove);
  };
}

/** The same program, with each macro call on another line and in another column. */
export function shiftPositions(text: string): string {
  const start = /^\uFEFF?(?:#!(?!\s*\[).*\n)?/.exec(text)?.[0] ?? "";
  return start + "\n".repeat(SHIFT) + text.slice(start.length).replace(MACRO, (call) => " ".repeat(SHIFT) + call);
}

const SHIFT = 1000;

/**
 * Tells which numbers of a body are positions, given its code before and after `shiftPositions`: those that are gone
 * afterwards. If `5` is a column and also something else, it is still there, and does not count.
 */
export function positionsIn(code: string, shifted: string | undefined): (number: string) => boolean {
  const numbersIn = (text: string): Set<string> =>
    new Set(text.split(QUOTED).flatMap((part, index) => (index % 2 === 1 ? (part.match(/\d+/g) ?? []) : [])));
  const [had, has] = [numbersIn(code), numbersIn(shifted ?? code)];
  return (number) => had.has(number) && !has.has(number);
}

const QUOTED = /("(?:[^"\\]|\\.)*"|(?<=const )\d+(?=_u32))/;
/** The start of a macro call or of an attribute. */
const MACRO = /(?<![\w:$])(?:::)?(?:\$?\w+::)*\w+\s*!\s*[([{]|#\[/g;

function movesIn(texts: ReadonlyMap<string, string>, origin: Origin): Set<string> {
  const moves = new Set<string>();
  for (const [file, text] of texts) {
    for (const [index, line] of splitLines(text).entries()) {
      for (const match of line.matchAll(MACRO)) {
        const now = { file, line: index + 1, column: Array.from(line.slice(0, match.index)).length + 1 };
        const was = origin(now);
        moves.add(`${was.line} ${now.line}`).add(`${was.column} ${now.column}`);
      }
    }
  }
  return moves;
}

function splitLines(text: string = ""): string[] {
  return text.replace(/^\uFEFF/, "").split("\n");
}
