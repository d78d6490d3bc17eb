// What an audit lists besides blocks: unsafe functions, impls, traits, extern blocks and attributes.
import { type Attribute, child, closest, lastAtMost, type Node, type Range } from "@rust-unsafe-fix/parser";
import { attempt } from "../budget.ts";
import { compilationsOf, cratesInScope, type IndexedEvidence, wasCompiled } from "../compiled/indexed-evidence.ts";
import { type Located, placeOf, trail } from "../compiled/operations.ts";
import { isQuoted } from "../compiled/uncompiled.ts";
import { unseenOperations } from "../configurations/unsafe-bodies.ts";
import { isInComment } from "../crates/search.ts";
import { at, type Site, sourceOf, spanOf, textOf } from "../crates/workspace.ts";
import type { AuditedItem } from "../data/audit.ts";
import { placeKey } from "../data/evidence.ts";
import { append, distinctBy } from "../memo.ts";
import { unsafeFunctionOf } from "../names/bodies.ts";
import { sitesNear } from "../names/declarations.ts";
import { covers } from "../ranges.ts";

const STARTS_ITEM = /\bunsafe\b(?!\s*\{)|\bextern\s*(?:"[^"]*"\s*)?\{|\b(?:no_mangle|export_name|link_section)\b/g;

/** Each with the site that it was found at. */
export function auditedItems(indexed: IndexedEvidence): [Site, AuditedItem][] {
  const byNode = new Map<Node, Site[]>();
  for (const site of cratesInScope(indexed).flatMap((crate) => sitesNear(crate, STARTS_ITEM)))
    append(byNode, site.node, site);
  const bare = bareOperations(indexed);
  return [...byNode].flatMap(([node, sites]) => {
    const site = sites[0] as Site;
    if (isQuoted(node)) return [];
    const status = (): AuditedItem["status"] =>
      sites.some((each) => wasCompiled(indexed, each)) ? "seen" : "uncompiled";
    const items = [
      ...node.attributes.flatMap((attribute) => ofAttribute(site, attribute, status)),
      ...(node.kind === "function" ? ofFunction(indexed, sites, bare.get(node) ?? [], status) : []),
      ...(node.kind === "tokens" ? ofTokens(site) : ofOtherItem(site, status)),
    ];
    return items.map((item): [Site, AuditedItem] => [site, item]);
  });
}

/** By the function that they are in. */
function bareOperations(indexed: IndexedEvidence): Map<Node, Located[]> {
  const byFunction = new Map<Node, Located[]>();
  for (const compilation of indexed.compilations) {
    for (const operation of compilation.unit.bare) {
      const sites = trail(compilation, operation);
      const site = sites.find(({ node, mount }) => unsafeFunctionOf({ node, mount })) ?? sites[0];
      const owner = site && (unsafeFunctionOf(site)?.node ?? functionAfter(site, operation));
      if (site && owner) append(byFunction, owner, { site, operation });
    }
  }
  return byFunction;
}

/** For an operation in the argument of an attribute macro. */
function functionAfter(site: Site, { line }: Located["operation"]): Node | undefined {
  return site.node.children.find((node) => node.kind === "function" && spanOf(site, node).line >= line);
}

type Status = () => AuditedItem["status"];

function ofFunction(indexed: IndexedEvidence, sites: Site[], bare: Located[], statusOf: Status): AuditedItem[] {
  const site = sites[0] as Site;
  const { node } = site;
  if (!node.qualifiers.includes("unsafe") || closest(node, "externBlock")) return [];
  const body = child(node, "body");
  const bodies = body ? sites.map((each) => at(each, body)) : [];
  const isBySyntax = compilationsOf(indexed, site.mount.crate).every(
    ({ configuration }) => configuration.origin === "syntax",
  );
  const mayHaveMore = (): boolean => {
    const unseen = attempt(indexed, () => unseenOperations(indexed, bodies, []));
    return unseen.failure !== undefined || unseen.value.length > 0;
  };
  const status = statusOf();
  const operations = distinctBy(
    bare.map((located) => ({ ...placeOf(located), kind: located.operation.kind, callee: located.operation.callee })),
    (operation) => `${placeKey(operation)} ${operation.kind} ${operation.callee}`,
  );
  return [
    {
      ...spanOf(site, signatureOf(site)),
      kind: "function",
      name: node.name ?? "",
      status: status === "seen" && body && (isBySyntax || mayHaveMore()) ? "unknown" : status,
      documented: SAFETY_SECTION.test(textAbove(site)),
      implementsTrait: child(node.parent, "trait") ? true : undefined,
      operations: operations.sort((a, b) => a.line - b.line || a.column - b.column),
    },
  ];
}

function ofOtherItem(site: Site, statusOf: Status): AuditedItem[] {
  const { kind, qualifiers } = site.node;
  const isUnsafe = qualifiers.includes("unsafe") || textOf(site, signatureOf(site)).startsWith("unsafe");
  // Before edition 2024 an extern block needs no keyword, and is as unsafe without.
  const own = kind === "externBlock" ? "extern" : isUnsafe && (kind === "impl" || kind === "trait") ? kind : undefined;
  if (!own) return [];
  const documented = (own === "trait" ? SAFETY_SECTION : SAFETY_WORD).test(textAbove(site));
  const name =
    own === "trait" ? (site.node.name ?? "") : oneLine(textOf(site, signatureOf(site))).replace(KEYWORDS, "");
  return [{ ...spanOf(site, signatureOf(site)), kind: own, name, status: statusOf(), documented, operations: [] }];
}

const KEYWORDS = /^(?:unsafe\s+)?(?:impl|extern)\s*/;

function ofAttribute(site: Site, attribute: Attribute, statusOf: Status): AuditedItem[] {
  const [, name] = UNSAFE_ATTRIBUTE.exec(textOf(site, attribute).replace(/"(?:[^"\\]|\\.)*"/g, '""')) ?? [];
  if (name === undefined) return [];
  const documented = SAFETY_WORD.test(textAbove(site));
  return [{ ...spanOf(site, attribute), kind: "attribute", name, status: statusOf(), documented, operations: [] }];
}

const UNSAFE_ATTRIBUTE = /[[,]\s*(?:unsafe\s*\(\s*|(?=no_mangle|export_name|link_section))(\w+)/;

/** A macro's input or body may not be Rust on its own. Its keywords still tell that something is there. */
function ofTokens(site: Site): AuditedItem[] {
  return [...textOf(site).matchAll(ITEM_IN_TOKENS)].flatMap(({ 0: text, 1: word, 2: name = "", index }) => {
    const range = { start: site.node.start + index, end: site.node.start + index + text.length };
    const isComment = isInComment(sourceOf(site), range.start);
    if (isComment || site.node.children.some((node) => covers(node, range))) return [];
    const kind = word === "impl" || word === "trait" ? word : "function";
    return [{ ...spanOf(site, range), kind, name, status: "unknown", documented: false, operations: [] }];
  });
}

const ITEM_IN_TOKENS = /\bunsafe\s+(?:extern\s+(?:"[^"]*"\s*)?)?(impl|trait|fn(?=\s+[$\w]))\b\s*([$\w]*)/g;

/** Up to its body. */
function signatureOf(site: Site): Range {
  const { start, end } = site.node;
  const length = textOf(site, { start, end: Math.min(end, start + 400) }).search(/\s*(?:\{|\bwhere\b|;$|$)/);
  return { start, end: start + Math.max(length, 1) };
}

/** The comments and attributes between the item and the one before it. */
function textAbove(site: Site): string {
  const { parent, start } = site.node;
  const siblings = parent?.children ?? [];
  const previous = siblings[lastAtMost(siblings, start - 1, (sibling) => sibling.start)];
  const text = textOf(site, { start: previous?.end ?? parent?.start ?? 0, end: start });
  // The module's own docs are not about its first item.
  return text.replace(/\/\/!.*/g, "");
}

const SAFETY_SECTION = /(?:\/\/\/|\*|doc\s*=\s*r?#*"|^)\s*#{1,6}\s+Safety\b/im;
const SAFETY_WORD = /(?:\/\/|\*).*\bsafety\b/i;

function oneLine(text: string): string {
  return text.replace(/\s+/g, " ");
}
