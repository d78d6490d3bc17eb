import type { Attribute, Meta, Range, SourceFile } from "@rust-unsafe-fix/parser";
import { ALLOW_COMMENTS } from "../data/allow-comments.ts";
import type { Splice } from "../data/text-edits.ts";
import { commentAfter, commentsAbove, paragraphsOf } from "./comments.ts";
import { BLANKS, indentAt, lineEnding, skip, skipBack } from "./layout.ts";
import { erase, replace } from "./splices.ts";

/** Takes lints out of an attribute, and whatever that leaves empty: an `allow`, a `cfg_attr`, the attribute. The `comments` above only explained it. */
export function disallow(
  source: SourceFile,
  whole: Attribute,
  lints: Meta[],
  keepComments: boolean,
): { splices: Splice[]; comments: Range[] } {
  const { text } = source;
  const keepingComments = (splice: Splice): Splice => {
    const inside = source.comments.filter(({ start }) => splice.start <= start && start < splice.end);
    const lineOf = ({ start, end }: Range): string =>
      indentAt(text, whole.start) + text.slice(start, end) + lineEnding(text, start);
    return { ...splice, text: inside.map(lineOf).join("") };
  };
  if (!isEmptied(whole.meta, lints))
    return { splices: eraseEntries(text, whole.meta, lints).map(keepingComments), comments: [] };

  const explains = (lines: Range[]): boolean =>
    !keepComments && explainsAllow(lines.map(({ start, end }) => text.slice(start, end)).join(" "));
  const above = paragraphsOf(text, commentsAbove(source, whole.start)).slice(-1).filter(explains).flat();
  const trailing = commentAfter(source, whole.end);
  // Beside `allow(unsafe_code)`, a comment says why the block was let in.
  const isAboutBlock = !keepComments && lints.some(({ name }) => name !== "unused_unsafe");
  const goes = (comment: Range): boolean =>
    isAboutBlock || ALLOW_COMMENTS.isOwn(text.slice(comment.start, comment.end)) || explains([comment]);
  if (trailing && goes(trailing))
    return { splices: [erase(text, { start: whole.start, end: trailing.end })], comments: above };
  return { splices: [keepingComments(erase(text, whole))], comments: above };
}

function isEmptied(meta: Meta, lints: Meta[]): boolean {
  if (lints.includes(meta)) return true;
  const entries = (meta.list ?? []).slice(meta.name === "cfg_attr" ? 1 : 0).filter(({ name }) => name !== "reason");
  return entries.length > 0 && entries.every((entry) => isEmptied(entry, lints));
}

/** An entry goes with the comma after it. Those that end the list take the one before them, unless it has a trailing one. */
function eraseEntries(text: string, { list = [] }: Meta, lints: Meta[]): Splice[] {
  const lastKept = list.findLastIndex((entry) => !isEmptied(entry, lints));
  const commaAfter = ({ end }: Range): number | undefined => {
    const next = skip(text, end, BLANKS);
    return text[next] === "," ? next : undefined;
  };
  const last = list.at(-1);
  const endsBare = last !== undefined && lastKept < list.length - 1 && commaAfter(last) === undefined;
  const splices = list.slice(0, endsBare ? lastKept + 1 : undefined).flatMap((entry) => {
    if (!isEmptied(entry, lints)) return eraseEntries(text, entry, lints);
    return [erase(text, { start: entry.start, end: (commaAfter(entry) ?? entry.end - 1) + 1 })];
  });
  if (!endsBare) return splices;
  const { start } = list[lastKept + 1] as Meta;
  const previous = skipBack(text, start, BLANKS);
  return [...splices, replace(text[previous - 1] === "," ? previous - 1 : start, last.end)];
}

/** By its words. Any other comment stays, as does one that is unclear. */
function explainsAllow(comment: string): boolean {
  const isAboutVersions = ABOUT_SAFETY.test(comment) && ABOUT_COMPILERS.test(comment);
  return !SAFETY_TAG.test(comment) && (ABOUT_THE_LINT.test(comment) || isAboutVersions);
}

const SAFETY_TAG = /\bsafety\s*:/i;
const ABOUT_THE_LINT = /unused[_ ]unsafe|unsafe_code|clippy|unnecessary `?unsafe|#\[allow|\b(?:this|the) `?allow\b/i;
const ABOUT_SAFETY = /\b(?:un)?safe\b/i;
const ABOUT_COMPILERS = /\bMSRV\b|\b1\.\d\d\b|\b(?:old|new)(?:er)? (?:compiler|rust|toolchain|version)|\bnightly\b/i;
