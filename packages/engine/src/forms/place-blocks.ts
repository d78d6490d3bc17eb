import { child, lastAtMost, type Node } from "@rust-unsafe-fix/parser";
import { at, type Site } from "../crates/workspace.ts";
import { placeKey } from "../data/evidence.ts";
import { append, distinctBy } from "../memo.ts";
import { bodyOf } from "../names/bodies.ts";
import { covers } from "../ranges.ts";
import { plainStyle, type Style } from "../style/style.ts";
import { hasInnerSafetyComment, hasNestedCode, isTallStruct } from "../style/surroundings.ts";
import { contentFor, fullExpression, type Known, ON_FIXED_PLACES } from "./contents.ts";
import { joinDenseRuns, joinWholeBody } from "./dense-code.ts";
import { withoutParentheses } from "./expressions.ts";
import { extentOf, type Group, type Need } from "./group.ts";
import { joinSimdFunction } from "./simd-functions.ts";
import { joinUpToComments } from "./up-to-comments.ts";
import { reusePlainBlock } from "./plain-blocks.ts";
import { joinRuns } from "./runs.ts";
import { placementsFor } from "./placements.ts";
import { runAround, spanning } from "./spans.ts";

/** Where new blocks go, for needs that are all in one body. */
export function placeBlocks(needs: Need[], canProve: Known["canProve"], style: Style = plainStyle("usual")): Group[] {
  const known = knowledgeOf(needs, canProve, style);
  const apart = smallestBlocks(needs, known);
  if (style.grouping === "whole") return joinWholeBody(joinRuns(apart, known), known).map(reusePlainBlock);
  const joined = joinSimdFunction(apart, known) ?? joinUpToComments(joinRuns(apart, known), known);
  return (style.grouping === "usual" ? joinDenseRuns(joined, known) : joined).map(reusePlainBlock);
}

/** One block from the first of the needs to the last, with no smaller ones to fall back on. */
export function placeOneBlock(needs: Need[], canProve: Known["canProve"], style: Style): Group | undefined {
  const known = knowledgeOf(needs, canProve, style);
  const apart = smallestBlocks(needs, known);
  const run = apart.length > 1 ? runAround(apart) : [];
  const one = apart.length === 1 ? apart[0] : run.length > 0 ? spanning(run, apart, known) : undefined;
  return one && reusePlainBlock({ site: one.site, needs: one.needs, placements: one.placements });
}

function smallestBlocks(needs: Need[], known: Known): Group[] {
  const { style } = known;
  let unplaced = needs.map((need): Unplaced => ({ site: at(need.site, contentFor(need.site, known)), needs: [need] }));
  for (let count = Infinity; style.grouping !== "single" && unplaced.length < count;) {
    count = unplaced.length;
    unplaced = shareWithinExpressions(unplaced, known);
  }
  const groups = unplaced.map(({ site, needs: own }) => ({ site, needs: own, placements: placementsFor(site, known) }));
  const apart = dropContained(groups);
  if (style.grouping === "single") for (const group of apart) markSeveralOperations(group, known);
  return apart;
}

function markSeveralOperations({ needs, placements }: Group, { operationsIn }: Known): void {
  for (const placement of placements) placement.hasSeveralOperations = operationsIn(placement) > 1;
  const isNested = ({ site: { node } }: Need): boolean => node.kind !== "macroCall" && operationsIn(node) > 1;
  if (needs.some(isNested)) for (const placement of placements) placement.hasNestedOperations = true;
}

type Unplaced = Omit<Group, "placements">;

// These are for the path of a callee, such as `std::ptr::const_ptr::<impl *const T>::add`.
const POINTER_METHOD = /<impl \*(?:const|mut) |\bNonNull::<\w+>::/;
const NON_NULL_TO_REFERENCE = /\bNonNull::<\w+>::as_(?:ref|mut)$/;
const POINTER_ARITHMETIC = /::(?:add|sub|offset)$/;

