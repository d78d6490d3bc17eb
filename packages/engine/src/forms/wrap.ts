import { type Node, walk } from "@rust-unsafe-fix/parser";
import { type IndexedEvidence, wasCompiled } from "../compiled/indexed-evidence.ts";
import { lintAttributes } from "../crates/lint-levels.ts";
import { at, type Site, sourceOf } from "../crates/workspace.ts";
import { fillIn } from "../data/allow-comments.ts";
import type { Placement, Removal, Wrap } from "../data/edits.ts";
import { REASONS } from "../data/reasons.ts";
import { bodyOf, startsBody, unsafeFunctionOf } from "../names/bodies.ts";
import { quotesArguments } from "../names/macros.ts";
import { reach } from "../names/reach.ts";
import { covers } from "../ranges.ts";
import { type RuleContext, supportedRust } from "../rule-context.ts";
import { latest, versionNeed } from "../safety/rust-versions.ts";
import { justificationsOf } from "../safety/justifications.ts";
import { asksClippyFor } from "../style/style-at.ts";
import { isOlder } from "../versions.ts";
import type { Group, Need } from "./group.ts";
import { type Reader, readerOf } from "./macro-input.ts";
import { canProveInside, isSeenWhole } from "./proof-reach.ts";
import { removalOf } from "./removal.ts";
import { sharedAllowAt } from "./shared-allow.ts";

export function wrapOf(indexed: IndexedEvidence, { site, needs, placements }: Group): Wrap {
  const older = needs.some(({ operation }) => operation)
    ? undefined
    : latest(needs.flatMap((need) => need.older ?? []));
  // The copy has no spare room, which would outweigh the edit.
  const absorbing = placements.flatMap((placement) => withOldBlocks(indexed, site, placement)).slice();
  const [level] = lintAttributes(site, "unused_unsafe");
  const isQuiet = level?.level === "allow" && level.when === true;
  return {
    kind: "wrap",
    file: site.mount.file,
    body: bodyOf(site.node),
    placements: absorbing,
    isPartlyUnseen: !isSeenWhole(indexed, site),
    allowBecause: older && !isQuiet ? fillIn(REASONS["rust-version"].comments.older, older.version) : undefined,
    sharedAllow: sharedAllowAt(indexed, site),
    isInSafeCode: !unsafeFunctionOf(site) || undefined,
    lacksComment: asksClippyFor(indexed, site, "clippy::undocumented_unsafe_blocks") && !hasSafetyComment(site),
  };
}

function hasSafetyComment(site: Site): boolean {
  return justificationsOf(sourceOf(site), site.node).some(({ end }) => end <= site.node.start);
}

/** The old blocks inside go, with their braces if a proof allows that. One that a macro may read stays in the last resort. */
function withOldBlocks(indexed: IndexedEvidence, site: Site, placement: Placement): Placement[] {
  const blocks = oldBlocksIn(site, placement.nodes);
  if (blocks.length === 0) return [placement];
  // Their operations were not counted, and each has at least one.
  if (placement.hasSeveralOperations === false) placement.hasSeveralOperations = true;
  const isRemoved = (inner: Node): boolean => blocks.includes(inner);
  const removals = blocks.map((node) =>
    removalOf(indexed, [at(site, node)], { hasOperations: true, isRemoved, forNextEdition: true }),
  );
  const readerWithin = ({ block }: Removal): Reader | undefined => {
    const reader = readerOf(at(site, block));
    return reader && reader.site.node.start >= placement.start ? reader : undefined;
  };
  const provable = removals.filter((removal) => {
    const reader = readerWithin(removal);
    return !reader || canProveInside(indexed, at(site, removal.block), reader);
  });
  const unread = removals.filter((removal) => !readerWithin(removal));
  const unwrapped = provable.map((each) => (each.mayProveUnwrapping ? { ...each, keepBraces: undefined } : each));
  const needsProof = placement.needsProof ?? "an old block inside it may matter";
  return [
    ...(provable.some(({ mayProveUnwrapping }) => mayProveUnwrapping)
      ? [{ ...placement, needsProof, absorbs: unwrapped }]
      : []),
    ...(provable.length > unread.length ? [{ ...placement, needsProof, absorbs: provable }] : []),
    { ...placement, absorbs: unread },
  ];
}

/** What the oldest supported compiler takes for an operation under `root`, where today's does not. */
export function olderNeeds(context: RuleContext, root: Site): Need[] {
  const oldest = supportedRust(context, root.mount.crate);
  return (oldest ? reach(root) : []).flatMap((inner): Need[] => {
    const older = versionNeed(inner);
    if (!older || !isOlder(oldest as string, older.version) || !wasCompiled(context.indexed, inner)) return [];
    if (older.site.node.kind === "path" && older.site.node.parent?.kind !== "macroCall") return [];
    let { site } = older;
    while (site.caller && site.caller !== root.caller) site = site.caller;
    const isUnder = site.mount === root.mount && covers(root.node, site.node);
    return isUnder ? [{ site, older }] : [];
  });
}

function oldBlocksIn(site: Site, roots: Node[]): Node[] {
  const blocks: Node[] = [];
  for (const root of roots) {
    walk(root, (node) => {
      if (startsBody(node)) return false;
      const [level] = node.kind === "unsafeBlock" ? lintAttributes(at(site, node), "unused_unsafe") : [];
      if (node.kind === "unsafeBlock" && level?.level !== "expect") blocks.push(node);
      return !(node.kind === "macroCall" && quotesArguments(node));
    });
  }
  return blocks;
}
