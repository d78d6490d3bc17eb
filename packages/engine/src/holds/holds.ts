import { closest, type Node, type Range } from "@rust-unsafe-fix/parser";
import { attempt } from "../budget.ts";
import { withoutFiles } from "../cfg/cfg.ts";
import { describeOnce } from "../cfg/describe.ts";
import { generatedFiles, type IndexedEvidence } from "../compiled/indexed-evidence.ts";
import type { UncheckedCase } from "../configurations/unchecked.ts";
import { isWrittenIn } from "../configurations/unsafe-bodies.ts";
import { type Site, spanOf } from "../crates/workspace.ts";
import { fillIn } from "../data/allow-comments.ts";
import { isOutside, packageOf } from "../data/project.ts";
import { REASONS } from "../data/reasons.ts";
import type { Finding, Reason, Related } from "../data/report.ts";
import { type Reader, readerInBody, readerOf } from "../forms/macro-input.ts";
import { canProveInside } from "../forms/proof-reach.ts";
import { cachePer } from "../memo.ts";
import { foreignCallsIn, isDefinedElsewhere } from "../names/foreign-macros.ts";
import { isExported, macroName } from "../names/macros.ts";
import { reach } from "../names/reach.ts";
import { covers } from "../ranges.ts";
import type { RuleContext } from "../rule-context.ts";
import { isWrittenAsOperation } from "../safety/operations.ts";
import { saysItIsGenerated } from "./generated-header.ts";

/** Why an edit must not be made. */
export interface Hold {
  reason: Reason;
  /** Finishes the sentence "…, but". */
  why: string;
  help: string;
  related?: Related[];
  /** One of the reason's `comments`, for the `#[allow]` that `--silence-held` writes. */
  comment?: string;
  /** The block is not written anywhere, or too little is known of it, so it gets no `#[allow]` either. */
  forbidsAllow?: boolean;
  /** A call whose tokens must stay as they are. */
  macroCall?: Node;
}

export function held(finding: Finding, { reason, why, help, related = [] }: Hold): Finding {
  const message = `${finding.message}, but ${why}`;
  return Object.assign({}, finding, {
    status: "held",
    reason,
    message,
    help,
    related: finding.related.concat(related),
  });
}

/** For text that is not ours to change in any way: a generated file, another package's, or an exported macro. */
export function holdOnText(context: RuleContext, file: string, node: Node | undefined): Hold | undefined {
  const isOwned = context.options.isOwned?.(file) ?? false;
  const onFile = isOwned ? undefined : fileHolds(context.indexed, file, () => holdOnFile(context.indexed, file));
  if (onFile) return onFile;
  const definition = node && closest(node, "macroDefinition");
  return definition && isExported(definition) ? exportedHold(definition) : undefined;
}

export function exportedHold(definition: Node | undefined): Hold {
  return {
    reason: "exported-macro",
    why: `other crates can expand \`${definition?.name}!\`, and their calls cannot be checked`,
    help: "edit it by hand if no argument can change what it needs",
    comment: REASONS["exported-macro"].comments.otherCrates,
  };
}

export const MADE_BY_MACRO: Hold = {
  reason: "macro",
  why: "a procedural macro made it, so there is no such text to edit",
  help: "change the macro",
  forbidsAllow: true,
};

/** For an edit in the input of a macro that may read it, where no proof can show what the macro makes of the edit. */
export function holdOnReader(
  { indexed }: RuleContext,
  site: Site,
  reader: Reader | undefined = readerOf(site),
): Hold | undefined {
  if (!reader || canProveInside(indexed, site, reader)) return undefined;
  return {
    reason: "macro",
    why: `${reader.why}, and not all that it makes of it is compiled here`,
    help: "make the change by hand if that does not matter",
    comment: REASONS.macro.comments.readsKeyword,
    macroCall: readerInBody(site)?.node,
  };
}

/**
 * For an operation in the input of a dependency's macro that no compiler reported, apart from those that are `covered`.
 * `log::trace!(*p)` may be empty with these features, and read the pointer with others.
 */
