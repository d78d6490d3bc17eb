import { child, closest, type Node } from "@rust-unsafe-fix/parser";
import { definitionsOf, matchersOf, mayDeclare, takesExpressions } from "../model/macros.ts";
import { at, type Site, textOf } from "../model/workspace.ts";
import {
  blocksDropTemporaries,
  contains,
  contextOf,
  endsTemporaryScope,
  hasTemporaries,
  isDiscarded,
  mayBePlace,
} from "./expressions.ts";
import { SCALAR_METHODS } from "./std.ts";
import { hasNoDestructor, isInTrait, typeOf } from "./types.ts";

/**
 * Why the braces of a block must stay when its keyword goes, or undefined if dropping them is neutral. Each of these
 * can change a program that still compiles, so this is the only guard. Parentheses are the rewriter's concern.
 */
export function whyBracesStay(block: Site, isRemoved: (inner: Node) => boolean): string | undefined {
  const contents = flatten(block.node, isRemoved);
  const tail = contents.at(-1)?.role === "tail" ? at(block, coreOf(contents.at(-1) as Node, isRemoved)) : undefined;
  const statement = block.node.parent?.kind === "statement" ? block.node.parent : block.node;
  const isInList = statement.parent?.kind === "block" && (statement !== block.node || statement.role === "tail");

  if (isMacroInput(block)) return "a macro reads them";
  if (carryAttributes(block.node, statement, contents, isInList)) return "they carry attributes";
  if (!isInList && (contents.length !== 1 || !tail))
    return contents.length > 0 ? "they hold statements" : "they are the value";
  if ((isInList || statement !== block.node) && limitDeclarations(block, statement, contents))
    return "they end the scope of a declaration";
  if (isInList && contents.length === 0 && shieldPreviousStatement(statement)) return "they end a statement";
  if (!tail) return undefined;
  if (copyPlace(block, tail)) return "they turn a place into a value";
  if (blocksDropTemporaries(block) && dropTemporaries(block, tail)) return "they drop temporaries";
  return undefined;
}

