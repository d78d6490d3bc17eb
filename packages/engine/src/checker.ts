import type { Expansion, Span } from "./evidence.ts";

/** Whatever can say whether edited files are acceptable: a compiler, or the syntax engine. */
export interface Checker {
  /** Whether it reports the compiler's warnings. If not, the rewriter has to foresee the one that it can cause. */
  seesWarnings: boolean;
  /** What it reports for the files as they are. */
  baseline(files: string[]): Promise<Problem[]>;
  /**
   * What it reports with these texts in place of the files. It need only cover the units that read them. Unless it
   * `heedsAllows`, it may report `unused_unsafe` through an `allow`, as the baseline does, which is quicker.
   */
  check(texts: ReadonlyMap<string, string>, options?: { heedsAllows?: boolean }): Promise<Problem[]>;
}

export interface Problem {
  level: "error" | "warning";
  /** The error code or lint name. */
  code: string;
  message: string;
  /** The primary one first. */
  spans: Span[];
  expansion: Expansion[];
  /** Set if no edit of that file can be checked. */
  unverifiable?: string;
  /** The unit that reported it. Problems are compared with the baseline unit by unit. */
  unit: string;
}
