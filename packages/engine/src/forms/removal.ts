import { closest, type Range } from "@rust-unsafe-fix/parser";
import type { IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { lintAttributes } from "../crates/lint-levels.ts";
import { at, type Site, sourceOf, textOf } from "../crates/workspace.ts";
import type { Removal } from "../data/edits.ts";
import { statementOf } from "../names/bodies.ts";
import { enclosingOpaqueCall } from "../names/macro-resolution.ts";
import { definitionsOf, expansionText } from "../names/macros.ts";
import { covers } from "../ranges.ts";
import { safetyComments } from "../safety/safety-comments.ts";
import { hazardOfUnwrapping, type Unwrapping } from "./braces.ts";
import { contains, mustBeUnit } from "./expressions.ts";
import { mayLingerInFuture } from "./hidden-ends.ts";
import { readerOf } from "./macro-input.ts";
import { canProveCopy, canProveBraces, isSeenWhole } from "./proof-reach.ts";

/** `sites` are the one block in each crate that compiles it: their editions may differ. */
export function removalOf(
  indexed: IndexedEvidence,
  sites: Site[],
  how: Unwrapping & { hasOperations: boolean },
): Removal {
  const site = sites[0] as Site;
  const { node } = site;
  const hazards = sites.flatMap((each) => hazardOfUnwrapping(each, how) ?? []);
  const mayProveUnwrapping =
    hazards.length > 0 &&
    hazards.every(({ canBeProved }) => canBeProved) &&
    (hazards.every(({ isOnlyRead }) => isOnlyRead) ||
      sites.every((each) => canProveBraces(indexed, each) && !mayLingerInFuture(each))) &&
    hazards.every(({ copies }) => !copies || canProveCopy(indexed, copies));
  return {
    kind: "remove",
    file: site.mount.file,
    block: node,
    keepBraces: hazards[0]?.why,
    mayProveUnwrapping,
    mayAddSemicolon: node.role === "tail" && mustBeUnit(node) && sites.every((each) => canProveBraces(indexed, each)),
    needsProof: sites.map(readerOf).find(Boolean)?.why,
    isPartlyUnseen: !sites.every((each) => isSeenWhole(indexed, each)),
    forbidsAllow: [...lintAttributes(site, "unused_unsafe")].some(({ lint }) => how.droppedAllows?.has(lint)),
    staleComments: how.hasOperations ? [] : staleCommentsOf(site, how),
    statement: statementOf(node),
    inMacro: closest(node, "macroRule") !== undefined || enclosingOpaqueCall(site) !== undefined,
  };
}

function staleCommentsOf(site: Site, how: Unwrapping): Range[] {
  const statement = statementOf(site.node);
  // One above `#[unsafe(no_mangle)]` speaks for that.
  const promise = statement.attributes.findLast((attribute) => UNSAFE_ATTRIBUTE.test(textOf(site, attribute)));
  const comments = safetyComments(sourceOf(site), site.node).filter(({ start }) => start > (promise?.start ?? -1));
  return comments.length > 0 && !callsMacroWithBlock(at(site, statement), how) ? comments : [];
}

const UNSAFE_ATTRIBUTE = /^(?!#\[\s*doc\b)[^]*\b(?:unsafe\s*\(|no_mangle\b|export_name\b|link_section\b)/;

/** A macro of another crate may have one too, and a comment that stays does less harm than one that is lost. */
function callsMacroWithBlock(root: Site, { isRemoved }: Unwrapping): boolean {
  const keepsBlock = (call: Site): boolean => {
    const blocks = expansionText(call)?.match(/\bunsafe\s*\{/g)?.length ?? 0;
    const going = definitionsOf(call).flatMap((definition) =>
      sourceOf(definition).unsafeBlocks.filter((block) => covers(definition.node, block) && isRemoved(block)),
    );
    return expansionText(call) === undefined || blocks > going.length;
  };
  return contains(root.node, (node) => node.kind === "macroCall" && keepsBlock(at(root, node)));
}
