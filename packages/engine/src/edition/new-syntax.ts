// Proposes the `unsafe` that an `extern` block or an attribute lacks. It takes no types, so the compiler need not have
// seen the place. Where it has, its word counts.
import { type Node, nodeAt, offsetAt, tokensOf } from "@rust-unsafe-fix/parser";
import { attempt } from "../budget.ts";
import type { Cfg } from "../cfg/cfg.ts";
import { attributesOf } from "../crates/attributes.ts";
import { isOnlyInTests } from "../crates/module-tree.ts";
import { type Mount, type Site, spanOf } from "../crates/workspace.ts";
import type { Proposal } from "../data/edits.ts";
import type { Finding, RuleName } from "../data/report.ts";
import type { TextEdit } from "../data/text-edits.ts";
import { editInFile, type Example, examplesOf, parseExample, spanInFile } from "../examples/examples.ts";
import { readerOf } from "../forms/macro-input.ts";
import { isSeenWhole } from "../forms/proof-reach.ts";
import { findingAt, held, type Hold, holdOnFailure, holdOnText } from "../holds/holds.ts";
import { append } from "../memo.ts";
import type { RuleContext } from "../rule-context.ts";
import { DENIED_UNSAFE } from "../text/problem-codes.ts";
import { holdOnOldRust, holdOnUnsafeCode, holdOnUnseen, QUOTED, withNewSyntax } from "./holds.ts";
import { attributeMacroOn, readingOf } from "./macro-syntax.ts";
import type { OldForm, Syntax } from "./old-forms.ts";
import {
  filesInScope,
  isProceduralMacro,
  isQuotedForCallers,
  quoteAround,
  type Sighting,
  sightingsOf,
  whereUnseen,
} from "./sightings.ts";
import { holdOnSourceReader } from "./source-readers.ts";

export interface SyntaxRule {
  /** Of the rule, and of rustc's lint. */
  name: RuleName;
  syntax: Syntax;
  /** How the new form is written. */
  spelling: string;
  /** Whether `unsafe_code` objects to the new form and not to the old one. */
  isNewUnsafeCode: boolean;
  describe(name: string | undefined): string;
}

export function newSyntaxProposals(context: RuleContext, rule: SyntaxRule): Proposal[] {
  const { indexed, options } = context;
  const sightings = new Map<string, Sighting[]>();
  for (const sighting of sightingsOf(indexed, rule.name)) append(sightings, sighting.warning.file, sighting);
  const inCode = [...filesInScope(indexed)]
    .filter(([file]) => !options.isIgnored?.(file))
    .flatMap(([file, mounts]) => proposalsIn(context, rule, mounts, sightings.get(file) ?? []));
  const examples = examplesOf(indexed).filter(({ file }) => !options.isIgnored?.(file));
  return [...inCode, ...examples.flatMap((example) => proposalsInExample(context, rule, example))];
}

/** `mounts` are the places of one file. */
function proposalsIn(context: RuleContext, rule: SyntaxRule, mounts: Mount[], sightings: Sighting[]): Proposal[] {
  const { workspace } = context.indexed;
  const mount = mounts[0] as Mount;
  if (sightings.length === 0 && !rule.syntax.mark.test(workspace.text(mount.file) ?? "")) return [];
  const source = workspace.source(mount.file);
  const warned = new Map(sightings.map(({ warning }) => [offsetAt(source, warning), warning]));
  const forms = new Map(rule.syntax.formsIn(source.text).map((form) => [form.start, form]));
  const unwritten: Proposal[] = [];
  for (const [offset, warning] of warned) {
    const form = forms.get(offset) ?? rule.syntax.formAt?.(source.text, offset);
    if (form) forms.set(offset, form);
    else unwritten.push({ finding: held(findingAt(rule.name, warning, rule.describe(undefined)), MADE), edits: [] });
  }
  const written = [...forms.values()].flatMap((form): Proposal[] => {
    const finding = findingAt(rule.name, spanOf({ node: source.root, mount }, form), rule.describe(form.name));
    const made = attempt(context.indexed, () => {
      const node = itemOf(source.root, form);
      const sites = mounts.map((each) => ({ node, mount: each }));
      return proposalFor(context, rule, { form, sites, finding, isWarned: warned.has(form.start) });
    });
    if (made.failure === undefined) return made.value ? [made.value] : [];
    return [{ finding: held(finding, holdOnFailure(made.failure)), edits: [] }];
  });
  return [...written, ...unwritten, ...(isProceduralMacro(mount.crate) ? proposalsInStrings(rule, mount) : [])];
}

const MADE: Hold = {
  reason: "macro",
  why: "a macro puts it together, so there is no such text to edit",
  help: "change the macro",
};

/** The item that the form belongs to. Where the tree has none, the nearest node around the form. */
function itemOf(root: Node, form: OldForm): Node {
  const isOwner = ({ kind, start, attributes }: Node): boolean =>
    (kind === "externBlock" && start === form.start) ||
    attributes.some((attribute) => attribute.start < form.start && form.end < attribute.end);
  let node: Node | undefined = nodeAt(root, form.itemAt);
  while (node && !isOwner(node)) node = node.parent;
  return node ?? nodeAt(root, form.start, form.end);
}

interface Found {
  form: OldForm;
  /** Its item, in each crate that has the file. */
  sites: Site[];
  finding: Finding;
  isWarned: boolean;
}

