import { child, childrenOf, type Node } from "@rust-unsafe-fix/parser";
import { isStatementLike, startsBody } from "../model/bodies.ts";
import { definitionsOf, matchersOf, takesExpressions } from "../model/macros.ts";
import { at, type Site, textOf } from "../model/workspace.ts";
import {
  blocksDropTemporaries,
  contains,
  contextOf,
  endsTemporaryScope,
  hasTemporaries,
  mayBePlace,
} from "./expressions.ts";
import { isValuePath } from "./safety.ts";

/** What the compiler said about the operations, that syntax cannot tell. */
export interface Known {
  /** Raw dereferences and statics: places that nothing can be moved out of. */
  fixedPlaces: Set<Node>;
  /** Raw pointers, which have no destructor. */
  pointers: Set<Node>;
}

/** The smallest expression around the site that a new block can hold without a change of meaning, and that reads well. */
export function anchorOf(site: Site, known: Known): Node {
  let anchor = settle(site, known);
  for (;;) {
    const { parent } = anchor;
    if (!parent || !continuesChain(anchor, parent)) return anchor;
    const wider = settle(at(site, parent), known);
    // `match unsafe { f() }.field { … }` is better than a block around the whole `match`.
    if (isScrutinisedPlace(at(site, wider)) || (wider.kind === "match" && wider !== parent)) return anchor;
    anchor = wider;
  }
}

/** A place that a pattern is matched against: a block around it would hand the pattern a copy. */
export function isScrutinisedPlace(site: Site): boolean {
  const { parent, role } = site.node;
  const isScrutinee = role === "value" && /^(?:match|letCondition|let)$/.test(parent?.kind ?? "");
  return isScrutinee && contextOf(site) === "place" && mayBePlace(site);
}

/**
 * Whether the patterns cannot tell a copy from the place. The place must be one that cannot be moved from, so that the
 * compiler accepts the block only for a `Copy` type, and the patterns must not leave part of a struct unread.
 */
export function copyWillDo(scrutinee: Node, known: Known): boolean {
  const owner = scrutinee.parent as Node;
  const arms = childrenOf(owner, "member");
  const patterns = (owner.kind === "match" ? arms : [owner]).map((arm) => child(arm, "pattern"));
  const skipsFields = (pattern: Node | undefined): boolean =>
    (pattern?.kind === "structPattern" ||
      (pattern?.kind === "pattern" && !isAlternatives(pattern)) ||
      owner.kind === "let") &&
    contains(pattern, ({ kind }) => kind === "restPattern");
  let root: Node | undefined = scrutinee;
  while (root && !known.fixedPlaces.has(root))
    root = /^(?:field|index|parentheses)$/.test(root.kind) ? child(root, "value") : undefined;
  return (
    root !== undefined &&
    !arms.some((arm) => child(arm, "guard")) &&
    patterns.some((pattern) => pattern?.kind !== "restPattern") &&
    !patterns.some(
      (pattern) => skipsFields(pattern) || contains(pattern, ({ qualifiers }) => qualifiers.includes("ref")),
    )
  );
}

/** The `match`, `if` or `while` that a scrutinee belongs to. */
export function ownerOf(scrutinee: Node): Node {
  let owner = scrutinee.parent as Node;
  while (owner.parent && (owner.kind === "letCondition" || owner.kind === "letChain")) owner = owner.parent;
  return owner;
}

/** The outermost expression around the node, short of a statement, a branch or a closure. */
export function fullExpression(site: Site): Node {
  let { node } = site;
  while (node.parent && !isStatementLike(node) && !BOUNDARY.test(node.parent.kind) && !startsBody(node.parent)) {
    if (node.parent.kind === "macroCall" && !takesExpressions(at(site, node.parent))) break;
    node = node.parent;
  }
  return node;
}

const BOUNDARY =
  /^(?:statement|let|block|arm|closure|if|while|for|match|letCondition|letChain|tokens|branch|macroRule)$/;

/** Climbs for as long as a block at this node would be wrong. */
function settle(start: Site, known: Known): Node {
  let site = start;
  while (site.node.parent && !isStatementLike(site.node) && mustClimb(site, known)) site = at(site, site.node.parent);
  return site.node;
}

function mustClimb(site: Site, known: Known): boolean {
  const { node } = site;
  const parent = node.parent as Node;
  if (!isExpression(node) || parent.kind === "parentheses" || parent.kind === "tokens") return true;
  if (node.role === "alternative" || node.role === "consequence" || (node.role === "body" && parent.kind !== "closure"))
    return true;
  if (parent.kind === "statement" || parent.kind === "let") return false;
  if (
    parent.kind === "macroCall" &&
    (node.kind === "literal" || node.kind === "assignment" || isPicky(at(site, parent)))
  )
    return true;
  // `unsafe { a } + b` would be two statements.
  if (parent.start === node.start && startsStatement(parent)) return true;
  const isPlace = contextOf(site) !== "value" && mayBePlace(site);
  if (isPlace && !(isScrutinisedPlace(site) && copyWillDo(node, known))) return true;
  return blocksDropTemporaries(site) && !endsTemporaryScope(site) && hasTemporaries(site, known.pointers);
}

function isExpression(node: Node): boolean {
  if (node.kind === "path") return isValuePath(node);
  return (
    !/pattern|type|^(?:letCondition|letChain|fieldValue|structBase|tokens|branch|other|label|parameter)$/i.test(
      node.kind,
    ) && !isShorthandField(node)
  );
}

function isShorthandField({ parent, start }: Node): boolean {
  return parent?.kind === "fieldValue" && parent.start === start;
}

function startsStatement(start: Node): boolean {
  let node = start;
  while (node.role !== "tail" && node.parent?.start === node.start && node.parent.kind !== "statement")
    node = node.parent;
  return (
    node.role === "tail" || node.parent?.kind === "statement" || (node.parent?.kind === "arm" && node.role === "value")
  );
}

function continuesChain(node: Node, parent: Node): boolean {
  if (parent.kind === "unary") return parent.name === "*";
  if (parent.kind === "methodCall" || parent.kind === "call") {
    // A closure's body is safe code of any length.
    return (
      node.role !== "argument" &&
      !parent.children.some((argument) => argument.kind === "closure" && child(argument, "body")?.kind === "block")
    );
  }
  return /^(?:field|try|await|borrow)$/.test(parent.kind) || (parent.kind === "index" && node.role === "value");
}

/** A macro that prints its argument, or that might choose another rule for a block. */
function isPicky(call: Site): boolean {
  if (takesExpressions(call)) return false;
  const matchers = matchersOf(call);
  const quotes = definitionsOf(call).some((definition) => textOf(definition).includes("stringify!"));
  return quotes || (matchers.length > 1 && matchers.some((matcher) => /:\s*(?:ident|path)\b|\bunsafe\b/.test(matcher)));
}

function isAlternatives(pattern: Node): boolean {
  return pattern.children[0]?.start === pattern.start;
}
