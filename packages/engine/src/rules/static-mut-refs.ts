import { child, closest, type Node } from "@rust-unsafe-fix/parser";
import { attempt } from "../budget.ts";
import { blockAt, cratesInScope, distinctSites } from "../compiled/indexed-evidence.ts";
import { trail } from "../compiled/operations.ts";
import { uncheckedCallsOf, uncheckedCasesIn } from "../configurations/unchecked.ts";
import { isWaived } from "../crates/lint-levels.ts";
import { at, type Site, spanOf } from "../crates/workspace.ts";
import type { Proposal, Removal } from "../data/edits.ts";
import { placeKey, type Span } from "../data/evidence.ts";
import type { Finding } from "../data/report.ts";
import type { TextEdit } from "../data/text-edits.ts";
import { holdOnOldRust, holdOnUnseen, withNewSyntax } from "../edition/holds.ts";
import { declarationsOf, type RawBorrow, rawBorrowOf, rootOf, typeOfStatic } from "../edition/raw-borrows.ts";
import { levelsAt, quoteAround, sightingsOf, whereUnseen } from "../edition/sightings.ts";
import { mayBeOfStaticMut, suspectedReferencesIn, suspectedReferencesUnder } from "../edition/static-references.ts";
import { type Example, examplesOf, parseExample, spanInFile } from "../examples/examples.ts";
import { isSeenWhole } from "../forms/proof-reach.ts";
import { removalOf } from "../forms/removal.ts";
import {
  findingAt,
  held,
  type Hold,
  holdOnFailure,
  holdOnReader,
  holdOnText,
  holdWithinBudget,
} from "../holds/holds.ts";
import { append, distinctBy } from "../memo.ts";
import { bodyOf, statementOf, walkOwn } from "../names/bodies.ts";
import { SCALARS } from "../names/std.ts";
import type { RuleContext } from "../rule-context.ts";
import { isWrittenAsOperation } from "../safety/operations.ts";
import { UNUSED_BLOCK } from "../text/problem-codes.ts";
import { holdOnIdleBlock } from "../unneeded/removal-holds.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Takes a reference to a `static mut` raw, where it only becomes a pointer.",
  finds: `It finds each reference to a \`static mut\` or to a field of one, unless the lint is allowed there.

One that only becomes a pointer is taken raw: in a cast or \`ptr::from_ref\`, where a pointer is expected, and in \`as_ptr\` or \`as_mut_ptr\` of an
array or a \`MaybeUninit\`. The proof has to show that the same address arrives, with the same type. A block that this
leaves idle goes too. Any other reference is held as \`manual\`, and is never hidden behind \`&mut *&raw mut\`.`,
  why: `Two references to a \`static mut\` that overlap are undefined behaviour, and nothing checks for that. Edition 2024 denies
them. A raw borrow makes no reference.`,
  before: `static mut COUNT: u32 = 0;

pub fn counter() -> *mut u32 {
    unsafe { &mut COUNT as *mut u32 }
}`,
  after: `static mut COUNT: u32 = 0;

pub fn counter() -> *mut u32 {
    &raw mut COUNT
}`,
  withheld: `The reference stays if it is used as one, if \`rust-version\` is below 1.82, or if it is in a generated file, an exported
macro or an example in the docs. It is held as \`unchecked\` if no configuration compiled it, or if what takes it has
another definition under a \`cfg\` that none did.`,
};

const NAME = "static_mut_refs";

export const staticMutRefs: Rule<"static_mut_refs"> = {
  name: NAME,
  isDefault: false,
  group: "edition_2024",
  action: "take the address raw",
  engines: ["compiler"],
  lints: [{ name: NAME, since: "1.77" }],
  needsOperations: false,
  // A build script may write such a reference.
  trigger: /^/,
  manual: MANUAL,
  prepare(context) {
    const { indexed, options } = context;
    const sightings = sightingsOf(indexed, NAME);
    const sites = sightings.flatMap(({ warning, compilation }) => {
      const [site] = trail(compilation, warning);
      return site && !options.isIgnored?.(site.mount.file) && !isWaived(site, NAME, compilation) ? [site] : [];
    });
    const references = distinctBy(sites, ({ node }) => node)
      .map((site) => referenceAt(context, site))
      .filter(({ finding }) => !context.isWithdrawn(finding));
    // Only the address of a whole static takes no `unsafe`.
    const madeSafe = new Set(references.flatMap(({ raw }) => (raw?.place.kind === "path" ? [raw.place] : [])));
    const seen = new Set(sightings.map(({ warning }) => endKey(warning)));
    const examples = examplesOf(indexed).filter(({ file }) => !options.isIgnored?.(file));
    return {
      madeSafe,
      propose: (planning) => [
        ...references.map((reference) => proposalFor(planning, reference)),
        ...unseenReferences(planning, seen),
        ...examples.flatMap(proposalsInExample),
      ],
    };
  },
};

/** It has `raw` unless it is held. */
interface Reference {
  site: Site;
  finding: Finding;
  raw?: RawBorrow;
}

function findingOf(span: Span, where: string = ""): Finding {
  return findingAt(NAME, span, `${where}a reference is taken to a \`static mut\``);
}

