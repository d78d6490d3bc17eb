import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import type { Parser as TreeSitter } from "web-tree-sitter";
import type { Context, Parsed, Reading } from "./context.ts";
import { convert, readVocabulary, type Vocabulary } from "./convert.ts";
import { lex } from "./lexer.ts";
import { fillMacro } from "./macros.ts";
import { createNode, type Node, type SourceFile } from "./model.ts";
import { walk } from "./navigate.ts";
import { lineStartsOf } from "./positions.ts";
import { simplify } from "./simplify.ts";
import { fill } from "./statements.ts";
import { createTokenStream } from "./token-stream.ts";

export interface ParseOptions {
  /** Also parse the function bodies and tables that no rule about `unsafe` can ask about. Several times slower. */
  everything?: boolean;
}

export interface Parser {
  /** Takes any text. It throws only a `SourceLimitError`; what is not Rust becomes `tokens` nodes. */
  parse(text: string, options?: ParseOptions): SourceFile;
}

const NO_CHILDREN: Node[] = [];
let loading: Promise<Parser> | undefined;

/** Loads the grammar, once per process. */
export function createParser(): Promise<Parser> {
  return (loading ??= load());
}

async function load(): Promise<Parser> {
  const { Language, Parser } = await import("web-tree-sitter");
  await Parser.init({ wasmBinary: readWasm("web-tree-sitter") });
  const language = await Language.load(readWasm("tree-sitter-rust"));
  const grammar = new Parser().setLanguage(language);
  const vocabulary = readVocabulary(language);
  return { parse: (text, options = {}) => parse(text, options, (...range) => attempt(grammar, vocabulary, ...range)) };
}

/** A build has the files beside it; run from source, they are still in their packages. */
function readWasm(name: string): Uint8Array {
  const bundled = new URL(`${name}.wasm`, import.meta.url);
  return readFileSync(existsSync(bundled) ? bundled : createRequire(import.meta.url).resolve(`${name}/${name}.wasm`));
}

function parse(text: string, { everything = false }: ParseOptions, attempt: Context["attempt"]): SourceFile {
  const lexed = lex(text);
  const stream = createTokenStream(text, lexed, everything);
  const root = createNode("file", 0, text.length);
  fill({ stream, fragments: new Map(), attempt, fill, fillMacro }, root, 0, stream.length);
  const { comments, multilineStrings } = lexed;
  const lists: Pick<SourceFile, "unsafeBlocks" | "macroCalls" | "attributed"> = {
    unsafeBlocks: [],
    macroCalls: [],
    attributed: [],
  };
  const words = new Map<string, readonly string[]>();
  walk(root, (node) => {
    for (const member of node.children) member.parent = node;
    // An array that grew by `push` has room for 17, and most nodes have two children or none.
    node.children = node.children.length === 0 ? NO_CHILDREN : node.children.slice();
    const word = node.segments?.length === 1 ? (node.segments[0] as string) : undefined;
    if (word) node.segments = words.get(word) ?? words.set(word, [word]).get(word);
    if (node.kind === "unsafeBlock") lists.unsafeBlocks.push(node);
    if (node.kind === "macroCall") lists.macroCalls.push(node);
    if (node.attributes.length > 0) lists.attributed.push(node);
  });
  return { text, lineStarts: lineStartsOf(text), root, comments, multilineStrings, ...lists };
}

function attempt(
  grammar: TreeSitter,
  vocabulary: Vocabulary,
  { stream, fragments }: Context,
  from: number,
  to: number,
  reading: Reading,
): Parsed | undefined {
  const [prefix, suffix] = reading === "arguments" ? ["f(", ");"] : ["{", "}"];
  const simplified = simplify(stream, from, to, { prefix, suffix, fragments, shallow: reading === "shallow" });
  const tree = grammar.parse(simplified.text, null, { progressCallback: (state) => state.hasError });
  if (!tree) grammar.reset();
  const cursor = tree && !tree.rootNode.hasError ? tree.walk() : undefined;
  try {
    if (!cursor) return undefined;
    const { root, holes } = convert(cursor, vocabulary, stream, simplified);
    const wrapper = root.children[0]?.children[0];
    if (!wrapper || root.children.length > 1) return undefined;
    const nodes = reading === "arguments" ? wrapper.children.slice(1) : wrapper.children;
    // Whether the last expression is a tail is for the caller to settle: these may be only some of the statements.
    for (const node of nodes) if (node.role === "tail") node.role = undefined;
    return { nodes, holes, innerAttributes: simplified.ownAttributes };
  } finally {
    cursor?.delete();
    tree?.delete();
  }
}
