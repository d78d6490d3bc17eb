// Dropping a block's braces can change a program that still compiles. Parentheses are added in `text/`.
import {
  type Attribute,
  child,
  closest,
  isBlockLike,
  isItem,
  isKind,
  KINDS,
  type Meta,
  type Node,
} from "@rust-unsafe-fix/parser";
import { at, type Site, textOf } from "../crates/workspace.ts";
import { jumpStatementOf } from "../text/remove.ts";
import { isStandardMacro } from "../names/macro-resolution.ts";
import { resolve } from "../names/resolve.ts";
import { isCapitalised } from "../names/spelling.ts";
import { typeOf } from "../names/types.ts";
import { contains, contextOf, mayBePlace } from "./expressions.ts";
import { isReadPiecemeal, mayDeclare, readerOf, valueOfStatement } from "./macro-input.ts";
import { mayConfuseItems } from "./proof-reach.ts";
import { blocksDropTemporaries, endsTemporaryScope, hasTemporaries, mayReorderDrops } from "./temporaries.ts";

/** What the braces may be doing. */
export interface Hazard {
  why: string;
  /** Whether a proof can show that they do not. */
  canBeProved: boolean;
  /** The place that they copy. */
  copies?: Site;
  /** They do nothing as code, and only a macro around the whole function could tell, as it could that the keyword has gone. */
  isOnlyRead?: boolean;
}

export interface Unwrapping {
  isRemoved: (inner: Node) => boolean;
  /** The lints that are being taken out of `allow`s. */
  droppedAllows?: ReadonlySet<Meta>;
  /** Whether it must be neutral on edition 2024 too, where the crate has an older one. */
  forNextEdition?: boolean;
}

/** Undefined if syntax shows that the braces can go with the keyword. */
export function hazardOfUnwrapping(
  block: Site,
  { isRemoved, droppedAllows, forNextEdition = false }: Unwrapping,
): Hazard | undefined {
  const contents = flatten(block.node, isRemoved);
  const tail = contents.at(-1)?.role === "tail" ? at(block, coreOf(contents.at(-1) as Node, isRemoved)) : undefined;
  const statement = block.node.parent?.kind === "statement" ? block.node.parent : block.node;
  const isOwnStatement = statement !== block.node;
  // Its contents could then join the statements of the block around it.
  const isInList = statement.parent?.kind === "block" && (isOwnStatement || statement.role === "tail");
  const declarations = isInList || isOwnStatement ? escapingDeclarations(block, statement, contents) : [];
  const dropsTemporaries = (): boolean => !!tail && dropTemporaries(block, tail);

  const certain = (why: string): Hazard => ({ why, canBeProved: false });
  if (isInRepetition(block.node)) return certain("a macro reads them");
  if (carryAttributes(block.node, statement, contents, isInList, droppedAllows))
    return certain("they carry attributes");
  const isOneExpression = contents.length === 1 && tail !== undefined;
  const movesReturn = !isInList && !isOneExpression && !forNextEdition && canMoveReturnInside(block);
  if (!isInList && !isOneExpression && !movesReturn)
    return certain(contents.length > 0 ? "they hold statements" : "they are the value");
  const byMacros = declarations.filter(({ kind }) => kind !== "let");
  const mayHideItem = byMacros.length > 0 && mayConfuseItems(at(block, statement));
  if (byMacros.some(isItem) || mayHideItem) return certain(ENDS_SCOPE);
  const mayBeOld = (block.mount.crate.target.edition ?? 2015) < 2024;
  if (mayBeOld && isInList && keepStatementFromTail(block, statement, contents, isRemoved))
    return certain("they end a statement");
  // No proof can tell, since the crate is compiled on its older edition.
  if (forNextEdition && !blocksDropTemporaries(block) && dropsTemporaries())
    return certain("from edition 2024 they drop temporaries");

  const possible = (why: string): Hazard => ({ why, canBeProved: true });
  if (tail && copiesPlace(block, tail)) return { ...possible("they turn a place into a value"), copies: tail };
  if (declarations.length > 0 || (movesReturn && contents.some(({ kind }) => kind === "let")))
    return possible(ENDS_SCOPE);
  if (blocksDropTemporaries(block) && dropsTemporaries()) return possible("they drop temporaries");
  if (tail && makeUnit(statement, tail)) return possible("they give their value the type `()`");
  if (tail && repeatConstant(block.node, tail.node)) return possible("they turn a constant into a value");
  if (block.node.parent?.kind === "tokens" || isReadPiecemeal(block)) return possible("a macro reads them");
  return readerOf(block) && { ...possible("a macro reads them"), isOnlyRead: true };
}

