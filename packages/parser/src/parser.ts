import { existsSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { innerAttributesAt } from "./attributes.ts";
import type { Context, Parsed, Reading } from "./context.ts";
import { convert } from "./convert.ts";
import { createFlattener, type FlatTree } from "./flatten.ts";
import { readVocabulary, type Vocabulary } from "./grammar.ts";
import { lex } from "./lexer.ts";
import { fillMacro } from "./macros.ts";
import type { Node, SourceFile } from "./model.ts";
import { nodeStartingAt } from "./navigate.ts";
import { createNode, defer } from "./node.ts";
import { lineStartsOf } from "./positions.ts";
import { simplify } from "./simplify.ts";
import { fill } from "./statements.ts";
import { TokenStream } from "./token-stream.ts";

export interface Parser {
  /** Takes any text. It throws only a `SourceLimitError`; what is not Rust becomes `tokens` nodes. */
  parse(text: string): SourceFile;
}

let loading: Promise<Parser> | undefined;

/** Loads the grammar, once per process. */
export function createParser(): Promise<Parser> {
  return (loading ??= load());
}

async function load(): Promise<Parser> {
  const { Language, Parser } = await import("web-tree-sitter");
  await Parser.init({ wasmBinary: readWasm("web-tree-sitter") });
  const language = await Language.load(readWasm("tree-sitter-rust"));
  const vocabulary = readVocabulary(language);
  const flatten = createFlattener(new Parser().setLanguage(language), vocabulary.types);
  return { parse: (text) => parse(text, (...range) => attempt(flatten, vocabulary, ...range)) };
}

/** A build has the files beside it; run from source, they are still in their packages. */
function readWasm(name: string): Uint8Array {
  const bundled = new URL(`${name}.wasm`, import.meta.url);
  return readFileSync(existsSync(bundled) ? bundled : createRequire(import.meta.url).resolve(`${name}/${name}.wasm`));
}

function parse(text: string, attempt: Context["attempt"]): SourceFile {
  const lexed = lex(text);
  const stream = new TokenStream(text, lexed);
  const root = createNode("file", 0, text.length);
  const { comments, multilineStrings, unsafeRanges } = lexed;
  const [attributes, contents] = innerAttributesAt(stream, 0);
  root.attributes = attributes;
  defer(root, () => fill({ stream, fragments: new Map(), attempt, fill, fillMacro }, root, contents, stream.length));
  let blocks: Node[] | undefined;
  return {
    text,
    lineStarts: lineStartsOf(text),
    root,
    comments,
    multilineStrings,
    unsafeRanges,
    get unsafeBlocks(): Node[] {
      return (blocks ??= unsafeRanges.flatMap(({ start }) => nodeStartingAt(root, start, "unsafeBlock") ?? []));
    },
  };
}

function attempt(
  flatten: (text: string) => FlatTree | undefined,
  vocabulary: Vocabulary,
  { stream, fragments }: Context,
  from: number,
  to: number,
  reading: Reading,
): Parsed | undefined {
  const [prefix, suffix] = reading === "arguments" ? ["f(", ");"] : ["{", "}"];
  const simplified = simplify(stream, from, to, { prefix, suffix, fragments, shallow: reading === "shallow" });
  const flat = flatten(simplified.text);
  if (!flat) return undefined;
  const { root, holes } = convert(flat, vocabulary, stream, simplified);
  const wrapper = root.children[0]?.children[0];
  if (!wrapper || root.children.length > 1) return undefined;
  const nodes = reading === "arguments" ? wrapper.children.slice(1) : wrapper.children;
  // Whether the last expression is a tail is for the caller to settle: these may be only some of the statements.
  for (const node of nodes) if (node.role === "tail") node.role = undefined;
  return { nodes, holes, innerAttributes: simplified.ownAttributes };
}
