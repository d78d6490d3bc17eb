// Walks two bodies side by side. They are the same if each step is, whatever their blocks and locals are numbered.
import { type Body, type Instruction, isStorage, subjectOf, successorsOf } from "./body.ts";
import { type Local, localsOf, type Operand, type Place } from "./places.ts";
import type { Usage } from "./usage.ts";

export interface Side {
  body: Body;
  usage: Usage;
}

/** What is known not to matter, from outside the two bodies. */
export interface Excuses {
  /** Whether two unequal texts differ only in the line or column that a macro quotes. */
  hasOnlyMoved(before: string, after: string): boolean;
  /** Whether the code reads all of what is copied at that span of the new text. */
  isReadWhole(span: string): boolean;
}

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

export interface Comparison {
  /** The first is certain. The others are as many more as the walk could find its way to. */
  mismatches: Mismatch[];
  /** For each local of the edited body, that of the unedited one. */
  counterparts: Map<Local, Local>;
}

export function compareBodies(before: Side, after: Side, excuses: Excuses): Comparison {
  const pairing = createPairing(excuses);
  const mismatches: Mismatch[] = [];
  const visited = new Map<Instruction, Set<Instruction>>();
  const pending: [Instruction, Instruction][] = [[before.body.entry, after.body.entry]];
  /** Cleanup comes last: whatever differs on the usual path differs there too, in many places. */
  const cleanups: typeof pending = [];
  for (const [index, local] of before.body.fixed.entries()) pairing.pair(local, after.body.fixed[index] ?? local);
  const resume = createResumer(pairing, mismatches, before.usage, after.usage);

  const next = (): [Instruction, Instruction] | undefined =>
    pending.pop() ?? (mismatches.length === 0 ? cleanups.pop() : undefined);
  for (let pair = next(); pair; pair = next()) {
    const [was, now] = [pastStorage(pair[0]), pastStorage(pair[1])];
    if (visited.get(was)?.has(now)) continue;
    visited.set(was, (visited.get(was) ?? new Set<Instruction>()).add(now));
    if (!pairing.match(was, now)) {
      pending.push(...resume(was, now));
      continue;
    }
    const span = now.operands.find(({ widerAt }, index) => widerAt && !was.operands[index]?.widerAt)?.widerAt;
    if (span && !excuses.isReadWhole(span)) mismatches.push({ kind: "wider-read", span });
    for (const [index, step] of was.next.entries()) pending.push([step, now.next[index] as Instruction]);
    if (was.cleanup && now.cleanup) cleanups.push([was.cleanup, now.cleanup]);
  }

  const [oldFrame, newFrame] = [before.body.frame, after.body.frame];
  const isSameFrame =
    oldFrame.length === newFrame.length &&
    oldFrame.every((line, index) => pairing.isSameText(line, newFrame[index] ?? ""));
  if (mismatches.length === 0 && !isSameFrame) mismatches.push({ kind: "frame" });
  return { mismatches, counterparts: pairing.counterparts };
}

function pastStorage(start: Instruction): Instruction {
  let instruction = start;
  // The limit is for `loop { let x; }`, which consists of nothing else.
  for (let steps = 0; isStorage(instruction) && steps < 100_000; steps++)
    instruction = instruction.next[0] ?? instruction;
  return instruction;
}

interface Pairing {
  counterparts: Map<Local, Local>;
  pair(was: Local, now: Local): void;
  isPaired(local: Local): boolean;
  isSameText(was: string, now: string): boolean;
  /** Whether the two do the same. If so, their locals stand for each other from now on. */
  match(was: Instruction, now: Instruction): boolean;
}

function createPairing({ hasOnlyMoved }: Excuses): Pairing {
  const counterparts = new Map<Local, Local>();
  const taken = new Set<Local>();
  const pair = (was: Local, now: Local): void => {
    counterparts.set(now, was);
    taken.add(was);
  };
  const isSameText = (was: string, now: string): boolean => was === now || hasOnlyMoved(was, now);
  const shapeOf = ({ steps }: Place): string => steps.map((step) => ("text" in step ? step.text : step.kind)).join();
  const localsIn = ({ operands }: Instruction): Local[] => operands.flatMap(({ place }) => localsOf(place));

  const match = (was: Instruction, now: Instruction): boolean => {
    const isAlike =
      isSameText(was.text, now.text) &&
      successorsOf(was).length === successorsOf(now).length &&
      was.operands.length === now.operands.length &&
      was.operands.every(({ place }, index) => shapeOf(place) === shapeOf((now.operands[index] as Operand).place));
    if (!isAlike) return false;
    const [old, fresh] = [localsIn(was), localsIn(now)];
    const fits = (local: Local, index: number): boolean => {
      const other = fresh[index] as Local;
      if (counterparts.has(other) || taken.has(local)) return counterparts.get(other) === local;
      return local.type === other.type && old.indexOf(local) === fresh.indexOf(other);
    };
    if (!old.every(fits)) return false;
    for (const [index, local] of old.entries()) pair(local, fresh[index] as Local);
    return true;
  };
  return { counterparts, pair, isPaired: (local) => taken.has(local) || counterparts.has(local), isSameText, match };
}

