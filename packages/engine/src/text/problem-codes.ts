// The problems that edits of blocks are about, by the codes that a checker gives them.
import type { ProblemTraits, Risk } from "../data/text-edits.ts";

/** An operation with no block. The lint `unsafe_op_in_unsafe_fn` has this code too. */
export const NEEDS_BLOCK = "E0133";
export const UNUSED_BLOCK = "unused_unsafe";
export const UNUSED_BRACES = "unused_braces";
export const LACKS_SEMICOLON = "clippy::semicolon_if_nothing_returned";
const UNSAFE_CODE = "unsafe_code";

/** Of an edit that puts `unsafe` where there was none. */
export const DENIED_UNSAFE: Required<Risk> = {
  code: UNSAFE_CODE,
  isInEveryForm: true,
  hold: {
    reason: "verification",
    why: "the lint `unsafe_code` objects to the edit",
    help: "allow `unsafe_code` there, and run again; under a `forbid`, make that a `deny` first",
  },
};

export function traitsOf(code: string): ProblemTraits {
  return TRAITS.get(code) ?? {};
}

const TRAITS = new Map<string, ProblemTraits>([
  [NEEDS_BLOCK, { isLocal: true, neverMoves: true, isDecisive: true }],
  [UNUSED_BLOCK, { isLocal: true, neverMoves: true, isForced: true }],
  [UNUSED_BRACES, { isLocal: true }],
  [UNSAFE_CODE, { isLocal: true, neverMoves: true, isDecisive: true }],
]);
