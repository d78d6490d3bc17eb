// From edition 2024 a block ends the temporaries of its tail expression.
import { child, type Node, type NodeKind, walk } from "@rust-unsafe-fix/parser";
import { at, type Site } from "../crates/workspace.ts";
import { isStandardMacro } from "../names/macro-resolution.ts";
import { macroName } from "../names/macros.ts";
import { resolve } from "../names/resolve.ts";
import { isCapitalised } from "../names/spelling.ts";
import { typeOf } from "../names/types.ts";
import { bindsWholeValue, contains, contextOf, mayBePlace } from "./expressions.ts";

/** Whether the expression may leave a temporary behind, other than a harmless one. Only a proof tells if that matters. */
export function hasTemporaries(root: Site, isHarmless: (temporary: Site) => boolean = () => false): boolean {
  let found = false;
  walk(root.node, (node) => {
    if (found || node.kind === "arm") return false;
    const site = at(root, node);
    found = mayHideTemporaries(site) || (node !== root.node && isTemporary(site) && !isHarmless(site));
    return !OWN_TEMPORARY_SCOPE.has(node.kind) && node.kind !== "path";
  });
  return found;
}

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

/**
 * `make().next();` drops the result and then the temporary, and `{ make().next() };` the other way round. Types are asked
 * here, or `p.add(1).write(n);` would keep its braces wherever there is no proof. `pointers` are known to be such.
 */
export function mayReorderDrops(site: Site, value: Site, pointers?: ReadonlySet<Node>): boolean {
  const hasNoDestructor = (each: Site): boolean => ["scalar", "reference", "pointer"].includes(typeOf(each).kind);
  const isHarmless = (temporary: Site): boolean => !!pointers?.has(temporary.node) || hasNoDestructor(temporary);
  return isDiscarded(site.node) && hasTemporaries(value, isHarmless) && !hasNoDestructor(value);
}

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

function mayHideTemporaries(site: Site): boolean {
  const { kind, name } = site.node;
  if (kind === "macroCall") return !isStandardMacro(site) || macroName(site.node) === "format_args";
  return kind === "tokens" || (kind === "path" && (name === "expr" || name === "expr_2021" || name === "tt"));
}

/** A value that stands where a place is wanted. */
export function isTemporary(site: Site): boolean {
  const { kind, role } = site.node;
  if (kind === "parentheses" || kind === "typeArguments" || kind === "label" || contextOf(site) === "value")
    return false;
  if (kind !== "path") return !mayBePlace(site);
  // `CONSTANT.method()` makes one too.
  const mayBeConstant = isCapitalised(site.node.segments?.at(-1));
  const isStatic = (): boolean => resolve(site, "value").every((found) => found.site?.node.kind === "static");
  return role !== "callee" && (mayBeConstant ? !isStatic() : !mayBePlace(site));
}

/** Whether a value, or a part of it, is dropped where it stands. */
function isDiscarded({ parent }: Node): boolean {
  if (parent?.kind === "parentheses") return isDiscarded(parent);
  if (parent?.kind !== "let") return parent?.kind === "statement" && parent.qualifiers.includes("semicolon");
  const pattern = child(parent, "pattern");
  // `let Fd(number) = open();` copies the number out, and leaves the whole `Fd` to be dropped.
  if (child(parent, "alternative") === undefined) return contains(pattern, mayLeaveParts);
  // What fails to match is dropped too, unless that can only be `None`.
  const [variant, inner] = pattern?.children ?? [];
  return variant?.segments?.[0] !== "Some" || !bindsWholeValue(inner);
}

function mayLeaveParts({ kind, segments, qualifiers }: Node): boolean {
  const isUnseen = kind === "macroCall" || (kind === "path" && !!segments?.[0]?.startsWith("$"));
  const namesType = kind === "structPattern" || (kind === "path" && isCapitalised(segments?.at(-1)));
  return kind === "restPattern" || isUnseen || namesType || qualifiers.includes("ref");
}