export function holdOnDroppedInput(sites: Site[], covered: Range[]): Hold | undefined {
  const own = sites.filter((site) => foreignCallsIn(site).length > 0).flatMap(reach);
  const calls = own.filter((site) => site.node.kind === "macroCall" && isDefinedElsewhere(site));
  const callAround = (site: Site): Site | undefined =>
    calls.find((call) => call.mount === site.mount && call.node !== site.node && covers(call.node, site.node));
  const isCovered = (site: Site): boolean =>
    isWrittenIn(site, covered) || covered.some((range) => covers(callAround(site)?.node ?? site.node, range));
  const operation = own.find((site) => callAround(site) && !isCovered(site) && isWrittenAsOperation(site));
  const call = operation && callAround(operation);
  return (
    call && {
      reason: "unchecked",
      why: `\`${macroName(call.node)}!\` is given an operation, which may need a block with other features of its crate`,
      help: "make the change by hand if the macro never evaluates its input outside a block of its own",
      related: [{ ...headOf(operation), message: "no compiler reported this" }],
      comment: REASONS.unchecked.comments.uncompiled,
    }
  );
}

/** Also asks for the configurations that would compile that code. */
export function holdOnUnchecked(context: RuleContext, cases: UncheckedCase[]): Hold | undefined {
  const [unchecked] = cases;
  if (!unchecked) return undefined;
  context.request(() => cases);
  const condition = withoutFiles(unchecked.when);
  const predicate = describeOnce(context.indexed.workspace, condition);
  const where = condition === true ? "in code" : `under \`cfg(${predicate})\``;
  return {
    reason: "unchecked",
    why: `${unchecked.why} ${where} that no checked configuration compiled`,
    help: "check that configuration too, as the summary says, or with --save-evidence where it builds",
    related: [{ ...headOf(unchecked.cause), message: "not compiled" }],
    comment:
      condition === true
        ? REASONS.unchecked.comments.uncompiled
        : fillIn(REASONS.unchecked.comments.underCfg, predicate),
  };
}

/** The hold that `find` gives, or one that says why it could not finish. */
export function holdWithinBudget({ indexed }: RuleContext, find: () => Hold | undefined): Hold | undefined {
  const found = attempt(indexed, find);
  return found.failure === undefined ? found.value : holdOnFailure(found.failure);
}

/** For a place whose analysis failed, or ran out of its budget. */
export function holdOnFailure(failure: string): Hold {
  return {
    reason: "unchecked",
    why: `it could not be analysed: ${failure}`,
    help: "make the change by hand",
    forbidsAllow: true,
  };
}

/** The first line of a node. */
export function headOf(site: Site): Omit<Related, "message"> {
  const { text } = site.mount.crate.workspace.source(site.mount.file);
  const { start, end } = site.node;
  const length =
    site.node.kind === "unsafeBlock"
      ? "unsafe".length
      : text.slice(start, Math.min(end, start + 200)).search(/\s*(?:\{\s*)?\n|$/);
  return spanOf(site, { start, end: start + Math.max(length, 1) });
}

const fileHolds = cachePer<IndexedEvidence, string, Hold | undefined>();

function holdOnFile(indexed: IndexedEvidence, file: string): Hold | undefined {
  const help = "change the generator, or run this tool on its output as part of generating";
  if (generatedFiles(indexed).has(file)) return { reason: "generated", why: "a build script wrote this file", help };
  if (saysItIsGenerated(indexed.workspace.text(file) ?? ""))
    return { reason: "generated", why: "the file's header says that it is generated", help };
  const owner = packageOf(indexed.workspace.project.packages, file);
  if (owner ? owner.selected : !isOutside(file)) return undefined;
  return {
    reason: "unchecked",
    why: owner
      ? `the file belongs to \`${owner.name}\`, which was not selected`
      : "the file lies outside the workspace, where others may use it",
    help: owner ? `select it too: -p ${owner.name}` : "run the tool in the project that the file belongs to",
  };
}

/** A finding that nothing holds yet. The fields are named one by one, since a spread takes V8 several times the memory. */
export function findingAt(rule: Finding["rule"], span: Omit<Related, "message">, message: string): Finding {
  const { file, line, column, endLine, endColumn } = span;
  return { rule, file, line, column, endLine, endColumn, status: "fixable", message, related: [] };
}
