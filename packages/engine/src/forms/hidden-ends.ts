// Values whose end the MIR of this build does not show. No proof can tell that braces leave it where it is.
import { child, closest, isKind, type Node, type NodeKind, walk } from "@rust-unsafe-fix/parser";
import { at, type Mount, type Site, textOf } from "../crates/workspace.ts";
import { cachePer } from "../memo.ts";
import { bodyOf, statementOf } from "../names/bodies.ts";
import { foreignCallsIn, hasDependencies } from "../names/foreign-macros.ts";
import { isStandardMacro } from "../names/macro-resolution.ts";
import { isCapitalised, mentions } from "../names/spelling.ts";
import { type Type, typeOf } from "../names/types.ts";
import { isValuePath } from "../safety/operations.ts";
import { contains, mayBePlace } from "./expressions.ts";
import { valueOfStatement } from "./macro-input.ts";
import { hasTemporaries, isTemporary } from "./temporaries.ts";

/** `profiling::scope!` is empty in this build, and declares a guard in another. */
export function mayDependOnFeatures(site: Site): boolean {
  if (!hasDependencies(site)) return false;
  return foreignCallsIn(site).length > 0 || mayPassForeignMacro(site) || borrowsConstant(site);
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

/**
 * Whether the end of a value could move to the other side of such a call. In `{ let n = lock(); } log::trace!("{n}");` the
 * macro may do nothing in this build, and in another run code, and read the outer `n`.
 */
function mayPassForeignMacro(site: Site): boolean {
  const { node } = site;
  const body = bodyOf(node);
  const [only, more] = child(node, "body")?.children ?? [];
  const mayMoveOut = (tail: Site): boolean => mayBePlace(tail) && !isPlain(typeOf(tail));
  const endsVariables =
    node.kind === "unsafeBlock"
      ? !!only && (!!more || only.role !== "tail" || mayMoveOut(at(site, only)))
      : isKind(node, ["let", "statement"]);
  // A temporary ends with its statement at the latest.
  const { end } = endsVariables ? body : statementOf(node);
  const calls = callsByBody(site.mount, body, () => foreignCallsIn(at(site, body)).map((call) => call.node));
  return calls.some(({ start }) => node.end <= start && start < end);
}

const callsByBody = cachePer<Mount, Node, Node[]>();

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
