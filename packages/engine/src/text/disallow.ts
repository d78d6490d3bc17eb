import type { Meta, Range, SourceFile } from "@rust-unsafe-fix/parser";
import { ALLOW_COMMENTS } from "../data/allow-comments.ts";
import type { Disallowance } from "../data/edits.ts";
import type { Splice } from "../data/text-edits.ts";
import { commentAfter, commentsAbove, paragraphsOf } from "./comments.ts";
import { BLANKS, indentAt, lineEnding, skip, skipBack } from "./layout.ts";
import { erase, replace } from "./splices.ts";

/** Takes one lint out of an `allow`, and whatever that leaves empty: the `allow`, a `cfg_attr`, the attribute. The `comments` above only explained it. */
export function disallow(
  source: SourceFile,
  { attribute: whole, lint }: Disallowance,
  keepComments: boolean,
): { splices: Splice[]; comments: Range[] } {
  const { text, comments } = source;
  const path = pathTo(whole.meta, lint);
  let index = path.length - 1;
  const isOnlyEntry = (list: Meta, entry: Meta): boolean =>
    (list.list ?? []).every(
      (other, position) => other === entry || other.name === "reason" || (list.name === "cfg_attr" && position === 0),
    );
  while (index > 0 && isOnlyEntry(path[index - 1] as Meta, path[index] as Meta)) index--;
  const entry = path[index] as Meta;
  const next = skip(text, entry.end, BLANKS);
  const previous = skipBack(text, entry.start, BLANKS);
  let splice: Splice;
  if (index === 0) splice = erase(text, whole);
  else if (text[next] === ",") splice = erase(text, { start: entry.start, end: next + 1 });
  else splice = replace(text[previous - 1] === "," ? previous - 1 : entry.start, entry.end);

  const trailing = index === 0 ? commentAfter(source, whole.end) : undefined;
  const explains = (lines: Range[]): boolean =>
    !keepComments && explainsAllow(lines.map(({ start, end }) => text.slice(start, end)).join(" "));
  const above =
    index === 0 ? paragraphsOf(text, commentsAbove(source, whole.start)).slice(-1).filter(explains).flat() : [];
  if (trailing && (ALLOW_COMMENTS.isOwn(text.slice(trailing.start, trailing.end)) || explains([trailing])))
    return { splices: [erase(text, { start: whole.start, end: trailing.end })], comments: above };
  const isInside = ({ start }: Range): boolean => splice.start <= start && start < splice.end;
  const kept = comments
    .filter(isInside)
    .map(({ start, end }) => indentAt(text, whole.start) + text.slice(start, end) + lineEnding(text, start));
  return { splices: [{ ...splice, text: kept.join("") }], comments: above };
}

/** By its words. Any other comment stays, as does one that is unclear. */
function explainsAllow(comment: string): boolean {
  const isAboutVersions = ABOUT_SAFETY.test(comment) && ABOUT_COMPILERS.test(comment);
  return !SAFETY_TAG.test(comment) && (ABOUT_THE_LINT.test(comment) || isAboutVersions);
}

const SAFETY_TAG = /\bsafety\s*:/i;
const ABOUT_THE_LINT = /unused[_ ]unsafe|unnecessary `?unsafe|#\[allow|\b(?:this|the) `?allow\b/i;
const ABOUT_SAFETY = /\b(?:un)?safe\b/i;
const ABOUT_COMPILERS = /\bMSRV\b|\b1\.\d\d\b|\b(?:old|new)(?:er)? (?:compiler|rust|toolchain|version)|\bnightly\b/i;

function pathTo(meta: Meta, target: Meta): Meta[] {
  const inner = meta.list?.find(({ start, end }) => start <= target.start && target.end <= end);
  return inner ? [meta, ...pathTo(inner, target)] : [meta];
}
