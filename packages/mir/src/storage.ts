// A temporary without a destructor still has an end, after which a raw pointer to it dangles.
import { type Instruction, isStorage, subjectOf, successorsOf } from "./body.ts";
import type { Side } from "./compare.ts";
import type { Mismatch } from "./mismatches.ts";
import type { Local } from "./places.ts";
import { touchesMemory } from "./usage.ts";

/**
 * For two bodies whose steps are the same: each local that could dangle must live at least as long as it did. To live longer is
 * harmless, except in a future, which is `Send` only if all that it holds is.
 */
export function compareStorage(before: Side, after: Side, counterparts: Map<Local, Local>): Mismatch[] {
  const isHeld = (local: Local): boolean => before.body.isCoroutine && before.usage.partlyMoved.has(local);
  const matters = (local: Local | undefined): local is Local =>
    local !== undefined && (before.mayDangle(local) || isHeld(local));
  const mismatches = new Map<Local, Mismatch>();
  const states = new Map<Instruction, Map<Instruction, Ended>>();
  const pending: [Instruction, Instruction, Ended][] = [[before.body.entry, after.body.entry, NONE]];

  for (let item = pending.pop(); item; item = pending.pop()) {
    const [was, oldEnds] = markersFrom(item[0]);
    const [now, newEnds] = markersFrom(item[1]);
    const arriving = advance(
      item[2],
      oldEnds.filter(matters),
      newEnds.map((local) => counterparts.get(local)).filter(matters),
    );
    const known = states.get(was)?.get(now);
    const ended = known ? merge(known, arriving) : arriving;
    if (ended === known) continue;
    states.set(was, (states.get(was) ?? new Map<Instruction, Ended>()).set(now, ended));
    if (touchesMemory(before.usage, was)) {
      const note = (kind: "freed-earlier" | "held-longer", local: Local): unknown =>
        mismatches.has(local) || mismatches.set(local, { kind, locals: [local], beside: was });
      for (const local of ended.onlyNow) note("freed-earlier", local);
      for (const local of ended.onlyBefore.filter(isHeld)) note("held-longer", local);
    }
    const following = successorsOf(now);
    for (const [index, next] of successorsOf(was).entries())
      pending.push([next, following[index] as Instruction, ended]);
  }
  return [...mismatches.values()];
}

/** The locals that have ended on one side and not yet on the other. */
interface Ended {
  onlyNow: Local[];
  onlyBefore: Local[];
}

const NONE: Ended = { onlyNow: [], onlyBefore: [] };

/** The next step, and the locals that end on the way to it. */
function markersFrom(start: Instruction): [Instruction, Local[]] {
  if (!isStorage(start)) return [start, []];
  const markers = new Set<Instruction>();
  let step = start;
  for (; isStorage(step) && step.next[0] && !markers.has(step); step = step.next[0]) markers.add(step);
  return [step, [...markers].flatMap((marker) => (marker.kind === "storage-dead" ? (subjectOf(marker) ?? []) : []))];
}

function advance(ended: Ended, oldEnds: Local[], newEnds: Local[]): Ended {
  if (oldEnds.length + newEnds.length === 0) return ended;
  const [old, fresh] = [new Set([...ended.onlyBefore, ...oldEnds]), new Set([...ended.onlyNow, ...newEnds])];
  return {
    onlyNow: [...fresh].filter((local) => !old.has(local)),
    onlyBefore: [...old].filter((local) => !fresh.has(local)),
  };
}

/** Where two paths meet, assumes the worse of each. Returns `known` itself if that tells nothing new. */
function merge(known: Ended, arriving: Ended): Ended {
  if (known === arriving) return known;
  const stillEnded = new Set(arriving.onlyBefore);
  const onlyNow = [...new Set([...known.onlyNow, ...arriving.onlyNow])];
  const onlyBefore = known.onlyBefore.filter((local) => stillEnded.has(local));
  const isSame = onlyNow.length === known.onlyNow.length && onlyBefore.length === known.onlyBefore.length;
  return isSame ? known : { onlyNow, onlyBefore };
}
