import { child, isKind, KINDS, type Node, type NodeKind, type Range } from "@rust-unsafe-fix/parser";
import { at, type Site, textOf } from "../crates/workspace.ts";
import type { OperationKind } from "../data/evidence.ts";
import { isStatementLike, startsBody, statementOf } from "../names/bodies.ts";
import { isStandardMacro } from "../names/macro-resolution.ts";
import { isValuePath } from "../safety/operations.ts";
import type { Habit, Style } from "../style/style.ts";
import {
  assignsToVariable,
  hasClosureOfStatements,
  hasInnerSafetyComment,
  hasNestedCode,
  isDocumented,
  surroundingOf,
} from "../style/surroundings.ts";
import { contextOf, mayBePlace } from "./expressions.ts";
import { readerInBody } from "./macro-input.ts";
import { copyOfScrutinee, isScrutinisedPlace, type UnsafePlaces } from "./scrutinees.ts";
import { endsTemporaryScope, hasTemporaries } from "./temporaries.ts";

export const ON_FIXED_PLACES: OperationKind[] = ["raw-dereference", "static-mut", "extern-static"];

/** What the compiler said about the operations, that syntax cannot tell. */
export interface Known extends UnsafePlaces {
  /** Pointers, and references made from them. They have no destructor, and are used by value. */
  pointers: Set<Node>;
  /** Whether a proof can settle what syntax leaves open about a block around that node. */
  canProve(site: Site): boolean;
  style: Style;
  operationsIn: (range: Range) => number;
}

/** The smallest expression around the site that a new block may be able to hold, and that reads well. */
export function contentFor(site: Site, known: Known): Node {
  let content = settle(underSafetyComment(site, known) ?? site, known);
  for (;;) {
    const { parent } = content;
    if (!parent || !takesIn(at(site, content), parent, known.style)) return content;
    const wider = settle(at(site, parent), known);
    if (breaksSingle(content, wider, known) || hasInnerSafetyComment(at(site, wider), [content])) return content;
    // `match unsafe { f() }.field { … }` is better than a block around the whole `match`.
    if (isScrutinisedPlace(at(site, wider)) || (wider.kind === "match" && wider !== parent)) return content;
    // So is `unsafe { f() }.field.map(|n| { … })` than one around the closure.
    if (wider !== parent && hasClosureOfStatements(wider, [content])) return content;
    content = wider;
  }
}

/** The whole statement, where the package's blocks start right under their SAFETY comments. */
function underSafetyComment(site: Site, { style }: Known): Site | undefined {
  const statement = statementOf(site.node);
  const whole =
    statement.kind === "statement" ? statement.children[0] : statement.role === "tail" ? statement : undefined;
  if (!whole || statement.parent?.kind !== "block" || !isDocumented(site, statement)) return undefined;
  if (assignsToVariable(whole) || hasInnerSafetyComment(at(site, whole), [site.node])) return undefined;
  return style.has("documented", site) && !hasNestedCode(whole, [site.node]) ? at(site, whole) : undefined;
}

/** From edition 2024 a block ends its temporaries, so `show(unsafe { from_ptr(name().as_ptr()) })` reads freed memory. */
export function mayEndTemporaries(site: Site, known: Known): boolean {
  return !endsTemporaryScope(site) && hasTemporaries(site, ({ node }) => known.pointers.has(node));
}

/** The `match`, `if` or `while` that a scrutinee belongs to. */
export function ownerOf(scrutinee: Node): Node {
  let owner = scrutinee.parent as Node;
  while (owner.parent && isKind(owner, KINDS.letConditions)) owner = owner.parent;
  return owner;
}

/** The outermost expression around the node, short of a statement, a branch or a closure. */
export function fullExpression(site: Site): Node {
  let { node } = site;
  while (
    node.parent &&
    !isStatementLike(node) &&
    !isKind(node.parent, AROUND_FULL_EXPRESSIONS) &&
    !startsBody(node.parent)
  ) {
    if (node.parent.kind === "macroCall" && !isStandardMacro(at(site, node.parent))) break;
    node = node.parent;
  }
  return node;
}

const AROUND_FULL_EXPRESSIONS: NodeKind[] = [
  ...KINDS.headedExpressions,
  ...KINDS.letConditions,
  "statement",
  "let",
  "block",
  "arm",
  "closure",
  "tokens",
  "branch",
  "macroRule",
];