function knowledgeOf(needs: Need[], canProve: Known["canProve"], style: Style): Known {
  const operationsIn = operationCounter(needs);
  const known: Known = {
    fixedPlaces: new Set(),
    unionFields: new Set(),
    pointers: new Set(),
    canProve,
    style,
    operationsIn,
  };
  for (const { site, operation } of needs) {
    const node = withoutParentheses(site.node);
    if (!operation || node.kind === "macroCall") continue;
    if (ON_FIXED_PLACES.includes(operation.kind)) known.fixedPlaces.add(node);
    if (operation.kind === "union-field") known.unionFields.add(node);
    const callee = operation.callee ?? "";
    const isPointerMethod = POINTER_METHOD.test(callee);
    // A receiver is not known to be the pointer: in `cell.borrow().read()` it is a guard that derefs to one.
    const operand = child(node, "value");
    if (operation.kind === "raw-dereference" && operand) known.pointers.add(withoutParentheses(operand));
    if (NON_NULL_TO_REFERENCE.test(callee)) known.pointers.add(node);
    if (isPointerMethod && POINTER_ARITHMETIC.test(callee)) known.pointers.add(node);
  }
  return known;
}

/** Each configuration lists an operation again, so they are told apart by their places. */
function operationCounter(needs: Need[]): Known["operationsIn"] {
  const keyOf = ({ operation }: Need): string | undefined =>
    operation && `${placeKey(operation)} ${operation.endLine}:${operation.endColumn}`;
  let nodes: Node[] | undefined;
  return (range) => {
    nodes ??= distinctBy(needs.filter(keyOf), (need) => `${need.site.node.start} ${keyOf(need)}`)
      .map(({ site }) => site.node)
      .sort((a, b) => a.start - b.start);
    const [from, to] = [range.start, range.end].map(
      (offset) => lastAtMost(nodes ?? [], offset - 1, ({ start }) => start) + 1,
    );
    return nodes.slice(from, to).filter((node) => covers(range, node)).length;
  };
}

function shareWithinExpressions(unplaced: Unplaced[], known: Known): Unplaced[] {
  const byExpression = new Map<Node, Unplaced[]>();
  for (const entry of unplaced) append(byExpression, fullExpression(entry.site), entry);
  return [...byExpression.values()].flatMap((entries) => share(entries, known));
}

/** One block for all, or else as few as leave the code between them outside. */
function share(entries: Unplaced[], known: Known): Unplaced[] {
  const { site } = entries[0] as Unplaced;
  let { node } = site;
  for (const other of entries) while (node.parent && !covers(node, other.site.node)) node = node.parent;
  const contents = entries.map((entry) => entry.site.node);
  if (contents.includes(node) || !staysOutside(at(site, node), contents, known.style))
    return [{ site: at(site, contentFor(at(site, node), known)), needs: entries.flatMap((entry) => entry.needs) }];
  const byPart = new Map<Node, Unplaced[]>();
  for (const entry of entries) {
    let part = entry.site.node;
    while (part.parent && part.parent !== node) part = part.parent;
    append(byPart, part, entry);
  }
  return [...byPart.values()].flatMap((own) => share(own, known));
}

/** Branches, statements and SAFETY comments between the operations do. So does a struct with a line for each field. */
function staysOutside(common: Site, contents: Node[], style: Style): boolean {
  if (hasNestedCode(common.node, contents) || hasInnerSafetyComment(common, contents)) return true;
  return isTallStruct(common) && !style.has("fields", common);
}

function dropContained(groups: Group[]): Group[] {
  const latest = new Map<Node, Group>();
  return groups
    .sort((a, b) => extentOf(a).start - extentOf(b).start || extentOf(b).end - extentOf(a).end)
    .filter((group) => {
      const outer = latest.get(bodyOf(group.site.node));
      const isInside = outer !== undefined && outer.placements.length > 0 && covers(extentOf(outer), extentOf(group));
      if (isInside) outer.needs.push(...group.needs);
      else latest.set(bodyOf(group.site.node), group);
      return !isInside;
    });
}
