// The ways to write a reference to a `static mut` as a raw borrow. Each is only proposed: the proof has to show that the
// same address arrives at the same place, with the same type. docs/edits.md says why that is enough.
import { child, closest, isKind, type Node } from "@rust-unsafe-fix/parser";
import { at, type Site, textOf } from "../crates/workspace.ts";
import type { Form, Splice } from "../data/text-edits.ts";
import { withoutParentheses } from "../forms/expressions.ts";
import { resolve } from "../names/resolve.ts";
import { closing, opening, replace } from "../text/splices.ts";

export interface RawBorrow {
  /** The static, or a field of it. */
  place: Node;
  /** The code whose types decide what the reference becomes. */
  use: Node;
  forms: Form[];
}

/** Undefined if the reference is plainly used as one. `site` is what the lint points at. */
export function rawBorrowOf(site: Site): RawBorrow | undefined {
  const node = withoutParentheses(site.node);
  if (isBorrowedAgain(node)) return undefined;
  if (node.kind === "borrow") return ofBorrow(at(site, node));
  return node.kind === "methodCall" ? ofPointerMethod(at(site, node)) : undefined;
}

/** `&mut *(&mut STATE as *mut T)` is a reference in the end. With a raw borrow inside, only the warning would go. */
function isBorrowedAgain(reference: Node): boolean {
  let pointer = reference;
  while (isKind(pointer.parent, ["parentheses", "cast"]) || makesPointer(pointer.parent))
    pointer = pointer.parent as Node;
  let place = pointer.parent?.kind === "unary" ? pointer.parent : undefined;
  while (place && isKind(place.parent, ["parentheses", "field"])) place = place.parent;
  const user = place?.parent;
  return place?.role === "receiver" || (user?.kind === "borrow" && !user.qualifiers.includes("raw"));
}

/** The static that the place is, or is a field of. */
export function rootOf(place: Node | undefined): Node | undefined {
  if (!place || place.kind === "path") return place;
  return isKind(place, ["field", "parentheses"]) ? rootOf(child(place, "value")) : undefined;
}

export function declarationsOf(path: Site): Site[] {
  return resolve(path, "value").flatMap((found) =>
    found.kind === "item" && found.site.node.kind === "static" ? [found.site] : [],
  );
}

export function typeOfStatic(declaration: Site): string {
  const type = child(declaration.node, "type");
  return type ? textOf(declaration, type) : "";
}

/** `&mut STATE as *mut T`, or `&mut STATE` where a pointer may be expected. */
function ofBorrow(site: Site): RawBorrow | undefined {
  const borrow = site.node;
  const place = child(borrow, "value");
  let operand = borrow;
  while (operand.parent?.kind === "parentheses") operand = operand.parent;
  const use = operand.parent;
  if (!place || !use || !mayBecomePointer(operand, use)) return undefined;
  const raw = (kind: string): Splice => replace(borrow.start + 1, place.start, `raw ${kind} `);
  const own = borrow.qualifiers.includes("mut") ? "mut" : "const";
  const plain = { start: borrow.start, end: borrow.end, splices: [raw(own)] };
  if (use.kind !== "cast" && !makesPointer(use)) return { place, use, forms: [plain] };

  // The cast or the call is needless if it only made the pointer.
  const wanted = use.kind !== "cast" ? own : child(use, "type")?.qualifiers.includes("mut") ? "mut" : "const";
  const [open, close] = use.role === "receiver" ? ["(", ")"] : ["", ""];
  const around = [replace(use.start, borrow.start, open), replace(borrow.end, use.end, close)];
  const hasComment = around.some((range) => /\/[/*]/.test(textOf(site, range)));
  const splices = [...around.filter(({ start, end }) => start < end), raw(wanted)];
  return { place, use, forms: hasComment ? [plain] : [{ start: use.start, end: use.end, splices }, plain] };
}

/** As `ptr::from_ref` and `ptr::from_mut` do. */
function makesPointer(call: Node | undefined): boolean {
  return call?.kind === "call" && /^from_(?:ref|mut)$/.test(child(call, "callee")?.segments?.at(-1) ?? "");
}

function mayBecomePointer(operand: Node, use: Node): boolean {
  const isPointer = (type: Node | undefined): boolean => type !== undefined && type.kind !== "referenceType";
  if (use.kind === "cast" || use.kind === "let") return isPointer(child(use, "type"));
  if (isKind(use, ["call", "methodCall"])) return operand.role === "argument";
  if (isKind(use, ["fieldValue", "assignment", "array", "static", "const"])) return true;
  const isResult = operand.role === "tail" || isKind(use, ["jump", "arm"]);
  const owner = closest(use, "let") ?? closest(use, "function");
  return isResult && (!owner || isPointer(child(owner, "type") ?? child(owner, "returnType")));
}

/** `BUFFER.as_mut_ptr()`, for an array or a `MaybeUninit`, whose contents start where it does. */
function ofPointerMethod(site: Site): RawBorrow | undefined {
  const call = site.node;
  const place = child(call, "receiver");
  const root = rootOf(place);
  const kind = call.name === "as_mut_ptr" ? "mut" : call.name === "as_ptr" ? "const" : undefined;
  if (!place || !root || !kind) return undefined;
  const [declared] = root === place ? declarationsOf(at(site, root)).map(typeOfStatic) : [];
  const [, ofArray, ofUninit] = CONTAINER.exec(declared ?? "") ?? [];
  const element = ofArray ?? ofUninit;
  const method = place.end + textOf(site, { start: place.end, end: call.end }).lastIndexOf(call.name ?? "");
  const formWith = (cast: string): Form => ({
    start: call.start,
    end: call.end,
    splices: [opening(place, `(&raw ${kind} `), closing(place, ")"), replace(method, call.end, cast)],
  });
  const casts = [...(element ? [`cast::<${element.trim()}>()`] : []), "cast()"];
  return { place, use: call, forms: casts.map(formWith) };
}

const CONTAINER = /^(?:\[(.+);[^;]+\]|(?:\w*::)*MaybeUninit<(.+)>)$/;
