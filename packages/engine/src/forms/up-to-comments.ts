// Where a package keeps its SAFETY comments right above its blocks, a new block reaches up to the comment that speaks for it.
import { child, isItem, type Node, type Range } from "@rust-unsafe-fix/parser";
import { at, type Site, sourceOf } from "../crates/workspace.ts";
import type { Placement } from "../data/edits.ts";
import { covers } from "../ranges.ts";
import { commentsIn } from "../safety/safety-comments.ts";
import { documentedStartOf } from "../style/comment-reach.ts";
import { hasNestedCode } from "../style/surroundings.ts";
import type { Known } from "./contents.ts";
import { extentOf, type Group, smallestParts } from "./group.ts";
import { codeBytes, coveredBytes } from "./measure.ts";
import { bindsForLater } from "./runs.ts";
import { placementsFor, placementsForClosedRun } from "./placements.ts";

/** The groups are in source order, and none lies in another. */
export function joinUpToComments(groups: Group[], known: Known): Group[] {
  const lastUnderComment = new Map<Node, Group>();
  for (const group of known.style.grouping === "usual" ? groups : []) {
    const start = documentedStartOf(group.site);
    if (start && known.style.has("adjacent", group.site)) lastUnderComment.set(start, group);
  }
  const joined = new Map<Group, Group>();
  for (const [start, last] of lastUnderComment) {
    const site = at(last.site, start);
    const placement = placementFromComment(site, extentOf(last).end, known);
    const parts = placement ? groups.filter((group) => overlap(placement, extentOf(group))) : [];
    if (!placement || parts.some((group) => joined.has(group)) || !readsWell(site, placement, parts)) continue;
    const needs = parts.flatMap((group) => group.needs);
    const shared = { site, needs, placements: [placement], parts: parts.flatMap(smallestParts) };
    for (const group of parts) joined.set(group, shared);
  }
  return [...new Set(groups.map((group) => joined.get(group) ?? group))];
}

function overlap(a: Range, b: Range): boolean {
  return a.start < b.end && b.start < a.end;
}

/** From the documented statement to the one that reaches `end`. Of an arm, its body. */
function placementFromComment(start: Site, end: number, known: Known): Placement | undefined {
  const { node } = start;
  if (node.kind === "arm") return placementsFor(at(start, child(node, "value") ?? node), known)[0];
  const siblings = node.parent?.kind === "block" ? node.parent.children : [];
  const run = siblings.filter((statement) => statement.start >= node.start && statement.start < end);
  const isPlain = run.length > 0 && run.every((each) => each.attributes.length === 0 && !isItem(each));
  return isPlain && !bindsForLater(start, run) ? placementsForClosedRun(start, run, known)[0] : undefined;
}

/** A statement with a comment of its own starts its own block, and branches and closures stay outside. */
function readsWell(start: Site, placement: Placement, parts: Group[]): boolean {
  const source = sourceOf(start);
  const extents = parts.map(extentOf);
  const statements = start.node.kind === "arm" ? (placement.nodes[0]?.children ?? []) : placement.nodes;
  return (
    parts.every(({ placements: [best] }) => best && covers(placement, best)) &&
    commentsIn(source, placement).length === 0 &&
    !statements.some((statement) => hasNestedCode(statement)) &&
    coveredBytes(source, extents) >= codeBytes(source, placement) * MIN_COVERED
  );
}

/** The share of the code in the one block that the small ones would hold too. */
const MIN_COVERED = 1 / 3;
