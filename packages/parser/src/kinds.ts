import type { Node, NodeKind } from "./model.ts";

/** An enum's variant counts too. */
export function isItem({ kind }: Node): boolean {
  return ITEMS.has(kind);
}

/** An expression that ends a statement without a `;`. */
export function isBlockLike({ kind }: Node): boolean {
  return BLOCK_LIKE.has(kind);
}

const BLOCK_LIKE = new Set<NodeKind>(["block", "unsafeBlock", "constBlock", "if", "match", "while", "for", "loop"]);
const ITEMS = new Set<NodeKind>([
  "module",
  "function",
  "const",
  "static",
  "struct",
  "union",
  "enum",
  "variant",
  "trait",
  "impl",
  "typeAlias",
  "externBlock",
  "externCrate",
  "use",
  "macroDefinition",
]);
