import { closest, type Node, type Range } from "@rust-unsafe-fix/parser";
import { attempt } from "../budget.ts";
import {
  type Compilation,
  compilationsOf,
  cratesInScope,
  includesTests,
  type IndexedEvidence,
  wasCompiled,
} from "../compiled/indexed-evidence.ts";
import { placeOf, trail } from "../compiled/operations.ts";
import {
  mayHaveOperation,
  unsafeBodies,
  unseenOperations,
  whereBlocksMayBeIdle,
} from "../configurations/unsafe-bodies.ts";
import { isWaived, levelAt, lintAttributes } from "../crates/lint-levels.ts";
import { isOnlyInTests, moduleTree, textsOf } from "../crates/module-tree.ts";
import { at, type Crate, type Site } from "../crates/workspace.ts";
import type { Proposal } from "../data/edits.ts";
import { type Operation, placeKey } from "../data/evidence.ts";
import type { Finding } from "../data/report.ts";
import type { Need } from "../forms/group.ts";
import { olderNeeds } from "../forms/wrap.ts";
import {
  exportedHold,
  findingAt,
  headOf,
  held,
  holdOnDroppedInput,
  holdOnFailure,
  holdOnUnchecked,
  holdWithinBudget,
} from "../holds/holds.ts";
import { append } from "../memo.ts";
import { bodyOf, unsafeFunctionOf } from "../names/bodies.ts";
import { isExported } from "../names/macros.ts";
import { type RuleContext, supportedRust } from "../rule-context.ts";
import { isOlder } from "../versions.ts";
import { heldProposals, wrapProposals } from "../wrapping/proposals.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Wraps each bare operation in an `unsafe fn` in a small block.",
  finds: `It finds each unsafe operation that stands in an \`unsafe fn\` without a block, on any edition.

The new block takes in a place expression together with what uses it, and as much as keeps the temporaries alive on
edition 2024, also where the crate is not there yet. How much more it holds is a matter of style: by default it follows
the package's own blocks, and \`--block-style\` overrides that. Dense code gets one block. An operation that a macro
produces is wrapped at the call, or in the macro if the function defines it. An old block inside a new one is removed.

What only the package's \`rust-version\` needs covered gets a block too, with an \`allow(unused_unsafe)\` that says why. A
function gets at most one of those. An explicit \`allow\` or \`expect\` of the lint is honoured. No SAFETY comment is made up.`,
  why: `Edition 2024 warns about every such operation. \`cargo fix\` answers by wrapping the whole body, which shows a reader
nothing. A small block shows where the danger is.`,
  before: `pub unsafe fn last(start: *const u8, len: usize) -> *const u8 {
    let index = len - 1;
    start.add(index)
}`,
  after: `pub unsafe fn last(start: *const u8, len: usize) -> *const u8 {
    let index = len - 1;
    unsafe { start.add(index) }
}`,
  withheld: `An operation stays bare if it is in a generated file or an exported macro, if no block can stand where it is written,
or if every block around it would change the program.

An \`unsafe fn\` that may have bare operations in code that no configuration compiled is held as \`unchecked\`, and one
in an exported macro as \`exported-macro\`. A note in the summary says whether the lint can be turned on everywhere.`,
};

