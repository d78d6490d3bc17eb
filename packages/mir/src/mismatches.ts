// Once two bodies are known to differ, this works out how, so that the edits to blame can be found in one compile.
// Nothing here decides whether they differ.
import { COPY, type Instruction, pastStorage, subjectOf } from "./body.ts";
import { isFlag } from "./drop-flags.ts";
import type { Pairing } from "./pairing.ts";
import { LITERAL, type Local, type Operand } from "./places.ts";
import type { Usage } from "./usage.ts";

export type Mismatch =
  /** `locals` are those of the unedited body, and so is `beside`, the step that they now go before or after. */
  | {
      kind: "dropped-earlier" | "dropped-later" | "freed-earlier" | "held-longer";
      locals: Local[];
      beside: Instruction;
    }
  | { kind: "drop-order"; locals: Local[] }
  /** Of a place that only one side copies or moves into a temporary. */
  | { kind: "copy-added" | "copy-lost"; copy: Instruction }
  | { kind: "wider-read"; span: string }
  /** A name has come to mean another variable, `local` of the edited body. */
  | { kind: "other-variable"; local: Local }
  | { kind: "step"; before: Instruction; after: Instruction }
  | { kind: "frame" };

export interface Diagnosis {
  found: Mismatch[];
  /** The pairs from which the walk can go on, to find more. */
  onward: [Instruction, Instruction][];
}

/** For two instructions that do not match. */
export function createDiagnoser(
  pairing: Pairing,
  before: Usage,
  after: Usage,
): (was: Instruction, now: Instruction) => Diagnosis {
  const original = (local: Local): Local | undefined => pairing.counterparts.get(local);
  /** Locals whose drops have been accounted for. */
  const explained = new Set<Local>();

  const isOwnCopy = (usage: Usage, copy: Instruction): boolean => {
    const target = subjectOf(copy);
    return copy.text === COPY && !!target && usage.isTemporary(target) && !pairing.isPaired(target);
  };

  const atCopy = (kind: "copy-lost" | "copy-added", copy: Instruction): Mismatch => {
    // A place that is moved out of on one side only is dropped at another time too. That is no further news.
    const source = (copy.operands[1] as Operand).place.local;
    explained.add(original(source) ?? source);
    return { kind, copy };
  };

  const atDrops = (was: Instruction, now: Instruction): Diagnosis => {
    const [old, fresh] = [runOfDrops(was, before), runOfDrops(now, after)];
    const isNews = (local: Local): boolean => pairing.isPaired(local) && !explained.has(local);
    const oldOrder = old.locals.filter(isNews);
    const newOrder = fresh.locals.flatMap((local) => original(local) ?? []).filter(isNews);
    const later = oldOrder.filter((local) => !newOrder.includes(local));
    const earlier = newOrder.filter((local) => !oldOrder.includes(local));
    const common = newOrder.filter((local) => oldOrder.includes(local));
    const swapped = oldOrder
      .filter((local) => common.includes(local))
      .filter((local, index) => local !== common[index]);
    for (const local of [...later, ...earlier]) explained.add(local);
    const found: Mismatch[] = [
      ...later.map((local) => ({ kind: "dropped-later" as const, locals: [local], beside: old.end })),
      ...earlier.map((local) => ({ kind: "dropped-earlier" as const, locals: [local], beside: old.end })),
      ...(swapped.length > 0 ? [{ kind: "drop-order" as const, locals: swapped }] : []),
    ];
    return { found, onward: [[old.end, fresh.end]] };
  };

  const atSteps = (was: Instruction, now: Instruction): Diagnosis => {
    if (was.next.length !== now.next.length || outlineOf(was) !== outlineOf(now)) return { found: [], onward: [] };
    const hasSameName = ({ place: { local } }: Operand, index: number): boolean => {
      const old = was.operands[index]?.place.local;
      return local.name !== undefined && local.name === old?.name && pairing.isPaired(local) && original(local) !== old;
    };
    const sameNamed = now.operands.find(hasSameName)?.place.local;
    // What follows would differ too, if the results of these two did not stand for each other.
    const [oldResult, newResult] = [subjectOf(was), subjectOf(now)];
    if (oldResult && newResult && !pairing.isPaired(oldResult) && !pairing.isPaired(newResult))
      pairing.pair(oldResult, newResult);
    const step: Mismatch[] =
      withoutUnwinding(was) === withoutUnwinding(now) ? [] : [{ kind: "step", before: was, after: now }];
    return {
      found: sameNamed ? [{ kind: "other-variable", local: sameNamed }] : step,
      onward: was.next.map((next, index) => [next, now.next[index] as Instruction]),
    };
  };

  return (was, now) => {
    if (isAboutDropping(was, before) || isAboutDropping(now, after)) {
      if (isOwnCopy(before, was) && was.operands[1]?.isMove)
        return { found: [atCopy("copy-lost", was)], onward: [[nextOf(was), now]] };
      return atDrops(was, now);
    }
    const [isLost, isAdded] = [isOwnCopy(before, was), isOwnCopy(after, now)];
    const isBorrowed = (usage: Usage, copy: Instruction): boolean => usage.borrowed.has(subjectOf(copy) as Local);
    if (isLost && !(isAdded && isBorrowed(after, now)))
      return { found: [atCopy("copy-lost", was)], onward: [[nextOf(was), now]] };
    if (isAdded) return { found: [atCopy("copy-added", now)], onward: [[was, nextOf(now)]] };
    return atSteps(was, now);
  };
}

function nextOf({ next }: Instruction): Instruction {
  return next.at(-1) as Instruction;
}

/** The drops that follow, taking each conditional one as made. */
function runOfDrops(start: Instruction, usage: Usage): { locals: Local[]; end: Instruction } {
  const run = new Set<Instruction>();
  let end = start;
  for (; isAboutDropping(end, usage) && !run.has(end); end = pastStorage(nextOf(end))) run.add(end);
  return { locals: [...run].flatMap((step) => (step.kind === "drop" ? (subjectOf(step) ?? []) : [])), end };
}

/** A drop, or a step that sets or tests one of the flags that say whether a value has been moved. */
function isAboutDropping(step: Instruction, usage: Usage): boolean {
  const local = subjectOf(step);
  if (!local || step.next.length === 0) return false;
  if (step.kind === "drop") return true;
  return step.operands.length === 1 && isFlag(usage, local);
}

/** A value that lives longer has to be dropped on more of the paths that a panic takes. That is no further news. */
function withoutUnwinding({ text }: Instruction): string {
  return text.replace(/\bunwind(?:: bb| \w+)/, "");
}

function outlineOf(instruction: Instruction): string {
  return withoutUnwinding(instruction).replace(LITERAL, "");
}
