import type { RuleName } from "../rules/index.ts";
import type { Place, Skipped, Span } from "./evidence.ts";
import type { Reason } from "./reasons.ts";

export type { Reason, RuleName };

/** What `--format json` prints. Positions refer to the text before any edit. */
export interface Report {
  version: 1;
  findings: Finding[];
  /** Who accepted the edits. */
  verifiedBy: "compiler" | "syntax" | "nobody";
  configurations: { checked: string[]; skipped: Skipped[] };
  /** `undecided` blocks were seen, but the evidence does not say whether they are needed. */
  blocks: { total: number; uncompiled: number; undecided: number };
  notes: string[];
  /** The notes that only `-v` shows: what the tool decided by itself. */
  remarks?: string[];
  /** If all rules of `edition_2024` ran: one sentence on what still stands in the way of that edition. */
  verdict?: string;
  /** How many findings are not listed, by what accounts for them. Absent if nothing could. */
  leftOut?: {
    excused: number;
    /** `stale` entries match nothing any more. `added` is set if the baseline has just been written, without them. */
    baseline?: { findings: number; stale: number; added?: number };
    since?: { findings: number; commit: string };
  };
}

export interface Finding extends Span {
  rule: RuleName;
  /** An `open` one has no edit, and is for a person to resolve. */
  status: "fixable" | "fixed" | "held" | "open";
  /** On held findings, and on those that `--silence-held` silences. */
  reason?: Reason;
  /** On a held finding that fails the run all the same, as `--fail-on` asks. */
  fails?: boolean;
  message: string;
  help?: string;
  related: Related[];
  /** The oldest Rust that accepts the fix, where the package states no `rust-version` or it was ignored. */
  needsRust?: string;
  /** On findings with an edit: whether the compiler's MIR shows that the program stays the same. */
  proved?: boolean;
  /** Right when applied alone. Findings whose edits touch have the same replacements. */
  replacements?: Replacement[];
}

export interface Related extends Span {
  message: string;
}

export interface Replacement extends Span {
  /** UTF-8 offsets into the file on disk. */
  byteStart: number;
  byteEnd: number;
  text: string;
}

export function byPosition(a: Place, b: Place): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}
