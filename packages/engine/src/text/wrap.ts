import { child, isKind, KINDS, lastAtMost, type Node, type SourceFile } from "@rust-unsafe-fix/parser";
import type { Placement } from "../data/edits.ts";
import type { Splice } from "../data/text-edits.ts";
import {
  BLANKS,
  endsLine,
  indentAt,
  indentUnit,
  lineEnding,
  nextLineStart,
  skip,
  skipBack,
  spansLines,
  startsLine,
} from "./layout.ts";
import { closing, opening, reindent, replace } from "./splices.ts";

export function wrapSplices(source: SourceFile, placement: Placement): Splice[] {
  const { text } = source;
  const { start, shape, nodes, bindingMode } = placement;
  // The body of an arm has its braces already.
  if (shape === "expression" && nodes[0]?.kind === "block" && text[start] === "{")
    return [opening(placement, "unsafe ")];
  // `let Some(ref n) = *unsafe { &*p } else { … };` does not parse.
  const isBorrowBeforeElse = shape in BORROW && child(nodes[0]?.parent, "alternative") !== undefined;
  const [before, after] = isBorrowBeforeElse ? ["*(", ")"] : AROUND[bindingMode ? "expression" : shape];
  const isStatements = shape === "statements";
  // A comment at the end of the last line speaks of that line.
  const hasComment = isStatements && text.startsWith("//", skip(text, placement.end, " \t"));
  const isTall = isStatements
    ? startsLine(text, start) && (hasComment || endsLine(text, placement.end))
    : ((spansLines(text, placement) && !isAlignedByHand(text, placement)) || !!placement.breaksLine) &&
      shape === "expression";
  if (isTall && !isStatements && standsUnderEquals(source, placement)) return wrapFromLineAbove(text, placement);
  const range = {
    start,
    end: isTall && hasComment ? skipBack(text, nextLineStart(text, placement.end), "\r\n") : placement.end,
  };

  const indent = lineEnding(text, start) + indentAt(text, start);
  const unit = isTall ? indentUnit(text, start) : "";
  const splices = [
    opening(range, `${before}unsafe {${isTall ? indent + unit : " "}${BORROW[shape] ?? ""}`),
    closing(range, `${isTall ? indent : " "}}${after}`),
  ];
  if (isTall) splices.push(reindent(range, { add: unit }), ...joinBodyOfHead(text, placement));
  if (isTall && !isStatements) splices.push(...alignRestOfChain(text, placement));
  if (!isTall && shape === "expression" && isAlignedByHand(text, placement))
    splices.push(reindent(range, { add: " ".repeat("unsafe { ".length) }));
  if (bindingMode) splices.push(replace(bindingMode.start, bindingMode.end));
  // `return(f())`
  if (/\w/.test(text.charAt(start - 1))) splices.push({ ...opening(range, " "), order: 1.5 });
  if (!isStatements && (nodes[0] as Node).kind === "parentheses") {
    splices.push(replace(start, start + 1), replace(placement.end - 1, placement.end));
  }
  return splices;
}

/** After a tall condition or scrutinee the `{` has a line of its own. After a block's `}` it does not. */
function joinBodyOfHead(text: string, { end, nodes: [node] }: Placement): Splice[] {
  const next = skip(text, end, BLANKS);
  const owner = node?.parent?.kind === "letCondition" ? node.parent.parent : node?.parent;
  const isHead = isKind(owner, KINDS.headedExpressions) && text[next] === "{";
  return isHead && spansLines(text, { start: end, end: next }) ? [replace(end, next, " ")] : [];
}

/** After the `}` of a tall block, the further links of a chain stand right under it. */
function alignRestOfChain(text: string, { start, end, nodes: [node] }: Placement): Splice[] {
  let chain = node;
  while (chain?.parent?.start === start && isKind(chain.parent, ["methodCall", "field", "try", "await"]))
    chain = chain.parent;
  const next = skip(text, end, `${BLANKS}?`);
  const remove = indentAt(text, next).length - indentAt(text, start).length;
  const goesOn = chain && next < chain.end && startsLine(text, next) && remove > 0;
  return chain && goesOn ? [reindent({ start: end, end: chain.end }, { remove })] : [];
}

/** Whether it is the whole value of a `let` or an assignment, and has moved to the line under the `=`. */
function standsUnderEquals(source: SourceFile, { start, nodes: [node] }: Placement): boolean {
  const isValue = node?.parent?.kind === "let" || (node?.parent?.kind === "assignment" && node.role === "right");
  if (!isValue || node.kind === "parentheses" || !startsLine(source.text, start)) return false;
  const commentBefore = source.comments[lastAtMost(source.comments, start, (comment) => comment.start)];
  return (commentBefore?.end ?? 0) < skipBack(source.text, start, BLANKS);
}

/** The value is one step in already, so its lines stay as they are. */
function wrapFromLineAbove(text: string, placement: Placement): Splice[] {
  const { start } = placement;
  const afterEquals = skipBack(text, start, BLANKS);
  const newLine = lineEnding(text, start);
  return [
    replace(afterEquals, start, " "),
    opening(placement, `unsafe {${newLine}${indentAt(text, start)}`),
    closing(placement, `${newLine}${indentAt(text, afterEquals)}}`),
  ];
}

/** Arguments that go on under the first one, and not on lines of their own. They move right with it. */
function isAlignedByHand(text: string, placement: Placement): boolean {
  const { start } = placement;
  return spansLines(text, placement) && text.slice(start, nextLineStart(text, start)).trimEnd().endsWith(",");
}

const AROUND: Record<Placement["shape"], [string, string]> = {
  expression: ["", ""],
  statements: ["", ""],
  parenthesised: ["(", ")"],
  borrow: ["*", ""],
  "mutable-borrow": ["*", ""],
};
const BORROW: Partial<Record<Placement["shape"], string>> = { borrow: "&", "mutable-borrow": "&mut " };
