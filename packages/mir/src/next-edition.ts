// From edition 2024 a block ends the temporaries of its tail. The MIR of an older edition shows which ones that will
// be: those that begin while the block's value is computed, and are still there when other code runs.
import { type Instruction, subjectOf } from "./body.ts";
import type { Side } from "./compare.ts";
import type { Mismatch } from "./mismatches.ts";
import { isIndirect, type Local } from "./places.ts";
import { isDefinition, touchesMemory } from "./usage.ts";

export interface NewBlock<Block> {
  block: Block;
  /** With the locals of the edited body. */
  mismatch: Mismatch | undefined;
}

/** Each of the blocks that the body computes a value of. `blockAt` tells which block starts where a span does. */
export function newBlocksIn<Block>(side: Side, blockAt: (span: string) => Block | undefined): NewBlock<Block>[] {
  return side.usage.instructions.flatMap((start) => {
    const value = start.kind === "storage-live" ? subjectOf(start) : undefined;
    const block = value && blockAt(start.span);
    if (!value || block === undefined) return [];
    const mismatch = lingeringAfter(side, start, value, ({ span }) => blockAt(span) === block);
    return mismatch === "inner" ? [] : [{ block, mismatch }];
  });
}

/** `inner` if the value is that of an expression which only starts with the block, as in `unsafe { f() } + 1`. */
function lingeringAfter(
  side: Side,
  start: Instruction,
  value: Local,
  startsAtBlock: (marker: Instruction) => boolean,
): Mismatch | "inner" | undefined {
  const { body, usage } = side;
  const visited = new Map<Instruction, Set<string>>();
  const pending = start.next.map((next): State => ({ step: next, live: [], isComputed: false }));
  for (let state = pending.pop(); state; state = pending.pop()) {
    const { step, isComputed } = state;
    let { live } = state;
    const key = `${isComputed} ${live.map(({ id }) => id).join()}`;
    if (visited.get(step)?.has(key)) continue;
    visited.set(step, (visited.get(step) ?? new Set<string>()).add(key));

    const subject = subjectOf(step) as Local;
    if (step.kind === "storage-dead" && subject === value && !isComputed) continue;
    if (step.kind === "storage-dead") live = live.filter((local) => local !== subject);
    else if (step.kind === "storage-live") {
      if (!isComputed && startsAtBlock(step)) return "inner";
      if (!isComputed && hasNoticeableEnd(subject)) live = [...new Set([...live, subject])];
    } else if (isComputed) {
      const isOwnDrop = step.kind === "drop" && live.includes(subject);
      const isNoticed = touchesMemory(usage, step) || step.kind === "assert";
      if (isNoticed && !isOwnDrop && live.length > 0) return { kind: "freed-earlier", locals: live, beside: step };
    } else if (body.isCoroutine && savesInFuture(step)) {
      // What lives across an `await` is a field of the future, and has no markers.
      return { kind: "freed-earlier", locals: [], beside: step };
    }
    const [target] = step.operands;
    const isValue = subject === value && !!target && (isDefinition(step, target) || step.kind === "assign");
    if ((isComputed || isValue) && live.length === 0) continue;
    for (const next of step.next) pending.push({ step: next, live, isComputed: isComputed || isValue });
  }
  return undefined;

  function hasNoticeableEnd(local: Local): boolean {
    const isDropped = usage.mentions.get(local)?.some(({ kind }) => kind === "drop");
    return isDropped === true || side.mayDangle(local);
  }
}

interface State {
  step: Instruction;
  /** The temporaries that began inside the block, and have not ended. */
  live: Local[];
  isComputed: boolean;
}

function savesInFuture({ operands: [target] }: Instruction): boolean {
  const isField = target?.place.steps.some((step) => step.kind === "part" && step.text.includes("variant#"));
  return target?.use === "write" && isIndirect(target.place) && isField === true;
}
