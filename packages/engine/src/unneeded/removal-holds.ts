import { closest, type Range } from "@rust-unsafe-fix/parser";
import { all } from "../cfg/cfg.ts";
import { type Block, describeCompilation, distinctSites, expansionKey, nodeOf } from "../compiled/indexed-evidence.ts";
import {
  conditionsWorthChecking,
  isUnchecked,
  uncheckedCallsOf,
  type UncheckedCase,
  uncheckedCasesIn,
  uncheckedSharersOf,
} from "../configurations/unchecked.ts";
import { isWrittenIn } from "../configurations/unsafe-bodies.ts";
import { lintAttributes } from "../crates/lint-levels.ts";
import { conditionOf } from "../crates/module-tree.ts";
import type { Site } from "../crates/workspace.ts";
import { fillIn } from "../data/allow-comments.ts";
import type { OldDependency } from "../data/evidence.ts";
import { REASONS } from "../data/reasons.ts";
import {
  exportedHold,
  headOf,
  type Hold,
  holdOnDroppedInput,
  holdOnReader,
  holdOnText,
  holdOnUnchecked,
  MADE_BY_MACRO,
} from "../holds/holds.ts";
import { dependenciesCalled } from "../names/dependencies.ts";
import { reach } from "../names/reach.ts";
import { type RuleContext, supportedRust } from "../rule-context.ts";
import { LAST_NEW_NEED, latest, neededFrom, type VersionNeed, versionNeed } from "../safety/rust-versions.ts";
import { isOlder } from "../versions.ts";
import type { Redundancy, Standing } from "./redundancy.ts";

/** Why a block that the rule reports somewhere has to stay, if it has to. */
export function holdOnRemoval(context: RuleContext, rule: Redundancy, block: Block): Hold | undefined {
  const node = nodeOf(block);
  const standings = rule.standings(block);
  const onText = holdOnText(context, block.place.file, node);
  if (onText) return onText;
  const isRespanned =
    standings.some(({ instance }) => instance.use.expansion.length > 0) && !(node && closest(node, "macroDefinition"));
  if (!node || isRespanned) return MADE_BY_MACRO;
  const sites = distinctSites(block);
  const calls = sites.slice(0, 1).map((site) => uncheckedCallsOf(context.indexed, site))[0] ?? [];
  if (calls === "exported") return exportedHold(closest(node, "macroDefinition"));
  // If a block around this one stays, it covers any operation that another configuration or compiler finds here.
  const uncovered = standings.every(({ kind }) => kind === "nested") ? [] : sites.filter((site) => !rule.coverOf(site));
  const isTrusted = standings.some(({ kind }) => kind === "trusted");
  const hold =
    holdOnNeed(standings) ??
    holdOnVersion(context, block, uncovered) ??
    holdOnUnchecked(context, [
      ...calls,
      ...(isSyntax(block) ? [] : uncovered.flatMap((site) => uncheckedCasesFor(context, site, isTrusted))),
    ]) ??
    (isTrusted ? undefined : holdOnDroppedInput(uncovered, [])) ??
    sites.map((site) => holdOnReader(context, site)).find(Boolean);
  if (!hold && !isTrusted) context.requestOldest(block, () => uncovered.flatMap((site) => dependenciesCalled(site)));
  return hold;
}

/** The same for a block that another edit is about to leave without an operation. */
export function holdOnIdleBlock(context: RuleContext, block: Block): Hold | undefined {
  const sites = distinctSites(block);
  return (
    holdOnVersion(context, block, sites) ??
    holdOnUnchecked(
      context,
      sites.flatMap((site) => uncheckedCasesFor(context, site, false)),
    ) ??
    holdOnDroppedInput(sites, []) ??
    sites.map((site) => holdOnReader(context, site)).find(Boolean)
  );
}

/** What an older compiler would need the block for. */
export function versionNeeds(block: Block, sites: Site[]): VersionNeed[] {
  const needs = sites.flatMap(reach).flatMap((site) => versionNeed(site) ?? []);
  // A compiler that old has seen the block, and knows better than the table.
  const accepts = ({ version }: VersionNeed): boolean =>
    block.instances.some(
      ({ compilation, use }) => use.use === "idle" && isOlder(compilation.configuration.rustc ?? version, version),
    );
  return needs.filter((need) => !accepts(need));
}

function isSyntax({ instances }: Block): boolean {
  return instances.every(({ compilation }) => compilation.configuration.origin === "syntax");
}

