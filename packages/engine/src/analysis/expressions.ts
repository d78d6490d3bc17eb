import { child, type Node, type NodeKind, walk } from "@rust-unsafe-fix/parser";
import { macroName, takesExpressions } from "../model/macros.ts";
import { isStandardCrate, resolve } from "../model/names.ts";
import { at, type Site } from "../model/workspace.ts";
import { hasNoDestructor, typeOf } from "./types.ts";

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
  return kind === "binary" && /^(?:[=!<>]=|[<>])$/.test(name ?? "");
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
      return !takesExpressions(site);
    case "path":
      if (node.name === "literal" || node.name === "block") return false;
      // A static is never an associated item: `Limits::MAX` is a value.
      if (/^[A-Z]/.test(node.segments?.at(-2) ?? "")) return false;
      return resolve(site, "value").some((found) =>
        found.kind === "item"
          ? found.site.node.kind === "static"
          : found.kind !== "external" || !isStandardCrate(found.path[0]),
      );
    default:
      return false;
  }
}

/** Whether the expression may leave a temporary with a destructor behind. `trivial` nodes are known to have none. */
export function hasTemporaries(root: Site, trivial?: ReadonlySet<Node>): boolean {
  let found = false;
  walk(root.node, (node) => {
    const site = at(root, node);
    if (found || (node.role === "member" && node.kind === "arm")) return false;
    if (
      node.kind === "macroCall"
        ? !takesExpressions(site)
        : node.kind === "tokens" || (node.kind === "path" && node.name === "expr")
    )
      found = true;
    else if (
      node !== root.node &&
      !NEVER_DROPPED.has(node.kind) &&
      !trivial?.has(node) &&
      contextOf(site) !== "value"
    ) {
      found = !mayBePlace(site) && node.role !== "callee" && !hasNoDestructor(typeOf(site));
      // `CONSTANT.method()` makes a temporary too, where the constant has a destructor.
      found ||= node.kind === "path" && node.role !== "callee" && mayBeConstant(site) && !hasNoDestructor(typeOf(site));
      found ||= node.role === "callee" && node.kind !== "path" && !mayBePlace(site);
    }
    return !OWN_TEMPORARY_SCOPE.has(node.kind) && node.kind !== "path";
  });
  return found;
}

/** From edition 2024 a block drops the temporaries of its tail. */
export function blocksDropTemporaries({ mount }: Site): boolean {
  return (mount.crate.target.edition ?? 2024) >= 2024;
}

/** Whether the expression's temporaries are dropped right after it even without braces. Edition 2024. */
export function endsTemporaryScope(site: Site): boolean {
  const { role, parent } = site.node;
  switch (parent?.kind) {
    case "parentheses":
    case "jump":
      return endsTemporaryScope(at(site, parent));
    case "let":
    case "statement":
    case "block":
    case "arm":
    case "closure":
    case "const":
    case "static":
      return true;
    case "if":
    case "while":
      return role === "condition";
    case "binary":
      return parent.name === "&&" || parent.name === "||";
    default:
      return role === "length";
  }
}

/** Whether a value is dropped where it stands, so that its destructor runs before those of the temporaries. */
export function isDiscarded({ parent }: Node): boolean {
  if (parent?.kind === "parentheses") return isDiscarded(parent);
  if (parent?.kind === "let") {
    const pattern = child(parent, "pattern");
    const mayFail = child(parent, "alternative") !== undefined && child(pattern, "type")?.segments?.[0] !== "Some";
    return mayFail || contains(pattern, ({ kind }) => kind === "restPattern");
  }
  return parent?.kind === "statement" && parent.qualifiers.includes("semicolon");
}

export function contains(root: Node | undefined, test: (node: Node) => boolean): boolean {
  let found = false;
  if (root) walk(root, (node) => !(found ||= test(node)));
  return found;
}

function bindsWholeValue(pattern: Node | undefined): boolean {
  return pattern?.kind === "path" || (pattern?.kind === "bindingPattern" && !pattern.qualifiers.includes("ref"));
}

const NEVER_DROPPED = new Set<NodeKind>(["literal", "borrow", "cast", "parentheses", "typeArguments", "label"]);
const OWN_TEMPORARY_SCOPE = new Set<NodeKind>([
  "block",
  "unsafeBlock",
  "asyncBlock",
  "constBlock",
  "closure",
  "if",
  "while",
  "for",
  "loop",
  "typeArguments",
]);

function mayBeConstant(site: Site): boolean {
  return /^[A-Z]/.test(site.node.segments?.at(-1) ?? "") && resolve(site, "value").some(({ kind }) => kind !== "item");
}

function isDestructuring(left: Node | undefined): boolean {
  return /^(?:tuple|array|structLiteral|call|restPattern)$/.test(left?.kind ?? "") || left?.segments?.[0] === "_";
}

function argumentContext(call: Site, argument: Node): "value" | "shared" | "place" {
  if (!takesExpressions(call)) return "place";
  const name = macroName(call.node);
  const isFirst = call.node.children[0] === argument;
  if (name === "vec" || name === "dbg" || (isFirst && /^(?:(?:debug_)?assert|ensure)$/.test(name))) return "value";
  return /^(?:matches|addr_of|asm)/.test(name) || (isFirst && !/_(?:eq|ne)$/.test(name)) ? "place" : "shared";
}
