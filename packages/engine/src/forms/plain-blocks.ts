// `let n = { a(); b() };` has its braces already, and needs only the keyword.
import { isKind, KINDS, type Node, type NodeKind } from "@rust-unsafe-fix/parser";
import { at, type Site, sourceOf, textOf } from "../crates/workspace.ts";
import type { Placement } from "../data/edits.ts";
import { covers } from "../ranges.ts";
import { safetyComments } from "../safety/safety-comments.ts";
import type { Group } from "./group.ts";
import { isReadPiecemeal, readerOf } from "./macro-input.ts";

/** Where the new block would be all that a plain one holds. No scope is added, so only a macro could tell. */
export function reusePlainBlock(group: Group): Group {
  const [best] = group.placements;
  const block = best && blockFilledBy(group.site, best);
  if (!block) return group;
  const { start, end } = block;
  const { hasSeveralOperations, hasNestedOperations } = best;
  const keywordOnly: Placement = {
    start,
    end,
    shape: "expression",
    nodes: [block],
    absorbs: [],
    hasSeveralOperations,
    hasNestedOperations,
    needsProof: readerOf(at(group.site, block))?.why,
  };
  return { ...group, site: at(group.site, block), placements: [keywordOnly, ...group.placements] };
}

function blockFilledBy(site: Site, placement: Placement): Node | undefined {
  // In `{ *p = 1; }` the placement leaves the `;` outside.
  const statements = placement.nodes.map((node) => (node.parent?.kind === "statement" ? node.parent : node));
  const first = statements[0];
  const block = first?.parent;
  if (!first || block?.kind !== "block" || !isExpressionOfItsOwn(block)) return undefined;
  const isFilled = block.children.length === statements.length;
  const hasLabel = !textOf(site, block).startsWith("{");
  const holdsAttributes = block.attributes.some((attribute) => covers(block, attribute)) || first.attributes.length > 0;
  // It would end up inside the block that it speaks for.
  const hasSafetyComment = safetyComments(sourceOf(site), first).some((comment) => covers(block, comment));
  // It may ask for a `$body:block`.
  const isInMacroCall = isReadPiecemeal(at(site, block));
  return isFilled && !hasLabel && !holdsAttributes && !hasSafetyComment && !isInMacroCall ? block : undefined;
}

/** The braces of a function, a branch or a `let … else` cannot take the keyword. */
function isExpressionOfItsOwn({ parent, role }: Node): boolean {
  return role !== "alternative" && isKind(parent, TAKE_ANY_EXPRESSION);
}

const TAKE_ANY_EXPRESSION: NodeKind[] = [
  ...KINDS.callExpressions,
  ...KINDS.assignmentExpressions,
  "binary",
  "cast",
  "parentheses",
  "let",
  "field",
  "fieldValue",
  "statement",
  "block",
];
