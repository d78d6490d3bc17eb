import {
  isKind,
  KINDS,
  lastAtMost,
  type Node,
  type NodeKind,
  type Range,
  type SourceFile,
} from "@rust-unsafe-fix/parser";
import type { Splice } from "../data/text-edits.ts";
import { commentsAbove } from "./comments.ts";
import { indentAt, indentUnit, lineEnding, startsLine } from "./layout.ts";
import { attribute, closing, opening } from "./splices.ts";

export interface Allow {
  lint: "unused_unsafe" | "unused_braces" | "clippy::multiple_unsafe_ops_per_block";
  because: string;
}

/** Puts `#[allow]`s into one file, at most one of a kind on a node. */
export interface AllowInserter {
  /** On the statement around a block, or else on the block itself inside new braces. */
  around(block: Node, allow: Allow, outside?: Node): Splice[];
  /** Where a statement starts, or above its SAFETY comment. */
  at(offset: number, allow: Allow): Splice[];
  /** Whether `around` would come between the block and its SAFETY comment. */
  wouldPartComment(block: Node): boolean;
}

/** The blocks that start at `silenced` may share a statement's attribute. No other block is to be hidden by it. */
export function createAllowInserter(
  { text, unsafeRanges }: SourceFile,
  /** Those that stay. */
  comments: Range[],
  silenced: ReadonlySet<number>,
  isUnwrapped: (block: Node) => boolean,
): AllowInserter {
  const done = new Set<string>();
  const inline = ({ lint, because }: Allow): string => `#[allow(${lint})] /* ${because.replace(/\*\/|\/\*/g, "*")} */ `;

  const safetyCommentAbove = (offset: number): number | undefined => {
    const run = commentsAbove({ text, comments }, offset);
    return run.some(({ start, end }) => /\bsafety\b/i.test(text.slice(start, end))) ? run[0]?.start : undefined;
  };
  /** Above the other attributes too, if a SAFETY comment stands above those. */
  const on = (statement: Node, allow: Allow): Splice[] =>
    at(safetyCommentAbove(statement.attributes[0]?.start ?? statement.start) ?? statement.start, allow);

  const at = (start: number, allow: Allow): Splice[] => {
    const offset = safetyCommentAbove(start) ?? start;
    // The edit still counts the attribute as part of it.
    if (done.has(`${offset} ${allow.lint}`)) return [attribute(offset, "")];
    done.add(`${offset} ${allow.lint}`);
    const ownLine = `#[allow(${allow.lint})] // ${allow.because}${lineEnding(text, offset)}${indentAt(text, offset)}`;
    return [attribute(offset, startsLine(text, offset) ? ownLine : inline(allow))];
  };

  const hidesOthers = (statement: Node, block: Node): boolean => {
    const from = lastAtMost(unsafeRanges, statement.start - 1, ({ start }) => start) + 1;
    const to = lastAtMost(unsafeRanges, statement.end - 1, ({ start }) => start) + 1;
    return unsafeRanges
      .slice(from, to)
      .some((other) => !silenced.has(other.start) && (other.start < block.start || other.end > block.end));
  };

  return {
    at,
    wouldPartComment(block) {
      const statement = statementAround(block);
      const isDocumented = safetyCommentAbove(statement.attributes[0]?.start ?? statement.start) !== undefined;
      return isDocumented && (!takesAttribute(statement, block) || hidesOthers(statement, block));
    },
    around(block, allow, outside) {
      let statement = statementAround(outside?.parent ?? block);
      // `unused_braces` takes its level from the expression around the braces, so new braces would not help.
      if (outside || allow.lint === "unused_braces") {
        const staysWhole = (node: Node): boolean =>
          !isUnwrapped(node.kind === "statement" ? (node.children[0] ?? node) : node);
        while (statement.parent && !(takesAttribute(statement, block) && staysWhole(statement)))
          statement = statement.parent;
        return statement.parent ? on(statement, allow) : [];
      }
      if (takesAttribute(statement, block) && !hidesOthers(statement, block)) return on(statement, allow);
      const outer = { start: block.start, end: block.end + 1 };
      // On one line, these braces would draw `unused_braces`.
      const outerLine = lineEnding(text, block.start) + indentAt(text, block.start);
      const innerLine = outerLine + indentUnit(text, block.start);
      const head = `{${innerLine}#[allow(${allow.lint})] // ${allow.because}${innerLine}`;
      return [opening(outer, head), { ...closing(block, `${outerLine}}`), order: -0.5 - block.start }];
    },
  };
}

function statementAround(node: Node): Node {
  let statement = node;
  while (statement.parent && !isStatement(statement)) statement = statement.parent;
  return statement;
}

function isStatement(node: Node): boolean {
  return node.role === "tail" || isKind(node, TAKE_OUTER_ATTRIBUTES);
}

const TAKE_OUTER_ATTRIBUTES: NodeKind[] = [
  ...KINDS.constantsAndStatics,
  "let",
  "statement",
  "arm",
  "fieldValue",
  "function",
  "variant",
  "fieldDeclaration",
  "typeAlias",
];

/** On stable Rust, `#[allow(…)] a = b;` is an error, and an attribute on a macro call does nothing. */
function takesAttribute(node: Node, block: Node): boolean {
  if (
    !isStatement(node) ||
    node.parent?.kind === "macroCall" ||
    (node.role === "tail" && node.parent?.kind !== "block")
  )
    return false;
  const value = node.kind === "statement" ? node.children[0] : node;
  return value === block || !isKind(value, [...KINDS.assignmentExpressions, "binary", "cast", "range", "macroCall"]);
}
