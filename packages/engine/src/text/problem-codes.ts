// The problems that edits of blocks are about, by the codes that a checker gives them.
import type { ProblemTraits } from "../data/text-edits.ts";

/** An operation with no block. The lint `unsafe_op_in_unsafe_fn` has this code too. */
export const NEEDS_BLOCK = "E0133";
export const UNUSED_BLOCK = "unused_unsafe";
export const UNUSED_BRACES = "unused_braces";
export const LACKS_SEMICOLON = "clippy::semicolon_if_nothing_returned";

export function traitsOf(code: string): ProblemTraits {
  return TRAITS.get(code) ?? {};
}

const TRAITS = new Map<string, ProblemTraits>([
  [NEEDS_BLOCK, { isLocal: true, neverMoves: true, isDecisive: true }],
  [UNUSED_BLOCK, { isLocal: true, neverMoves: true, isForced: true }],
  [UNUSED_BRACES, { isLocal: true }],
]);
