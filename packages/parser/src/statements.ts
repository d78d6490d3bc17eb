import type { Context, Parsed } from "./context.ts";
import type { Hole } from "./convert.ts";
import { scanTokens } from "./loose-tokens.ts";
import type { Node, NodeKind } from "./model.ts";
import { defer } from "./node.ts";
import { settleStatements } from "./normalise.ts";
import type { TokenStream } from "./token-stream.ts";

/** Parses a list of items or statements. Syntax that the grammar rejects spoils one statement, not its neighbours. */
export function fill(context: Context, owner: Node, from: number, to: number): void {
  const header = owner.children.length;
  const isLong = to - from > MAX_TOKENS;
  const whole = isLong ? undefined : context.attempt(context, from, to, "statements");
  if (whole) adopt(context, owner, whole);
  else {
    const pieces = splitStatements(context.stream, from, to);
    for (const [start, end] of pieces) {
      const piece =
        (pieces.length > 1 || isLong ? context.attempt(context, start, end, "statements") : undefined) ??
        context.attempt(context, start, end, "shallow");
      if (piece) adopt(context, owner, piece);
      else owner.children.push(scanTokens(context, start, end));
    }
  }
  if (HOLDS_MEMBERS.has(owner.kind)) for (const member of owner.children.slice(header)) member.role = "member";
  else settleStatements(owner);
}

export function adopt(context: Context, owner: Node, { nodes, holes, innerAttributes }: Parsed): void {
  for (const node of nodes) owner.children.push(node);
  if (innerAttributes.length > 0) owner.attributes = [...owner.attributes, ...innerAttributes];
  for (const hole of holes) fillHole(context, hole);
}

/** A longer list is parsed piece by piece: WebAssembly never gives back the memory that a large tree took. */
const MAX_TOKENS = 50_000;
const HOLDS_MEMBERS = new Set<NodeKind>(["file", "module", "impl", "trait", "externBlock"]);

function fillHole(context: Context, hole: Hole): void {
  const { node, first, last } = hole;
  if (node.kind === "macroCall" || node.kind === "macroDefinition") context.fillMacro(context, hole);
  else if (node.kind === "block" || HOLDS_MEMBERS.has(node.kind))
    defer(node, () => fill(context, node, first + 1, last));
  else if (node.kind === "array") defer(node, () => fillTable(context, node, first + 1, last));
  else node.children.push(scanTokens(context, first + 1, last));
}

function fillTable(context: Context, table: Node, from: number, to: number): void {
  const elements = context.attempt(context, from, to, "arguments");
  for (const element of elements?.nodes ?? []) element.role = undefined;
  if (elements) adopt(context, table, elements);
  else table.children.push(scanTokens(context, from, to));
}

/** Cuts after each `;`, and after each `}` that a new statement follows. */
function splitStatements(stream: TokenStream, from: number, to: number): [number, number][] {
  const pieces: [number, number][] = [];
  let start = from;
  for (let index = from; index < to;) {
    const { text } = stream.at(index);
    index = stream.after(index);
    const next = stream.at(index);
    const startsAnew = next.text === "#" || (next.kind === "word" && !/^(?:else|as|in)$/.test(next.text));
    if (text !== ";" && !(text === "{" && startsAnew) && index < to) continue;
    pieces.push([start, index]);
    start = index;
  }
  return pieces;
}