function holdOnNeed(standings: Standing[]): Hold | undefined {
  const needsIt = ({ kind }: Standing): boolean => kind === "needed" || kind === "unknown";
  const needing = standings.filter(needsIt);
  const [first] = needing;
  if (!first) return undefined;
  const olds = needing.map(({ instance }) => instance.compilation.configuration.oldDependency);
  if (olds[0] && olds.every(Boolean)) return holdOnDependency(olds[0]);
  const reported = new Set(
    standings.filter((standing) => !needsIt(standing)).map(({ instance }) => expansionKey(instance.use)),
  );
  const caller = needing.find(({ instance }) => !reported.has(expansionKey(instance.use)))?.site?.caller;
  if (caller) {
    return {
      reason: "macro",
      why: "another expansion of the macro needs it",
      help: "move the block to the calls that need it, or silence the warning with --silence-held",
      related: [{ ...headOf(caller), message: "this call needs it" }],
      comment: REASONS.macro.comments.someCalls,
    };
  }
  const where = describeCompilation(first.instance.compilation);
  return {
    reason: "configuration",
    why: `the configuration ${where} needs it`,
    help: "make the code equally safe in both, or silence the warning with --silence-held",
    comment: fillIn(REASONS.configuration.comments.named, where),
  };
}

function holdOnDependency({ name, version, requirement }: OldDependency): Hold {
  return {
    reason: "dependency",
    why: `\`${name}\` ${version} needs it, and the manifest allows that version (${requirement})`,
    help: `raise the lower bound of \`${name}\`, pass --ignore-dependency-versions, or silence the warning with --silence-held`,
    comment: fillIn(REASONS.dependency.comments.oldest, `${name} ${version}`),
  };
}

function holdOnVersion(context: RuleContext, block: Block, sites: Site[]): Hold | undefined {
  const isTooNew = ({ site, version }: VersionNeed): boolean =>
    isOlder(supportedRust(context, (sites[0] ?? site).mount.crate) ?? version, version);
  const need = sites.some((site) => supportedRust(context, site.mount.crate))
    ? latest(versionNeeds(block, sites).filter(isTooNew))
    : undefined;
  if (need) {
    const { name, rustVersion } = (sites[0] as Site).mount.crate.package;
    return {
      reason: "rust-version",
      why: `${need.what} needs it before Rust ${need.version}, and \`${name}\` supports ${rustVersion}`,
      help: `raise rust-version to ${need.version}, pass --ignore-rust-version, or silence the warning with --silence-held`,
      related: [{ ...headOf(need.site), message: `safe since Rust ${need.version}` }],
      comment: fillIn(REASONS["rust-version"].comments.older, need.version),
    };
  }
  return holdOnLaterCompilers(block, sites, []);
}

/** For code that only old compilers have seen, and that later ones take for an operation, unless it stays `covered`. */
export function holdOnLaterCompilers(block: Block, sites: Site[], covered: Range[]): Hold | undefined {
  const compilers = block.instances.map(({ compilation }) => compilation.configuration.rustc ?? "2.0");
  const later = (compilers.every((rustc) => isOlder(rustc, LAST_NEW_NEED)) ? sites.flatMap(reach) : [])
    .flatMap((site) => neededFrom(site) ?? [])
    .filter(({ site }) => !isWrittenIn(site, covered))
    .find(({ version }) => compilers.every((rustc) => isOlder(rustc, version)));
  return (
    later && {
      reason: "rust-version",
      why: `${later.what} needs it on later compilers or editions`,
      help: "keep it, or silence the warning with --silence-held",
      comment: REASONS["rust-version"].comments.newer,
    }
  );
}

function uncheckedCasesFor(context: RuleContext, site: Site, isTrusted: boolean): UncheckedCase[] {
  const { indexed } = context;
  const { crate } = site.mount;
  context.request(() =>
    conditionsWorthChecking(indexed, site, dependenciesCalled(site)).map((when) => ({ crate, when, isOptional: true })),
  );
  const stricter = (isTrusted ? [site, ...reach(site).filter(({ node }) => node.attributes.length > 0)] : [])
    .flatMap((inner) => [...lintAttributes(inner, "unsafe_op_in_unsafe_fn")])
    .filter(({ level, when }) => level !== "allow" && when !== true)
    .map((attribute) => ({
      crate,
      when: all([conditionOf(site), attribute.when]),
      cause: attribute.site,
      why: "`unsafe_op_in_unsafe_fn` is on",
    }))
    .filter((unchecked) => isUnchecked(indexed, unchecked, true));
  const shared = uncheckedSharersOf(indexed, site);
  return [...uncheckedCasesIn(indexed, site, "gain"), ...stricter, ...shared];
}
