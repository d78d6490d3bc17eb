// Takes out temporaries that only hand on a constant, a place or a result.
import { COPY, erase, type Instruction, isStorage, runsOtherCode } from "./body.ts";
import {
  HOLE,
  isBehindRawPointer,
  isIndirect,
  type Local,
  localsOf,
  type Operand,
  type PlaceExpression,
  shapeOf,
} from "./places.ts";
import { isDefinition, isUndisturbed, mayChange, type Mention, mentionsOf, noteMentions, type Usage } from "./usage.ts";

/** Whether it changed anything. */
export function forwardTemporaries(usage: Usage, isCoroutine: boolean): boolean {
  let hasChanged = false;
  for (const definition of usage.instructions) {
    const [target] = definition.operands;
    if (definition.kind === "skip" || !target || !isDefinition(definition, target)) continue;
    const { local } = target.place;
    if (!usage.isTemporary(local) || usage.borrowed.has(local)) continue;
    // What is left of a value counts among the things that a future holds, even if nothing of it has to be dropped.
    if (isCoroutine && usage.partlyMoved.has(local)) continue;
    const { definitions, uses } = mentionsOf(usage, local);
    if (definition !== definitions[0] || !uses.every(({ operand }) => onlyReads(operand, local))) continue;
    const isForwarded =
      definitions.length === 1 &&
      (forwardConstant(definition, uses) ||
        forwardCopy(usage, definition, uses) ||
        forwardBorrow(usage, definition, uses));
    if (isForwarded || writeToDestination(usage, definitions, uses)) hasChanged = true;
  }
  return hasChanged;
}

/** `*t = 1` and `&*t` only read the pointer `t`. */
function onlyReads({ place, use }: Operand, local: Local): boolean {
  const isIndex = localsOf(place).lastIndexOf(local) > 0;
  return !isIndex && use !== "unknown" && (use === "read" || isIndirect(place));
}

/** `f({ 1 })` is `t = const 1; f(t)`. */
function forwardConstant(definition: Instruction, uses: Mention[]): boolean {
  const value = definition.text.slice(`${HOLE} = `.length);
  const isFunction = FUNCTION_ITEM.test(definition.operands[0]?.place.local.type ?? "");
  const isConstant = isFunction || (value.startsWith("const ") && !/ as .*\)$/.test(value));
  if (definition.kind !== "assign" || definition.operands.length > 1 || !isConstant) return false;
  if (uses.length === 0 || uses.some(({ operand }) => operand.place.steps.length > 0)) return false;
  for (const { instruction, operand } of uses) {
    const position = instruction.operands.indexOf(operand);
    const parts = instruction.text.split(HOLE);
    instruction.text = parts.slice(0, position + 1).join(HOLE) + value + parts.slice(position + 1).join(HOLE);
    instruction.operands.splice(position, 1);
  }
  erase(definition);
  return true;
}

/** The type of one function, as in `fn(u8) {show}`. */
const FUNCTION_ITEM = /^(?:for<[^>]*> )?(?:unsafe )?(?:extern "[^"]*" )?fn\(.* \{[^{}]*(?:\{[^{}]*\}[^{}]*)*\}$/;

/** `{ pair }.0` is `t = pair; t.0`. */
function forwardCopy(usage: Usage, definition: Instruction, uses: Mention[]): boolean {
  const source = definition.operands[1];
  if (definition.text !== COPY || source?.use !== "read") return false;
  const { local, steps } = source.place;
  const isPrivate = steps.length === 0 && !usage.exposed.has(local);
  if (uses.length === 0) {
    // A read that is not used can still fault, unless the next step makes it anyway.
    const following = stepAfter(definition)?.operands ?? [];
    const isRepeated = following.some(({ place }) => goesThrough(place, source.place));
    if (isBehindRawPointer(source.place) && !isRepeated) return false;
    erase(definition);
    return true;
  }
  // An argument is a temporary with or without braces. To move its read past other code would gain nothing.
  const isUsedAsPlace = ({ instruction: { kind, text }, operand }: Mention): boolean =>
    operand.place.steps.length > 0 || kind === "switch" || text === COPY || text === DISCRIMINANT;
  if (!isPrivate && !uses.some(isUsedAsPlace)) return false;
  // So is the condition of an `if`. From edition 2024 a block may end what it was read from before it is tested.
  const isCondition = ({ instruction, operand }: Mention): boolean => instruction.kind === "switch" && operand.isMove;
  if (isIndirect(source.place) && uses.some(isCondition)) return false;
  if (!isUndisturbed(definition, usersOf(uses), (other) => mayChange(usage, other, source.place))) return false;
  const isReadWhole = ({ instruction, operand }: Mention): boolean =>
    runsRightAfter(definition, instruction) &&
    instruction.text !== DISCRIMINANT &&
    (operand.place.steps[0]?.kind ?? "deref") === "deref";
  substitute(usage, definition, uses, {
    skip: 0,
    isWider: isBehindRawPointer(source.place) && !uses.some(isReadWhole),
  });
  return true;
}

