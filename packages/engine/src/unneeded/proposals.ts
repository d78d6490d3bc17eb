import type { Node } from "@rust-unsafe-fix/parser";
import { attempt, orNothing } from "../budget.ts";
import { type Block, distinctSites, nodeOf } from "../compiled/indexed-evidence.ts";
import { gapInLowerBound } from "../configurations/lower-bounds.ts";
import { at, type Site, spanOf } from "../crates/workspace.ts";
import type { Allowance, Edit, Proposal } from "../data/edits.ts";
import type { Place, Span } from "../data/evidence.ts";
import { REASONS } from "../data/reasons.ts";
import type { Finding, Related } from "../data/report.ts";
import type { Unwrapping } from "../forms/braces.ts";
import { readerInBody, readerOf } from "../forms/macro-input.ts";
import { isSeenWhole } from "../forms/proof-reach.ts";
import { removalOf } from "../forms/removal.ts";
import { sharedAllowAt } from "../forms/shared-allow.ts";
import { findingAt, headOf, held, holdOnFailure, holdOnReader, holdOnText } from "../holds/holds.ts";
import { dependenciesCalled } from "../names/dependencies.ts";
import type { RuleContext } from "../rule-context.ts";
import { latest } from "../safety/rust-versions.ts";
import type { Redundancy, Standing } from "./redundancy.ts";
import { versionNeeds } from "./removal-holds.ts";
import type { Verdict } from "./verdicts.ts";
import { spentWaivers, type Waiver } from "./waivers.ts";

/** For each verdict a finding, with the removal, or with the `allow` that `--silence-held` adds. */
export function proposalsFor(context: RuleContext, rule: Redundancy, all: Verdict[]): Proposal[] {
  const removed = new Set(all.filter(({ hold }) => !hold).map(({ block }) => nodeOf(block)));
  const isRemoved = (node: Node): boolean => removed.has(node) || context.planned.narrowed.has(node);
  const going = all.filter(({ block, hold }) => !hold && !context.isWithdrawn(findingFor(block, [])));
  const waivers = spentWaivers(
    context,
    going.flatMap(({ block }) => orNothing(context.indexed, () => distinctSites(block).slice(0, 1))),
  );
  const droppedAllows = new Set([...context.planned.droppedAllows, ...waivers.map(({ edit }) => edit.lint)]);
  const proposals = all.map((verdict): Proposal => {
    const made = attempt(context.indexed, () => proposalFor(context, rule, verdict, { isRemoved, droppedAllows }));
    if (made.failure === undefined) return made.value;
    return { finding: held(findingFor(verdict.block, []), verdict.hold ?? holdOnFailure(made.failure)), edits: [] };
  });
  if (waivers.length > 0) addWaivers(proposals, waivers);
  return proposals;
}

/** The last block under a waiver takes it along, provided that the others go too. */
function addWaivers(proposals: Proposal[], waivers: Waiver[]): void {
  const byBlock = new Map<Node, { proposal: Proposal; removal: Edit }>();
  for (const proposal of proposals)
    for (const removal of proposal.edits)
      if (removal.kind === "remove") byBlock.set(removal.block, { proposal, removal });
  for (const { edit, blocks } of waivers) {
    const own = blocks.flatMap((block) => byBlock.get(block) ?? []);
    const last = own.at(-1);
    if (!last || own.length < blocks.length) continue;
    last.proposal.fallback = [last.removal];
    last.proposal.edits = [...new Set([...last.proposal.edits, ...own.map(({ removal }) => removal), edit])];
  }
}

function findingFor({ place }: Block, related: Related[]): Finding {
  return Object.assign(findingAt("unused_unsafe", keywordAt(place), "unnecessary `unsafe` block"), { related });
}

function proposalFor(context: RuleContext, rule: Redundancy, verdict: Verdict, unwrapping: Unwrapping): Proposal {
  const { block, standings, shown, hold } = verdict;
  const finding = findingFor(block, relatedTo(shown));
  const silences = context.options.silenceHeld ? allowancesFor(context, verdict) : undefined;
  if (hold) return { finding: held(finding, hold), edits: [], ...silences };
  const sites = distinctSites(block);
  const hasOperations = standings.some(({ kind }) => kind !== "idle");
  const exposed = hasOperations ? [] : sites.filter((site) => !rule.coverOf(site));
  const need = latest(versionNeeds(block, exposed));
  const help = need && `without it the code needs Rust ${need.version}, which made ${need.what} safe`;
  const gaps = noteUncheckedBounds(context, exposed);
  // In the message, since that is the one thing that every format shows.
  const message = [finding.message, ...gaps].join("; ");
  return {
    finding: Object.assign(finding, { message, help, needsRust: need?.version }),
    edits: [removalOf(context.indexed, sites, { hasOperations, ...unwrapping })],
    ...silences,
  };
}

/** A sentence on each dependency that the code leaving a block names, and whose lower bound was not checked. */
export function noteUncheckedBounds(context: RuleContext, sites: Site[], isLeaving?: (use: Site) => boolean): string[] {
  const gapsAt = (site: Site): string[] =>
    dependenciesCalled(site, isLeaving).flatMap(
      (name) => gapInLowerBound(context.indexed, site.mount.crate.package, name) ?? [],
    );
  const gaps = [...new Set(sites.flatMap(gapsAt))];
  for (const gap of gaps) context.note(`${gap}; an older version may need a block that goes`);
  return gaps;
}

export function keywordAt({ file, line, column }: Place): Span {
  return { file, line, column, endLine: line, endColumn: column + "unsafe".length };
}

function relatedTo(standing: Standing): Related[] {
  if (standing.kind === "nested") {
    return standing.outer ? [{ ...keywordAt(standing.outer.place), message: "nested under this block" }] : [];
  }
  if (standing.kind !== "trusted") return [];
  const { source } = standing.allowedBy;
  const covered = "nested under this `unsafe fn`";
  if (typeof source === "string") {
    const how = source === "default" ? "by default" : "in the manifest or on the command line";
    return [{ ...headOf(standing.function), message: `${covered}; \`unsafe_op_in_unsafe_fn\` is allowed ${how}` }];
  }
  return [
    { ...headOf(standing.function), message: covered },
    { ...spanOf(source.site, source.lint), message: "`unsafe_op_in_unsafe_fn` is allowed here" },
  ];
}

function allowancesFor(context: RuleContext, { block, standings, hold }: Verdict): Omit<Proposal, "finding" | "edits"> {
  const [site] = distinctSites(block);
  const onText = holdOnText(context, block.place.file, undefined);
  if (!site || onText || hold?.forbidsAllow || standings.some(({ level }) => level?.level === "forbid")) return {};
  const allowance = (because: string, outside: Node | undefined): Allowance | undefined => {
    const written = outside ? at(site, outside) : site;
    if (holdOnReader(context, written)) return undefined;
    const [needsProof, isPartlyUnseen] = [readerOf(written)?.why, !isSeenWhole(context.indexed, site)];
    const sharedAllow = sharedAllowAt(context.indexed, written);
    const { file } = block.place;
    return { kind: "allow", file, block: site.node, outside, because, sharedAllow, needsProof, isPartlyUnseen };
  };
  const { someExpansions, readsKeyword } = REASONS.macro.comments;
  const reader = readerInBody(site)?.node;
  if (hold)
    return {
      silence: allowance(hold.comment ?? someExpansions, hold.macroCall ?? (holdOnReader(context, site) && reader)),
    };
  // These are for the case that the compiler objects to the removal.
  return {
    silence: allowance(someExpansions, undefined),
    silenceIfRead: reader && allowance(readsKeyword, reader),
  };
}
