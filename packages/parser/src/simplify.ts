import { attributeAt, innerAttributesAt } from "./attributes.ts";
import type { Attribute, Qualifier } from "./model.ts";
import {
  bodyAfter,
  isMacroDefinition,
  isMacroName,
  macroDefinitionBody,
  split,
  type TokenStream,
} from "./token-stream.ts";

/**
 * A range of tokens, spelled the way the grammar likes it: no comments, attributes, macro contents, metavariables or
 * `safe` items. That steps around most of the valid Rust that it rejects. Bodies are left out and each name or path
 * is a letter or two, so there is less for it to read.
 */
export interface Simplified {
  text: string;
  /** For each character of `text`, the token that it came from, or -1. */
  tokenAt: number[];
  /** These are keyed by token: an outer attribute by the one after it, an inner one by its opening brace. */
  attributes: Map<number, Attribute[]>;
  qualifiers: Map<number, Qualifier>;
  /** For a bracket whose contents were left out, their first token after any inner attributes. */
  emptied: Map<number, number>;
  /** Inner attributes outside any bracket. */
  ownAttributes: Attribute[];
}

export interface SimplifyOptions {
  prefix: string;
  suffix: string;
  /** The fragment specifier of each metavariable in scope. */
  fragments: ReadonlyMap<string, string>;
  /** Empty the outermost braces, to be parsed on their own. */
  shallow?: boolean;
}

export function simplify(stream: TokenStream, from: number, to: number, options: SimplifyOptions): Simplified {
  const out: Simplified = {
    text: "",
    tokenAt: [],
    attributes: new Map(),
    qualifiers: new Map(),
    emptied: new Map(),
    ownAttributes: [],
  };
  const groups: number[] = [];
  let pending: Attribute[] = [];
  let previous = -2;
  let body = -1;

  const write = (text: string, index: number): void => {
    out.text += text;
    for (let i = 0; i < text.length; i++) out.tokenAt.push(index);
  };
  const emit = (index: number, text: string): void => {
    if (previous !== index - 1 || stream.at(previous).end < stream.at(index).start) write(" ", -1);
    if (pending.length > 0) out.attributes.set(index, pending.splice(0));
    write(text, index);
    previous = index;
  };
  const emitEmpty = (open: number): number => {
    const { text, partner } = stream.at(open);
    emit(open, text);
    emit(partner, stream.at(partner).text);
    return partner + 1;
  };
  // `mod a { #![cfg(unix)] … }` has its condition before anyone looks inside.
  const leaveOut = (open: number): number => {
    const [inner, contents] = innerAttributesAt(stream, open + 1);
    if (inner.length > 0) out.attributes.set(~open, inner);
    out.emptied.set(open, contents);
    return emitEmpty(open);
  };

  write(options.prefix, -1);
  for (let index = from; index < to;) {
    const token = stream.at(index);
    const next = stream.at(index + 1);
    const attribute = attributeAt(stream, index);
    if (attribute) {
      const group = groups.at(-1);
      if (attribute[0].style === "outer") pending.push(attribute[0]);
      else if (group === undefined) out.ownAttributes.push(attribute[0]);
      else out.attributes.set(~group, [...(out.attributes.get(~group) ?? []), attribute[0]]);
      index = attribute[1];
    } else if (token.text === "$" && next.kind === "word") {
      const spelling = SPELLING[options.fragments.get(next.text) ?? ""] ?? "vv";
      if (spelling) emit(index, spelling.slice(0, 1));
      write(spelling.slice(1), index + 1);
      previous = index + 1;
      index += 2;
      if (isMacroName(stream, index - 1)) {
        emit(index, "!");
        index = emitEmpty(index + 1);
      }
    } else if (token.text === "$" && next.text === "(" && next.kind === "open") {
      index += 2;
    } else if (token.kind === "close" && token.text === ")" && stream.at(token.partner - 1).text === "$") {
      // A repetition is read as one round of it.
      const hasSeparator = !/^[*+?]$/.test(next.text);
      if (next.text === ";" || (next.text === "," && stream.at(index + 3).text !== ",")) emit(index + 1, next.text);
      index += hasSeparator ? 3 : 2;
      pending = [];
    } else if (isMacroDefinition(stream, index)) {
      const body = macroDefinitionBody(stream, index);
      emit(index, "macro_rules!");
      emit(body - 1, " m");
      index = emitEmpty(body);
    } else if (isMacroName(stream, index)) {
      emit(index, "m");
      emit(index + 1, "!");
      index = emitEmpty(index + 2);
    } else if (token.text === "ref" && stream.at(index - 1).text === "static") {
      // As in `lazy_static!`.
      index++;
    } else if (isItemSafety(stream, index)) {
      out.qualifiers.set(index + 1, token.text === "safe" ? "safe" : "unsafe");
      index++;
    } else if (token.kind === "open") {
      if (index === body || (options.shallow && token.text === "{") || isTable(stream, index)) {
        index = leaveOut(index);
      } else {
        groups.push(index);
        emit(index++, token.text);
      }
    } else {
      if (token.kind === "close") groups.pop();
      if (index > body && startsItemWithBody(stream, index)) body = bodyAfter(stream, index, to);
      const spelling = spell(stream, index);
      emit(index, spelling);
      const last = spelling === "w" ? lastOfPath(stream, index, to) : index;
      if (last > index) write("w", (previous = last));
      index = last + 1;
    }
  }
  write(options.suffix, -1);
  return out;
}