const DISCRIMINANT = `${HOLE} = discriminant(${HOLE})`;

/** `*{ &*p }` is `t = &*p; *t`. */
function forwardBorrow(usage: Usage, definition: Instruction, uses: Mention[]): boolean {
  const source = definition.operands[1];
  const isBorrow = definition.text === `${HOLE} = &${HOLE}` || definition.text === `${HOLE} = &mut ${HOLE}`;
  if (!isBorrow || !source || uses.length === 0) return false;
  if (!uses.every(({ operand }) => operand.place.steps[0]?.kind === "deref")) return false;
  const movesPointer = (other: Instruction): boolean =>
    runsOtherCode(other) || (!isStorage(other) && mayChange(usage, other, source.place));
  if (!isUndisturbed(definition, usersOf(uses), movesPointer)) return false;
  substitute(usage, definition, uses, { skip: 1, isWider: isBehindRawPointer(source.place) });
  return true;
}

/** `t = f(); x = t` is `x = f()`. */
function writeToDestination(usage: Usage, definitions: Instruction[], uses: Mention[]): boolean {
  const [use, another] = uses;
  const destination = use?.instruction.operands[0];
  if (!use || another || !destination || use.instruction.text !== COPY || use.operand.place.steps.length > 0)
    return false;
  const isCopiedAtOnce = definitions.every((definition) => runsRightAfter(definition, use.instruction));
  if (!isCopiedAtOnce) return false;
  if (!isDefinition(use.instruction, destination) && !canStoreEarly(usage, definitions, use.instruction)) return false;
  for (const definition of definitions) {
    definition.operands[0] = { ...destination };
    noteMentions(usage, definition);
  }
  erase(use.instruction);
  return true;
}

/**
 * `t = a & b; (*p).n = t` is `(*p).n = a & b`, unless `p` could point into something that ends between the two. A call is
 * left alone: it could change `p`.
 */
function canStoreEarly(usage: Usage, [definition, another]: Instruction[], store: Instruction): boolean {
  if (another || definition?.kind !== "assign" || store.kind !== "assign") return false;
  for (let step = definition.next[0]; step && step !== store; step = step.next[0])
    if (step.kind !== "skip" && step.operands.some(({ place }) => usage.borrowed.has(place.local))) return false;
  return true;
}

/** Puts the place that the definition names in each use, in place of the temporary and `skip` of its steps. */
function substitute(
  usage: Usage,
  definition: Instruction,
  uses: Mention[],
  { skip, isWider }: { skip: number; isWider: boolean },
): void {
  const source = definition.operands[1] as Operand;
  for (const { instruction, operand } of uses) {
    operand.place = { local: source.place.local, steps: [...source.place.steps, ...operand.place.steps.slice(skip)] };
    operand.widerAt ??= isWider ? definition.span : source.widerAt;
    noteMentions(usage, instruction);
  }
  erase(definition);
}

function usersOf(uses: Mention[]): Set<Instruction> {
  return new Set(uses.map(({ instruction }) => instruction));
}

function runsRightAfter(first: Instruction, second: Instruction): boolean {
  return stepAfter(first) === second;
}

/** The one instruction that follows, with nothing but storage markers between. */
function stepAfter({ next }: Instruction): Instruction | undefined {
  let step = next.length === 1 ? next[0] : undefined;
  for (let count = 0; step && (step.kind === "skip" || isStorage(step)) && count < 100; count++) step = step.next[0];
  return step;
}

/** Whether the place lies behind the pointer that is stored in `pointer`. */
function goesThrough(place: PlaceExpression, pointer: PlaceExpression): boolean {
  const start = { local: place.local, steps: place.steps.slice(0, pointer.steps.length) };
  const locals = localsOf(pointer);
  return (
    place.steps[pointer.steps.length]?.kind === "deref" &&
    shapeOf(start) === shapeOf(pointer) &&
    localsOf(start).every((local, index) => local === locals[index])
  );
}
