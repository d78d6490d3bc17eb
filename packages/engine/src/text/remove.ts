import {
  child,
  isBlockLike,
  isKind,
  lastAtMost,
  type Node,
  type Range,
  type SourceFile,
} from "@rust-unsafe-fix/parser";
import type { Splice } from "../data/text-edits.ts";
import * as layout from "./layout.ts";
import { areClutter, needsParentheses } from "./parentheses.ts";
import { attribute, erase, punctuation, reindent, replace } from "./splices.ts";

/** What is left of a block. With `statement`, the tail `unsafe { f() }` becomes `f();`. */
export type Remains = "contents" | "statement" | "braces";

/** Removals that may lie within one another. Inner blocks must come first: an outer one asks what became of them. */
export interface Remover {
  /** The `dropped` comments go too. */
  remove(block: Node, remains: Remains, dropped: Range[]): Splice[];
}

export function createRemover(source: SourceFile): Remover {
  const { text } = source;
  /** The blocks that are unwrapped without parentheses, and the expression that is left of each, if any. */
  const unwrapped = new Map<Node, Node | undefined>();
  const through = (node: Node): Node => unwrapped.get(node) ?? node;
  const tailOf = (block: Node): Node | undefined => {
    const tail = child(child(block, "body"), "tail");
    return tail && unwrapped.has(tail) ? unwrapped.get(tail) : tail;
  };

  return {
    remove(block, remains, dropped) {
      const [keepBraces, addsSemicolon] = [remains === "braces", remains === "statement"];
      const splices = dropped.map((comment) => erase(text, comment));
      const statement = block.parent?.kind === "statement" ? block.parent : block;
      const isInList = statement.parent?.kind === "block" && (statement !== block || block.role === "tail");
      const tail = tailOf(block);
      const contents = contentsOf(source, block, dropped);
      const hasCommentAfterKeyword = text[layout.skip(text, block.start + "unsafe".length, layout.BLANKS)] !== "{";
      const jump = (child(block, "body")?.children.length ?? 0) > 1 ? jumpStatementOf(block) : undefined;
      const fitsItsPlace = isInList || !!jump || (tail !== undefined && !hasLineComment(source, block, tail, dropped));

      if (keepBraces || hasCommentAfterKeyword || !fitsItsPlace || isTallBodyOfClosure(text, block, tail)) {
        splices.push(replace(block.start, layout.skip(text, block.start + "unsafe".length, layout.BLANKS)));
      } else if (jump && tail) {
        spliceStatements(
          text,
          { start: jump.start, end: block.end, children: block.children },
          jump,
          contents,
          splices,
        );
        splices.push(attribute(tail.start, "return "), punctuation(tail.end, ";"));
      } else if (isInList) {
        spliceStatements(text, block, statement, contents, splices);
        const needsSemicolon =
          addsSemicolon ||
          statement.qualifiers.includes("semicolon") ||
          (statement !== block && tail && !closesItself(text, tail));
        if (tail && needsSemicolon) splices.push(punctuation(tail.end, ";"));
        unwrapped.set(block, addsSemicolon ? undefined : tail);
      } else if (tail && contents) {
        const parentheses =
          block.parent?.kind === "parentheses" && areClutter(tail, block.parent) ? block.parent : undefined;
        const isClutter =
          parentheses &&
          ONLY_A_BLOCK_IN_PARENTHESES.test(text.slice(parentheses.start, parentheses.end)) &&
          !needsParentheses(text, tail, parentheses, through);
        const slot = isClutter ? parentheses : block;
        const isGrouped = !isClutter && needsParentheses(text, tail, block, through);
        spliceExpression(text, slot, contents, isGrouped, splices);
        if (!isGrouped) unwrapped.set(slot, tail);
        const terminator = terminatorFor(text, slot, tail);
        if (terminator) splices.push(punctuation(tail.end, terminator));
      }
      return splices;
    },
  };
}

/** Nobody writes `|n| if n > 0 {` over several lines, and rustfmt would put the braces back. */
function isTallBodyOfClosure(text: string, block: Node, tail: Node | undefined): boolean {
  const isControlFlow = tail !== undefined && isKind(tail, ["if", "for", "while"]);
  return block.parent?.kind === "closure" && isControlFlow && layout.spansLines(text, tail);
}

/** The statement `return unsafe { … };`, or the same with `break`. */
export function jumpStatementOf({ parent }: Node): Node | undefined {
  const statement = parent?.kind === "jump" ? parent.parent : undefined;
  return statement?.kind === "statement" && statement.parent?.kind === "block" ? statement : undefined;
}

const ONLY_A_BLOCK_IN_PARENTHESES = /^\(\s*unsafe[^]*\}\s*\)$/;
/** Two characters that are read as one token once they touch. */
const ONE_TOKEN = /^(?:\w\w|<[-<]|\|\|)$/;

/** From the first to the last thing between the braces that stays, comments included. */
function contentsOf({ text }: SourceFile, block: Node, dropped: Range[]): Range | undefined {
  let start = layout.skip(text, (block.children[0] as Node).start + 1, layout.BLANKS);
  for (const comment of dropped.toSorted((a, b) => a.start - b.start)) {
    if (comment.start === start) start = layout.skip(text, comment.end, layout.BLANKS);
  }
  const end = layout.skipBack(text, block.end - 1, layout.BLANKS);
  return start < end ? { start, end } : undefined;
}

