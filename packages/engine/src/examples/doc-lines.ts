// The lines of documentation in a file, each with its place, so that an edit of the docs is an edit of the file.
import type { Range, SourceFile } from "@rust-unsafe-fix/parser";

export interface DocLine {
  /** Where `text` stands in the file. */
  start: number;
  text: string;
}

/** For each documented item, its lines without the comment marks and the indentation that they share. */
export function docsInSource({ text, comments }: SourceFile): DocLine[][] {
  const docs: DocLine[][] = [];
  let previous: { end: number; isInner: boolean } = { end: 0, isInner: false };
  for (const comment of comments) {
    const mark = DOC_MARK.exec(text.slice(comment.start, comment.start + 4))?.[0];
    if (!mark) continue;
    const isInner = mark.endsWith("!");
    const between = text.slice(previous.end, comment.start);
    const attributes = between.slice(startOfLastAttributes(between));
    if (docs.length === 0 || attributes !== between || isInner !== previous.isInner) docs.push([]);
    docs.at(-1)?.push(...fenceIn(attributes, comment.start), ...linesOfComment(text, comment));
    previous = { end: comment.end, isInner };
  }
  return docs.map(unindented);
}

/** Empty unless it is an outer doc comment. */
export function docsInComment(text: string, comment: Range): DocLine[] {
  const mark = DOC_MARK.exec(text.slice(comment.start, comment.start + 4))?.[0];
  return mark && !mark.endsWith("!") ? linesOfComment(text, comment) : [];
}

export function docsInMarkdown(text: string): DocLine[] {
  return linesOf(text, { start: text.startsWith("\uFEFF") ? 1 : 0, end: text.length });
}

const DOC_MARK = /^(?:\/\/!|\/\/\/(?!\/)|\/\*!|\/\*\*(?![*/]))/;

/** Where the white space, comments and attributes start that the code ends with. */
function startOfLastAttributes(code: string): number {
  let start = 0;
  for (const { 0: piece, 1: other, index } of code.matchAll(PIECE)) if (other) start = index + piece.length;
  return start;
}

const PIECE = /\s+|\/\/.*|\/\*[^]*?\*\/|#!?\[(?:[^\]"]|"(?:[^"\\]|\\[^])*")*\]|([^\s#/]+|.)/g;

/** A fence that depends on the configuration, as in `#[cfg_attr(unix, doc = "```")]`. The one that is run counts. */
function fenceIn(attributes: string, start: number): DocLine[] {
  const fences = Array.from(attributes.matchAll(/\bdoc\s*=\s*"\s*(```[^"\n]*)"/g), ([, fence = ""]) => fence);
  const fence = fences.find((each) => !/ignore|text/.test(each)) ?? fences[0];
  return fence === undefined ? [] : [{ start, text: ` ${fence}` }];
}

function linesOfComment(text: string, { start, end }: Range): DocLine[] {
  if (text[start + 1] === "/") return linesOf(text, { start: start + 3, end });
  const lines = linesOf(text, { start: start + 3, end: end - 2 });
  const hasStars = lines.slice(1).every((line) => /^\s*(?:\*|$)/.test(line.text));
  return lines.map((line, index) => (hasStars && index > 0 ? cut(line, line.text.indexOf("*") + 1) : line));
}

function linesOf(text: string, { start, end }: Range): DocLine[] {
  let offset = start;
  return text
    .slice(start, end)
    .split("\n")
    .map((line) => {
      offset += line.length + 1;
      return { start: offset - line.length - 1, text: line.replace(/\r$/, "") };
    });
}

function unindented(lines: DocLine[]): DocLine[] {
  const shared = lines.reduce(
    (least, { text }) => (text.trim() ? Math.min(least, text.search(/\S/)) : least),
    Infinity,
  );
  return lines.map((line) => cut(line, shared));
}

function cut({ start, text }: DocLine, length: number): DocLine {
  return { start: start + Math.min(length, text.length), text: text.slice(length) };
}