function proposalFor(context: RuleContext, rule: SyntaxRule, found: Found): Proposal | undefined {
  const { form, sites, finding, isWarned } = found;
  const site = sites[0] as Site;
  const { node, mount } = site;
  const heldFor = (hold: Hold): Proposal => ({ finding: held(finding, hold), edits: [] });
  if (!isWarned && quoteAround(node)) return sites.some(isQuotedForCallers) ? heldFor(QUOTED) : undefined;

  const reading = isWarned ? undefined : readingOf(site, form, rule.syntax);
  if (reading?.kind === "own-syntax") return undefined;
  const unseen = isWarned ? [] : whereUnseen(context.indexed, sites, conditionOfForm(site, form));
  // A compiler that has seen it, and has said nothing, has got no such form from the macro.
  if (reading?.kind === "unknown" && unseen.length === 0) return undefined;
  const hold =
    holdOnText(context, mount.file, undefined) ??
    (reading?.kind === "unknown" ? withCause(holdOnUnseen(context, site, unseen), reading.why) : undefined) ??
    holdOnOldRust(
      context,
      sites.map((each) => each.mount.crate),
      rule.spelling,
    ) ??
    sites.map((each) => holdOnSourceReader(context, each.mount.crate, form.name, node)).find(Boolean) ??
    (rule.isNewUnsafeCode ? sites.map((each) => holdOnUnsafeCode(context, each, isWarned)).find(Boolean) : undefined);
  if (hold) return heldFor(hold);

  if (unseen !== "exported") context.request(() => unseen.map((each) => ({ ...each, isOptional: true })));
  const mayBeDropped = reading?.kind === "handed-on" && unseen.length === 0;
  const edit: TextEdit = {
    file: mount.file,
    forms: [{ start: form.start, end: form.end, splices: rule.syntax.splicesFor(form) }],
    needsProof: isWarned || mayBeDropped ? whyMacroMayNotice(site) : undefined,
    isPartlyUnseen: !isWarned || !isSeenWhole(context.indexed, site),
    isOptional: mayBeDropped,
    keepsLayout: true,
    affects: node.start >= form.start ? { start: node.start, end: node.end } : undefined,
    resolves: { code: rule.name, where: "at-start" },
    risks: rule.isNewUnsafeCode ? [DENIED_UNSAFE] : undefined,
  };
  return { finding: withNewSyntax(finding, mount.crate), edits: [], textEdits: [edit] };
}

/** That of its `cfg_attr`s. */
function conditionOfForm({ node, mount }: Site, form: OldForm): Cfg {
  return attributesOf(node, mount.crate.package.name).find(({ meta }) => meta.start === form.start)?.when ?? true;
}

function withCause(hold: Hold | undefined, cause: string): Hold | undefined {
  const byHand = "make the change by hand if the compiler gets the text as it stands";
  const help = hold?.reason === "unchecked" ? `${hold.help}; or ${byHand}` : byHand;
  return hold && { ...hold, why: `${cause}, and ${hold.why}`, help };
}

function whyMacroMayNotice(site: Site): string | undefined {
  const attribute = attributeMacroOn(site.node);
  if (attribute) return `\`#[${attribute}]\` may look for the old form`;
  return site.node.kind === "macroCall" ? "the macro may look for the old form" : readerOf(site)?.why;
}

/** A procedural macro may parse its output from a string. */
function proposalsInStrings(rule: SyntaxRule, mount: Mount): Proposal[] {
  const { text, root } = mount.crate.workspace.source(mount.file);
  const tokens = tokensOf(text);
  return Array.from({ length: tokens.length }, (_, index) => tokens.at(index)).flatMap((token) => {
    if (token.kind !== "string") return [];
    const contents = text
      .slice(token.start, token.end)
      .replace(/^\w*#*"|"#*$/g, "")
      .replace(/\\(["\\])|\\n/g, "$1");
    const [form] = rule.syntax.mark.test(contents) ? rule.syntax.formsIn(contents) : [];
    // Without an item after it, it is more likely a message about the attribute.
    if (!form || !/\b(?:fn|static)\b/.test(contents.slice(form.start))) return [];
    const site = { node: nodeAt(root, token.start, token.end), mount };
    const finding = findingAt(rule.name, spanOf(site, token), rule.describe(form.name));
    return isOnlyInTests(site) ? [] : [{ finding: held(finding, QUOTED), edits: [] }];
  });
}

function proposalsInExample(context: RuleContext, rule: SyntaxRule, example: Example): Proposal[] {
  const forms = rule.syntax.formsIn(example.code);
  if (forms.length === 0) return [];
  const { root } = parseExample(example);
  const hold = holdOnText(context, example.file, undefined) ?? holdOnOldRust(context, [example.crate], rule.spelling);
  return forms.flatMap((form): Proposal[] => {
    const item = itemOf(root, form);
    if (item.kind === "macroMatcher" || quoteAround(item)) return [];
    const finding = findingAt(rule.name, spanInFile(example, form), `in this example, ${rule.describe(form.name)}`);
    const inExample = { example, isSuspected: isUnderMacro(item) };
    if (hold) return [{ finding: held(finding, hold), edits: [], inExample }];
    const textEdits = [editInFile(example, form, rule.syntax.splicesFor(form))];
    return [{ finding: withNewSyntax(finding, example.crate), edits: [], textEdits, inExample }];
  });
}

function isUnderMacro(start: Node): boolean {
  for (let node: Node | undefined = start; node; node = node.parent)
    if (node.kind === "macroCall" || attributeMacroOn(node)) return true;
  return false;
}