const ENDS_SCOPE = "they end the scope of a declaration";

/** The block's statements as they will be once the blocks among them are unwrapped. */
function flatten(block: Node, isRemoved: (inner: Node) => boolean): Node[] {
  const statements = child(block, "body")?.children ?? [];
  const last = statements.at(-1);
  const inner = last?.kind === "statement" ? last.children[0] : last;
  if (!last || inner?.kind !== "unsafeBlock" || !isRemoved(inner)) return statements;
  // In `unsafe { a(); unsafe { let guard = lock(); } }` the inner block may lose its braces, and `guard` then belongs
  // to the outer one. Without a proof, that can only happen to the last statement.
  const handed = flatten(inner, isRemoved);
  return last === inner && handed.length > 0
    ? [...statements.slice(0, -1), ...handed]
    : [...statements, ...handed.filter(({ role }) => role !== "tail")];
}

/** What is left of `(unsafe { (x) })`. */
function coreOf(node: Node, isRemoved: (inner: Node) => boolean): Node {
  const inner = node.kind === "unsafeBlock" && isRemoved(node) ? child(child(node, "body"), "tail") : undefined;
  const next = node.kind === "parentheses" ? node.children[0] : inner;
  return next ? coreOf(next, isRemoved) : node;
}

/** `return { a(); b() };` is `a(); return b();`, at the end of its own block. */
function canMoveReturnInside(block: Site): boolean {
  const statement = jumpStatementOf(block.node);
  const contents = child(block.node, "body")?.children ?? [];
  const tail = contents.at(-1);
  const isPlain = (node: Node): boolean => {
    const value = valueOfStatement(node);
    if (!value) return node.kind === "let";
    return value.kind !== "unsafeBlock" && !(value.kind === "macroCall" && mayDeclare(at(block, value)));
  };
  return (
    statement?.parent?.children.at(-1) === statement &&
    statement?.attributes.length === 0 &&
    textOf(block, statement).startsWith("return") &&
    tail?.role === "tail" &&
    !hasAttributes(tail) &&
    contents.every(isPlain)
  );
}

/** With `$( … )*` or `$token` in it, the tree shows only one of the ways in which the block can expand. */
function isInRepetition({ qualifiers, children }: Node): boolean {
  return (
    qualifiers.includes("repeated") ||
    !!children[0]?.children.some(({ kind, name }) => kind === "tokens" || name === "tt")
  );
}

/** `#[cfg(unix)] { a(); b(); }` guards both calls. */
function carryAttributes(
  block: Node,
  statement: Node,
  contents: Node[],
  isInList: boolean,
  dropped?: ReadonlySet<Meta>,
): boolean {
  const goes = ({ meta }: Attribute): boolean =>
    ["allow", "expect"].includes(meta.name) &&
    !!meta.list?.every((entry) => dropped?.has(entry) || entry.name === "reason");
  const keepsAttributes = ({ attributes }: Node): boolean => !attributes.every(goes);
  const isTail = isInList && statement === block;
  if ((keepsAttributes(block) && !isTail) || (!isInList && contents.some(hasAttributes))) return true;
  const lacksSemicolon = statement !== block && !statement.qualifiers.includes("semicolon");
  if (lacksSemicolon && isInList && contents.at(-1)?.role === "tail" && mayBecomeTail(statement)) return true;
  if (!keepsAttributes(statement)) return false;
  const only = contents.length === 1 ? contents[0] : undefined;
  const value = only?.kind === "statement" ? only.children[0] : only;
  return only === undefined || hasAttributes(only) || !isKind(value, TAKE_ATTRIBUTES_WHOLE);
}

