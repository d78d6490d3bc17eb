// What stays the same when rustfmt lays a text out anew.

/** The characters that rustfmt neither adds nor drops. */
export const SIGNIFICANT = /[^\s,;{}()|]/;

export function significant(text: string): string {
  return text.match(new RegExp(`${SIGNIFICANT.source}+`, "g"))?.join("") ?? "";
}

/** How many more brackets it opens than it closes. */
export function balance(text: string): number {
  return (text.match(/[({[]/g)?.length ?? 0) - (text.match(/[)}\]]/g)?.length ?? 0);
}
