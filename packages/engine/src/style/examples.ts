// What one existing block shows of its author's habits. A wrong guess here costs only taste, so syntax is enough.
import { isKind, type Node, walk } from "@rust-unsafe-fix/parser";
import { at, type Site, sourceOf, spanOf, textOf } from "../crates/workspace.ts";
import { isStatementLike, statementOf } from "../names/bodies.ts";
import { declarationsNamed } from "../names/declarations.ts";
import { isSure } from "../names/definition.ts";
import { resolve } from "../names/resolve.ts";
import { isCapitalised } from "../names/spelling.ts";
import { UNSAFE_POINTER_METHODS } from "../names/std.ts";
import { hasUnsafeMemberNamed, mayBeOperation, unsafetyOfItem } from "../safety/operations.ts";
import { commentsIn } from "../safety/safety-comments.ts";
import { documentedStartOf } from "./comment-reach.ts";
import { maxWidthAt } from "./line-width.ts";
import {
  assignsToVariable,
  detailOfRun,
  detailOfStatement,
  hasNestedCode,
  hasOwnComment,
  isDocumented,
  isTallStruct,
  punctuationAfter,
  type Surrounding,
  surroundingOf,
} from "./surroundings.ts";

export interface Example extends Surrounding {
  isFollowed: boolean;
}

export function examplesIn(block: Site): Example[] {
  return [...ofDistanceToComment(block), ...ofContents(block)];
}

function ofDistanceToComment(block: Site): Example[] {
  if (isDocumented(block, statementOf(block.node))) return [{ habit: "adjacent", isFollowed: true }];
  return documentedStartOf(block) ? [{ habit: "adjacent", isFollowed: false }] : [];
}

function ofContents(block: Site): Example[] {
  const contents = block.node.children[0]?.children ?? [];
  const [first] = contents;
  if (!first) return [];
  if (contents.length > 1) return [...ofRun(block, contents), ...ofComment(block)];
  const value = at(block, first.kind === "statement" ? (first.children[0] ?? first) : first);
  return [
    ...ofWhatIsInside(value),
    ...ofWhatIsOutside(block),
    ...(looksLikeOperation(value) && statementOf(block.node).start === block.node.start ? [] : ofComment(block)),
    ...ofFields(block, value),
    ...ofNextStatement(block),
    ...ofSemicolon(block, value.node),
    ...ofLineWidth(block, value),
  ];
}

/** In `unsafe { Some(f() as u8) }`, a call and a cast. */
function ofWhatIsInside(start: Site): Example[] {
  const examples: Example[] = [];
  for (let site = start; !looksLikeOperation(site) && !hasNestedCode(site.node);) {
    const [inner, another] = site.node.children.filter((node) => holdsOperation(at(site, node)));
    if (!inner || another) break;
    const surrounding = surroundingOf(inner);
    if (surrounding && !hadNoChoice(inner, surrounding)) examples.push({ ...surrounding, isFollowed: true });
    site = at(site, inner);
  }
  return examples;
}

/** A block around the place alone would copy it. */
function hadNoChoice(inner: Node, { habit, detail = "" }: Surrounding): boolean {
  const usesPlace = habit === "method" || habit === "field" || (habit === "operator" && COMPARISON.test(detail));
  return usesPlace && isKind(inner, ["unary", "field", "index", "path", "parentheses"]);
}

const COMPARISON = /^(?:[=!<>]=|[<>]) /;

function ofWhatIsOutside({ node }: Site): Example[] {
  const surrounding = surroundingOf(node);
  const user = node.parent?.kind === "fieldValue" ? node.parent.parent : node.parent;
  return surrounding && user && !hasNestedCode(user) ? [{ ...surrounding, isFollowed: false }] : [];
}

