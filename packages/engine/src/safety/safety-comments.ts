// The comments that go with a block when it is removed, or that a new block keeps to. `justifications.ts` accepts more.
import { isKind, lastAtMost, type Node, type Range, type SourceFile } from "@rust-unsafe-fix/parser";
import { statementOf } from "../names/bodies.ts";

/** The SAFETY comments on a block: before it or its statement, first inside it, or after it on its line. */
export function safetyComments(source: SourceFile, block: Node): Range[] {
  if (source.comments.length === 0) return [];
  const statement = statementOf(block);
  const lineStart = source.text.lastIndexOf("\n", block.start) + 1;
  const firstOnLine = lineStart + source.text.slice(lineStart, block.start + 1).search(/\S/);
  const isDirect = !isKind(statement, ["function", "impl", "module", "file", "macroDefinition"]);
  const starts = new Set([block.start, firstOnLine]);
  // A comment on `if unsafe { … } {` is the block's. One on a loop that merely contains the block is not.
  if (isDirect) for (const { start } of [statement, ...statement.attributes]) starts.add(start);
  const runs = [...starts]
    .filter((start) => start >= Math.min(statement.start, statement.attributes[0]?.start ?? Infinity))
    .map((start) => runBefore(source, start));
  const first = block.children[0]?.children[0];
  if (first) runs.push(runBefore(source, first.attributes[0]?.start ?? first.start, block.start));
  const after = source.comments[firstCommentFrom(source, block.end)];
  if (after && /^[;,]?[ \t]*$/.test(source.text.slice(block.end, after.start))) runs.push([after]);
  return [...new Set(runs.flatMap((run) => safetyParagraph(source.text, run)))];
}

/** The line that opens each SAFETY comment in the range. */
export function safetyTagsIn(source: SourceFile, range: Range): Range[] {
  return commentsIn(source, range).filter(({ start, end }) => isSafetyTag(source.text.slice(start, end)));
}

export function commentsIn(source: SourceFile, { start, end }: Range): Range[] {
  return source.comments.slice(firstCommentFrom(source, start), firstCommentFrom(source, end));
}

function firstCommentFrom({ comments }: SourceFile, offset: number): number {
  return lastAtMost(comments, offset - 1, ({ start }) => start) + 1;
}

/** The comments that lead up to the offset with no blank line or code between. */
function runBefore(source: SourceFile, offset: number, opening?: number): Range[] {
  const run: Range[] = [];
  for (let index = firstCommentFrom(source, offset) - 1, next = offset; index >= 0; index--) {
    const comment = source.comments[index] as Range;
    if (next - comment.end > 400 || !AT_MOST_ONE_LINE_BREAK.test(source.text.slice(comment.end, next))) break;
    const lineStart = source.text.lastIndexOf("\n", comment.start) + 1;
    const trailsCode = source.text.slice(lineStart, comment.start).trim() !== "";
    const trailsOpeningBrace = opening !== undefined && opening >= lineStart;
    // `earlier(); // SAFETY: …` belongs to its own line.
    if (trailsCode && !trailsOpeningBrace && source.text.slice(comment.end, offset).includes("\n")) break;
    run.unshift(comment);
    next = comment.start;
  }
  return run;
}

/** `// SAFETY: …`, `// # Safety`, `// Safe because` or the like, in a comment that is no doc comment. */
const SAFETY_TAG =
  /^\/(?:\/(?![/!])|\*(?![*!]))[\s*#]*(?:safety\s*(?::|$|-|\*\/)|SAFETY\b|(?:this is )?safe,? because\b)/i;
/** `// Safety comes first.` */
const SAFETY_IN_A_SENTENCE = /^\W*[Ss]afety\s+\w/;
const HEADING = /(?::|safety)\s*$/i;
const DOC_COMMENT_OR_OTHER_TAG = /^\/\/(?:[/!]|\s*(?:TODO|FIXME|NOTE|Note:|XXX|HACK|[A-Z]{3,}:))/;
const AT_MOST_ONE_LINE_BREAK = /^[ \t]*(?:\r?\n)?[ \t]*$/;

function isSafetyTag(comment: string): boolean {
  return SAFETY_TAG.test(comment) && !SAFETY_IN_A_SENTENCE.test(comment);
}

/** From the line that says SAFETY to an empty comment line or another tag. A heading takes its list along. */
function safetyParagraph(text: string, run: Range[]): Range[] {
  const lines = run.map(({ start, end }) => text.slice(start, end));
  const first = lines.findIndex(isSafetyTag);
  if (first < 0) return [];
  let last = first;
  for (; lines[last]?.startsWith("//") && last + 1 < lines.length; last++) {
    const line = lines[last + 1] as string;
    const isBreak = line.trim() === "//" && !HEADING.test(lines[last] as string);
    if (isBreak || !line.startsWith("//") || DOC_COMMENT_OR_OTHER_TAG.test(line)) break;
  }
  return run.slice(first, last + 1);
}
