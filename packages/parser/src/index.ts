export { topOfChain } from "./chains.ts";
export { isBlockLike, isItem, isKind, KINDS } from "./kinds.ts";
export { checkLimits, SourceLimitError } from "./lexer.ts";
export type { Attribute, Meta, Node, NodeKind, Position, Qualifier, Range, Role, SourceFile } from "./model.ts";
export { child, childrenOf, closest, nodeAt, nodeStartingAt, walk } from "./navigate.ts";
export { createParser, type Parser } from "./parser.ts";
export { lineStartsOf, offsetAt, positionAt } from "./positions.ts";
export { lastAtMost } from "./search.ts";
export { type Tokens, tokensOf } from "./token-stream.ts";