/** Moves outwards until it reaches a node that a block may stand around. */
function settle(start: Site, known: Known): Node {
  const reader = readerInBody(start);
  let site = reader && !known.canProve(start) ? reader : start;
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
  if (parent.kind === "macroCall" && (node.kind === "literal" || node.kind === "assignment")) return true;
  const staysApart = breaksSingle(node, parent, known);
  if (wouldEndStatement(node) && !staysApart) return true;
  if (staysApart && isComparedPlace(site) && known.canProve(site)) return false;
  if (contextOf(site) !== "value" && mayBePlace(site)) {
    const copy = isScrutinisedPlace(site) ? copyOfScrutinee(site, known) : "harmful";
    if (copy === "harmful" || (copy === "unknown" && !known.canProve(site))) return true;
  }
  return mayEndTemporaries(site, known) && !known.canProve(site);
}

/** Whether the style wants one operation in a block, and the wider node has another. */
function breaksSingle(node: Node, wider: Node, { style, operationsIn }: Known): boolean {
  return style.grouping === "single" && operationsIn(wider) > operationsIn(node);
}

/** A comparison borrows its operands, though for a number that is the same as a copy. */
export function isComparedPlace(site: Site): boolean {
  return site.node.parent?.kind === "binary" && contextOf(site) !== "value" && mayBePlace(site);
}

/** `unsafe { a } + b` would be two statements. After a `.` or a `?`, the expression goes on. */
export function wouldEndStatement(node: Node): boolean {
  const { parent } = node;
  if (parent?.start !== node.start || isStatementLike(node) || isKind(parent, ["statement", "tokens"])) return false;
  return !isKind(parent, ["methodCall", "field", "try", "await"]) && startsStatement(parent);
}

function isExpression(node: Node): boolean {
  if (node.kind === "path") return isValuePath(node);
  return !isKind(node, NOT_EXPRESSIONS) && !isShorthandField(node);
}

const NOT_EXPRESSIONS: NodeKind[] = [
  ...KINDS.patterns,
  ...KINDS.types,
  ...KINDS.letConditions,
  "typeAlias",
  "fieldValue",
  "structBase",
  "tokens",
  "branch",
  "other",
  "label",
  "parameter",
];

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

/** Whether a block around the site grows over its parent, which is safe code, to read better. */
function takesIn(site: Site, parent: Node, style: Style): boolean {
  const { node } = site;
  const surrounding = surroundingOf(node);
  if (!surrounding) return continuesChain(node, parent);
  const whole = parent.kind === "fieldValue" ? (parent.parent ?? parent) : parent;
  if (isInTallChain(site, parent)) return continuesChain(node, parent);
  if (ENCLOSING.includes(surrounding.habit) && !isInWholeValue(site)) return false;
  if (!style.has(surrounding.habit, site, surrounding.detail)) return false;
  return continuesChain(node, parent) || !hasNestedCode(whole, [node]);
}

/** With a line for each link, a block around the first few would cut the chain in two. */
function isInTallChain(site: Site, parent: Node): boolean {
  const isLink =
    site.node.role === "receiver" && /^\s*\n/.test(textOf(site, { start: site.node.end, end: parent.end }));
  return isLink && textOf(site).includes("\n");
}

/** Those who write `unsafe { Some(f()) }` mean to mark a whole value. They still write `if likely(unsafe { f() })`. */
const ENCLOSING: Habit[] = ["call", "literal"];

/** Whether the expression around the site is all of a statement, or the value of a `let`, an arm or a block. */
function isInWholeValue(site: Site): boolean {
  const node = fullExpression(site);
  return node.kind !== "jump" && (node.role === "tail" || isKind(node.parent, ["statement", "let", "arm"]));
}

function continuesChain(node: Node, parent: Node): boolean {
  if (parent.kind === "unary") return parent.name === "*";
  if (isKind(parent, KINDS.callExpressions)) {
    // A closure's body is safe code of any length.
    return (
      node.role !== "argument" &&
      !parent.children.some((argument) => argument.kind === "closure" && child(argument, "body")?.kind === "block")
    );
  }
  return isKind(parent, ["field", "try", "await", "borrow"]) || (parent.kind === "index" && node.role === "value");
}
