// Runs of comment lines, and their paragraphs.
import { lastAtMost, type Range, type SourceFile } from "@rust-unsafe-fix/parser";
import { skip, startsLine } from "./layout.ts";

/** The comments on the lines directly above the offset, from the top. Doc comments belong to their item, and end the run. */
export function commentsAbove({ text, comments }: Pick<SourceFile, "text" | "comments">, offset: number): Range[] {
  const run: Range[] = [];
  for (let index = lastAtMost(comments, offset - 1, ({ start }) => start), next = offset; index >= 0; index--) {
    const comment = comments[index] as Range;
    if (!isLineAbove(text, comment, next) || DOC_COMMENT.test(text.slice(comment.start, comment.start + 3))) break;
    run.unshift(comment);
    next = comment.start;
  }
  return run;
}

const DOC_COMMENT = /^\/(?:\/[/!]|\*[*!])/;

function isLineAbove(text: string, comment: Range, offset: number): boolean {
  const after = skip(text, comment.end, " \t\r");
  return startsLine(text, comment.start) && text[after] === "\n" && skip(text, after + 1, " \t") === offset;
}

/** The comment that follows the offset on its line. */
export function commentAfter({ text, comments }: SourceFile, offset: number): Range | undefined {
  const next = skip(text, offset, " \t");
  const comment = comments[lastAtMost(comments, next, ({ start }) => start)];
  return comment?.start === next ? comment : undefined;
}

/** An empty comment line or a tag such as `TODO` starts a new paragraph. */
export function paragraphsOf(text: string, run: Range[]): Range[][] {
  const paragraphs: Range[][] = [[]];
  for (const line of run) {
    if (isEmpty(text, line) || TAG.test(text.slice(line.start, line.end))) paragraphs.push([]);
    if (!isEmpty(text, line)) paragraphs.at(-1)?.push(line);
  }
  return paragraphs.filter((lines) => lines.length > 0);
}

const TAG = /^\/\/\s*(?:TODO|FIXME|NOTE|XXX|HACK|SAFETY|Safety:|Note:)/;

function isEmpty(text: string, { start, end }: Range): boolean {
  return text.slice(start, end).trim() === "//";
}

/** The empty comment lines that would have nothing left to set apart, for each of the comments that go. */
export function emptyLinesBeside({ text, comments }: SourceFile, going: ReadonlySet<Range>): Map<Range, Range> {
  const empties = new Map<Range, Range>();
  const isGone = (line: Range): boolean => going.has(line) || empties.has(line);
  /** The nearest line of the same run that stays, above or below. */
  const staying = (from: number, step: 1 | -1): number | undefined => {
    for (let index = from; ; index += step) {
      const [upper, lower] = [comments[Math.min(index, index + step)], comments[Math.max(index, index + step)]];
      if (!upper || !lower || !isLineAbove(text, upper, lower.start)) return undefined;
      if (!isGone(comments[index + step] as Range)) return index + step;
    }
  };
  for (const comment of going) {
    const index = lastAtMost(comments, comment.start, ({ start }) => start);
    const [above, below] = [staying(index, -1), staying(index, 1)].map((each) => comments[each ?? -1]);
    if (below && isEmpty(text, below) && (!above || isEmpty(text, above))) empties.set(below, comment);
    else if (above && isEmpty(text, above) && !below) empties.set(above, comment);
  }
  return empties;
}
