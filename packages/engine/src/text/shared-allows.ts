// Where several blocks of a function need `#[allow(unused_unsafe)]`, the function gets it once.
import type { Node } from "@rust-unsafe-fix/parser";
import { ALLOW_COMMENTS } from "../data/allow-comments.ts";
import type { Allowance } from "../data/edits.ts";
import { append } from "../memo.ts";
import type { AllowInserter } from "./allow.ts";

/** A block that needs the attribute. */
export type Asking = Pick<Allowance, "block" | "because" | "sharedAllow">;

/** The functions that get one, with the reason. `isSettled` is asked of a block that the attribute would hide. */
export function sharedAllows(
  asking: Asking[],
  inserter: AllowInserter,
  isSettled: (blockStart: number) => boolean,
): Map<Node, string> {
  const byFunction = new Map<Node, Asking[]>();
  for (const each of asking) {
    const owner = each.sharedAllow?.owner;
    if (owner) append(byFunction, owner, each);
  }
  const shared = new Map<Node, string>();
  for (const [owner, own] of byFunction) {
    const { sharedAllow, block } = own[0] as Asking;
    const isBetter = own.length > 1 || inserter.wouldPartComment(block);
    if (isBetter && sharedAllow?.hides.every(isSettled))
      shared.set(owner, ALLOW_COMMENTS.forAll(own.map(({ because }) => because)));
  }
  return shared;
}
