import { closest, type Node, type Range } from "@rust-unsafe-fix/parser";
import { attempt } from "../budget.ts";
import { type Block, blockAt, distinctSites, isOnlyInWitnesses, nodeOf } from "../compiled/indexed-evidence.ts";
import { operationsByBlock } from "../compiled/operations.ts";
import { uncheckedCasesIn } from "../configurations/unchecked.ts";
import { isWrittenIn, whereBlocksMayBeIdle } from "../configurations/unsafe-bodies.ts";
import { at, type Site, sourceOf } from "../crates/workspace.ts";
import type { Edit, Proposal, Wrap } from "../data/edits.ts";
import { extentOf, type Group, type Need, smallestParts } from "../forms/group.ts";
import { innerBlocks } from "../forms/measure.ts";
import { isWholeBody, narrowingOf } from "../forms/narrowing.ts";
import { canProveBraces } from "../forms/proof-reach.ts";
import { removalOf } from "../forms/removal.ts";
import { olderNeeds, wrapOf } from "../forms/wrap.ts";
import {
  findingAt,
  headOf,
  held,
  type Hold,
  holdOnDroppedInput,
  holdOnFailure,
  holdOnReader,
  holdOnText,
  holdOnUnchecked,
} from "../holds/holds.ts";
import { dependenciesCalled } from "../names/dependencies.ts";
import type { RuleContext } from "../rule-context.ts";
import { justificationsOf } from "../safety/justifications.ts";
import { styleAt } from "../style/style-at.ts";
import { keywordAt, noteUncheckedBounds } from "../unneeded/proposals.ts";
import { type Redundancy, redundancy, type Standing } from "../unneeded/redundancy.ts";
import { holdOnLaterCompilers } from "../unneeded/removal-holds.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Narrows blocks that are mostly safe code.",
  finds: `A block is oversized when the small blocks that \`unsafe_op_in_unsafe_fn\` would place cover at most half of its code
and leave at least two whole statements outside. A block that is the entire body of an \`unsafe fn\`, as \`cargo fix\`
leaves it, is oversized as soon as they cover less than all of it, unless its code is dense. Code is counted in bytes,
without blanks, comments, brackets and semicolons. Blocks in the body of a macro are left alone, and in the style \`whole\`
so are those in an \`unsafe fn\`.

In a safe function a person chose the block, and a safe statement between two operations often upholds their invariant. So
its ends are trimmed, if that moves two statements out, but it is split only in the styles \`single\` and \`tight\`.`,
  why: `In a wide block a reader has to search for the operations, and a new one can slip in unnoticed. But many maintainers
want a block to span the code that upholds its invariant, so the rule is opt-in.`,
  before: `pub unsafe fn first(p: *const u8) -> u8 {
    unsafe {
        assert!(!p.is_null());
        *p
    }
}`,
  after: `pub unsafe fn first(p: *const u8) -> u8 {
    assert!(!p.is_null());
    unsafe { *p }
}`,
  withheld: `A block with a SAFETY comment is held as \`documented\`. One whose safe code may be unsafe in a configuration that was not
compiled is held as \`unchecked\`.`,
};

export const oversizedUnsafe: Rule<"oversized_unsafe"> = {
  name: "oversized_unsafe",
  isDefault: false,
  action: "narrow the block",
  engines: ["compiler"],
  lints: [{ name: "unsafe_code" }, { name: "unused_unsafe" }],
  needsOperations: true,
  narrowsBlocks: true,
  trigger: /\bunsafe\b/,
  conflicts: { trustUnsafeFn: "would remove the blocks that --rule oversized_unsafe adds" },
  manual: MANUAL,
  propose(context) {
    const proposals: Proposal[] = [];
    const narrowed = new Set<Node>();
    const rule = redundancy({ ...context, planned: { ...context.planned, narrowed } }, context.planned.droppedAllows);
    const absorbed = new Set<Node>();
    // Outer blocks come first, so that an inner one is judged by what will be around it.
    for (const block of [...context.indexed.byFile.values()].flat()) {
      const node = isOnlyInWitnesses(block) ? undefined : nodeOf(block);
      if (!node || absorbed.has(node) || closest(node, "macroRule") || context.options.isIgnored?.(block.place.file))
        continue;
      const judged = attempt(context.indexed, () => proposalFor(context, rule, block));
      const proposal = judged.failure === undefined ? judged.value : unanalysed(block, judged.failure);
      if (!proposal || context.isWithdrawn(proposal.finding)) continue;
      proposals.push(proposal);
      if (proposal.edits.length > 0) narrowed.add(node);
      for (const edit of proposal.edits)
        for (const old of edit.kind === "wrap" ? (edit.placements[0]?.absorbs ?? []) : []) absorbed.add(old.block);
    }
    return proposals;
  },
};

function proposalFor(context: RuleContext, rule: Redundancy, block: Block): Proposal | undefined {
  const isLeftAlone = ({ kind, level }: Standing): boolean =>
    kind === "nested" || kind === "unknown" || level?.level === "expect";
  if (rule.standings(block).some(isLeftAlone)) return undefined;
  const sites = distinctSites(block);
  const needs = needsOf(context, block, sites);
  return needs && narrow(context, block, sites, needs);
}

