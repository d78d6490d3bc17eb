import { isItem } from "./kinds.ts";
import type { Node, NodeKind } from "./model.ts";
import { createNode, qualify } from "./node.ts";

/** Evens out the grammar's irregularities in one node whose children are done. */
export function normalise(node: Node, source: string): void {
  const [first, second] = node.children;
  switch (node.kind) {
    case "path":
      return flattenPath(node, source);
    case "block":
      return settleStatements(node);
    case "call":
      return recogniseMethodCall(node);
    case "macroCall":
      node.segments = first?.segments ?? [];
      node.children = [];
      return;
    case "binary":
      if (node.name === ">=" && first && second && /^\s*<=/.test(source.slice(first.end, second.start)))
        node.name = "<=";
      return;
    case "index":
      if (first) first.role = "value";
      if (second) second.role = "argument";
      return;
    case "unsafeBlock":
    case "asyncBlock":
      if (first) first.role = "body";
      return;
    case "unary":
    case "try":
    case "await":
    case "parentheses":
    case "structBase":
    case "statement":
      if (first) first.role = "value";
      return;
    case "structLiteral":
      if (first) first.role = "type";
      return;
    case "fieldValue":
      if (first && node.name === undefined) [node.name, first.role] = [first.segments?.[0], "value"];
      return;
    case "range":
      for (const bound of node.children) bound.role = bound.start === node.start ? "left" : "right";
      return;
    case "jump":
      for (const operand of node.children) if (operand.kind !== "label") operand.role = "value";
      return;
    default:
  }
}

/** Afterwards each child is an item, a `let`, a `statement` around an expression, or the tail expression. */
export function settleStatements(block: Node): void {
  const settled: Node[] = [];
  for (const node of block.children) {
    const previous = settled.at(-1);
    if (node.kind === "statement" && node.children.length === 0 && previous && isOpenStatement(previous)) {
      previous.end = node.end;
      qualify(previous, "semicolon");
    } else if (isItem(node) || NOT_EXPRESSIONS.has(node.kind)) {
      settled.push(node);
    } else {
      const statement = createNode("statement", node.start, node.end);
      [statement.attributes, node.attributes] = [node.attributes, statement.attributes];
      statement.children = [node];
      node.role = "value";
      settled.push(statement);
    }
  }
  const last = settled.at(-1);
  const tail = last && isOpenStatement(last) ? last.children[0] : undefined;
  if (last && tail) {
    tail.attributes = [...last.attributes, ...tail.attributes];
    tail.role = "tail";
    settled[settled.length - 1] = tail;
  }
  block.children = settled;
}

const NOT_EXPRESSIONS = new Set<NodeKind>(["statement", "let", "label", "tokens"]);

function isOpenStatement(node: Node): boolean {
  return node.kind === "statement" && node.children.length > 0 && !node.qualifiers.includes("semicolon");
}

function flattenPath(node: Node, source: string): void {
  const parts = node.children;
  if (parts[0]?.kind === "field") {
    // `a.b::<T>` is no path: it is the callee of a method call.
    Object.assign(node, { kind: "field", name: parts[0].name, children: [...parts[0].children, ...parts.slice(1)] });
    return;
  }
  const segments = source.startsWith("::", node.start) && parts[0]?.start !== node.start ? [""] : [];
  node.children = [];
  for (const part of parts) {
    if (part.kind !== "typeArguments") segments.push(...(part.segments ?? ["<>"]));
    node.children.push(...(part.segments ? part.children : [part]));
  }
  node.segments = segments;
}

function recogniseMethodCall(call: Node): void {
  const [callee, ...rest] = call.children;
  const receiver = callee?.children[0];
  // `pair.0()` calls a field.
  if (callee?.kind !== "field" || !receiver || /^\d/.test(callee.name ?? "")) return;
  receiver.role = "receiver";
  Object.assign(call, { kind: "methodCall", name: callee.name, children: [...callee.children, ...rest] });
}
