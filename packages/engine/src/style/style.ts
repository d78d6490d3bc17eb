// How much a new block takes in, and how it is laid out.
import type { Site } from "../crates/workspace.ts";

export const BLOCK_STYLES = ["auto", "single", "tight", "merged", "whole"] as const;
export type BlockStyle = (typeof BLOCK_STYLES)[number];

/** What a package may or may not do. Each text completes "new blocks …", first for yes and then for no. */
export const HABITS = {
  method: ["take in the method calls that follow", "leave the method calls that follow outside"],
  field: ["take in a field access that follows", "leave a field access that follows outside"],
  try: ["take in a `?`", "leave a `?` outside"],
  cast: ["take in a cast", "leave a cast outside"],
  operator: ["take in an operator", "leave an operator outside"],
  call: ["take in a safe call around the operation", "leave a safe call around the operation outside"],
  assignment: ["take in an assignment", "leave an assignment outside"],
  return: ["take in a `return`", "leave a `return` outside"],
  literal: ["take in a struct or tuple around the operation", "leave a struct or tuple around the operation outside"],
  fields: ["hold a struct of which several fields need them", "hold one field of a struct each"],
  documented: ["start right under a SAFETY comment", "stand anywhere in the statement under a SAFETY comment"],
  adjacent: ["take in the code between them and their SAFETY comment", "may stand apart from their SAFETY comment"],
  statements: ["hold statements that follow one another", "hold one statement each"],
  lets: ["hold a `let` with the statements that use it", "leave `let` outside"],
  semicolon: ["have the semicolon inside", "have the semicolon outside"],
  narrow: ["break lines at 80 columns", "break lines at 100 columns"],
} as const;
export type Habit = keyof typeof HABITS;

export interface Style {
  /** `usual` is `tight`, except that whole statements that follow one another share a block, as does dense code. */
  grouping: Exclude<BlockStyle, "auto"> | "usual";
  /** `detail` narrows the question, as the name of the callee does for `call`. */
  has(habit: Habit, site: Site, detail?: string): boolean;
}

const CHAINS: Habit[] = ["method", "field", "try"];
const HABITS_OF: Record<Style["grouping"], Habit[]> = {
  single: CHAINS,
  tight: CHAINS,
  usual: [...CHAINS, "statements"],
  merged: [...CHAINS, "fields", "statements", "lets"],
  whole: [...CHAINS, "statements"],
};

/** The style as it is where nothing has been learned. */
export function plainStyle(grouping: Style["grouping"]): Style {
  return { grouping, has: (habit) => HABITS_OF[grouping].includes(habit) };
}
