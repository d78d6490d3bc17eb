import { isKind, type Node } from "@rust-unsafe-fix/parser";
import { attempt } from "../budget.ts";
import { cratesInScope } from "../compiled/indexed-evidence.ts";
import { placeOf, trail } from "../compiled/operations.ts";
import { isWaived } from "../crates/lint-levels.ts";
import { type Site, spanOf } from "../crates/workspace.ts";
import type { Proposal } from "../data/edits.ts";
import { placeKey } from "../data/evidence.ts";
import type { Finding } from "../data/report.ts";
import { holdOnUnsafeCode, holdOnUnseen, QUOTED } from "../edition/holds.ts";
import { calleeName, mayCallStandard, suspectedCallsIn, suspectedCallsUnder } from "../edition/newly-unsafe-calls.ts";
import { isQuotedForCallers, levelsAt, quoteAround, sightingsOf, whereUnseen } from "../edition/sightings.ts";
import { editInFile, type Example, examplesOf, parseExample, spanInFile } from "../examples/examples.ts";
import { wouldEndStatement } from "../forms/contents.ts";
import type { Need } from "../forms/group.ts";
import { findingAt, held, type Hold, holdOnFailure, holdOnText, holdWithinBudget } from "../holds/holds.ts";
import { append, distinctBy } from "../memo.ts";
import { bodyOf, unsafeFunctionOf } from "../names/bodies.ts";
import { enclosingOpaqueCall } from "../names/macro-resolution.ts";
import { expansionText, macroName } from "../names/macros.ts";
import type { RuleContext } from "../rule-context.ts";
import { closing, opening } from "../text/splices.ts";
import { heldProposals, wrapProposals } from "../wrapping/proposals.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Wraps each call of `set_var`, `remove_var` and `before_exec` in a block.",
  finds: `It finds each call of \`env::set_var\`, \`env::remove_var\` and \`CommandExt::before_exec\` that has no block, under any name
and whatever the lint's level, since no \`allow\` helps on edition 2024.

The block is placed and proved as those of \`unsafe_op_in_unsafe_fn\` are. A call in a macro is wrapped where it is written,
and so is one in an example in a library's docs. In an \`unsafe fn\` that allows \`unsafe_op_in_unsafe_fn\`, a call needs no
block and gets none.

A block does not make the call sound, and no SAFETY comment is made up. The summary lists the calls: check that no other
thread can read the environment meanwhile.`,
  why: `These functions were always unsound to call in some programs, and edition 2024 makes them unsafe.`,
  before: `pub fn quiet() {
    std::env::set_var("LOG", "off");
}`,
  after: `pub fn quiet() {
    unsafe { std::env::set_var("LOG", "off") };
}`,
  withheld: `A call stays bare if \`unsafe_code\` is on there, or if it is in a generated file, an exported macro or a \`quote!\`. One that
no configuration compiled is held as \`unchecked\`.`,
};

const NAME = "deprecated_safe_2024";

export const deprecatedSafe2024: Rule<"deprecated_safe_2024"> = {
  name: NAME,
  isDefault: false,
  group: "edition_2024",
  action: "wrap it in a block",
  engines: ["compiler"],
  lints: [{ name: NAME, since: "1.83" }],
  needsOperations: false,
  // A build script may write such a call.
  trigger: /^/,
  manual: MANUAL,
  propose(context) {
    const { needs, seen } = compiledCalls(context);
    const examples = examplesOf(context.indexed).filter(({ file }) => !context.options.isIgnored?.(file));
    context.conclude(placesToReview);
    return [
      ...inGroups(needs).flatMap((group) => proposalsFor(context, group)),
      ...unseenCalls(context, seen),
      ...examples.flatMap((example) => proposalsInExample(context, example)),
    ];
  },
};

/** `seen` has the places of all that the compiler reported. */
function compiledCalls({ indexed, options }: RuleContext): { needs: Need[]; seen: Set<string> } {
  const sightings = sightingsOf(indexed, NAME);
  const needs = sightings.flatMap(({ warning, compilation }): Need[] => {
    const [site] = trail(compilation, warning);
    if (!site || options.isIgnored?.(site.mount.file)) return [];
    if (unsafeFunctionOf(site) && isWaived(site, "unsafe_op_in_unsafe_fn", compilation)) return [];
    return [{ site, operation: { ...warning, kind: "call" } }];
  });
  return {
    needs: distinctBy(needs, ({ site }) => site.node),
    seen: new Set(sightings.map(({ warning }) => placeKey(warning))),
  };
}

/**
 * Calls that may share a block. In an `unsafe fn` none do, since a block over several statements could cut across one for
 * that function's other operations.
 */
