// Whether a block is oversized, and which blocks take its place.
import { isItem, isKind, type Node, type Range, walk } from "@rust-unsafe-fix/parser";
import { type Site, sourceOf } from "../crates/workspace.ts";
import { isStatementLike, startsBody, unsafeFunctionOf } from "../names/bodies.ts";
import { covers } from "../ranges.ts";
import { type Style } from "../style/style.ts";
import type { Known } from "./contents.ts";
import { extentOf, type Group, type Need } from "./group.ts";
import { codeBytes, coveredBytes, interior } from "./measure.ts";
import { placeBlocks, placeOneBlock } from "./place-blocks.ts";

export interface Narrowing {
  groups: Group[];
  /** Of the block's code. */
  safeShare: number;
  /** Whether it still pays if a new block takes the wider placement instead of its first. */
  isWorthIt(wider: Range, first: Range): boolean;
}

export interface Inside {
  needs: Need[];
  /** What the blocks inside it cover. They count as gone, since another rule may be removing them, and a second run must agree. */
  ofInnerBlocks: Range[];
}

const MIN_SAFE_STATEMENTS = 2;

/** Undefined if the block is to stay as it is. */
export function narrowingOf(
  block: Site,
  inside: Inside,
  canProve: Known["canProve"],
  style: Style,
): Narrowing | undefined {
  if (style.grouping === "whole" && unsafeFunctionOf(block)) return undefined;
  const small = split(block, inside, placeBlocks(inside.needs, canProve, style));
  if (!small || unsafeFunctionOf(block) || style.grouping === "tight" || style.grouping === "single") return small;

  // A person chose this block, and a safe statement between two operations often upholds their invariant.
  if (wouldLeaveBareBraces(block.node)) return undefined;
  const one = placeOneBlock(inside.needs, canProve, style);
  const isWorthIt = (placement: Range): boolean =>
    covers(interior(block.node), placement) &&
    safeStatements(block.node, [placement, ...inside.ofInnerBlocks]) >= MIN_SAFE_STATEMENTS;
  return one?.placements[0] && isWorthIt(one.placements[0]) ? { ...small, groups: [one], isWorthIt } : undefined;
}

function split(block: Site, { ofInnerBlocks }: Inside, groups: Group[]): Narrowing | undefined {
  const source = sourceOf(block);
  const isInside = (range: Range): boolean => covers(interior(block.node), range);
  if (!groups.every(({ placements: [best] }) => best && isInside(best))) return undefined;
  const covered = [...groups.map(extentOf), ...ofInnerBlocks];
  const [total, kept] = [codeBytes(source, interior(block.node)), coveredBytes(source, covered)];
  const isFromCargoFix = isWholeBody(block.node) && !groups.some(({ isDense }) => isDense);
  const limit = isFromCargoFix
    ? total - 1
    : safeStatements(block.node, covered) >= MIN_SAFE_STATEMENTS
      ? total / 2
      : -1;
  if (kept > limit) return undefined;
  return {
    groups,
    safeShare: 1 - kept / total,
    isWorthIt: (wider, first) => isInside(wider) && kept + codeBytes(source, wider) - codeBytes(source, first) <= limit,
  };
}

/** The braces around an item always stay. */
function wouldLeaveBareBraces({ parent, children: [body] }: Node): boolean {
  return parent?.kind === "statement" && parent.attributes.length === 0 && !!body?.children.some(isItem);
}

/** Of an `unsafe fn`. */
export function isWholeBody(block: Node): boolean {
  const isEmpty = (node: Node): boolean =>
    isKind(node, ["statement", "block", "unsafeBlock"]) && node.children.every(isEmpty);
  let node = block;
  while (
    node.parent &&
    isWrapper(node.parent) &&
    node.parent.children.every((other) => other === node || isEmpty(other))
  )
    node = node.parent;
  return node.parent?.kind === "function" && node.parent.qualifiers.includes("unsafe");
}

function isWrapper({ kind }: Node): boolean {
  return kind === "statement" || kind === "block" || kind === "unsafeBlock";
}

function safeStatements(block: Node, covered: Range[]): number {
  let count = 0;
  walk(block, (node) => {
    if (startsBody(node)) return false;
    if (
      !isStatementLike(node) ||
      node.kind === "arm" ||
      isWrapper(node.kind === "statement" ? (node.children[0] ?? node) : node)
    )
      return true;
    const isSafe = !covered.some(({ start, end }) => start < node.end && node.start < end);
    if (isSafe) count++;
    return !isSafe;
  });
  return count;
}