/** A struct of which several fields have operations, in this block or each in its own. */
function ofFields(block: Site, value: Site): Example[] {
  const { parent } = block.node;
  const struct = parent?.kind === "fieldValue" && parent.parent ? at(block, parent.parent) : value;
  if (!isTallStruct(struct)) return [];
  const isInside = struct === value;
  const needing = struct.node.children.filter((field) =>
    isInside ? holdsOperation(at(block, field)) : /\bunsafe\s*\{/.test(textOf(block, field)),
  );
  return needing.length > 1 && (isInside || needing[0] === parent) ? [{ habit: "fields", isFollowed: isInside }] : [];
}

/** Whether a block under a SAFETY comment is the whole statement. It cannot be that of a `let`. */
function ofComment(block: Site): Example[] {
  const statement = statementOf(block.node);
  const isLikeLet = statement.kind === "let" || assignsToVariable(statement.children[0]);
  const isTelling = !isLikeLet && statement.kind !== "arm" && isDocumented(block, statement);
  return isTelling ? [{ habit: "documented", isFollowed: statement.start === block.node.start }] : [];
}

function ofRun(block: Site, contents: Node[]): Example[] {
  const needing = contents.filter((node) => holdsOperation(at(block, node)));
  if (needing.length < 2) return [];
  const habit = needing.slice(0, -1).some(({ kind }) => kind === "let") ? "lets" : "statements";
  return [{ habit, detail: detailOfRun(block, statementOf(block.node)), isFollowed: true }];
}

/** Two statements with a block each, which could have shared one. */
function ofNextStatement(block: Site): Example[] {
  const statement = statementOf(block.node);
  const siblings = statement.parent?.kind === "block" ? statement.parent.children : [];
  const next = siblings.find(({ start }) => start >= statement.end);
  if (!next || hasNestedCode(statement) || hasNestedCode(next) || hasOwnComment(block, statement, next)) return [];
  if (next.attributes.length > 0 || !/\bunsafe\s*\{/.test(textOf(block, next))) return [];
  const isWhole = block.node.parent === statement && textOf(block, next).startsWith("unsafe");
  const habit = statement.kind === "statement" && isWhole ? "statements" : "lets";
  return [{ habit, detail: detailOfRun(block, statement), isFollowed: false }];
}

function ofSemicolon(block: Site, value: Node): Example[] {
  const statement = block.node.parent?.kind === "statement" ? block.node.parent : block.node;
  const isInside = value.parent?.qualifiers.includes("semicolon") ?? false;
  const isOutside = statement.qualifiers.includes("semicolon");
  const hadChoice =
    isStatementLike(statement) &&
    statement.attributes.length === 0 &&
    !textOf(block, value).includes("\n") &&
    commentsIn(sourceOf(block), block.node).length === 0 &&
    widthOnOneLine(block, value) + ";".length <= (maxWidthAt(block) ?? 100);
  return hadChoice && isInside !== isOutside
    ? [{ habit: "semicolon", detail: detailOfStatement(value), isFollowed: isInside }]
    : [];
}

function ofLineWidth(block: Site, value: Site): Example[] {
  const width = widthOnOneLine(block, value.node) + punctuationAfter(block).length;
  const isTelling = value.node.role === "tail" && !textOf(value).includes("\n") && width > 80 && width <= 100;
  return isTelling ? [{ habit: "narrow", isFollowed: textOf(block).includes("\n") }] : [];
}

function widthOnOneLine(block: Site, value: Node): number {
  return spanOf(block).column - 1 + "unsafe {  }".length + value.end - value.start;
}

function holdsOperation(root: Site): boolean {
  let found = false;
  walk(root.node, (node) => {
    found ||= looksLikeOperation(at(root, node));
    return !found;
  });
  return found;
}

function looksLikeOperation(site: Site): boolean {
  const { kind, name = "", children } = site.node;
  if (kind === "methodCall")
    return UNSAFE_POINTER_METHODS.test(name) || UNSAFE_NAME.test(name) || hasUnsafeMemberNamed(site.mount.crate, name);
  if (kind === "call" && isCapitalised(children[0]?.segments?.at(-1))) return false;
  if (kind === "call" && children[0] && isOwnSafeFunction(at(site, children[0]))) return false;
  return isKind(site.node, ["call", "unary", "macroCall"]) && mayBeOperation(site);
}

/** By its name, since the type in `Errno::result` may be one that a macro declares. */
function isOwnSafeFunction(callee: Site): boolean {
  const [owner, name = ""] = callee.node.segments?.slice(-2) ?? [];
  if (!isCapitalised(owner) || resolve(callee, "value").some((found) => found.kind === "external" && isSure(found)))
    return false;
  const declarations = declarationsNamed(callee.mount.crate, name);
  return declarations.length > 0 && !declarations.some(({ node }) => unsafetyOfItem(node));
}

const UNSAFE_NAME = /unchecked|assume_init|^set_len$|^as_(?:ref|mut)$/;
