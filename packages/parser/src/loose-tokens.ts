import { attributeAt } from "./attributes.ts";
import type { Context } from "./context.ts";
import type { Attribute, Node, NodeKind } from "./model.ts";
import { createNode, qualify } from "./node.ts";
import { bodyAfter, isMacroDefinition, macroDefinitionBody, type TokenStream } from "./token-stream.ts";

/** Finds the blocks, macros, functions, statics, modules and paths in tokens that do not parse. */
export function scanTokens(context: Context, from: number, to: number): Node {
  const { stream } = context;
  const tokens = createNode("tokens", stream.at(from).start, stream.at(Math.max(from, to - 1)).end);
  const pending: Attribute[] = [];
  for (let index = from; index < to;) {
    const attribute = attributeAt(stream, index);
    if (attribute) {
      if (attribute[0].style === "outer") pending.push(attribute[0]);
      else tokens.attributes = [...tokens.attributes, attribute[0]];
      index = attribute[1];
      continue;
    }
    const [node, next] = scanOne(context, index, to);
    if (node) {
      node.attributes = [...pending.splice(0), ...node.attributes];
      tokens.children.push(node);
    }
    index = next;
  }
  return tokens;
}

const KEYWORD =
  /^(?:as|async|break|const|continue|dyn|else|enum|extern|fn|for|if|impl|in|let|loop|match|mod|move|mut|pub|ref|return|static|struct|trait|type|unsafe|use|where|while)$/;

function scanOne(context: Context, index: number, to: number): [Node | undefined, number] {
  const { stream } = context;
  const token = stream.at(index);
  const next = stream.at(index + 1);
  const span = (kind: NodeKind, end: number): Node => createNode(kind, token.start, stream.at(end - 1).end);

  if (token.kind === "open") {
    const group = token.text === "{" ? block(context, index) : scanTokens(context, index + 1, token.partner);
    return [token.partner > index + 1 ? group : undefined, token.partner + 1];
  }
  if (token.text === "pub" && next.text === "(") return [undefined, stream.after(index + 1)];
  if (token.text === "unsafe" && next.kind === "open" && next.text === "{") {
    const node = span("unsafeBlock", next.partner + 1);
    node.children = [Object.assign(block(context, index + 1), { role: "body" })];
    return [node, next.partner + 1];
  }
  if (isMacroDefinition(stream, index)) {
    const body = macroDefinitionBody(stream, index);
    const node = Object.assign(span("macroDefinition", stream.after(body)), { name: stream.at(body - 1).text });
    context.fillMacro(context, { node, first: index, last: stream.at(body).partner });
    return [node, stream.after(body)];
  }
  if (token.text === "fn" && (next.kind === "word" || next.text === "$")) {
    const body = bodyAfter(stream, index, to);
    const afterName = index + (next.text === "$" ? 3 : 2);
    const end = body < 0 ? afterName : stream.after(body);
    const node = span("function", end);
    node.name = stream.source.slice(next.start, stream.at(afterName - 1).end).normalize();
    if (isUnsafeFunction(stream, index)) qualify(node, "unsafe");
    if (body > afterName) node.children.push(scanTokens(context, afterName, body));
    if (body >= 0) node.children.push(Object.assign(block(context, body), { role: "body" }));
    return [node, end];
  }
  if (token.text === "static" && next.text === "mut") {
    const node = Object.assign(span("static", index + 3), { name: stream.at(index + 2).text.normalize() });
    qualify(node, "mut");
    return [node, stream.after(index + 2)];
  }
  if (token.text === "mod" && next.kind === "word" && stream.at(index + 2).text === ";") {
    const node = Object.assign(span("module", index + 3), { name: next.text });
    qualify(node, "semicolon");
    return [node, index + 3];
  }
  const isName = token.text === "$" ? next.kind === "word" : token.kind === "word" && !KEYWORD.test(token.text);
  return isName ? scanPath(context, index, to) : [undefined, index + 1];
}

function scanPath(context: Context, from: number, to: number): [Node, number] {
  const { stream } = context;
  const isMetavariable = stream.at(from).text === "$";
  let index = from + (isMetavariable ? 2 : 1);
  const segments = [(isMetavariable ? "$" : "") + stream.at(index - 1).text];
  const continues = (): boolean => stream.at(index).text + stream.at(index + 1).text === "::";
  for (; index + 2 < to && continues() && stream.at(index + 2).kind === "word"; index += 3) {
    segments.push(stream.at(index + 2).text);
  }
  const isCall = index + 1 < to && stream.at(index).text === "!" && stream.at(index + 1).kind === "open";
  const end = isCall ? stream.after(index + 1) : index;
  const node = createNode(isCall ? "macroCall" : "path", stream.at(from).start, stream.at(end - 1).end);
  node.segments = segments.map((segment) => segment.normalize());
  if (isCall) context.fillMacro(context, { node, first: from, last: end - 1 });
  return [node, end];
}

function block(context: Context, open: number): Node {
  const { start, partner } = context.stream.at(open);
  const node = createNode("block", start, context.stream.at(partner).end);
  context.fill(context, node, open + 1, partner);
  return node;
}

function isUnsafeFunction(stream: TokenStream, keyword: number): boolean {
  let index = keyword - 1;
  if (stream.at(index).kind === "string") index--;
  if (stream.at(index).text === "extern") index--;
  return stream.at(index).text === "unsafe";
}
