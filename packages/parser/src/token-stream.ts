import { lex, TOKEN_KINDS, type Lexed, SLOTS, type Token } from "./lexer.ts";

/** For what the tree has no node for, such as a macro's own syntax. Outside the text, `at` gives an empty token. */
export interface Tokens {
  readonly length: number;
  at(index: number): Token;
}

export function tokensOf(text: string): Tokens {
  return new TokenStream(text, lex(text));
}

/** A file's tokens, with the look-ups that every stage needs. Ranges of tokens are half-open. */
export class TokenStream {
  readonly source: string;
  readonly length: number;
  private readonly table: Int32Array;
  private readonly end: Token;
  private readonly paths = new Map<string, readonly string[]>();

  constructor(source: string, { table }: Lexed) {
    this.source = source;
    this.table = table;
    this.length = table.length / SLOTS;
    this.end = { kind: "punctuation", text: "", start: source.length, end: source.length, partner: -1 };
  }

  at(index: number): Token {
    if (index < 0 || index >= this.length) return this.end;
    const slot = index % RECENT;
    if (recentIndexes[slot] === index && recentStreams[slot] === this) return recent[slot] as Token;
    const { table } = this;
    const kind = TOKEN_KINDS[table[index * SLOTS] as number] as Token["kind"];
    const start = table[index * SLOTS + 1] as number;
    const end = table[index * SLOTS + 2] as number;
    const text = kind === "string" || kind === "literal" ? "" : this.source.slice(start, end);
    recentIndexes[slot] = index;
    recentStreams[slot] = this;
    return (recent[slot] = { kind, text, start, end, partner: table[index * SLOTS + 3] as number });
  }

  /** The token's first character. Where that is enough, it spares making the token. */
  initialAt(index: number): string | undefined {
    return this.source[this.table[index * SLOTS + 1] ?? this.source.length];
  }

  /** The index after the token, or after the whole group that it opens. */
  after(index: number): number {
    return Math.max(index, this.table[index * SLOTS + 3] ?? index) + 1;
  }

  /** The segments of a path as rustc compares them, in Unicode's NFC. All its uses in the file share them. */
  segmentsOf(written: string): readonly string[] {
    let path = this.paths.get(written);
    if (!path) this.paths.set(written, (path = written.replaceAll("r#", "").normalize().split("::")));
    return path;
  }
}

// Tokens become objects only while they are being read. As objects for good, they would outweigh the tree.
const RECENT = 1024;
const recent = Array.from<Token | undefined>({ length: RECENT });
const recentStreams = Array.from<TokenStream | undefined>({ length: RECENT });
const recentIndexes = new Int32Array(RECENT);

/** `name!(…)`, but not `if !(…)`. */
export function isMacroName(stream: TokenStream, index: number): boolean {
  const { kind, text } = stream.at(index);
  return (
    kind === "word" &&
    stream.at(index + 1).text === "!" &&
    stream.at(index + 2).kind === "open" &&
    !BEFORE_OPERAND.has(text)
  );
}

export function isMacroDefinition(stream: TokenStream, index: number): boolean {
  if (stream.at(index).text !== "macro_rules" || stream.at(index + 1).text !== "!") return false;
  return stream.at(macroDefinitionBody(stream, index)).kind === "open";
}

export function macroDefinitionBody(stream: TokenStream, index: number): number {
  return index + (stream.at(index + 2).text === "$" ? 4 : 3);
}

/** The opening brace of the item whose keyword is at `index`, or -1. */
export function bodyAfter(stream: TokenStream, index: number, to: number): number {
  for (let at = index; at < to && stream.at(at).text !== ";" && stream.at(at).kind !== "close"; at = stream.after(at)) {
    if (stream.at(at).text === "{" && stream.at(at).kind === "open") return at;
  }
  return -1;
}

/** Splits at each `separators` character outside brackets, and drops empty pieces. */
export function split(stream: TokenStream, from: number, to: number, separators: string[]): [number, number][] {
  const pieces: [number, number][] = [];
  let start = from;
  for (let index = from; index <= to; index = index < to ? stream.after(index) : to + 1) {
    if (index < to && !separators.includes(stream.initialAt(index) ?? "")) continue;
    if (index > start) pieces.push([start, index]);
    start = index + 1;
  }
  return pieces;
}

const BEFORE_OPERAND = new Set(["if", "while", "match", "return", "break", "in", "else", "mut", "yield"]);
