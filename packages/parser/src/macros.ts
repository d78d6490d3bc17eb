import { attributeAt, readMeta } from "./attributes.ts";
import type { Context } from "./context.ts";
import type { Hole } from "./convert.ts";
import { scanTokens } from "./loose-tokens.ts";
import type { Meta, Node } from "./model.ts";
import { walk } from "./navigate.ts";
import { createNode, defer, qualify } from "./node.ts";
import { settleStatements } from "./normalise.ts";
import { adopt, fill } from "./statements.ts";
import { split, type TokenStream } from "./token-stream.ts";

/** To the grammar a macro holds only tokens. This reads them as Rust wherever they are Rust. */
export function fillMacro(context: Context, { node, last }: Hole): void {
  const { kind, partner } = context.stream.at(last);
  // An `$item` metavariable is spelled as a macro call, and has no brackets in the source.
  if (kind !== "close" || partner + 1 === last) return;
  const name = node.segments?.at(-1);
  const isChoice = name === "cfg_if" || name === "cfg_select";
  const fillInside = node.kind === "macroDefinition" ? fillRules : isChoice ? fillBranches : fillArguments;
  defer(node, () => fillInside(context, node, partner + 1, last));
}

function fillArguments(context: Context, call: Node, from: number, to: number): void {
  const { stream } = context;
  const isList = call.segments?.at(-1) === "vec" || (stream.at(to).text !== "}" && !startsItem(stream, from));
  if (!isList) return fill(context, call, from, to);
  const list = context.attempt(context, from, to, "arguments");
  if (list) return adopt(context, call, list);
  const pieces = split(stream, from, to, call.segments?.at(-1) === "vec" ? [",", ";"] : [","]);
  if (pieces.length < 2) {
    const statements = context.attempt(context, from, to, "statements");
    if (statements) adopt(context, call, statements);
    if (statements) return settleStatements(call);
  }
  for (const [start, end] of pieces) {
    const argument = pieces.length > 1 ? context.attempt(context, start, end, "arguments") : undefined;
    if (argument) adopt(context, call, argument);
    else call.children.push(scanTokens(context, start, end));
  }
}

function startsItem(stream: TokenStream, index: number): boolean {
  return /^(?:#|pub|fn|static|struct|impl|mod|use|let|enum|type)$/.test(stream.at(index).text);
}

function fillRules(context: Context, definition: Node, from: number, to: number): void {
  const { stream } = context;
  for (const [start, end] of split(stream, from, to, [";"])) {
    const matcher = stream.at(start);
    const body = stream.at(end - 1);
    if (matcher.kind !== "open" || body.kind !== "close" || body.partner !== matcher.partner + 3) {
      definition.children.push(scanTokens(context, start, end));
      continue;
    }
    const fragments = new Map(context.fragments);
    for (let index = start; index < matcher.partner; index++) {
      if (stream.at(index).text !== "$" || stream.at(index + 2).text !== ":") continue;
      fragments.set(stream.at(index + 1).text, stream.at(index + 3).text);
    }
    const rule = createNode("macroRule", matcher.start, body.end);
    fill({ ...context, fragments }, rule, body.partner + 1, end - 1);
    markMetavariables(stream, rule, fragments);
    rule.children.unshift(createNode("macroMatcher", matcher.start, stream.at(matcher.partner).end));
    definition.children.push(rule);
  }
}

function markMetavariables({ source }: TokenStream, rule: Node, fragments: ReadonlyMap<string, string>): void {
  walk(rule, (node) => {
    if (source[node.start] === "$" && (node.kind === "path" || node.children.length === 0)) {
      const name = /^\$\w+/.exec(source.slice(node.start, node.end))?.[0] ?? "$";
      // A `$body:block` is spelled `{}`, but may hold anything.
      if (node.kind === "block") Object.assign(node, { kind: "path", segments: [name] });
      if (node.segments?.length === 1) node.name ??= fragments.get(name.slice(1));
    }
    if (node.kind !== "unsafeBlock") return;
    const before = source.slice(Math.max(rule.start, node.start - 200), node.start);
    const touches = /(?:\$\(|\)\s*[,;]?\s*[*+?])\s*$/.test(before) && before.includes("$(");
    const isFollowed = /^\s*(?:\$\s*\(|\)\s*\S?\s*[*+?])/.test(source.slice(node.end, node.end + 200));
    if (touches || isFollowed || /\$\s*\(/.test(source.slice(node.start, node.end))) qualify(node, "repeated");
  });
}

/** `if #[cfg(a)] { … } else { … }`, and `a => { … } _ => { … }`. */
function fillBranches(context: Context, call: Node, from: number, to: number): void {
  const { stream } = context;
  const earlier: Meta[] = [];
  let own: Meta[] = [];
  let armStart = from;
  for (let index = from; index < to;) {
    const token = stream.at(index);
    const attribute = attributeAt(stream, index);
    let next = attribute?.[1] ?? stream.after(index);
    let contents: [number, number] | undefined;
    if (attribute) own = attribute[0].meta.list ?? [];
    else if (token.text === "=" && stream.at(index + 1).text === ">") {
      own = stream.at(armStart).text === "_" ? [] : [readMeta(stream, armStart, index)];
      next = index + 2;
      if (stream.at(next).text !== "{") contents = [next, endOfArm(stream, next, to)];
      next = contents?.[1] ?? next;
    } else if (token.kind === "open" && token.text === "{") contents = [index + 1, token.partner];

    if (contents) {
      const range = { start: stream.at(contents[0] - 1).end, end: stream.at(contents[1]).start };
      const list = [...earlier.map((meta) => ({ ...range, name: "not", list: [meta] })), ...own];
      const branch = createNode("branch", range.start, range.end);
      const meta = { ...range, name: "cfg", list: [{ ...range, name: "all", list }] };
      branch.attributes = [{ start: range.start, end: range.start, style: "outer", meta }];
      fill(context, branch, contents[0], contents[1]);
      call.children.push(branch);
      if (own.length > 0) earlier.push({ ...range, name: "all", list: own });
      own = [];
      armStart = stream.at(next).text === "," ? next + 1 : next;
    }
    index = next;
  }
}

/** At the comma. After `if a { … } else { … }` there need not be one, and only the next `=>` tells. */
function endOfArm(stream: TokenStream, from: number, to: number): number {
  let afterBraces: number | undefined;
  for (let index = from; index < to; index = stream.after(index)) {
    const { text } = stream.at(index);
    if (text === ",") return index;
    if (text === "=" && stream.at(index + 1).text === ">" && afterBraces !== undefined) return afterBraces;
    if (text === "{") afterBraces = stream.after(index);
  }
  return to;
}
