// Walks two bodies side by side. They are the same if each step is, whatever their blocks and locals are numbered.
import { type Body, type Instruction, pastStorage } from "./body.ts";
import { createDiagnoser, type Mismatch } from "./mismatches.ts";
import { createPairing } from "./pairing.ts";
import type { Local } from "./places.ts";
import type { Usage } from "./usage.ts";

export interface Side {
  body: Body;
  usage: Usage;
  /** Whether a pointer to the local could be used after the borrow checker has let go of it. */
  mayDangle(local: Local): boolean;
}

/** What is known not to matter, from outside the two bodies. */
export interface AllowedDifferences {
  /** Whether two unequal texts differ only in a position that a macro quotes, or in the text of an assertion. */
  isSameText(before: string, after: string): boolean;
  /** Whether the code reads all of what is copied at that span of the new text. */
  isReadWhole(span: string): boolean;
}

export interface BodyComparison {
  /** Empty if the bodies are the same. Otherwise as many as the walk could find its way to. */
  mismatches: Mismatch[];
  /** For each local of the edited body, that of the unedited one. */
  counterparts: Map<Local, Local>;
}

export function compareBodies(before: Side, after: Side, allowed: AllowedDifferences): BodyComparison {
  const pairing = createPairing((was, now) => allowed.isSameText(was, now));
  const mismatches: Mismatch[] = [];
  const visited = new Map<Instruction, Set<Instruction>>();
  const pending: [Instruction, Instruction][] = [[before.body.entry, after.body.entry]];
  /** Cleanup comes last: whatever differs on the usual path differs there too, in many places. */
  const cleanups: typeof pending = [];
  for (const [index, local] of before.body.fixed.entries()) pairing.pair(local, after.body.fixed[index] ?? local);
  const diagnose = createDiagnoser(pairing, before.usage, after.usage);

  const next = (): [Instruction, Instruction] | undefined =>
    pending.pop() ?? (mismatches.length === 0 ? cleanups.pop() : undefined);
  for (let pair = next(); pair; pair = next()) {
    const [was, now] = [pastStorage(pair[0]), pastStorage(pair[1])];
    if (visited.get(was)?.has(now)) continue;
    visited.set(was, (visited.get(was) ?? new Set<Instruction>()).add(now));
    if (!pairing.match(was, now)) {
      const { found, onward } = diagnose(was, now);
      if (found.length === 0 && mismatches.length === 0) mismatches.push({ kind: "step", before: was, after: now });
      mismatches.push(...found);
      pending.push(...onward);
      continue;
    }
    const span = now.operands.find(({ widerAt }, index) => widerAt && !was.operands[index]?.widerAt)?.widerAt;
    if (span && !allowed.isReadWhole(span)) mismatches.push({ kind: "wider-read", span });
    for (const [index, step] of was.next.entries()) pending.push([step, now.next[index] as Instruction]);
    if (was.cleanup && now.cleanup) cleanups.push([was.cleanup, now.cleanup]);
  }

  const [oldFrame, newFrame] = [before.body.frame, after.body.frame];
  const isSameFrame =
    oldFrame.length === newFrame.length &&
    oldFrame.every((line, index) => pairing.isSameText(line, newFrame[index] ?? ""));
  if (mismatches.length === 0 && !isSameFrame) mismatches.push({ kind: "frame" });
  // The vague ones say least to a reader.
  mismatches.sort((a, b) => Number(a.kind === "step") - Number(b.kind === "step"));
  return { mismatches, counterparts: pairing.counterparts };
}