/** In `#[cfg(unix)] a = b;` the attribute is on `a`, and a macro call ignores one for a lint. */
const TAKE_ATTRIBUTES_WHOLE: Node["kind"][] = [
  ...KINDS.callExpressions,
  "borrow",
  "unary",
  "field",
  "index",
  "try",
  "structLiteral",
  "match",
];

/** In `{ unsafe { a() } #[cfg(windows)] b(); }` the first statement is the block's value, except on Windows. */
function mayBecomeTail(statement: Node): boolean {
  const siblings = statement.parent?.children ?? [];
  const endsUnderCfg = siblings.at(-1)?.attributes.some(({ meta }) => meta.name === "cfg") ?? false;
  return endsUnderCfg && siblings.filter(({ start }) => start > statement.start).every(hasAttributes);
}

function hasAttributes({ attributes }: Node): boolean {
  return attributes.length > 0;
}

/** `{ let _guard = lock(); } work();` unlocks before the work, and `{ let n = 2; }` hides `n` only so far. */
function escapingDeclarations(block: Site, statement: Node, contents: Node[]): Node[] {
  const declarations = contents.filter((node) => {
    const value = valueOfStatement(node);
    // As a tail, `m!(…)` has to be one expression. `m!{…}` may be statements.
    if (node.role === "tail" && !textOf(block, node).endsWith("}")) return false;
    if (!value) return node.kind !== "statement";
    return value.kind === "macroCall" ? mayDeclare(at(block, value)) : value.name === "stmt" || value.name === "item";
  });
  const siblings = statement.parent?.children ?? [];
  // A macro may put more statements after what looks like the last one.
  const isInMacro =
    closest(statement, "macroRule") ||
    statement.parent?.kind !== "block" ||
    isKind(statement.parent.parent, KINDS.macroInput);
  const escapes =
    siblings.at(-1) !== statement ||
    isInMacro ||
    // An item is visible in its whole block, also to the statements before it.
    (siblings.length > 1 && declarations.some(({ kind }) => kind !== "let")) ||
    // In `{ let a = …; f() };` the result of `f()` outlives `a`.
    (statement !== block.node && contents.at(-1)?.role === "tail");
  return escapes ? declarations : [];
}

/**
 * Before edition 2024, `match guard() { … }` keeps its temporaries past the locals once it is the tail. It becomes the
 * tail if nothing is left after it, which under some `cfg` may be so.
 */
function keepStatementFromTail(
  block: Site,
  statement: Node,
  contents: Node[],
  isRemoved: (inner: Node) => boolean,
): boolean {
  const mayVanish = (node: Node): boolean => {
    const value = valueOfStatement(node);
    if (isConditional(node)) return true;
    if (value?.kind === "unsafeBlock")
      return isRemoved(value) && (child(value, "body")?.children ?? []).every(mayVanish);
    // A `;` after a call that expands to nothing still ends the statement before it.
    return value?.kind === "macroCall" && !node.qualifiers.includes("semicolon") && !isStandardMacro(at(block, value));
  };
  if (contents.length > 0 && !mayVanish(contents.at(-1) as Node)) return false;
  const siblings = statement.parent?.children ?? [];
  const index = siblings.indexOf(statement);
  if (!siblings.slice(index + 1).every(mayVanish)) return false;
  // Where the block is the tail, its own last statement already can be.
  const hasSemicolon = statement.qualifiers.includes("semicolon");
  const own = contents.findLast((node) => !mayVanish(node));
  if (own) return hasSemicolon && keepsTemporaries(own);
  for (const earlier of [...(hasSemicolon ? contents : []).toReversed(), ...siblings.slice(0, index).reverse()]) {
    if (keepsTemporaries(earlier)) return true;
    if (!mayVanish(earlier)) return false;
  }
  return false;
}

function isConditional(node: Node | undefined): boolean {
  return node?.attributes.some(({ meta }) => meta.name === "cfg" || meta.name === "cfg_attr") ?? false;
}

