import type { Range } from "./model.ts";

/** A source that is too large or too deeply nested to work on. */
export class SourceLimitError extends Error {
  override name = "SourceLimitError";
}

export interface Token extends Range {
  kind: "word" | "string" | "literal" | "lifetime" | "punctuation" | "open" | "close";
  /** Empty for literals. Punctuation comes one character at a time. */
  text: string;
  /** The index of the matching bracket. A bracket without one is lexed as punctuation. */
  partner: number;
}

export interface Lexed {
  tokens: Token[];
  comments: Range[];
  multilineStrings: Range[];
}

const MAX_BYTES = 64 * 1024 * 1024;
const MAX_DEPTH = 1000;

/** Throws a `SourceLimitError` if parsing would. Give `text` or, to avoid reading a huge file, its size in bytes. */
export function checkLimits(source: string | number): void {
  if ((typeof source === "number" ? source : source.length) > MAX_BYTES) {
    throw new SourceLimitError("the file is larger than 64 MiB");
  }
  // Counting brackets, in strings and comments too, is far cheaper than lexing, and comes near enough to tell.
  if (typeof source === "string" && roughDepth(source) > MAX_DEPTH / 2) lex(source);
}

export function lex(text: string): Lexed {
  checkLimits(text.length);
  const lexed: Lexed = { tokens: [], comments: [], multilineStrings: [] };
  const { tokens } = lexed;
  const open: number[] = [];
  let at = /^\uFEFF?(#!(?!\s*\[).*)?/.exec(text)?.[0].length ?? 0;

  const push = (kind: Token["kind"], end: number): void => {
    const isLiteral = kind === "string" || kind === "literal";
    if (kind === "string" && text.slice(at, end).includes("\n")) lexed.multilineStrings.push({ start: at, end });
    tokens.push({ kind, start: at, end, text: isLiteral ? "" : text.slice(at, end), partner: -1 });
    at = end;
  };
  const endOf = (pattern: RegExp): number => {
    pattern.lastIndex = at;
    return pattern.test(text) ? pattern.lastIndex : 0;
  };

  while (at < text.length) {
    const code = text.charCodeAt(at);
    const sign = text.charAt(at);
    let end = 0;
    if (code <= 32 || (code > 127 && endOf(SPACE))) at++;
    else if (sign === "/" && (end = text[at + 1] === "*" ? blockCommentEnd(text, at) : endOf(LINE_COMMENT))) {
      lexed.comments.push({ start: at, end });
      at = end;
    } else if (sign === '"') push("string", stringEnd(text, at));
    else if (code >= 48 && code <= 57) push("literal", endOf(followsLoneDot(text, at) ? TUPLE_INDEX : NUMBER));
    else if (sign === "'" && (end = endOf(CHARACTER))) push("literal", end);
    else if (sign === "'" && (end = endOf(LIFETIME))) push("lifetime", end);
    else if (isWordCode(code)) {
      const prefixed = sign === "r" || sign === "b" || sign === "c";
      if (prefixed && (end = endOf(RAW_STRING_START))) push("string", rawStringEnd(text, at, end));
      else if (prefixed && text[at + 1] === '"') push("string", stringEnd(text, at + 1));
      else if (sign === "b" && (end = endOf(CHARACTER))) push("literal", end);
      else push("word", wordEnd(text, sign === "r" && endOf(RAW_WORD) ? at + 2 : at));
    } else {
      push("punctuation", at + 1);
      if (sign === "(" || sign === "[" || sign === "{") {
        if (open.push(tokens.length - 1) > MAX_DEPTH) throw new SourceLimitError("it nests deeper than 1,000 levels");
      } else if (sign in OPENER && tokens[open.at(-1) ?? -1]?.text === OPENER[sign]) {
        const first = open.pop() as number;
        Object.assign(tokens[first] as Token, { kind: "open", partner: tokens.length - 1 });
        Object.assign(tokens.at(-1) as Token, { kind: "close", partner: first });
      }
    }
  }
  return lexed;
}

const OPENER: Record<string, string> = { ")": "(", "]": "[", "}": "{" };
const SPACE = /[\u0085\u200e\u200f\u2028\u2029]/y;
const LINE_COMMENT = /\/\/[^\n]*?(?=\r?\n|$)/y;
const NUMBER = /0[xob]\w*|\d[\d_]*(?:\.(?![.\p{L}_])[\d_]*)?(?:[eE][+-]?\d)?\w*/uy;
const TUPLE_INDEX = /\d+/y;
const CHARACTER = /b?'(?:[^'\\\n]|\\u\{[\da-fA-F_]*\}|\\x..|\\.)'/uy;
const LIFETIME = /'(?:r#)?[\p{L}_][\p{L}\p{N}_]*/uy;
const RAW_STRING_START = /[bc]?r#*"/y;
const RAW_WORD = /r#[\p{L}_]/uy;

function isWordCode(code: number): boolean {
  return (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code > 127;
}

function wordEnd(text: string, from: number): number {
  for (let at = from; ; at++) {
    const code = text.charCodeAt(at);
    if (!isWordCode(code) && !(code >= 48 && code <= 57)) return at;
  }
}

/** In `pair.0.1` the digits are two fields, not a float. */
function followsLoneDot(text: string, at: number): boolean {
  return text[at - 1] === "." && text[at - 2] !== ".";
}

function stringEnd(text: string, quote: number): number {
  let at = quote + 1;
  while (at < text.length && text[at] !== '"') at += text[at] === "\\" ? 2 : 1;
  return Math.min(at + 1, text.length);
}

function rawStringEnd(text: string, start: number, contents: number): number {
  const closer = `"${text.slice(start, contents).replace(/[^#]/g, "")}`;
  const at = text.indexOf(closer, contents);
  return at < 0 ? text.length : at + closer.length;
}

function blockCommentEnd(text: string, start: number): number {
  const marks = /\/\*|\*\//g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    depth += mark[0] === "/*" ? 1 : -1;
    if (depth === 0) return marks.lastIndex;
  }
  return text.length;
}

function roughDepth(text: string): number {
  let deepest = 0;
  for (let at = 0, depth = 0; at < text.length; at++) {
    const code = text.charCodeAt(at);
    if (code === 40 || code === 91 || code === 123) deepest = Math.max(deepest, ++depth);
    else if ((code === 41 || code === 93 || code === 125) && depth > 0) depth--;
  }
  return deepest;
}
