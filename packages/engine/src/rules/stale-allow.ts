import { type Meta, type Node, walk } from "@rust-unsafe-fix/parser";
import { attempt, orNothing } from "../budget.ts";
import { all } from "../cfg/cfg.ts";
import { cfgKey } from "../cfg/cfg-key.ts";
import {
  blockAt,
  compilationsOf,
  cratesInScope,
  type IndexedEvidence,
  wasCompiled,
} from "../compiled/indexed-evidence.ts";
import { isQuoted } from "../compiled/uncompiled.ts";
import { isUnchecked, uncheckedCallsOf, type UncheckedCase, uncheckedCasesIn } from "../configurations/unchecked.ts";
import { unsafeBodies } from "../configurations/unsafe-bodies.ts";
import { levelAt, type LintAttribute, lintAttributes, ownLintAttributes } from "../crates/lint-levels.ts";
import { conditionOf, mountsFrom } from "../crates/module-tree.ts";
import { at, type Crate, type Site, siteOfFile, spanOf, textOf } from "../crates/workspace.ts";
import type { Disallowance, Proposal } from "../data/edits.ts";
import type { Finding } from "../data/report.ts";
import { readerOf } from "../forms/macro-input.ts";
import { isSeenWhole } from "../forms/proof-reach.ts";
import { olderNeeds } from "../forms/wrap.ts";
import {
  findingAt,
  headOf,
  held,
  type Hold,
  holdOnFailure,
  holdOnReader,
  holdOnText,
  holdOnUnchecked,
  holdWithinBudget,
} from "../holds/holds.ts";
import { append } from "../memo.ts";
import { unsafeFunctionOf } from "../names/bodies.ts";
import { sitesNear } from "../names/declarations.ts";
import { definitionsOf, quotesArguments } from "../names/macros.ts";
import { reach } from "../names/reach.ts";
import { type RuleContext, supportedRust } from "../rule-context.ts";
import { operationsBySyntax } from "../safety/operations.ts";
import { neededFrom } from "../safety/rust-versions.ts";
import { keywordAt, proposalsFor } from "../unneeded/proposals.ts";
import type { Redundancy, Standing } from "../unneeded/redundancy.ts";
import { type Verdict, verdicts } from "../unneeded/verdicts.ts";
import { isOlder } from "../versions.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Removes `allow(unused_unsafe)` attributes that nothing needs any more.",
  finds: `An \`allow(unused_unsafe)\` is stale when every block under it is either needed or can be removed.

The unnecessary blocks that it hid go with it. \`expect\` states an intent and is left alone, as are \`allow(unused)\` and
\`allow(warnings)\`.

A comment \`// unsafe-fix: allow(RULE)\` that excuses nothing, or names no rule, is reported under this name too, in every
run. That finding is open, since the comment may only be misplaced.`,
  why: `The attribute outlives its reason when \`rust-version\` rises or a platform is dropped. From then on it only hides new
mistakes.`,
  before: `#[allow(dead_code, unused_unsafe)]
fn size(text: &str) -> usize {
    unsafe { text.len() }
}`,
  after: `#[allow(dead_code)]
fn size(text: &str) -> usize {
    text.len()
}`,
  withheld: `If an unnecessary block under it has to stay, or code under it was not compiled, the attribute is one held finding with
that block's reason.`,
};

export const staleAllow: Rule<"stale_allow"> = {
  name: "stale_allow",
  isDefault: false,
  action: "remove the allow",
  engines: ["compiler", "syntax"],
  lints: [{ name: "unsafe_code" }, { name: "unused_unsafe" }],
  needsOperations: false,
  trigger: /\bunused_unsafe\b/,
  // If a block has to stay after all, so does the `allow` that hid it, and nobody is warned about the block.
  ownsSharedEdits: true,
  manual: MANUAL,
  prepare(early) {
    const decision = decide(early);
    const stale = [...decision.holds].filter(([, hold]) => !hold).map(([lint]) => lint);
    return { droppedAllows: new Set(stale), propose: (context) => propose(context, decision) };
  },
};

function propose(context: RuleContext, { allows, holds }: Decision): Proposal[] {
  if (allows.size === 0) return [];
  const uncovered = uncoveredBlocks(context, allows);

  return [...allows].map(([lint, mounted]): Proposal => {
    const { site, attribute } = mounted[0] as LintAttribute;
    const finding = findingFor(mounted[0] as LintAttribute);
    const hold = holds.get(lint);
    if (hold) return { finding: held(finding, { ...hold, help: "keep it" }), edits: [] };
    const removals = (uncovered.get(lint) ?? []).flatMap(({ edits }) => edits);
    const proof = attempt(context.indexed, () => ({
      needsProof: readerOf(site)?.why,
      isPartlyUnseen: !isSeenWhole(context.indexed, site),
    }));
    if (proof.failure !== undefined) return { finding: held(finding, holdOnFailure(proof.failure)), edits: [] };
    const edit: Disallowance = {
      kind: "disallow",
      file: site.mount.file,
      owner: site.node,
      attribute,
      lint,
      ...proof.value,
    };
    return { finding: { ...finding, message: "unnecessary `allow(unused_unsafe)`" }, edits: [edit, ...removals] };
  });
}

