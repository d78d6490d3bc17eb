import type { Language, TreeCursor } from "web-tree-sitter";
import { KINDS, LEAVES, LISTS, QUALIFIERS, ROLES } from "./grammar.ts";
import { createNode, type Node, type NodeKind, qualify, type Qualifier, type Role } from "./model.ts";
import { normalise } from "./normalise.ts";
import type { Simplified } from "./simplify.ts";
import type { TokenStream } from "./token-stream.ts";

/** What to do with each of the grammar's node types and fields, by id. */
export interface Vocabulary {
  types: NodeType[];
  fields: (string | null)[];
}

interface NodeType {
  name: string;
  named: boolean;
  kind: NodeKind;
  list: Role | undefined;
  qualifier: Qualifier | undefined;
  leaf: boolean;
}

/** A node whose contents were left out, with its first and last token. */
export interface Hole {
  node: Node;
  first: number;
  last: number;
}

export function readVocabulary(language: Language): Vocabulary {
  const types = Array.from({ length: language.nodeTypeCount }, (_, id): NodeType => {
    const name = language.nodeTypeForId(id) ?? "";
    const named = language.nodeTypeIsNamed(id);
    const kind = KINDS[name] ?? "other";
    return { name, named, kind, list: LISTS[name], qualifier: QUALIFIERS[name], leaf: LEAVES.has(name) };
  });
  return { types, fields: language.fields };
}

/** Copies the tree under the cursor into plain nodes, with offsets into the original text. */
export function convert(
  cursor: TreeCursor,
  vocabulary: Vocabulary,
  stream: TokenStream,
  { tokenAt, attributes, qualifiers, emptied }: Simplified,
): { root: Node; holes: Hole[] } {
  const holes: Hole[] = [];
  const root = createNode("other", 0, 0);
  const stack: { node: Node; type: NodeType | undefined; field: string | null | undefined; first: number }[] = [];
  let top: (typeof stack)[number] = { node: root, type: undefined, field: undefined, first: -1 };

  /** Returns whether it opened a node. */
  const enter = (type: NodeType): boolean => {
    const parent = top.node;
    if (type.qualifier) {
      qualify(parent, type.qualifier);
      if (type.qualifier === "pub" && cursor.endIndex - cursor.startIndex > 3) qualify(parent, "restricted");
      return false;
    }
    if (
      !type.named &&
      type.name !== "_" &&
      !(type.name === ".." && parent.kind !== "range" && parent.kind !== "structBase")
    ) {
      if (OPERATORS.has(parent.kind)) parent.name ??= type.name;
      const qualifier = qualifiers.size > 0 ? qualifiers.get(tokenAt[cursor.startIndex] ?? -1) : undefined;
      if (qualifier) qualify(parent, qualifier);
      return false;
    }
    const first = tokenAt[cursor.startIndex] ?? -1;
    const node = createNode(type.named ? type.kind : "restPattern", stream.at(first).start, 0);
    const outer = attributes.size > 0 && first >= 0 ? attributes.get(first) : undefined;
    if (outer) {
      node.attributes = outer;
      attributes.delete(first);
    }
    stack.push(top);
    top = { node, type, field: vocabulary.fields[cursor.currentFieldId], first };
    return true;
  };

  const leave = (): void => {
    const { node, type, field, first } = top;
    top = stack.pop() as typeof top;
    const parent = top.node;
    const last = tokenAt[cursor.endIndex - 1] ?? -1;
    node.end = stream.at(last).end;
    node.role = field ? ROLES[field] : undefined;
    const owner = type?.list || parent.kind === "unsafeBlock" ? parent : node;
    if (type?.list || node.kind === "block") {
      const inner = attributes.get(~stream.at(last).partner);
      if (inner) owner.attributes = [...owner.attributes, ...inner];
    }
    if (type?.list || node.kind === "block" || node.kind === "array" || type?.name === "use_list") {
      const reason = emptied.get(stream.at(last).partner);
      const isWhole = node.kind === "block" || stream.at(last).partner === first;
      if (reason === "skipped") qualify(node, "skipped");
      if (reason === "deferred" && isWhole && type?.name !== "else_clause" && type?.name !== "match_pattern") {
        holes.push({ node: type?.list ? parent : node, first: stream.at(last).partner, last });
      }
    }
    if (type?.list) {
      for (const member of node.children) {
        member.role = member.role === "condition" ? "guard" : type.list;
        parent.children.push(member);
      }
    } else if (type?.name === "function_modifiers") {
      parent.qualifiers = [...parent.qualifiers, ...node.qualifiers];
    } else if ((field === "name" && NAMED.has(parent.kind)) || field === "field") {
      parent.name = wordOf(stream, node);
    } else {
      if (node.kind === "macroCall" || node.kind === "macroDefinition") holes.push({ node, first, last });
      if (node.kind === "path" && node.children.length === 0) node.segments = [wordOf(stream, node)];
      else normalise(node, stream.source);
      parent.children.push(node);
    }
  };

  for (let more = cursor.gotoFirstChild(); more;) {
    const type = vocabulary.types[cursor.nodeTypeId] as NodeType;
    if (enter(type)) {
      if (!type.leaf && cursor.gotoFirstChild()) continue;
      leave();
    }
    while (!(more = cursor.gotoNextSibling()) && stack.length > 0) {
      cursor.gotoParent();
      leave();
    }
  }
  return { root, holes };
}

const OPERATORS = new Set<NodeKind>(["unary", "binary", "compoundAssignment", "range", "jump"]);
const NAMED = new Set<NodeKind>([
  "module",
  "function",
  "const",
  "static",
  "struct",
  "union",
  "enum",
  "variant",
  "fieldDeclaration",
  "trait",
  "typeAlias",
  "externCrate",
  "genericParameter",
  "macroDefinition",
]);

function wordOf(stream: TokenStream, node: Node): string {
  const word = stream.source.slice(node.start, node.end);
  return word.startsWith("r#") ? word.slice(2) : word;
}