function referenceAt(context: RuleContext, site: Site): Reference {
  const { indexed } = context;
  const finding = findingOf(spanOf(site));
  const raw = rawBorrowOf(site);
  const hold = holdWithinBudget(context, () => {
    const onText = holdOnText(context, site.mount.file, raw && site.node);
    if (onText || !raw) return onText ?? usedAsReference(site);
    return (
      holdOnOldRust(context, [site.mount.crate], "&raw") ??
      holdOnUnseen(context, site, uncheckedCallsOf(indexed, site)) ??
      holdOnUnseen(context, site, uncheckedCasesIn(indexed, at(site, statementOf(raw.use)), "change")) ??
      holdOnReader(context, site)
    );
  });
  return hold ? { site, finding: held(finding, hold) } : { site, finding, raw };
}

function usedAsReference(site: Site): Hold {
  const { node } = site;
  const root = rootOf(child(node, "value") ?? child(node, "receiver") ?? node);
  const [type = ""] = root ? declarationsOf(at(site, root)).map(typeOfStatic) : [];
  return { reason: "manual", why: "it is used as a reference", help: adviceFor(type) };
}

function adviceFor(type: string): string {
  if (SCALARS.has(type) || type.startsWith("*")) return "make the static an atomic, or copy its value out first";
  if (/^(?:\w*::)*(?:Option|MaybeUninit)</.test(type))
    return "if the static is set only once, make it a `OnceLock`; else put it into a `Mutex`";
  return "put the static into a `Mutex`, or work through a raw pointer; if it has its own locking, drop the `mut`";
}

function proposalFor(context: RuleContext, { site, finding, raw }: Reference): Proposal {
  if (!raw) return { finding, edits: [] };
  const made = attempt(context.indexed, (): Proposal => {
    const edit: TextEdit = {
      file: site.mount.file,
      forms: raw.forms,
      needsProof: "the reference may be used as one",
      isPartlyUnseen: !isSeenWhole(context.indexed, site),
      resolves: { code: NAME, where: "inside" },
      risks: [{ code: UNUSED_BLOCK, isInEveryForm: true, hold: LEAVES_IDLE_BLOCK }],
      ifRejected: usedAsReference(site),
    };
    const block = blockAround(site.node);
    const removal = block && idleBlockRemoval(context, at(site, block));
    return {
      finding: withNewSyntax(finding, site.mount.crate),
      edits: removal ? [removal] : [],
      fallback: removal && [],
      textEdits: [edit],
      // In an `unsafe fn`, the static gets no block because of this edit.
      isPremise: !block && context.planned.madeSafe.has(raw.place),
    };
  });
  return made.failure === undefined ? made.value : { finding: held(finding, holdOnFailure(made.failure)), edits: [] };
}

const LEAVES_IDLE_BLOCK = {
  reason: "verification",
  why: "a raw borrow would leave a block that is unnecessary here, and may be needed elsewhere",
  help: "make the change by hand",
} as const;

function blockAround(node: Node): Node | undefined {
  const block = closest(node, "unsafeBlock");
  return block && block.start > bodyOf(node).start ? block : undefined;
}

/** For a block that may have no operation left. Whether it has is for the compiler to say, and then it stays. */
function idleBlockRemoval(context: RuleContext, site: Site): Removal | undefined {
  const { indexed, planned } = context;
  const block = blockAt(indexed, site);
  let hasOther = false;
  walkOwn(site.node, (node) => {
    hasOther ||= !planned.madeSafe.has(node) && isWrittenAsOperation(at(site, node));
  });
  if (!block || hasOther || isWaived(site, "unused_unsafe", levelsAt(indexed, site))) return undefined;
  if (holdOnIdleBlock(context, block)) return undefined;
  const isRemoved = (node: Node): boolean => node === site.node;
  return removalOf(indexed, distinctSites(block), { hasOperations: false, isRemoved });
}

/** The lint may start at a parenthesis, or end after one. Either way it ends on the reference's last line. */
function endKey({ file, endLine }: Span): string {
  return placeKey({ file, line: endLine, column: 0 });
}

function unseenReferences(context: RuleContext, seen: Set<string>): Proposal[] {
  const { indexed, options } = context;
  const byNode = new Map<Node, Site[]>();
  for (const site of cratesInScope(indexed).flatMap(suspectedReferencesIn)) append(byNode, site.node, site);
  return [...byNode.values()].flatMap((sites) => {
    const site = sites[0] as Site;
    if (options.isIgnored?.(site.mount.file) || seen.has(endKey(spanOf(site))) || quoteAround(site.node)) return [];
    const hold = holdWithinBudget(context, () =>
      sites.some(mayBeOfStaticMut) && !isWaived(site, NAME, levelsAt(indexed, site))
        ? holdOnUnseen(context, site, whereUnseen(indexed, sites))
        : undefined,
    );
    const finding = findingAt(NAME, spanOf(site), "a reference may be taken to a `static mut`");
    return hold ? [{ finding: held(finding, hold), edits: [] }] : [];
  });
}

function proposalsInExample(example: Example): Proposal[] {
  const hold: Hold = {
    reason: "manual",
    why: "no proof covers an example",
    help: "write `&raw` if it only becomes a pointer; else use an atomic or a `Mutex`",
  };
  return suspectedReferencesUnder(parseExample(example).root, example.code).map((node) => ({
    finding: held(findingOf(spanInFile(example, node), "in this example, "), hold),
    edits: [],
    inExample: { example, isSuspected: true },
  }));
}
