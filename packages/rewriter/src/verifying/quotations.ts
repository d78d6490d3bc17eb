// A string that a macro makes of its input has no span in that input. But it has the very words.
import type { Candidate, Change } from "@rust-unsafe-fix/engine";
import type { SourceFile } from "@rust-unsafe-fix/parser";
import { mayBeRead } from "./candidates.ts";

/**
 * The suspects whose code stands in a string that changes, each with what would change. Where more of them have the same
 * code than the strings have of it, some are not quoted, and none is named.
 */
export function quotedAmong(
  suspects: Candidate[],
  changes: Change[],
  sourceOf: (file: string) => SourceFile,
): (readonly [Candidate, string])[] {
  const strings = changes.flatMap(({ text, message }) => (text ? { words: withoutLayout(text), message } : []));
  if (strings.length === 0) return [];
  const byWords = new Map<string, Candidate[]>();
  for (const candidate of suspects) {
    const source = sourceOf(candidate.edit.file);
    const words = mayBeRead(candidate, source) ? withoutLayout(codeOf(candidate, source)) : "";
    if (words !== "") byWords.set(words, [...(byWords.get(words) ?? []), candidate]);
  }
  // The longest first, and each takes its words out: `*p + 1` in a string is no sign that some other `*p` is quoted.
  return [...byWords]
    .sort(([a], [b]) => b.length - a.length)
    .flatMap(([words, alike]) => {
      const messages = strings.flatMap((string) => {
        const parts = string.words.split(words);
        string.words = parts.join(" ");
        return parts.slice(1).map(() => string.message);
      });
      return messages.length < alike.length ? [] : alike.map((each, index) => [each, messages[index] ?? ""] as const);
    });
}

/** Without its comments, which no macro sees. */
function codeOf({ form: { start, end } }: Candidate, { text, comments }: SourceFile): string {
  const inside = comments.filter((comment) => start <= comment.start && comment.end <= end);
  return inside.reduceRight(
    (code, comment) => code.slice(0, comment.start - start) + code.slice(comment.end - start),
    text.slice(start, end),
  );
}

/** The compiler spaces the tokens in its own way, and the literal has escapes. */
function withoutLayout(code: string): string {
  return code.replace(/\\+[nrt]?|\s+/g, "");
}