const SPELLING: Record<string, string> = { vis: "", lifetime: "'a", block: "{}", item: "m!{}", stmt: "m!{}" };

function spell(stream: TokenStream, index: number): string {
  const { kind, text } = stream.at(index);
  if (kind === "string") return '""';
  if (kind === "literal") return "0";
  if (kind === "lifetime") return "'a";
  // After `as T`, the grammar takes the `<` of `<=` for the start of generic arguments. `>=` parses alike.
  if (text === "<" && stream.source[stream.at(index).end] === "=" && stream.at(index - 1).kind === "word") return ">";
  if (kind !== "word") return text;
  // The grammar takes these for keywords where Rust does not.
  const next = stream.at(index + 1);
  if (text === "raw") return next.text === "const" || next.text === "mut" ? text : "w";
  if (text === "union" || text === "default") return next.kind === "word" && next.text !== "as" ? text : "w";
  return KEYWORDS.has(text) ? text : "w";
}

const KEYWORDS = new Set(
  `_ as async await break const continue crate dyn else enum extern false fn for if impl in let loop macro_rules match mod
  move mut pub ref return self static struct super trait true type unsafe use where while yield`.split(/\s+/),
);

/** To the grammar, `a::b::c` is as good as one name. */
function lastOfPath(stream: TokenStream, first: number, to: number): number {
  let last = first;
  while (last + 3 < to && stream.source.startsWith("::", stream.at(last).end)) {
    const { start, kind } = stream.at(last + 3);
    const isName = kind === "word" && spell(stream, last + 3) === "w" && stream.at(last + 4).text !== "!";
    if (!isName || start !== stream.at(last).end + 2) break;
    last += 3;
  }
  return last;
}

function startsItemWithBody(stream: TokenStream, index: number): boolean {
  const { text } = stream.at(index);
  if (text === "extern") return stream.at(index + (stream.at(index + 1).kind === "string" ? 2 : 1)).text === "{";
  return (
    text === "impl" || ((text === "fn" || text === "mod" || text === "trait") && stream.at(index + 1).kind === "word")
  );
}

/** The first word of `unsafe extern "C" {`, `safe fn`, `safe static` or `unsafe static`. */
function isItemSafety(stream: TokenStream, index: number): boolean {
  const word = stream.at(index).text;
  const next = stream.at(index + 1).text;
  if (word === "safe") return next === "fn" || next === "static";
  if (word !== "unsafe") return false;
  const afterAbi = index + (stream.at(index + 2).kind === "string" ? 3 : 2);
  return next === "static" || (next === "extern" && stream.at(afterAbi).text === "{");
}

function isTable(stream: TokenStream, open: number): boolean {
  const { text, partner } = stream.at(open);
  return (
    text === "[" &&
    partner - open > 200 &&
    /^[=&]$/.test(stream.at(open - 1).text) &&
    isInConstant(stream, open) &&
    split(stream, open + 1, partner, [";"]).length === 1
  );
}

function isInConstant(stream: TokenStream, from: number): boolean {
  for (let index = from - 1; index >= 0; index--) {
    const { kind, text, partner } = stream.at(index);
    if (text === "const" || text === "static") return true;
    if (kind === "open" || text === ";" || text === "}" || text === "*") return false;
    if (kind === "close") index = partner;
  }
  return false;
}
