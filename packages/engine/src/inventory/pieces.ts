// Finds the unsafe code in a text. It reads tokens, since such code may stand where no tree can be made, as in a macro.
import { type Range, type Tokens, tokensOf } from "@rust-unsafe-fix/parser";
import { afterAbi, EXTERN_BLOCKS, UNSAFE_ATTRIBUTES } from "../edition/old-forms.ts";

/** `safe` is such an item of an extern block, and `keyword` an `unsafe` that only a macro makes something of. */
export type PieceKind = "block" | "function" | "impl" | "trait" | "extern" | "safe" | "attribute" | "asm" | "keyword";

/** An item starts with its visibility, and an attribute inside its brackets. */
export interface Piece extends Range {
  kind: PieceKind;
  /** Where the word starts that makes it unsafe code. */
  markerAt: number;
  /** Where the signature of an item ends, or the keyword of a block. */
  headEnd: number;
  /** The outer attributes of the item that it is, or that it stands on. */
  attributes: Range[];
  /** A token of that item which the item's node is sure to cover. */
  itemAt: number;
  /** Where that item starts, after its attributes. */
  itemStart: number;
}

/** Matches any text that has a piece. */
export const MAY_HAVE_PIECE =
  /\b(?:unsafe|global_asm|no_mangle|export_name|link_section)\b|\bextern\b(?!\s*(?:"[^"]*"\s*)?(?:fn|crate)\b)/;

/** In the order of the text. Some may stand where they are no code, as in a macro's matcher. */
export function piecesIn(text: string): Piece[] {
  const tokens = tokensOf(text);
  const startsOf = (syntax: typeof EXTERN_BLOCKS): Map<number, Range> =>
    new Map(syntax.mark.test(text) ? syntax.formsIn(text).map((form) => [form.start, form]) : []);
  const [oldBlocks, oldAttributes] = [startsOf(EXTERN_BLOCKS), startsOf(UNSAFE_ATTRIBUTES)];
  const assembling = ["global_asm", ...Array.from(text.matchAll(/\bglobal_asm\s+as\s+(\w+)/g), ([, alias]) => alias)];
  const pieces: Piece[] = [];
  const open: number[] = [];
  for (let index = 0; index < tokens.length; index++) {
    const { kind, text: word, start } = tokens.at(index);
    if (kind === "open") open.push(index);
    else if (kind === "close") open.pop();
    if (kind !== "word" || tokens.at(index - 1).text === "$") continue;
    const oldAttribute = oldAttributes.get(start);
    let piece: Piece | undefined;
    if (word === "unsafe") piece = afterUnsafe(tokens, index, open);
    else if (word === "safe" && namesItem(tokens, index + 1)) piece = item(tokens, "safe", index, index + 1);
    else if (assembling.includes(word) && tokens.at(index + 1).text === "!") piece = macroCall(tokens, index);
    else if (oldBlocks.has(start)) piece = item(tokens, "extern", index, index);
    else if (oldAttribute) piece = attribute(tokens, oldAttribute, open);
    if (piece) pieces.push(piece);
  }
  return pieces.sort((a, b) => a.start - b.start);
}

/** `open` has the brackets around the keyword. */
function afterUnsafe(tokens: Tokens, index: number, open: number[]): Piece | undefined {
  const keyword = tokens.at(index);
  const next = tokens.at(index + 1);
  const ending = (kind: PieceKind, last: number): Piece => ({ ...onNoItem(kind, keyword), end: tokens.at(last).end });
  if (next.kind === "open" && next.text === "{") return ending("block", next.partner);
  if (next.kind === "open" && next.text === "(")
    return attribute(tokens, { start: keyword.start, end: tokens.at(next.partner).end }, open);

  const head = afterQualifiers(tokens, index + 1);
  const { text } = tokens.at(head);
  if (text === "impl" || text === "trait") return item(tokens, text, index, head);
  if (next.text === "extern" && text === "{") return item(tokens, "extern", index, index + 1);
  // Without a name it is the type of a pointer. An `unsafe static` only says what holds for any in an extern block.
  if (text === "fn") return namesItem(tokens, head) ? item(tokens, "function", index, head) : undefined;
  if (text === "static") return undefined;
  if (next.text === "$" && tokens.at(index + 2).kind === "word") return ending("block", index + 2);
  return ending("keyword", lastOfItem(tokens, index));
}

/** Past `extern "C"` and `auto`, also where a macro or a `quote!` fills in the ABI. */
function afterQualifiers(tokens: Tokens, from: number): number {
  const { text } = tokens.at(from);
  if (text === "auto") return from + 1;
  if (text === "$" && tokens.at(from + 1).kind === "open") return tokens.at(from + 1).partner + 2;
  return text === "extern" ? afterAbi(tokens, from + 1) : from;
}

/** `fn name` or `static NAME`, also if a macro fills in the name. */
function namesItem(tokens: Tokens, index: number): boolean {
  const name = tokens.at(index + 1);
  const isName = name.kind === "word" || ["$", "#", "["].includes(name.text);
  return isName && ["fn", "static"].includes(tokens.at(index).text);
}

/** `marker` is the word that makes it unsafe code, and `keyword` the one that says what kind of item it is. */
function item(tokens: Tokens, kind: PieceKind, marker: number, keyword: number): Piece {
  const first = startOfItem(tokens, marker);
  const last = lastOfItem(tokens, keyword);
  let afterHead = keyword;
  while (afterHead <= last && !["where", "{", ";"].includes(tokens.at(afterHead).text))
    afterHead = after(tokens, afterHead);
  const { start } = tokens.at(first);
  const [end, headEnd] = [tokens.at(last).end, tokens.at(afterHead - 1).end];
  const attributes = attributesBefore(tokens, first);
  const [markerAt, itemAt] = [tokens.at(marker).start, tokens.at(keyword).start];
  return { kind, start, end, markerAt, headEnd, attributes, itemAt, itemStart: start };
}

function macroCall(tokens: Tokens, name: number): Piece {
  let first = name;
  while (tokens.at(first - 1).text === ":" && tokens.at(first - 2).text === ":")
    first -= tokens.at(first - 3).kind === "word" ? 3 : 2;
  const { start } = tokens.at(first);
  const [end, headEnd] = [tokens.at(after(tokens, name + 2) - 1).end, tokens.at(name + 1).end];
  const attributes = attributesBefore(tokens, first);
  return { ...onNoItem("asm", { start, end }), headEnd, attributes };
}

function attribute(tokens: Tokens, { start, end }: Range, open: number[]): Piece {
  const isAttribute = (index: number): boolean => tokens.at(index).text === "[" && tokens.at(index - 1).text === "#";
  const bracket = open.findLast(isAttribute);
  // A macro's argument, which the macro puts into brackets.
  if (bracket === undefined) return onNoItem("attribute", { start, end });
  let first = bracket - 1;
  while (isAttribute(first + 1)) first = after(tokens, first + 1);
  const itemStart = tokens.at(first).start;
  // The promise of a naked function is about its assembly.
  const isNaked = tokens.at(bracket + 3).text === "naked";
  const whole = isNaked ? tokens.at(lastOfItem(tokens, first)).end : end;
  const attributes = attributesBefore(tokens, first);
  return { ...onNoItem("attribute", { start, end }), end: whole, attributes, itemAt: itemStart, itemStart };
}

function onNoItem(kind: PieceKind, { start, end }: Range): Piece {
  return { kind, start, end, markerAt: start, headEnd: end, attributes: [], itemAt: start, itemStart: start };
}

/** Back over `pub(crate) const`, and a `$vis` that a macro fills in. */
function startOfItem(tokens: Tokens, marker: number): number {
  let first = marker;
  while (["const", "async", "default"].includes(tokens.at(first - 1).text)) first--;
  const previous = tokens.at(first - 1);
  if (previous.text === ")" && tokens.at(previous.partner - 1).text === "pub") return previous.partner - 1;
  if (tokens.at(first - 2).text === "$" && /^v$|vis|pub/.test(previous.text)) return first - 2;
  return previous.text === "pub" ? first - 1 : first;
}

/** Its `;`, or the end of its body. The braces in `Table<{ N + 1 }>` are not that. */
function lastOfItem(tokens: Tokens, from: number): number {
  let depth = 0;
  for (let index = from; ; index = after(tokens, index)) {
    const { kind, text } = tokens.at(index);
    if (kind === "close" || index >= tokens.length) return index - 1;
    if (text === "<") depth++;
    else if (text === ">" && tokens.at(index - 1).text !== "-") depth--;
    else if (text === ";" || (text === "{" && depth <= 0)) return after(tokens, index) - 1;
  }
}

/** Each `#[…]`, and each `$(#[…])*` of a macro. */
function attributesBefore(tokens: Tokens, itemStart: number): Range[] {
  const attributes: Range[] = [];
  for (let last = itemStart - 1; ;) {
    const isRepeated = /^[*+?]$/.test(tokens.at(last).text);
    const { kind, partner } = tokens.at(isRepeated ? last - 1 : last);
    const opening = [-1, 0, 1].map((step) => tokens.at(partner + step).text).join("");
    if (kind !== "close" || !opening.startsWith(isRepeated ? "$(#" : "#[")) return attributes;
    attributes.unshift({ start: tokens.at(partner - 1).start, end: tokens.at(last).end });
    last = partner - 2;
  }
}

/** The index after the token, or after the whole group that it opens. */
function after(tokens: Tokens, index: number): number {
  return Math.max(index, tokens.at(index).partner) + 1;
}
