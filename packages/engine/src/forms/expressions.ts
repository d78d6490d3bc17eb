import { child, isKind, type Node, walk } from "@rust-unsafe-fix/parser";
import { at, type Site } from "../crates/workspace.ts";
import { isStandardMacro } from "../names/macro-resolution.ts";
import { macroName } from "../names/macros.ts";
import { resolve } from "../names/resolve.ts";
import { isCapitalised } from "../names/spelling.ts";
import { isStandardCrate } from "../names/std.ts";

/** How an expression's parent uses it. `shared` is a place context that only reads: `a == b`, `println!("{}", a)`. */
export function contextOf(site: Site): "value" | "shared" | "place" {
  const { role, parent } = site.node;
  switch (parent?.kind) {
    case "parentheses":
      return contextOf(at(site, parent));
    case "field":
    case "borrow":
    case "structBase":
    case "tokens":
    case "letCondition":
      return "place";
    case "match":
    case "index":
      return role === "value" ? "place" : "value";
    case "call":
    case "methodCall":
      return role === "argument" ? "value" : "place";
    case "unary":
      return parent.name === "*" ? "place" : "value";
    case "binary":
      return isComparison(parent) ? "shared" : "value";
    case "compoundAssignment":
      return role === "left" ? "place" : "value";
    case "assignment":
      // `println!("{n}", n = value)`, and `_ = place` or `(a, _) = place`, which read like patterns.
      if (role === "right" && parent.role === "argument" && parent.parent?.kind === "macroCall")
        return contextOf(at(site, parent));
      return role === "left" || isDestructuring(child(parent, "left")) ? "place" : "value";
    case "let":
      return bindsWholeValue(child(parent, "pattern")) ? "value" : "place";
    case "macroRule":
      return role === "tail" ? "place" : "value";
    case "macroCall":
      return argumentContext(at(site, parent), site.node);
    default:
      return "value";
  }
}

function isComparison({ kind, name }: Node): boolean {
  return kind === "binary" && ["==", "!=", "<", "<=", ">", ">="].includes(name ?? "");
}

export function mayBePlace(site: Site): boolean {
  const { node } = site;
  switch (node.kind) {
    case "field":
    case "index":
    case "tokens":
      return true;
    case "unary":
      return node.name === "*";
    case "parentheses":
      return mayBePlace(at(site, node.children[0] ?? node));
    case "macroCall":
      return !isStandardMacro(site);
    case "path":
      if (node.name === "literal" || node.name === "block") return false;
      // A static is never an associated item: `Limits::MAX` is a value.
      if (isCapitalised(node.segments?.at(-2))) return false;
      return resolve(site, "value").some((found) =>
        found.kind === "item"
          ? found.site.node.kind === "static"
          : found.kind !== "external" || !isStandardCrate(found.path[0]),
      );
    default:
      return false;
  }
}

/** Whether its position gives the expression the type `()` under every `cfg`, as at the end of a loop's body. */
export function mustBeUnit(expression: Node): boolean {
  let node = expression;
  while (node.parent && givesValueToParent(node)) node = node.parent;
  const { parent, role } = node;
  if (parent?.kind === "statement") return !parent.qualifiers.includes("semicolon");
  if (parent?.kind === "function") return role === "body" && !child(parent, "returnType");
  return role === "body" && isKind(parent, ["for", "while", "loop"]);
}

function givesValueToParent({ parent, role, kind }: Node): boolean {
  if (parent?.kind === "if") return role === "consequence" || role === "alternative";
  if (parent?.kind === "arm") return role === "value";
  return kind === "arm" || parent?.kind === "unsafeBlock" || (parent?.kind === "block" && role === "tail");
}

export function withoutParentheses(node: Node): Node {
  return node.kind === "parentheses" && node.children[0] ? withoutParentheses(node.children[0]) : node;
}

export function contains(root: Node | undefined, test: (node: Node) => boolean): boolean {
  let found = false;
  if (root) walk(root, (node) => !(found ||= test(node)));
  return found;
}

/** `x` or `mut x`. A metavariable may be any pattern, and a name with a capital may be a constant. */
export function bindsWholeValue(pattern: Node | undefined): boolean {
  if (pattern?.kind === "bindingPattern") return !pattern.qualifiers.includes("ref");
  const isName = pattern?.kind === "path" && pattern.segments?.length === 1;
  return isName && (pattern.name === "ident" || !/^[A-Z$]/.test(pattern.segments?.[0] ?? ""));
}

function isDestructuring(left: Node | undefined): boolean {
  return isKind(left, ["tuple", "array", "structLiteral", "call", "restPattern"]) || left?.segments?.[0] === "_";
}

function argumentContext(call: Site, argument: Node): "value" | "shared" | "place" {
  if (!isStandardMacro(call)) return "place";
  const name = macroName(call.node);
  const isFirst = call.node.children[0] === argument;
  const isAssertedCondition = isFirst && (name === "assert" || name === "debug_assert");
  if (name === "vec" || name === "dbg" || isAssertedCondition) return "value";
  const takesPlaces = ["matches", "addr_of", "addr_of_mut", "asm"].includes(name);
  const comparesArguments = name.endsWith("_eq") || name.endsWith("_ne");
  // The first argument of `write!` is a receiver.
  return takesPlaces || (isFirst && !comparesArguments) ? "place" : "shared";
}