export const unsafeOpInUnsafeFn: Rule<"unsafe_op_in_unsafe_fn"> = {
  name: "unsafe_op_in_unsafe_fn",
  isDefault: false,
  group: "edition_2024",
  action: "wrap it in a block",
  engines: ["compiler"],
  lints: [{ name: "unsafe_op_in_unsafe_fn" }],
  needsOperations: false,
  coversOlderNeeds: true,
  servesAudit: true,
  trigger: /\bunsafe\b/,
  parseAhead: /\bunsafe fn \w[^{;]*\{/g,
  conflicts: { trustUnsafeFn: "would remove the blocks that --rule unsafe_op_in_unsafe_fn adds" },
  manual: MANUAL,
  propose(context) {
    const { indexed } = context;
    const bodies = unsafeBodies(cratesInScope(indexed));
    const { byBody, failures, exempt } = needsByBody(context, bodies.flat());
    const proposed = new Map(
      byBody.map(([body, needs]) => {
        const failure = failures.get(body);
        const placed =
          failure === undefined ? attempt(indexed, () => wrapProposals(context, needs, findingFor)) : { failure };
        return [
          body,
          placed.failure === undefined ? placed.value : heldProposals(needs, holdOnFailure(placed.failure), findingFor),
        ];
      }),
    );
    const needs = new Map(byBody);
    const remainder = bodies.flatMap((sites) => {
      const body = bodyOf((sites[0] as Site).node);
      // A shared block may fail, so only its fallback is sure to cover what no compiler has seen.
      const edits = (proposed.get(body) ?? []).flatMap((proposal) => proposal.fallback ?? proposal.edits);
      const blocks = edits.flatMap((edit) => (edit.kind === "wrap" ? edit.placements.slice(0, 1) : []));
      return remainderIn(context, sites, [...new Set(blocks), ...(needs.get(body) ?? []).map(({ site }) => site.node)]);
    });
    const proposals = [...[...proposed.values()].flat(), ...remainder];
    context.conclude((findings) => {
      const isUnseen = (sites: Site[]): boolean =>
        sites.every(isAlwaysExempt) && !sites.some((site) => wasCompiled(indexed, site));
      const hidesCode = exempt.size > 0 || bodies.some(isUnseen);
      return conclusion(context, proposals.length, findings, hidesCode);
    });
    return proposals;
  },
};

/** A held finding, if the function may have bare operations besides those that are `covered`, in code that was not compiled. */
function remainderIn(context: RuleContext, sites: Site[], covered: Range[]): Proposal[] {
  const { indexed, options } = context;
  const site = sites[0] as Site;
  if (options.isIgnored?.(site.mount.file) || sites.every(isAlwaysExempt)) return [];
  if (covered.length > 0) context.request(() => sites.flatMap((each) => whereBlocksMayBeIdle(indexed, each, covered)));
  const definition = closest(site.node, "macroDefinition");
  // Its operations that were compiled are findings already.
  const mayTripElsewhere = (): boolean =>
    covered.length === 0 && !!definition && isExported(definition) && mayHaveOperation(site);
  const hold = holdWithinBudget(
    context,
    () =>
      holdOnUnchecked(context, unseenOperations(indexed, sites, covered)) ??
      (mayTripElsewhere() ? exportedHold(definition) : holdOnDroppedInput(sites, covered)),
  );
  if (!hold) return [];
  const head = headOf(at(site, site.node.parent ?? site.node));
  const related = hold.related?.filter((other) => placeKey(other) !== placeKey(head));
  const message = "this `unsafe fn` may have operations with no `unsafe` block";
  const finding = findingAt("unsafe_op_in_unsafe_fn", head, message);
  return [{ finding: held(finding, { ...hold, related }), edits: [] }];
}

function isAlwaysExempt(site: Site): boolean {
  const [nearest] = lintAttributes(site, "unsafe_op_in_unsafe_fn");
  return nearest?.when === true && (nearest.level === "allow" || nearest.level === "expect");
}

/** Whether the lint can now be turned on. `proposed` counts the findings before any were filtered out. */
function conclusion(
  { indexed, options }: RuleContext,
  proposed: number,
  all: Finding[],
  isHiddenByAllow: boolean,
): string {
  const findings = all.filter(({ rule }) => rule === "unsafe_op_in_unsafe_fn");
  const kept = findings.filter(({ status }) => status === "held");
  const lint = "the lint `unsafe_op_in_unsafe_fn`";
  if (kept.length > 0) {
    const unseen = kept.filter(({ reason }) => reason === "unchecked").length;
    const counts = kept.length === 1 ? "1 finding is held" : `${kept.length} findings are held`;
    return `${lint} cannot be turned on everywhere yet: ${counts}${unseen > 0 ? `, ${unseen} for unchecked code` : ""}`;
  }
  if (findings.some(({ status }) => status === "open"))
    return `${lint} cannot be turned on everywhere yet: some of its findings are left out`;
  if (isHiddenByAllow)
    return `${lint} is allowed for some \`unsafe fn\`s, which were left as they are; remove the \`allow\` to have their operations wrapped`;
  const can = findings.some(({ status }) => status === "fixable") ? "can, after --apply, be" : "can now be";
  const inScope = cratesInScope(indexed);
  const isLeftOut = (crate: Crate): boolean =>
    [...moduleTree(crate).keys()].some(
      (file) =>
        (!inScope.includes(crate) || options.isIgnored?.(file)) &&
        /\bunsafe\s+(?:fn|extern)\b/.test(indexed.workspace.text(file) ?? ""),
    );
  const selected = indexed.workspace.crates.filter((crate) => crate.package.selected);
  if (selected.some(generatesUnsafeFunctions))
    return `${lint} ${can} turned on for the code that was compiled; the \`unsafe fn\`s that the package generates may still trip it elsewhere`;
  const isWhole = findings.length === proposed && !selected.some(isLeftOut) && !hasUnseenTests(indexed);
  return isWhole
    ? `${lint} ${can} turned on everywhere`
    : `${lint} ${can} turned on for the targets and files that were selected and compile, on every platform`;
}

/** In a `quote!`, or in a string of a build script. What comes of those depends on the caller or on the platform. */
function generatesUnsafeFunctions(crate: Crate): boolean {
  const mayGenerate = (text: string): boolean => crate.target.kind === "build-script" || /quote\w*\s*!/.test(text);
  const writesOne = /(?:"[^"]*|quote\w*\s*![^]*)\bunsafe\s+(?:extern\s+\S+\s+)?fn\b/;
  return textsOf(crate).some((text) => mayGenerate(text) && /\bunsafe\b/.test(text) && writesOne.test(text));
}

function hasUnseenTests(indexed: IndexedEvidence): boolean {
  return !includesTests(indexed) && unsafeBodies(cratesInScope(indexed)).some((sites) => sites.some(isOnlyInTests));
}

interface Needs {
  byBody: [Node, Need[]][];
  /** The bodies of which it is not known what older compilers need. */
  failures: Map<Node, string>;
  /** The bodies with a bare operation under an `allow` of the lint. */
  exempt: Set<Node>;
}

function needsByBody(context: RuleContext, bodies: Site[]): Needs {
  const exempt = new Set<Node>();
  const byBody = new Map<Node, Need[]>();
  const failures = new Map<Node, string>();
  const seen = new Map<Node, Set<string>>();
  const add = (need: Need, compilation: Compilation): void => {
    const { site, operation } = need;
    const key = operation ? `${placeKey(operation)} ${operation.kind}` : "older";
    if (seen.get(site.node)?.has(key) || context.options.isIgnored?.(site.mount.file)) return;
    if (isWaived(site, "unsafe_op_in_unsafe_fn", compilation)) return void exempt.add(bodyOf(site.node));
    seen.set(site.node, (seen.get(site.node) ?? new Set<string>()).add(key));
    append(byBody, bodyOf(site.node), need);
    noteOldCompilers(context, site, compilation);
  };
  const compilations = context.indexed.compilations.filter(({ configuration }) => !configuration.witnessOnly);
  for (const compilation of compilations) {
    for (const operation of compilation.unit.bare) {
      const sites = trail(compilation, operation);
      const site = placeToWrap(sites);
      if (site && !context.planned.madeSafe.has(site.node))
        add({ site, operation, inLocalMacro: stepInLocalMacro(sites, site) }, compilation);
    }
  }
  for (const body of bodies.filter(({ mount }) => supportedRust(context, mount.crate))) {
    const [compilation] = compilationsOf(context.indexed, body.mount.crate);
    if (!compilation || !wasCompiled(context.indexed, body) || closest(body.node, "macroRule")) continue;
    const older = attempt(context.indexed, () => olderNeeds(context, body));
    if (older.failure !== undefined) failures.set(bodyOf(body.node), older.failure);
    else for (const need of older.value) add(need, compilation);
  }
  return { byBody: [...byBody], failures, exempt };
}

function findingFor({ site, operation, older }: Need): Finding {
  const what = operation
    ? describeOperation(operation)
    : `${older?.what}, which is unsafe before Rust ${older?.version},`;
  const message = `${what} has no \`unsafe\` block`;
  return findingAt("unsafe_op_in_unsafe_fn", placeOf({ site, operation }), message);
}

/** The first step of the trail that is written in the function, so a macro's operation is wrapped at the call. */
function placeToWrap(sites: Site[]): Site | undefined {
  const isWrittenInFunction = ({ node, mount }: Site): boolean => unsafeFunctionOf({ node, mount }) !== undefined;
  return sites.find(isWrittenInFunction) ?? sites.find(({ node }) => !closest(node, "macroRule")) ?? sites[0];
}

function stepInLocalMacro(sites: Site[], call: Site): Site | undefined {
  const isLocal = ({ node }: Site): boolean => {
    const definition = bodyOf(node);
    return definition.kind === "macroDefinition" && closest(definition, "function") === bodyOf(call.node);
  };
  return sites.slice(0, sites.indexOf(call)).find(isLocal);
}

function noteOldCompilers(context: RuleContext, site: Site, compilation: Compilation): void {
  const { name, rustVersion } = site.mount.crate.package;
  const oldest = [rustVersion, compilation.configuration.rustc].find((version) => version && isOlder(version, "1.65"));
  if (!oldest || levelAt(site, "unsafe_op_in_unsafe_fn", compilation).level !== "allow") return;
  context.note(
    `\`${name}\` supports Rust ${oldest}. Before 1.65 a block in an \`unsafe fn\` warns unless the lint is on: ` +
      "add #![warn(unsafe_op_in_unsafe_fn)] to the crate root",
  );
}

const NAMES: Record<Operation["kind"], string> = {
  call: "this call of an unsafe function",
  "raw-dereference": "this dereference of a raw pointer",
  "static-mut": "this use of a `static mut`",
  "extern-static": "this use of an extern static",
  "union-field": "this access to a union field",
  asm: "this inline assembly",
  "target-feature": "this call of a `#[target_feature]` function",
  other: "this unsafe operation",
};

function describeOperation({ kind, callee }: Operation): string {
  return callee ? `this call of \`${callee}\`` : NAMES[kind];
}