type Allows = Map<Meta, LintAttribute[]>;

interface Decision {
  allows: Allows;
  /** For each of them, why it has to stay, if it does. */
  holds: Map<Meta, Hold | undefined>;
}

/** Judges the blocks as if no `allow` were there, to see which ones hide a block that has to stay. */
function decide(context: RuleContext): Decision {
  const allows = allowsIn(context);
  if (allows.size === 0) return { allows, holds: new Map() };
  const { rule, all: hypothetical } = verdicts(context, new Set(allows.keys()));
  const needed = neededByNewBlocks(context);
  for (const { hold, block, standings } of hypothetical) {
    const allow = hold && hidingAllow(standings, allows);
    const related = [{ ...keywordAt(block.place), message: "it hides this block" }];
    if (allow && !needed.has(allow))
      needed.set(allow, { ...hold, why: `a block under it has to stay: ${hold.why}`, related });
  }
  const holdOf = (mounted: LintAttribute[]): Hold | undefined =>
    holdWithinBudget(context, () => holdOnAllow(context, rule, mounted));
  const holds = new Map([...allows].map(([lint, mounted]) => [lint, needed.get(lint) ?? holdOf(mounted)]));
  return { allows, holds };
}

/** Another rule is about to add a block under them that today's compiler warns about. It would only add them again. */
function neededByNewBlocks(context: RuleContext): Map<Meta, Hold> {
  const needed = new Map<Meta, Hold>();
  const bodies = context.planned.coversOlderNeeds ? unsafeBodies(cratesInScope(context.indexed)).flat() : [];
  for (const body of bodies) {
    const [nearest] = lintAttributes(body, "unused_unsafe");
    const [need] = nearest?.level === "allow" ? orNothing(context.indexed, () => olderNeeds(context, body)) : [];
    if (!nearest || !need || needed.has(nearest.lint)) continue;
    const why = `code under it needs a block before Rust ${need.older?.version}`;
    const related = [{ ...spanOf(need.site), message: "this gets a block" }];
    needed.set(nearest.lint, { reason: "rust-version", why, help: "keep it", related });
  }
  return needed;
}

function findingFor({ site, attribute }: LintAttribute): Finding {
  return findingAt("stale_allow", spanOf(site, attribute), "`allow(unused_unsafe)` looks stale");
}

function allowsIn(context: RuleContext): Allows {
  const { indexed, options } = context;
  const allows: Allows = new Map();
  for (const crate of new Set(indexed.compilations.map((compilation) => compilation.crate))) {
    const isUncompiled = (file: string): boolean => !indexed.compilations.some(({ files }) => files.has(file));
    for (const site of sitesNear(crate, /\bunused_unsafe\b/g, isUncompiled)) {
      const own = ownLintAttributes(site, "unused_unsafe").filter(
        ({ level, lint }) => level === "allow" && lint.name === "unused_unsafe",
      );
      if (own.length > 0 && !options.isIgnored?.(site.mount.file) && !isQuoted(site.node) && isSeen(indexed, site))
        for (const allow of own.filter((each) => !context.isWithdrawn(findingFor(each))))
          append(allows, allow.lint, allow);
    }
  }
  return allows;
}

function isSeen(indexed: IndexedEvidence, site: Site): boolean {
  return (
    wasCompiled(indexed, site) ||
    indexed.compilations.some(({ unit, files }) => !unit.cfg && files.has(site.mount.file))
  );
}

/** The innermost of the `allow`s above a block. */
function hidingAllow(standings: Standing[], allows: Allows): Meta | undefined {
  const above = standings.flatMap(({ site }) => (site ? [...lintAttributes(site, "unused_unsafe")] : []));
  return above.find(({ lint }) => allows.has(lint))?.lint;
}

function uncoveredBlocks(context: RuleContext, allows: Allows): Map<Meta, Proposal[]> {
  const { rule, all: after } = verdicts(context, context.planned.droppedAllows);
  const hidden = after.filter(({ hold, standings }) => !hold && hidingAllow(standings, allows));
  const byAllow = new Map<Meta, Proposal[]>();
  for (const [index, proposal] of proposalsFor(context, rule, hidden).entries()) {
    append(byAllow, hidingAllow((hidden[index] as Verdict).standings, allows) as Meta, proposal);
  }
  return byAllow;
}

