// What the rules share that report unsafe code as such.
import type { IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { spanOf } from "../crates/workspace.ts";
import type { Finding, RuleName } from "../data/report.ts";
import { findingAt } from "../holds/holds.ts";
import { isSelected, type RuleContext } from "../rule-context.ts";
import { strayFiles } from "./files.ts";
import { inventoryOf, nameOf, type UnsafeCode } from "./inventory.ts";
import { MAY_HAVE_PIECE, type PieceKind, piecesIn } from "./pieces.ts";

/** In the targets that were asked for. A note names the files with more that belong to no target. */
export function unsafeCodeInScope(context: RuleContext): UnsafeCode[] {
  const { indexed, options } = context;
  for (const note of noteOnStrayFiles(indexed, options.isIgnored)) context.note(note);
  return inventoryOf(indexed, ({ crate, file }) => isSelected(context, crate) && !options.isIgnored?.(file));
}

export function noteOnStrayFiles(indexed: IndexedEvidence, isIgnored?: (file: string) => boolean): string[] {
  const unread = strayFiles(indexed).filter((file) => {
    const text = indexed.workspace.text(file) ?? "";
    return !isIgnored?.(file) && MAY_HAVE_PIECE.test(text) && piecesIn(text).length > 0;
  });
  const more = unread.length > MAX_NAMED ? ` and ${unread.length - MAX_NAMED} more` : "";
  const named = unread.slice(0, MAX_NAMED).join(", ") + more;
  return unread.length > 0 ? [`the unsafe code in files that no target reaches is left out: ${named}`] : [];
}

const MAX_NAMED = 3;

/** The message is the code's description, followed by the `predicate`. */
export function findingOn(rule: RuleName, code: UnsafeCode, predicate: string): Finding {
  const span = spanOf(code.sites[0], { start: code.markerAt, end: code.headEnd });
  const name = nameOf(code);
  return findingAt(
    rule,
    span,
    `${name ? `the ${NOUNS[code.kind]} \`${name}\`` : `this ${NOUNS[code.kind]}`} ${predicate}`,
  );
}

const NOUNS: Record<PieceKind, string> = {
  block: "`unsafe` block",
  function: "unsafe function",
  impl: "unsafe impl",
  trait: "unsafe trait",
  extern: "extern block",
  safe: "`safe` item",
  attribute: "unsafe attribute",
  asm: "`global_asm!`",
  keyword: "`unsafe` for a macro",
};
