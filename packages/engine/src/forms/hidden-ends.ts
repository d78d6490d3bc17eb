// Values whose end the MIR of this build does not show. No proof can tell that braces leave it where it is.
import { child, closest, isKind, type Node, type NodeKind, walk } from "@rust-unsafe-fix/parser";
import { at, type Site, textOf } from "../crates/workspace.ts";
import { bodyOf, statementOf } from "../names/bodies.ts";
import { foreignCallsIn, hasDependencies } from "../names/foreign-macros.ts";
import { isStandardMacro } from "../names/macro-resolution.ts";
import { bindingsOf } from "../names/scopes.ts";
import { isCapitalised, mentions } from "../names/spelling.ts";
import { type Type, typeOf } from "../names/types.ts";
import { isValuePath } from "../safety/operations.ts";
import { contains } from "./expressions.ts";
import { valueOfStatement } from "./macro-input.ts";
import { hasTemporaries, isTemporary } from "./temporaries.ts";

/** `profiling::scope!` is empty in this build, and declares a guard in another. */
export function mayDependOnFeatures(site: Site): boolean {
  if (!hasDependencies(site)) return false;
  return foreignCallsIn(site).length > 0 || hidesNameFromForeignMacro(site) || borrowsConstant(site);
}

/** What lives across an `await` is a field of the future, and has no end of its own in the MIR. */
export function mayEndInFuture(site: Site): boolean {
  return mentions(textOf(site, statementOf(site.node)), "await");
}

/**
 * Whether a value that the block ends could, without the braces, be there at a later `await`. Whether the future is
 * `Send` is decided while an `impl Trait` still counts as having a destructor, and the MIR has lost that.
 */
export function mayLingerInFuture(block: Site): boolean {
  const body = bodyOf(block.node);
  if (!mentions(textOf(block, body), "async") && !closest(block.node, "macroRule")) return false;
  let mayAwait = closest(block.node, "macroRule") !== undefined && !closest(block.node, "function");
  walk(body, (node) => {
    const isLater = node.end > block.node.end;
    mayAwait ||= isLater && (node.kind === "await" || (node.kind === "macroCall" && !isStandardMacro(at(block, node))));
    return isLater && !mayAwait;
  });
  if (!mayAwait) return false;
  const isSettled = (value: Node | undefined): boolean =>
    value !== undefined && isPlain(typeOf(at(block, value))) && !hasTemporaries(at(block, value));
  const isHarmless = (node: Node): boolean => {
    const value = valueOfStatement(node);
    if (node.kind === "let") return isSettled(child(node, "value"));
    if (value?.kind === "macroCall") return isStandardMacro(at(block, value));
    return node.role === "tail" ? isSettled(node) : value?.kind !== "unsafeBlock";
  };
  return !(child(block.node, "body")?.children ?? []).every(isHarmless);
}

/** In `{ let n = 2; } log::trace!("{n}");` the macro may read nothing in this build, and the outer `n` in another. */
function hidesNameFromForeignMacro(block: Site): boolean {
  if (block.node.kind !== "unsafeBlock") return false;
  const names: string[] = [];
  walk(block.node, (node) => {
    if (node.kind === "let") names.push(...bindingsOf(child(node, "pattern")).map((name) => textOf(block, name)));
  });
  const later = (names.length > 0 ? (statementOf(block.node).parent?.children ?? []) : [])
    .filter(({ start }) => start >= block.node.end)
    .flatMap((statement) => foreignCallsIn(at(block, statement)));
  return later.some((call) => names.some((name) => mentions(textOf(call), name)));
}

/**
 * Whether it borrows a constant of a type that is not the standard library's, as `Span(1).id()` does. If that has no
 * destructor the compiler makes it a static, and the MIR does not show where it would end with one.
 */
function borrowsConstant(root: Site): boolean {
  const namesType = ({ kind, segments }: Node): boolean =>
    kind === "path" && isCapitalised(segments?.at(-1)) && !/^(?:Some|None|Ok|Err)$/.test(segments?.at(-1) ?? "");
  const isComputed = (node: Node): boolean =>
    node.kind === "methodCall" || (isValuePath(node) && !isCapitalised(node.segments?.at(-1)));
  return contains(root.node, (node) => {
    const site = at(root, node);
    const mayBeOne = node !== root.node && isKind(node, CONSTANT_KINDS) && (node.kind !== "path" || isValuePath(node));
    return (
      mayBeOne &&
      isTemporary(site) &&
      contains(node, namesType) &&
      !contains(node, isComputed) &&
      !isPlain(typeOf(site))
    );
  });
}

const CONSTANT_KINDS: NodeKind[] = ["path", "call", "structLiteral", "tuple", "array", "block", "unsafeBlock"];

function isPlain(type: Type): boolean {
  return type.kind === "array" ? isPlain(type.of) : ["scalar", "reference", "pointer"].includes(type.kind);
}