/** The block's statements as they will be once the blocks among them are unwrapped. */
function flatten(block: Node, isRemoved: (inner: Node) => boolean): Node[] {
  const statements = child(block, "body")?.children ?? [];
  const last = statements.at(-1);
  const inner = last?.kind === "statement" ? last.children[0] : last;
  if (!last || inner?.kind !== "unsafeBlock" || !isRemoved(inner)) return statements;
  // Only a block in last place can hand its declarations on. Whether it does is its own decision: assume so.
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

/** `m!({ a + b })` is one token tree and `m!(a + b)` three; `m!(x)` may match another rule than `m!({ x })`. */
function isMacroInput(block: Site): boolean {
  const { node } = block;
  if (node.qualifiers.includes("repeated") || node.parent?.kind === "tokens") return true;
  if (node.children[0]?.children.some(({ kind, name }) => kind === "tokens" || name === "tt")) return true;
  let top = node;
  while (
    top.parent &&
    !/^(?:macroCall|block|call|methodCall|parentheses|tuple|array|static|const)$/.test(top.parent.kind)
  )
    top = top.parent;
  const call = top.parent?.kind === "macroCall" ? at(block, top.parent) : undefined;
  if (!call || takesExpressions(call) || closest(node, "function")?.parent === call.node) return false;
  const matchers = matchersOf(call);
  // `$($arguments:tt)*` hands on `f(x)` as it would `{ f(x) }`.
  const isForwarded =
    matchers.length === 1 &&
    /^\W*(?:\w+\s*:\s*(?:expr|literal)\W*)*\$\(\s*\$\w+\s*:\s*tt\s*\)[*+]\W*$/.test(matchers[0] as string);
  if (
    isForwarded &&
    top === node &&
    /^(?:call|methodCall|literal)$/.test(child(child(node, "body"), "tail")?.kind ?? "")
  )
    return false;
  const isPicky = (matcher: string): boolean =>
    /:\s*tt\b/.test(matcher) || (matchers.length > 1 && !/^\W*(?:\w+\s*:\s*expr\W*)*$/.test(matcher));
  return definitionsOf(call).length === 0 || matchers.some(isPicky);
}

/** `#[cfg(unix)] { a(); b(); }` guards both calls. A statement before `#[cfg]`'d ones may be the tail. */
function carryAttributes(block: Node, statement: Node, contents: Node[], isInList: boolean): boolean {
  if (block.attributes.length > 0 || (!isInList && contents.some(({ attributes }) => attributes.length > 0)))
    return true;
  const isOpen = statement !== block && !statement.qualifiers.includes("semicolon");
  const following = isOpen && isInList ? statement.parent?.children.at(-1) : undefined;
  if (following?.attributes.some(({ meta }) => meta.name === "cfg") && contents.at(-1)?.role === "tail") {
    const after = statement.parent?.children.filter(({ start }) => start > statement.start) ?? [];
    if (after.every(({ attributes }) => attributes.length > 0)) return true;
  }
  if (statement.attributes.length === 0) return false;
  const only = contents.length === 1 ? contents[0] : undefined;
  const call = only?.kind === "statement" ? only.children[0] : only;
  return !(call?.kind === "call" || call?.kind === "methodCall") || only?.attributes.length !== 0;
}

/** `{ let _guard = lock(); } work();` unlocks before the work, and `{ let n = 2; }` hides `n` only so far. */
function limitDeclarations(block: Site, statement: Node, contents: Node[]): boolean {
  const declarations = contents.filter((node) => {
    const value = node.kind === "statement" ? node.children[0] : node.role === "tail" ? node : undefined;
    // As a tail, `m!(…)` has to be one expression. `m!{…}` may be statements.
    if (node.role === "tail" && !textOf(block, node).endsWith("}")) return false;
    return value ? value.kind === "macroCall" && mayDeclare(at(block, value)) : node.kind !== "statement";
  });
  if (declarations.length === 0) return false;
  const siblings = statement.parent?.children ?? [];
  // A macro may put more statements after what looks like the last one.
  const isInMacro =
    closest(statement, "macroRule") ||
    statement.parent?.kind !== "block" ||
    /^(?:macroCall|tokens)$/.test(statement.parent.parent?.kind ?? "");
  if (siblings.at(-1) !== statement || isInMacro) return true;
  // An item is visible in its whole block, also to the statements before it.
  if (siblings.length > 1 && declarations.some(({ kind }) => kind !== "let")) return true;
  // In `{ let a = …; f() };` the result of `f()` outlives `a`.
  return statement !== block.node && contents.at(-1)?.role === "tail";
}

/** Before edition 2024, `match guard() { … }` keeps its temporaries past the locals once it is the tail. */
function shieldPreviousStatement(statement: Node): boolean {
  const siblings = statement.parent?.children ?? [];
  const previous = siblings.at(-1) === statement ? siblings.at(-2) : undefined;
  if (previous?.kind !== "statement" || previous.qualifiers.includes("semicolon")) return false;
  const value = previous.children[0];
  if (value?.kind === "unsafeBlock" || value?.kind === "block") {
    return (
      child(value.kind === "block" ? value : value.children[0], "tail") !== undefined &&
      siblings.some(({ kind }) => kind === "let")
    );
  }
  return value?.kind === "match" || /^let(?:Condition|Chain)$/.test(child(value, "condition")?.kind ?? "");
}

/** `{ counter }.bump()` leaves `counter` as it was, and `let _ = { guard };` drops it. */
function copyPlace(block: Site, tail: Site): boolean {
  const context = contextOf(block);
  // `let r = &(&temporary()).field;` extends the temporary's life, and the same with braces does not.
  if (
    tail.node.kind === "borrow" &&
    context === "place" &&
    /^(?:field|index|unary)$/.test(block.node.parent?.kind ?? "")
  )
    return true;
  if (context === "value")
    return block.node.parent?.kind === "statement" && tail.node.kind !== "macroCall" && mayBePlace(tail);
  if (!mayBePlace(tail)) return false;
  if (mayChangeMeanwhile(block.node)) return true;
  if (reachesThroughReference(block, tail)) return false;
  // A macro borrows its argument, which a packed field or a `static mut` does not allow.
  const isBorrowed = context === "shared" && block.node.parent?.kind !== "binary";
  if (
    isBorrowed &&
    contains(tail.node, ({ kind, segments }) => kind === "field" || /^[A-Z]/.test(segments?.at(-1) ?? ""))
  )
    return true;
  // A copy of a number reads the same as the number, unless a `ref` binding or a guard can tell them apart.
  const isSimpleMatch = block.node.parent?.kind === "match" && block.node.parent.children.every(isLiteralArm);
  return !((context === "shared" || isSimpleMatch) && typeOf(tail).kind === "scalar");
}

/** `println!("{} {}", { *p }, bump(p))` prints the old value. */
function mayChangeMeanwhile(block: Node): boolean {
  const user = closest(block, "macroCall");
  const list =
    block.parent?.kind === "assignment" || block.parent?.kind === "parentheses" ? (user ?? block.parent) : block.parent;
  const acts = ({ kind }: Node): boolean =>
    /^(?:call|methodCall|macroCall|assignment|compoundAssignment|await|tokens)$/.test(kind);
  const later =
    list?.kind === "binary" || list?.kind === "match"
      ? []
      : (list?.children ?? []).filter(({ start }) => start >= block.end);
  return later.some((argument) => contains(argument, acts));
}

/** A copy of a reference leads to the same place. Only a method that takes `&mut &T` could tell. */
function reachesThroughReference(block: Site, tail: Site): boolean {
  const { parent, role } = block.node;
  const type = typeOf(tail);
  if (role !== "receiver") return type.kind === "reference" && /^(?:field|index|unary)$/.test(parent?.kind ?? "");
  const name = parent?.name ?? "";
  const isStandard = SCALAR_METHODS.has(name) && !isInTrait(block.mount.crate, name);
  return (
    isStandard &&
    (type.kind === "scalar" || (type.kind === "reference" && /^(?:plain|array|scalar)$/.test(type.of.kind)))
  );
}

function isLiteralArm(arm: Node): boolean {
  return (
    arm.kind !== "arm" ||
    (!child(arm, "guard") && /^(?:literal|restPattern|path)$/.test(child(arm, "pattern")?.kind ?? ""))
  );
}

/** From edition 2024, `({ cell.lock().len() }, cell.try_lock())` unlocks before it tries again. */
function dropTemporaries(block: Site, tail: Site): boolean {
  if (endsTemporaryScope(block) && (!isDiscarded(block.node) || hasNoDestructor(typeOf(tail)))) return false;
  return hasTemporaries(tail);
}