/** Notes how two instructions differ, and gives the pairs from which the walk can go on to find more. */
function createResumer(
  pairing: Pairing,
  mismatches: Mismatch[],
  before: Usage,
  after: Usage,
): (was: Instruction, now: Instruction) => [Instruction, Instruction][] {
  const noted = new Set<Local>();
  const onward = ({ next }: Instruction): Instruction => next[0] as Instruction;
  const original = (local: Local): Local | undefined => pairing.counterparts.get(local);
  const isOwnCopy = (usage: Usage, { kind, text, operands: [target, source] }: Instruction): boolean =>
    kind === "assign" &&
    text.length === "_ = _".length &&
    !!target &&
    !!source &&
    usage.isTemporary(target.place.local) &&
    !pairing.isPaired(target.place.local);

  const resumeAtDrops = (was: Instruction, now: Instruction): [Instruction, Instruction][] => {
    const [old, fresh] = [runOfDrops(was), runOfDrops(now)];
    const freshLocals = fresh.locals.flatMap((local) => original(local) ?? []);
    const isNews = (local: Local): boolean => pairing.isPaired(local) && !noted.has(local);
    const later = old.locals.filter((local) => !freshLocals.includes(local) && isNews(local));
    const earlier = freshLocals.filter((local) => !old.locals.includes(local) && isNews(local));
    const isAfterCopy = mismatches.some(({ kind }) => kind === "copy-lost" || kind === "copy-added");
    for (const local of later) mismatches.push({ kind: "dropped-later", locals: [local], beside: old.end });
    // Once a move is gone, the place that it left empty is dropped at the end of its scope. That is no further news.
    for (const local of isAfterCopy ? [] : earlier)
      mismatches.push({ kind: "dropped-earlier", locals: [local], beside: old.end });
    for (const local of [...later, ...earlier]) noted.add(local);
    const common = old.locals.filter((local) => freshLocals.includes(local));
    const newOrder = freshLocals.filter((local) => common.includes(local));
    const swapped = common.filter((local, index) => local !== newOrder[index]);
    if (swapped.length > 0) mismatches.push({ kind: "drop-order", locals: swapped });
    if (mismatches.length === 0) mismatches.push({ kind: "step", before: was, after: now });
    return [[old.end, fresh.end]];
  };

  return (was, now) => {
    if (isOwnCopy(before, was) && !isOwnCopy(after, now)) {
      mismatches.push({ kind: "copy-lost", copy: was });
      return [[onward(was), now]];
    }
    if (isOwnCopy(after, now) && !isOwnCopy(before, was)) {
      mismatches.push({ kind: "copy-added", copy: now });
      return [[was, onward(now)]];
    }
    if (was.kind === "drop" || now.kind === "drop") return resumeAtDrops(was, now);
    const isAlike = was.kind === now.kind && was.next.length === now.next.length;
    const isStranger = ({ place: { local } }: Operand, index: number): boolean =>
      local.name !== undefined &&
      pairing.isPaired(local) &&
      original(local) !== was.operands[index]?.place.local &&
      local.name === was.operands[index]?.place.local.name;
    const stranger = now.operands.find(isStranger)?.place.local;
    if (stranger) mismatches.push({ kind: "other-variable", local: stranger });
    else if (mismatches.length === 0 || (isAlike && was.text !== now.text))
      mismatches.push({ kind: "step", before: was, after: now });
    if (!isAlike || withoutQuotes(was.text) !== withoutQuotes(now.text)) return [];
    // What follows would differ too, if the results of these two did not stand for each other.
    const [oldResult, newResult] = [subjectOf(was), subjectOf(now)];
    if (oldResult && newResult && !pairing.isPaired(oldResult) && !pairing.isPaired(newResult))
      pairing.pair(oldResult, newResult);
    return was.next.map((step, index) => [step, now.next[index] as Instruction]);
  };
}

function runOfDrops(start: Instruction): { locals: Local[]; end: Instruction } {
  const drops = new Set<Instruction>();
  let end = start;
  for (; end.kind === "drop" && end.next[0] && !drops.has(end); end = pastStorage(end.next[0])) drops.add(end);
  return { locals: [...drops].flatMap((drop) => subjectOf(drop) ?? []), end };
}

function withoutQuotes(text: string): string {
  return text.replace(/"(?:[^"\\]|\\.)*"/g, "");
}
