import { type FlatTree, WIDTH } from "./flatten.ts";
import { type NodeType, ROLES, type Vocabulary } from "./grammar.ts";
import { isItem } from "./kinds.ts";
import type { Attribute, Node, NodeKind } from "./model.ts";
import { createNode, qualify } from "./node.ts";
import { normalise } from "./normalise.ts";
import type { Simplified } from "./simplify.ts";
import type { TokenStream } from "./token-stream.ts";

/** A node whose contents were left out. They lie between the tokens `first` and `last`, or are those of a macro. */
export interface Hole {
  node: Node;
  first: number;
  last: number;
}

/** Makes the model's nodes of the grammar's, with offsets into the original text. */
export function convert(
  flat: FlatTree,
  { types, fields }: Vocabulary,
  stream: TokenStream,
  simplified: Simplified,
): { root: Node; holes: Hole[] } {
  const { tokenAt, attributes, qualifiers } = simplified;
  const holes: Hole[] = [];
  const root = createNode("other", 0, 0);
  const nodes = [root];
  const entries: number[] = [];
  /** In `struct S(#[cfg(unix)] pub u8)` no node starts at the `pub`, and its attributes go to the type. */
  let beforeVisibility: Attribute[] | undefined;
  for (let entry = 0; entry < flat.length;) {
    const type = types[flat[entry] as number] as NodeType;
    const parent = nodes[nodes.length - 1] as Node;
    const start = flat[entry + 2] as number;
    const first = tokenAt[start] as number;
    if (type.qualifier) {
      qualify(parent, type.qualifier);
      if (type.qualifier === "pub") beforeVisibility = attributes.get(first);
      if (type.qualifier === "pub" && (flat[entry + 3] as number) - start > 3) qualify(parent, "restricted");
    } else if (!type.isNode || (type.name === ".." && (parent.kind === "range" || parent.kind === "structBase"))) {
      if (OPERATORS.has(parent.kind)) parent.name ??= type.name;
      const qualifier = qualifiers.size > 0 ? qualifiers.get(first) : undefined;
      if (qualifier) qualify(parent, qualifier);
    } else {
      const node = createNode(type.kind, stream.at(first).start, 0);
      const outer = (attributes.size > 0 && first >= 0 ? attributes.get(first) : undefined) ?? beforeVisibility;
      beforeVisibility = undefined;
      if (outer) {
        node.attributes = outer;
        attributes.delete(first);
      }
      nodes.push(node);
      entries.push(entry);
    }
    entry += WIDTH;
    while (entries.length > 0 && flat[(entries[entries.length - 1] as number) + 4] === entry) {
      const done = entries.pop() as number;
      const hole = {
        node: nodes.pop() as Node,
        first: tokenAt[flat[done + 2] as number] as number,
        last: tokenAt[(flat[done + 3] as number) - 1] as number,
      };
      const outer = nodes[nodes.length - 1] as Node;
      const own = types[flat[done] as number] as NodeType;
      if (own.list || own.kind === "block" || own.kind === "array" || own.name === "use_list")
        closeBrackets(hole, own, outer, stream, simplified, holes);
      if (own.kind === "macroCall" || own.kind === "macroDefinition") holes.push(hole);
      hole.node.end = stream.at(hole.last).end;
      attach(hole.node, own, fields[flat[done + 1] as number], outer, stream);
    }
  }
  return { root, holes };
}

/** Hands out the inner attributes of a pair of brackets, and notes the hole if their contents were left out. */
function closeBrackets(
  { node, first, last }: Hole,
  { list, name }: NodeType,
  parent: Node,
  stream: TokenStream,
  { attributes, emptied }: Simplified,
  holes: Hole[],
): void {
  const open = stream.at(last).partner;
  if (open < 0) return;
  const owner = list || parent.kind === "unsafeBlock" ? parent : node;
  const inner = list || node.kind === "block" ? attributes.get(~open) : undefined;
  if (inner) owner.attributes = [...owner.attributes, ...inner];
  const contents = emptied.get(open);
  const isWhole = node.kind === "block" || open === first;
  if (contents !== undefined && isWhole && name !== "else_clause" && name !== "match_pattern")
    holes.push({ node: list ? parent : node, first: contents - 1, last });
}

function attach(node: Node, type: NodeType, field: string | null | undefined, parent: Node, stream: TokenStream): void {
  node.role = field ? ROLES[field] : undefined;
  if (type.list) {
    for (const member of node.children) {
      member.role = member.role === "condition" ? "guard" : type.list;
      parent.children.push(member);
    }
  } else if (type.name === "function_modifiers") {
    parent.qualifiers = [...parent.qualifiers, ...node.qualifiers];
  } else if ((field === "name" && takesName(parent)) || field === "field") {
    parent.name = wordOf(stream, node);
  } else {
    if (node.kind === "path" && node.children.length === 0)
      node.segments = stream.segmentsOf(stream.source.slice(node.start, node.end));
    else normalise(node, stream.source);
    parent.children.push(node);
  }
}

const OPERATORS = new Set<NodeKind>(["unary", "binary", "compoundAssignment", "range", "jump"]);

function takesName(node: Node): boolean {
  return isItem(node) || node.kind === "fieldDeclaration" || node.kind === "genericParameter";
}

function wordOf(stream: TokenStream, node: Node): string {
  const word = stream.source.slice(node.start, node.end);
  return (word.startsWith("r#") ? word.slice(2) : word).normalize();
}
