// Finds `extern` blocks and unsafe attributes that lack their `unsafe`. It reads tokens, since they may stand where no
// tree can be made, as in a macro.
import { type Range, type Tokens, tokensOf } from "@rust-unsafe-fix/parser";
import type { Splice } from "../data/text-edits.ts";
import { closing, opening } from "../text/splices.ts";

/** The keyword `extern`, or an attribute with its value. */
export interface OldForm extends Range {
  name: string;
  /** A token of the item that it belongs to, after any attributes. */
  itemAt: number;
  /** What stands just before it, if a macro fills that in: `$name`, or all of a `$(…)*`. */
  after?: string | undefined;
}

export interface Syntax {
  /** Matches any text that has such a form. */
  mark: RegExp;
  formsIn(text: string): OldForm[];
  /** The form that a compiler points at, where only a macro makes one of it. */
  formAt?(text: string, offset: number): OldForm | undefined;
  /** Whether a macro's matcher spells out a form of this name. */
  isSpelledIn(matcher: string, name: string): boolean;
  splicesFor(form: OldForm): Splice[];
}

export const EXTERN_BLOCKS: Syntax = {
  mark: /\bextern\b(?!\s*(?:"[^"]*"\s*)?(?:fn|crate)\b)/,
  formsIn(text) {
    const tokens = tokensOf(text);
    return indexesOf(tokens, "extern").flatMap((index) => {
      const { start, end } = tokens.at(index);
      const isMarked = ["unsafe", "$"].includes(tokens.at(index - 1).text);
      if (isMarked || tokens.at(afterAbi(tokens, index + 1)).text !== "{") return [];
      return [{ name: "extern", start, end, itemAt: start, after: filledInBefore(tokens, text, index) }];
    });
  },
  isSpelledIn: (matcher) => /\bextern\b(?![^{;]*\b(?:fn|crate)\b)/.test(matcher),
  splicesFor: (form) => [opening(form, "unsafe ")],
};

export const UNSAFE_ATTRIBUTES: Syntax = {
  mark: /\b(?:no_mangle|export_name|link_section)\b/,
  formsIn(text) {
    const tokens = tokensOf(text);
    return indexesOf(tokens, "#").flatMap((index) => {
      const open = index + (tokens.at(index + 1).text === "!" ? 2 : 1);
      if (tokens.at(open).text !== "[" || tokens.at(open).kind !== "open") return [];
      const itemAt = tokens.at(afterAttributes(tokens, tokens.at(open).partner + 1)).start;
      return unsafeMetasAt(tokens, open + 1).map((at) => ({ ...metaAt(tokens, at), itemAt }));
    });
  },
  formAt(text, offset) {
    const tokens = tokensOf(text.slice(offset));
    if (!ATTRIBUTE_NAMES.includes(tokens.at(0).text)) return undefined;
    const { name, end } = metaAt(tokens, 0);
    return { name, start: offset, end: offset + end, itemAt: offset };
  },
  isSpelledIn: (matcher, name) => new RegExp(`(?<!\\$)\\b${name}\\b`).test(matcher),
  splicesFor: (form) => [opening(form, "unsafe("), closing(form, ")")],
};

const ATTRIBUTE_NAMES = ["no_mangle", "export_name", "link_section"];

function indexesOf(tokens: Tokens, spelling: string): number[] {
  const indexes: number[] = [];
  for (let index = 0; index < tokens.length; index++) if (tokens.at(index).text === spelling) indexes.push(index);
  return indexes;
}

/** Past `"C"`, or what stands for it in a macro or a `quote!`: `$abi`, `$($abi)?` or `#abi`. */
export function afterAbi(tokens: Tokens, index: number): number {
  const { kind, text } = tokens.at(index);
  if (kind === "string") return index + 1;
  if (text !== "$" && text !== "#") return index;
  const next = tokens.at(index + 1);
  return next.kind === "open" ? next.partner + 2 : index + 2;
}

function filledInBefore(tokens: Tokens, text: string, index: number): string | undefined {
  const last = tokens.at(index - 1);
  const group = tokens.at(index - 2);
  const sign = last.kind === "word" ? group : tokens.at(group.kind === "close" ? group.partner - 1 : -1);
  return sign.text === "$" && /^(?:\w+|[*+?])$/.test(last.text) ? text.slice(sign.start, last.end) : undefined;
}

function afterAttributes(tokens: Tokens, from: number): number {
  let index = from;
  while (tokens.at(index).text === "#" && tokens.at(index + 1).kind === "open")
    index = tokens.at(index + 1).partner + 1;
  return index;
}

/** The meta that starts there, or those that it holds if it is a `cfg_attr`. */
function unsafeMetasAt(tokens: Tokens, index: number): number[] {
  const { text } = tokens.at(index);
  if (ATTRIBUTE_NAMES.includes(text)) return tokens.at(index + 1).text === ":" ? [] : [index];
  if (text !== "cfg_attr" || tokens.at(index + 1).kind !== "open") return [];
  const found: number[] = [];
  // The first is the predicate, in which `no_mangle` is the name of a `cfg`.
  for (let end = endOfMeta(tokens, index + 2); tokens.at(end).text === ","; end = endOfMeta(tokens, end + 1))
    found.push(...unsafeMetasAt(tokens, end + 1));
  return found;
}

function metaAt(tokens: Tokens, index: number): Pick<OldForm, "name" | "start" | "end"> {
  const { text: name, start } = tokens.at(index);
  const last = tokens.at(index + 1).text === "=" ? endOfMeta(tokens, index) - 1 : index;
  return { name, start, end: tokens.at(last).end };
}

/** The comma or the bracket after it. */
function endOfMeta(tokens: Tokens, from: number): number {
  let index = from;
  for (; index < tokens.length && !/^[,;)\]}]$/.test(tokens.at(index).text); index++)
    index = Math.max(index, tokens.at(index).partner);
  return index;
}