function inGroups(needs: Need[]): Need[][] {
  const groups = new Map<Node, Need[]>();
  for (const need of needs) append(groups, unsafeFunctionOf(need.site) ? need.site.node : bodyOf(need.site.node), need);
  return [...groups.values()];
}

function proposalsFor(context: RuleContext, needs: Need[]): Proposal[] {
  const made = attempt(context.indexed, () => {
    const holds = needs.map(({ site }) => holdOnUnsafeCode(context, site, true));
    const free = needs.filter((_, index) => !holds[index]);
    return [
      ...holds.flatMap((hold, index) => (hold ? heldProposals([needs[index] as Need], hold, findingFor) : [])),
      ...(free.length > 0 ? wrapProposals(context, free, findingFor) : []),
    ];
  });
  return made.failure === undefined ? made.value : heldProposals(needs, holdOnFailure(made.failure), findingFor);
}

function findingFor(need: Need): Finding {
  return findingAt(NAME, placeOf(need), describe(need.site.node));
}

function describe(call: Node): string {
  return `a call of \`${calleeName(call)}${call.kind === "macroCall" ? "!" : ""}\` has no \`unsafe\` block`;
}

function unseenCalls(context: RuleContext, seen: Set<string>): Proposal[] {
  const byNode = new Map<Node, Site[]>();
  for (const site of cratesInScope(context.indexed).flatMap(suspectedCallsIn)) append(byNode, site.node, site);
  return [...byNode.values()].flatMap((sites) => {
    const site = sites[0] as Site;
    if (context.options.isIgnored?.(site.mount.file) || seen.has(placeKey(spanOf(site)))) return [];
    const hold = holdWithinBudget(context, () => holdOnUnseenCall(context, sites));
    return hold ? heldProposals([{ site }], hold, findingFor) : [];
  });
}

function holdOnUnseenCall(context: RuleContext, sites: Site[]): Hold | undefined {
  const { indexed } = context;
  const site = sites[0] as Site;
  if (!sites.some(mayCallStandard)) return undefined;
  if (quoteAround(site.node)) return sites.some(isQuotedForCallers) ? QUOTED : undefined;
  if (unsafeFunctionOf(site) && isWaived(site, "unsafe_op_in_unsafe_fn", levelsAt(indexed, site))) return undefined;
  return holdOnUnseen(context, site, whereUnseen(indexed, sites)) ?? holdOnDroppedCall(site);
}

/** A macro of the workspace that has no block of its own has not hidden the call from the lint, but dropped it. */
function holdOnDroppedCall(site: Site): Hold | undefined {
  const call = site.node.kind === "methodCall" ? undefined : enclosingOpaqueCall(site);
  if (!call || /\bunsafe\b|\bstringify\b/.test(expansionText(call) ?? "unsafe")) return undefined;
  return {
    reason: "unchecked",
    why: `\`${macroName(call.node)}!\` leaves it out in every configuration that was checked`,
    help: "wrap it by hand",
  };
}

/**
 * No proof covers an example. So the block takes the whole expression, whose temporaries end with it in any case, and
 * rustdoc has to confirm that it is needed.
 */
function proposalsInExample(context: RuleContext, example: Example): Proposal[] {
  const hold = holdOnText(context, example.file, undefined);
  const calls = suspectedCallsUnder(parseExample(example).root, example.code).filter((call) => !quoteAround(call));
  return distinctBy(calls, wholeExpression).map((call): Proposal => {
    const finding = findingAt(NAME, spanInFile(example, call), `in this example, ${describe(call)}`);
    const inExample = { example, isSuspected: true };
    if (hold) return { finding: held(finding, hold), edits: [], inExample };
    const whole = wholeExpression(call);
    const [open, close] = wouldEndStatement(whole) ? ["(unsafe { ", " })"] : ["unsafe { ", " }"];
    const edit = editInFile(example, whole, [opening(whole, open), closing(whole, close)]);
    return { finding, edits: [], textEdits: [edit], inExample };
  });
}

/** `set_var` and `remove_var` give nothing, so only `before_exec` has more of an expression around it. */
function wholeExpression(call: Node): Node {
  let node = call;
  while (isKind(node.parent, ["methodCall", "field", "try", "await"]) && node.parent?.start === node.start)
    node = node.parent;
  return node;
}

function placesToReview(findings: Finding[]): string | undefined {
  const places = findings
    .filter(({ rule, status }) => rule === NAME && (status === "fixable" || status === "fixed"))
    .map(({ file, line }) => `${file}:${line}`);
  if (places.length === 0) return undefined;
  return (
    "review these calls, since a block does not make them sound; no other thread may use the environment meanwhile, " +
    `and \`before_exec\` runs after a fork: ${[...new Set(places)].join(", ")}`
  );
}