/** What could warn under the attribute in a configuration or on a compiler that was not checked. */
function holdOnAllow(context: RuleContext, rule: Redundancy, mounted: LintAttribute[]): Hold | undefined {
  const { indexed } = context;
  const unseen: UncheckedCase[] = [];
  const needed: Site[] = [];
  for (const allow of mounted) {
    const { crate, file } = allow.site.mount;
    const onText = holdOnText(context, file, allow.site.node) ?? holdOnReader(context, allow.site);
    if (onText) return onText;
    const calls = uncheckedCallsOf(indexed, allow.site);
    if (calls !== "exported") unseen.push(...calls);
    // If no configuration has the attribute, one block under it is reason enough to ask for one that does.
    const caseOf = (site: Site): UncheckedCase => ({
      crate,
      when: all([conditionOf(site), allow.when]),
      cause: site,
      why: "it covers a block",
    });
    const isDormant = allow.when !== true && !wasCompiled(indexed, allow.site, allow.when) && knowsCfgs(indexed, crate);
    const isEnough = (site: Site): boolean => isDormant && isUnchecked(indexed, caseOf(site), true);
    for (const site of blocksUnder(allow, isEnough)) {
      // An attribute on a crate covers all its blocks, and each has a budget of its own.
      const hold = holdWithinBudget(context, () => {
        const { when } = caseOf(site);
        if (when === false) return undefined;
        const block = blockAt(indexed, site);
        const standings = block ? rule.standings(block) : [];
        const knowsCfg = standings.some(({ instance }) => instance.compilation.unit.cfg);
        const isUnseen = knowsCfg
          ? isUnchecked(indexed, { crate, when }, true)
          : !block || standings.some(({ kind }) => kind === "unknown" || !!site.caller);
        if (isUnseen) unseen.push(caseOf(site));
        const needing = standings.find(({ kind }) => kind === "needed");
        if (needing) needed.push(site);
        return needing && holdOnOldCompiler(context, site, needing);
      });
      if (hold) return hold;
    }
  }
  // The second question is far more work, and matters only once every block has been compiled.
  return holdOnUnchecked(context, unseen) ?? holdOnIdleElsewhere(context, needed);
}

function knowsCfgs(indexed: IndexedEvidence, crate: Crate): boolean {
  return compilationsOf(indexed, crate).every(({ unit }) => unit.cfg);
}

/** For blocks that are needed here, and may be unnecessary in a configuration that was not checked. */
function holdOnIdleElsewhere(context: RuleContext, blocks: Site[]): Hold | undefined {
  const { indexed } = context;
  const conditionKey = (site: Site): string => cfgKey(indexed.workspace, conditionOf(site));
  const isAlwaysUsed = (block: Site): boolean =>
    operationsBySyntax(block).operations.some(({ site }) => conditionKey(site) === conditionKey(block));
  const cases: UncheckedCase[][] = [];
  for (const block of blocks) {
    const found = attempt(indexed, () => (isAlwaysUsed(block) ? [] : uncheckedCasesIn(indexed, block, "lose")));
    if (found.failure !== undefined) return holdOnFailure(found.failure);
    cases.push(found.value);
  }
  return holdOnUnchecked(context, cases.flat());
}

function holdOnOldCompiler(context: RuleContext, site: Site, { instance }: Standing): Hold | undefined {
  const oldest = supportedRust(context, site.mount.crate);
  if (!oldest) return undefined;
  const isTrusted =
    unsafeFunctionOf(site) && levelAt(site, "unsafe_op_in_unsafe_fn", instance.compilation).level === "allow";
  const since =
    isTrusted && isOlder(oldest, "1.65")
      ? "1.65"
      : reach(site)
          .flatMap((inner) => neededFrom(inner) ?? [])
          .find(({ version }) => isOlder(oldest, version))?.version;
  if (!since) return undefined;
  const why = `compilers before Rust ${since} warn about a block under it, and the package supports ${oldest}`;
  return {
    reason: "rust-version",
    why,
    help: "keep it",
    related: [{ ...headOf(site), message: "it hides this block" }],
  };
}

/** The blocks whose level the attribute sets: in its item, in the files of its modules, and in the macros it calls. */
function blocksUnder(allow: LintAttribute, isEnough: (block: Site) => boolean): Site[] {
  const blocks: Site[] = [];
  let isDone = false;
  const visit = (root: Site, entered: Node[]): void =>
    walk(root.node, (node) => {
      if (isDone) return false;
      const site = at(root, node);
      if (node !== allow.site.node && ownLintAttributes(site, "unused_unsafe").some(({ when }) => when === true))
        return false;
      if (node.kind === "function" && !/\b(?:unsafe|mod)\b|!/.test(textOf(site))) return false;
      if (node.kind === "unsafeBlock") {
        blocks.push(site);
        isDone = isEnough(site);
      }
      if (node.kind === "module") for (const mount of mountsFrom(site)) visit(siteOfFile(mount), entered);
      if (node.kind !== "macroCall") return node.kind !== "macroDefinition";
      for (const definition of definitionsOf(site)) {
        const isOwnCrate = definition.mount.crate === site.mount.crate;
        if (!isOwnCrate || entered.includes(definition.node) || !/\bunsafe\b/.test(textOf(definition))) continue;
        for (const inner of definition.node.children)
          visit({ node: inner, mount: definition.mount, caller: site }, [...entered, definition.node]);
      }
      return !quotesArguments(node);
    });
  visit(allow.site, []);
  return blocks;
}
