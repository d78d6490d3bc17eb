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

/** Finds which of the blocks an expression starts with. Parentheses around a block count to its span. */
export function blockFinder(
  blocks: SpanStart[],
  texts: ReadonlyMap<string, string>,
): (span: string) => SpanStart | undefined {
  const starts = new Map<string, SpanStart>();
  const lines = new Map(
    [...new Set(blocks.map(({ file }) => file))].map((file) => [file, splitLines(texts.get(file))]),
  );
  for (const block of blocks) {
    const before = Array.from(lines.get(block.file)?.[block.line - 1] ?? "").slice(0, block.column - 1);
    const parentheses = /\(*$/.exec(before.slice(-16).join(""))?.[0].length ?? 0;
    for (let back = 0; back <= parentheses; back++)
      starts.set(`${block.file}:${block.line}:${block.column - back}`, block);
  }
  return (span) => starts.get(span.slice(0, span.lastIndexOf(": ")));
}

/**
 * `line!()` and `column!()` give the position of the macro call that they come from. So two texts count as the same if
 * they differ only in numbers, in a `u32` or a string, and each changed as the position of some macro call did.
 */
export function movedNumbers(
  texts: ReadonlyMap<string, string>,
  origin: Origin,
): (before: string, after: string) => boolean {
  let moves: Set<string> | undefined;
  return (before, after) => {
    const [was, now] = [before.split(QUOTED), after.split(QUOTED)];
    const isMove = (part: string, index: number): boolean => {
      const other = now[index] as string;
      if (part === other || index % 2 === 0) return part === other;
      const [oldPieces, newPieces] = [part.split(/(\d+)/), other.split(/(\d+)/)];
      moves ??= movesIn(texts, origin);
      const isSamePiece = (piece: string, at: number): boolean =>
        piece === newPieces[at] || (at % 2 === 1 && !!moves?.has(`${piece} ${newPieces[at]}`));
      return oldPieces.length === newPieces.length && oldPieces.every(isSamePiece);
    };
    return was.length === now.length && was.every(isMove);
  };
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