/** A statement with no `;` that has temporaries of its own. */
function keepsTemporaries(statement: Node): boolean {
  if (statement.kind !== "statement" || statement.qualifiers.includes("semicolon")) return false;
  const value = statement.children[0];
  if (value?.kind === "unsafeBlock" || value?.kind === "block") {
    const hasTail = child(value.kind === "block" ? value : value.children[0], "tail") !== undefined;
    return hasTail && !!statement.parent?.children.some(({ kind }) => kind === "let");
  }
  return isKind(value, ["match", "macroCall"]) || isKind(child(value, "condition"), KINDS.letConditions);
}

/** Braces copy a place, or move out of it: `{ counter }.bump()` leaves `counter` as it was, and `{ guard };` drops it. */
function copiesPlace(block: Site, tail: Site): boolean {
  let user = block.node.parent;
  while (user?.kind === "parentheses") user = user.parent;
  if (contextOf(block) === "value")
    return user?.kind === "statement" && tail.node.kind !== "macroCall" && mayBePlace(tail);
  if (user?.kind === "match" && user.children.every(isPlainArm) && isBehindReference(tail)) return false;
  // `let r = &(&temporary()).field;` extends the temporary's life, and the same with braces does not.
  return mayBePlace(tail) || (tail.node.kind === "borrow" && isKind(user, ["field", "index", "unary"]));
}

/** Only a `ref` binding, a guard or a pattern that reads a part could tell a copy from the original. */
function isPlainArm(arm: Node): boolean {
  const pattern = child(arm, "pattern");
  const isName = pattern?.kind === "path" && !pattern.segments?.[0]?.startsWith("$");
  return arm.kind !== "arm" || (!child(arm, "guard") && (isName || isKind(pattern, ["literal", "restPattern"])));
}

/** Nothing can be moved out from behind a reference, so `{ self.kind }` compiled as a copy. */
function isBehindReference(place: Site): boolean {
  const base = place.node.kind === "field" ? child(place.node, "value") : undefined;
  return base !== undefined && typeOf(at(place, base)).kind === "reference";
}

/** From edition 2024, `({ cell.lock().len() }, cell.try_lock())` unlocks before it tries again. */
function dropTemporaries(block: Site, tail: Site): boolean {
  if (endsTemporaryScope(block)) return mayReorderDrops(block, tail);
  return hasTemporaries(tail);
}

/**
 * `{ query()? } next()` tells the compiler that the query gives `()`. After `query()?;` nothing does. That is an error,
 * unless something that diverges flows into the type: then it silently becomes `!`.
 */
function makeUnit(statement: Node, tail: Site): boolean {
  const { node } = tail;
  if (statement.kind !== "statement" || statement.qualifiers.includes("semicolon") || isBlockLike(node)) return false;
  const isUnit = isKind(node, [...KINDS.assignmentExpressions, "jump"]);
  if (isUnit || (node.kind === "macroCall" && isStandardMacro(tail))) return false;
  const mayDiverge = ({ kind }: Node): boolean => MAY_DIVERGE.includes(kind);
  return contains(node, mayDiverge) || mayHaveInferredResult(tail);
}

const MAY_DIVERGE: Node["kind"][] = ["try", "jump", "loop", "closure", "asyncBlock", "macroCall", "tokens"];

const GENERIC_IN_RESULT = ["default", "from", "into"];

/** For the syntax engine, which has no compiler to report that error. */
function mayHaveInferredResult(call: Site): boolean {
  const callee = child(call.node, "callee");
  if (GENERIC_IN_RESULT.includes(callee?.segments?.at(-1) ?? call.node.name ?? "")) return true;
  const functions = callee?.kind === "path" ? resolve(at(call, callee), "value") : [];
  return functions.some((found) => found.kind === "item" && child(found.site.node, "returnType") !== undefined);
}

/** `[{ NOISY }; 0]` makes one value and drops it. `[NOISY; 0]` makes none. */
function repeatConstant({ parent, role }: Node, tail: Node): boolean {
  const isConstant = tail.kind === "constBlock" || (tail.kind === "path" && isCapitalised(tail.segments?.at(-1)));
  return isConstant && role !== "length" && parent?.kind === "array" && child(parent, "length") !== undefined;
}
