// The safe code around an operation, in the terms of the habits. Learning and placing ask the same questions.
import { child, isBlockLike, type Node, type Range, walk } from "@rust-unsafe-fix/parser";
import { type Site, sourceOf, textOf } from "../crates/workspace.ts";
import { covers } from "../ranges.ts";
import { commentsIn, safetyComments, safetyTagsIn } from "../safety/safety-comments.ts";
import type { Habit } from "./style.ts";

export interface Surrounding {
  habit: Habit;
  detail?: string | undefined;
}

/** The habit that decides whether a block around the node takes in its parent too. */
export function surroundingOf({ parent, role }: Node): Surrounding | undefined {
  switch (parent?.kind) {
    case "methodCall":
      return { habit: role === "receiver" ? "method" : "call", detail: parent.name };
    case "call":
      return role === "argument" ? { habit: "call", detail: child(parent, "callee")?.segments?.at(-1) } : undefined;
    case "field":
    case "try":
    case "cast":
      return { habit: parent.kind };
    case "binary":
      return { habit: "operator", detail: `${parent.name} ${role}` };
    case "unary":
      return parent.name === "*" ? undefined : { habit: "operator", detail: parent.name };
    case "assignment":
    case "compoundAssignment":
      return role === "left" ? undefined : { habit: "assignment" };
    case "jump":
      return { habit: "return" };
    case "fieldValue":
    case "tuple":
      return { habit: "literal", detail: parent.kind };
    default:
      return undefined;
  }
}

/** Whether there are statements or branches in `root`, outside the ranges. A block is not widened over those. */
export function hasNestedCode(root: Node, except: Range[] = []): boolean {
  return hasOutside(root, except, (node) => isBlockLike(node) && node.kind !== "unsafeBlock");
}

/** Whether there is a SAFETY comment in the site, outside the ranges. The code under it starts a block of its own. */
export function hasInnerSafetyComment(site: Site, except: Range[] = []): boolean {
  return safetyTagsIn(sourceOf(site), site.node).some((tag) => !except.some((range) => covers(range, tag)));
}

/** A struct expression whose fields stand on lines of their own. */
export function isTallStruct(site: Site): boolean {
  return site.node.kind === "structLiteral" && textOf(site).includes("\n");
}

/** The same for closures alone. Their statements stay outside a block in every style. */
export function hasClosureOfStatements(root: Node, except: Range[] = []): boolean {
  return hasOutside(root, except, (node) => node.kind === "closure" && child(node, "body")?.kind === "block");
}

function hasOutside(root: Node, except: Range[], isWanted: (node: Node) => boolean): boolean {
  let found = false;
  walk(root, (node) => {
    if (found || except.some((range) => covers(range, node))) return false;
    found = isWanted(node);
    return node.kind !== "unsafeBlock";
  });
  return found;
}

/** Whether the second statement has a comment of its own: one on the lines above it, or a SAFETY comment beside it. */
export function hasOwnComment(site: Site, previous: Node, statement: Node): boolean {
  const source = sourceOf(site);
  const between = commentsIn(source, { start: previous.end, end: statement.start });
  const isOnOwnLine = ({ start }: Range): boolean => textOf(site, { start: previous.end, end: start }).includes("\n");
  return between.some(isOnOwnLine) || safetyComments(source, statement).some(({ start }) => start >= statement.end);
}

/** For the habits about runs of statements: one SAFETY comment often speaks for several. */
export function detailOfRun(site: Site, first: Node): string {
  return isDocumented(site, first) ? "documented" : "undocumented";
}

export function isDocumented(site: Site, statement: Node): boolean {
  return safetyComments(sourceOf(site), statement).some(({ end }) => end <= statement.start);
}

/** `n = f();` reads like a `let`, whose block starts after the `=`. */
export function assignsToVariable(expression: Node | undefined): boolean {
  return expression?.kind === "assignment" && child(expression, "left")?.kind === "path";
}

/** The `);` or `,` right after the node, which stays on its line. */
export function punctuationAfter(site: Site): string {
  return /^[);,]*/.exec(textOf(site, { start: site.node.end, end: site.node.end + 8 }))?.[0] ?? "";
}

/** For the habit about the semicolon. */
export function detailOfStatement({ kind }: Node): string {
  return kind === "assignment" || kind === "compoundAssignment" || kind === "jump" ? kind : "call";
}