/** A `//` comment beside the value. In `f(value, 1)` it would swallow the rest of the line. */
function hasLineComment({ text, comments }: SourceFile, block: Node, tail: Node, dropped: Range[]): boolean {
  const from = lastAtMost(comments, block.start, ({ start }) => start) + 1;
  const to = lastAtMost(comments, block.end - 1, ({ start }) => start) + 1;
  const isBeside = ({ start }: Range): boolean => start < tail.start || start >= tail.end;
  return comments
    .slice(from, to)
    .some((comment) => isBeside(comment) && text[comment.start + 1] === "/" && !dropped.includes(comment));
}

function spliceStatements(
  text: string,
  block: Pick<Node, "start" | "end" | "children">,
  statement: Node,
  contents: Range | undefined,
  splices: Splice[],
): void {
  const end = text.slice(block.end, statement.end).trim().length > 1 ? block.end : statement.end;
  if (end < statement.end) splices.push(replace(statement.end - 1, statement.end));
  if (!contents) return void splices.push(eraseStatement(text, { start: block.start, end }));

  const close = block.end - 1;
  const isOnOwnLine = layout.startsLine(text, block.start);
  if (!layout.startsLine(text, contents.start)) splices.push(replace(block.start, contents.start));
  else if (isOnOwnLine)
    splices.push(replace(layout.lineStart(text, block.start), layout.lineStart(text, contents.start)));
  else
    splices.push(
      replace(
        layout.skipBack(text, block.start, " \t"),
        layout.skip(text, (block.children[0] as Node).start + 1, " \t"),
      ),
    );

  if (!layout.startsLine(text, close)) splices.push(replace(contents.end, end));
  else if (layout.endsLine(text, end))
    splices.push(replace(layout.nextLineStart(text, contents.end), layout.nextLineStart(text, end)));
  else splices.push(replace(close, layout.skip(text, end, " \t")));

  const starts = [
    ...(block.children[0]?.children ?? []).map((node) => node.attributes[0]?.start ?? node.start),
    contents.start,
  ];
  const firstOnLine = starts.find((start) => layout.startsLine(text, start));
  if (firstOnLine === undefined) return;
  // After `fn f() { unsafe {`, the body is one step in from that line already.
  const step = isOnOwnLine ? 0 : layout.indentUnit(text, block.start).length;
  const remove = depthOf(text, firstOnLine, contents.end) - layout.indentAt(text, block.start).length - step;
  if (remove > 0) splices.push(reindent({ start: block.start, end: contents.end }, { remove }));
}

/** The indentation of a block's statements. A closing bracket in the last line tells it, if the first has a space too many. */
function depthOf(text: string, first: number, end: number): number {
  const [top, bottom] = [layout.indentAt(text, first).length, layout.indentAt(text, end).length];
  const isCloser = ")]}".includes(text.charAt(layout.lineStart(text, end) + bottom));
  return isCloser && bottom === top - 1 ? bottom : top;
}

/** Leaves no two blank lines in a row, and none at either end of a block. */
function eraseStatement(text: string, range: Range): Splice {
  const splice = erase(text, range);
  if (!layout.startsLine(text, range.start) || !layout.endsLine(text, range.end)) return splice;
  const previous = layout.lineStart(text, Math.max(0, splice.start - 1));
  const isBlankBefore = layout.endsLine(text, previous);
  const isFirst = text[layout.skipBack(text, splice.start, layout.BLANKS) - 1] === "{";
  if (layout.endsLine(text, splice.end) && (isBlankBefore || isFirst))
    return replace(splice.start, layout.nextLineStart(text, splice.end));
  return isBlankBefore && text[layout.skip(text, splice.end, " \t")] === "}" ? replace(previous, splice.end) : splice;
}

function spliceExpression(text: string, slot: Node, contents: Range, isGrouped: boolean, splices: Splice[]): void {
  // `return unsafe{n}as u8`, or `a &unsafe{&b}`
  const glues = (left: number, right: number): boolean =>
    ONE_TOKEN.test(text.charAt(left) + text.charAt(right)) ||
    (slot.parent?.kind === "binary" && text.charAt(left) + text.charAt(right) === "&&");
  const before = isGrouped ? "(" : glues(slot.start - 1, contents.start) ? " " : "";
  const after = isGrouped ? ")" : glues(contents.end - 1, slot.end) ? " " : "";
  splices.push(replace(slot.start, contents.start, before), replace(contents.end, slot.end, after));
  if (!layout.spansLines(text, { start: slot.start, end: contents.start })) return;
  const remove = layout.indentAt(text, contents.start).length - layout.indentAt(text, slot.start).length;
  if (remove > 0) splices.push(reindent(contents, { remove }));
}

/** What a block could do without, and an expression cannot: the `,` of an arm, or a `;` in a macro's body. */
function terminatorFor(text: string, slot: Node, tail: Node): string | undefined {
  const { parent } = slot;
  if (parent?.kind === "statement")
    return parent.qualifiers.includes("semicolon") || closesItself(text, tail) ? undefined : ";";
  if (parent?.kind !== "arm" || slot.role !== "value" || parent.end > slot.end) return undefined;
  return text[layout.skip(text, slot.end, " \t")] === "}" || tail.kind === "block" ? undefined : ",";
}

function closesItself(text: string, tail: Node): boolean {
  return isBlockLike(tail) || (tail.kind === "macroCall" && text[tail.end - 1] === "}");
}
