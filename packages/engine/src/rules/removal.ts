import { closest } from "@rust-unsafe-fix/parser";
import { hazardOfUnwrapping, type Unwrapping } from "../analysis/braces.ts";
import { readerOf } from "../analysis/macro-input.ts";
import { canProveCopy, canProveShape, isSeenWhole } from "../analysis/proof-reach.ts";
import { safetyComments } from "../analysis/safety-comments.ts";
import type { Removal } from "../edits.ts";
import { statementOf } from "../model/bodies.ts";
import { enclosingOpaqueCall } from "../model/macro-resolution.ts";
import type { Survey } from "../model/survey.ts";
import { type Site, sourceOf } from "../model/workspace.ts";

/** `sites` are the one block in each crate that compiles it: their editions may differ. */
export function removalOf(found: Survey, sites: Site[], how: Unwrapping & { hasOperations: boolean }): Removal {
  const site = sites[0] as Site;
  const { node } = site;
  const hazards = sites.flatMap((each) => hazardOfUnwrapping(each, how) ?? []);
  const mayProveUnwrapping =
    hazards.length > 0 &&
    hazards.every(({ canBeProved }) => canBeProved) &&
    sites.every((each) => canProveShape(found, each)) &&
    hazards.every(({ copies }) => !copies || canProveCopy(found, copies));
  return {
    kind: "remove",
    file: site.mount.file,
    block: node,
    keepBraces: hazards[0]?.why,
    mayProveUnwrapping,
    needsProof: sites.map(readerOf).find(Boolean)?.why,
    isPartlyUnseen: !sites.every((each) => isSeenWhole(found, each)),
    staleComments: how.hasOperations ? [] : safetyComments(sourceOf(site), node),
    statement: statementOf(node),
    inMacro: closest(node, "macroRule") !== undefined || enclosingOpaqueCall(site) !== undefined,
  };
}
