// Vector code is mostly calls that only an older compiler takes for unsafe. People give such a function one block.
import type { Node } from "@rust-unsafe-fix/parser";
import { at, sourceOf } from "../crates/workspace.ts";
import { bodyOf } from "../names/bodies.ts";
import { covers } from "../ranges.ts";
import { safetyComments } from "../safety/safety-comments.ts";
import { hasClosureOfStatements } from "../style/surroundings.ts";
import type { Known } from "./contents.ts";
import { extentOf, type Group } from "./group.ts";
import { codeBytes, coveredBytes } from "./measure.ts";
import { placementsForStatements } from "./placements.ts";
import { statementsAround } from "./spans.ts";

/** The one block for all the groups, which are in source order. Undefined if they are better left apart. */
export function joinSimdFunction(groups: Group[], known: Known): Group[] | undefined {
  const olderOnly = groups.filter(({ needs }) => needs.every(({ operation }) => !operation)).length;
  const mayJoin = known.style.grouping === "usual" || known.style.grouping === "merged";
  const needs = groups.flatMap((group) => group.needs);
  const isVectorCode = olderOnly > 1 && needs.filter(({ older }) => older).length >= needs.length * MIN_OLDER;
  if (!mayJoin || !isVectorCode) return undefined;
  const { site } = groups[0] as Group;
  const source = sourceOf(site);
  const extents = groups.map(extentOf);
  const run = statementsAround(site.node, (extents.at(-1) as Node).end);
  // A block whose only statement is `cfg`'d out would be unnecessary.
  if (!run[0] || run[0].attributes.length > 0) return undefined;
  if (groups.some((group) => group.placements.length === 0 || bodyOf(group.site.node) !== bodyOf(site.node)))
    return undefined;

  const placements = placementsForStatements(site, run, known);
  const [best] = placements;
  if (!best || !extents.every((extent) => covers(best, extent))) return undefined;
  const isDocumented = ({ site: { node } }: Group): boolean =>
    safetyComments(source, node).some(({ start }) => start > best.start);
  const isTooWide =
    coveredBytes(source, extents) < codeBytes(source, best) * MIN_COVERED ||
    best.nodes.some((node) => hasClosureOfStatements(node, extents));
  if (isTooWide || groups.some(isDocumented)) return undefined;
  return [{ site: at(site, run[0]), needs, placements, parts: groups }];
}

/** The share of the operations that are such only for an older compiler. */
const MIN_OLDER = 1 / 6;
/** The share of the code in the one block that the small ones would hold too. */
const MIN_COVERED = 1 / 3;