function unanalysed({ place }: Block, failure: string): Proposal {
  const message = "this `unsafe` block may be oversized";
  const finding = findingAt("oversized_unsafe", keywordAt(place), message);
  return { finding: held(finding, holdOnFailure(failure)), edits: [] };
}

/** Undefined if the block is idle, or if a configuration that uses it could not list its operations. */
function needsOf(context: RuleContext, block: Block, sites: Site[]): Need[] | undefined {
  const needs: Need[] = [];
  for (const { compilation, use } of block.instances) {
    const own = operationsByBlock(compilation)?.get(nodeOf(block) as Node) ?? [];
    if (use.use !== "idle" && own.length === 0) return undefined;
    needs.push(...own);
  }
  return needs.length > 0 ? [...needs, ...sites.flatMap((site) => olderNeeds(context, site))] : undefined;
}

function narrow(context: RuleContext, block: Block, sites: Site[], needs: Need[]): Proposal | undefined {
  const site = sites[0] as Site;
  const narrowing = narrowingOf(
    site,
    { needs, ofInnerBlocks: neededByInnerBlocks(context, site) },
    (each) => canProveBraces(context.indexed, each),
    styleAt(context, site),
  );
  if (!narrowing) return undefined;
  const { groups, safeShare } = narrowing;

  const message = `${Math.round(100 * safeShare)}% of this \`unsafe\` block is safe code`;
  const finding = findingAt("oversized_unsafe", headOf(site), message);
  // A shared block may fail, and then only these cover what no compiler has seen.
  const surelyCovered = groups.flatMap(smallestParts).map(extentOf);
  const hold =
    holdOnText(context, site.mount.file, site.node) ??
    holdOnReader(context, site) ??
    (isDocumented(site)
      ? DOCUMENTED
      : holdOnUnchecked(
          context,
          sites
            .flatMap((each) => uncheckedCasesIn(context.indexed, each, "gain"))
            .filter(({ use }) => !use || !isWrittenIn(use, surelyCovered)),
        )) ??
    holdOnDroppedInput(sites, surelyCovered) ??
    holdOnLaterCompilers(block, sites, surelyCovered);
  if (hold) return { finding: held(finding, hold), edits: [] };
  const gaps = requestChecks(context, block, sites, surelyCovered);
  finding.message = [message, ...gaps].join("; ");
  // A wider fallback must still be worth it, or the next run would narrow the block to itself.
  const wrapWithin = (group: Group): Wrap => {
    const placements = group.placements.filter((placement) =>
      narrowing.isWorthIt(placement, group.placements[0] as Range),
    );
    return Object.assign(wrapOf(context.indexed, { ...group, placements }), {
      hasWiderForms: placements.length < group.placements.length,
    });
  };
  const removal = removalOf(context.indexed, sites, {
    hasOperations: true,
    isRemoved: () => true,
    forNextEdition: true,
  });
  const edits = Array.of<Edit>(removal).concat(groups.map(wrapWithin));
  const apart = groups.some(({ parts }) => parts) ? groups.flatMap(smallestParts) : undefined;
  const fallback = apart && [removal, ...apart.map(wrapWithin)];
  return { finding, edits, fallback, isPremise: innerBlocks(site.node).length > 0 };
}

/**
 * Asks for the configurations and versions in which other code than the `kept` may need the block. Returns a sentence on
 * each lower bound that was not checked.
 */
function requestChecks(context: RuleContext, block: Block, sites: Site[], kept: Range[]): string[] {
  const isLeaving = (use: Site): boolean => !isWrittenIn(use, kept);
  context.request(() => sites.flatMap((each) => whereBlocksMayBeIdle(context.indexed, each, kept)));
  context.requestOldest(block, () => sites.flatMap((each) => dependenciesCalled(each, isLeaving)));
  return noteUncheckedBounds(context, sites, isLeaving);
}

const DOCUMENTED: Hold = {
  reason: "documented",
  why: "its SAFETY comment speaks for the whole block",
  help: "narrow it by hand, and move the comment with it",
};

/** A comment that opens a whole-body block was written for the first statement, before there was a block. */
function isDocumented(site: Site): boolean {
  return justificationsOf(sourceOf(site), site.node).some(
    ({ start }) => start < site.node.start || !isWholeBody(site.node),
  );
}

/** The operations of the blocks inside. However those blocks end up, these will be covered. */
function neededByInnerBlocks(context: RuleContext, outer: Site): Range[] {
  return innerBlocks(outer.node).flatMap((node) => {
    const site = at(outer, node);
    const block = blockAt(context.indexed, site);
    const isIdle = block?.instances.every(({ use }) => use.use === "idle");
    const needs = isIdle ? [] : block && needsOf(context, block, [site]);
    return needs ? [...needs.map((need) => need.site.node), ...neededByInnerBlocks(context, site)] : [node];
  });
}
