// Which instructions mention each local, and what each instruction could change.
import { type Body, type Instruction, instructionsOf, isStorage, runsOtherCode, successorsOf } from "./body.ts";
import {
  hasLocal,
  isIndirect,
  type Local,
  localsOf,
  type Operand,
  type PlaceExpression,
  pointersOf,
} from "./places.ts";

export interface Usage {
  instructions: Instruction[];
  /** Without storage markers. Once instructions are changed, it may list one twice, or in vain. */
  mentions: Map<Local, Instruction[]>;
  /** Locals whose address is taken. */
  borrowed: Set<Local>;
  /** Those of them that could be written through that address. A `Cell` does not count: no copy can be made of one. */
  exposed: Set<Local>;
  /** Locals that a part is moved out of. */
  partlyMoved: Set<Local>;
  isTemporary(local: Local): boolean;
}

export function usageOf(body: Body): Usage {
  const usage: Usage = {
    instructions: instructionsOf(body),
    mentions: new Map(),
    borrowed: new Set(),
    exposed: new Set(),
    partlyMoved: new Set(),
    isTemporary: (local) => local.name === undefined && !body.fixed.includes(local),
  };
  for (const instruction of usage.instructions) {
    if (isStorage(instruction)) continue;
    noteMentions(usage, instruction);
    for (const { place, use, isMove } of instruction.operands) {
      if (isIndirect(place)) continue;
      if (isMove && place.steps.length > 0) usage.partlyMoved.add(place.local);
      if (use === "read" || use === "write") continue;
      usage.borrowed.add(place.local);
      if (use !== "borrow") usage.exposed.add(place.local);
    }
  }
  return usage;
}

export function noteMentions({ mentions }: Usage, instruction: Instruction): void {
  for (const { place } of instruction.operands) {
    for (const local of localsOf(place)) {
      const known = mentions.get(local);
      if (!known) mentions.set(local, [instruction]);
      else if (known.at(-1) !== instruction) known.push(instruction);
    }
  }
}

export interface Mention {
  instruction: Instruction;
  operand: Operand;
}

/** Where the local is given a whole value, and all its other mentions. */
export function mentionsOf(usage: Usage, local: Local): { definitions: Instruction[]; uses: Mention[] } {
  const definitions: Instruction[] = [];
  const uses: Mention[] = [];
  for (const instruction of new Set(usage.mentions.get(local))) {
    for (const operand of instruction.operands) {
      if (!hasLocal(operand.place, local)) continue;
      if (isDefinition(instruction, operand)) definitions.push(instruction);
      else uses.push({ instruction, operand });
    }
  }
  return { definitions, uses };
}

export function isDefinition({ text, operands }: Instruction, operand: Operand): boolean {
  return operand === operands[0] && operand.place.steps.length === 0 && text.startsWith(" = ", 1);
}

/** Whether it could read or write anything but locals that nothing points to. */
export function touchesMemory({ borrowed }: Usage, instruction: Instruction): boolean {
  const { operands } = instruction;
  if (runsOtherCode(instruction)) return true;
  return !isStorage(instruction) && operands.some(({ place }) => isIndirect(place) || borrowed.has(place.local));
}

/** Whether something that does not name the place could change it. */
function isShared({ exposed }: Usage, place: PlaceExpression): boolean {
  const isFrozen = (type: string): boolean => type.startsWith("&") && !type.startsWith("&mut ");
  return localsOf(place).some((local) => exposed.has(local)) || !pointersOf(place).every(isFrozen);
}

export function mayChange(usage: Usage, instruction: Instruction, place: PlaceExpression): boolean {
  const { kind, operands } = instruction;
  if (isStorage(instruction)) {
    const { local } = (operands[0] as Operand).place;
    return kind === "storage-dead" && usage.borrowed.has(local) && (hasLocal(place, local) || isIndirect(place));
  }
  let writesThroughPointer = false;
  for (const { use, place: target } of operands) {
    if (use !== "write" && use !== "unknown") continue;
    if (hasLocal(place, target.local)) return true;
    writesThroughPointer ||= isIndirect(target) || usage.exposed.has(target.local);
  }
  return (runsOtherCode(instruction) || writesThroughPointer) && isShared(usage, place);
}

const MAX_STEPS = 5000;

/** Whether no instruction that `changes` can run between the definition and one of the uses. False if that is not certain. */
export function isUndisturbed(
  definition: Instruction,
  uses: Set<Instruction>,
  changes: (instruction: Instruction) => boolean,
): boolean {
  const local = definition.operands[0]?.place.local;
  const isEnd = (instruction: Instruction): boolean =>
    instruction === definition ||
    (instruction.kind === "storage-dead" && instruction.operands[0]?.place.local === local);
  // What runs before any change, and what may run after one. A set that grows is walked to its new end.
  const [clean, dirty] = [new Set(successorsOf(definition)), new Set<Instruction>()];
  const goOn = ({ next, cleanup }: Instruction, reached: Set<Instruction>): void => {
    for (const successor of next) reached.add(successor);
    if (cleanup) reached.add(cleanup);
  };
  for (const instruction of clean) {
    if (clean.size > MAX_STEPS) return false;
    if (!isEnd(instruction)) goOn(instruction, changes(instruction) ? dirty : clean);
  }
  for (const instruction of dirty) {
    if (isEnd(instruction)) continue;
    if (uses.has(instruction) || clean.size + dirty.size > MAX_STEPS) return false;
    goOn(instruction, dirty);
  }
  return true;
}
