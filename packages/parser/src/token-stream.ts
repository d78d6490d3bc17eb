import type { Lexed, Token } from "./lexer.ts";

/** A file's tokens, with the look-ups that every stage needs. Ranges of tokens are half-open. */
export interface TokenStream {
  source: string;
  length: number;
  at(index: number): Token;
  /** The index after the token, or after the whole group that it opens. */
  after(index: number): number;
  /** Whether the range has anything that a rule could ask about. */
  matters(from: number, to: number): boolean;
}

export function createTokenStream(source: string, { tokens }: Lexed, everything: boolean): TokenStream {
  const end: Token = { kind: "punctuation", text: "", start: source.length, end: source.length, partner: -1 };
  const mattering = new Int32Array(tokens.length + 1);
  const stream: TokenStream = {
    source,
    length: tokens.length,
    at: (index) => (index >= 0 && index < tokens.length ? (tokens[index] as Token) : end),
    after: (index) => (stream.at(index).kind === "open" ? stream.at(index).partner : index) + 1,
    matters: (from, to) => everything || mattering[from] !== mattering[to],
  };
  tokens.forEach(({ kind, text }, index) => {
    const counts = kind === "word" && (WORDS.has(text) || (isMacroName(stream, index) && !EVERYDAY_MACRO.test(text)));
    mattering[index + 1] = (mattering[index] as number) + Number(counts);
  });
  return stream;
}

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

/** Splits at each `separators` character outside brackets, and drops empty pieces. */
export function split(stream: TokenStream, from: number, to: number, separators: string[]): [number, number][] {
  const pieces: [number, number][] = [];
  let start = from;
  for (let index = from; index <= to; index = index < to ? stream.after(index) : to + 1) {
    if (index < to && !separators.includes(stream.at(index).text)) continue;
    if (index > start) pieces.push([start, index]);
    start = index + 1;
  }
  return pieces;
}

const WORDS = new Set(["unsafe", "unused_unsafe", "cfg", "cfg_attr", "macro_rules", "mod", "impl"]);
const EVERYDAY_MACRO =
  /^(?:(?:debug_)?assert(?:_eq|_ne)?|e?print(?:ln)?|write(?:ln)?|format|panic|unreachable|unimplemented|todo|vec|matches)$/;
const BEFORE_OPERAND = new Set(["if", "while", "match", "return", "break", "in", "else", "mut", "yield"]);
