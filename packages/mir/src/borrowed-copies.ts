// `assert_eq!({ n }, 1)` borrows a copy of `n`, and `assert_eq!(n, 1)` borrows `n`. That is the same program if nothing
// looks at the address, and `n` keeps its value for as long as the borrow is used.
import type { AddressTracer } from "./addresses.ts";
import { COPY, erase, type Instruction } from "./body.ts";
import { isBehindRawPointer, isIndirect, localsOf, type PlaceExpression } from "./places.ts";
import { isDefinition, isUndisturbed, mayChange, mentionsOf, noteMentions, type Usage } from "./usage.ts";

/** Whether it changed anything. */
export function borrowOriginals(usage: Usage, isCoroutine: boolean, tracer: AddressTracer): boolean {
  let hasChanged = false;
  for (const definition of usage.instructions.filter(({ text }) => text === COPY)) {
    const [target, source] = definition.operands;
    if (!target || source?.use !== "read" || !isDefinition(definition, target)) continue;
    const copy = target.place.local;
    if (!usage.isTemporary(copy) || !usage.borrowed.has(copy) || (isCoroutine && source.isMove)) continue;
    const { definitions, uses } = mentionsOf(usage, copy);
    const readers = definitions.length === 1 ? tracer.readersOf(usage, copy) : undefined;
    if (!readers) continue;
    const changes = (other: Instruction): boolean =>
      mayChange(usage, other, source.place) && !(tracer.changesNothing(other) && !writesTo(other, source.place));
    const changesWhileReading = (reader: Instruction): boolean => reader.kind === "call" && changes(reader);
    if ([...readers].some(changesWhileReading) || !isUndisturbed(definition, readers, changes)) continue;
    const isReadWhole = uses.every(({ operand }) => operand.place.steps.length === 0);
    const widerAt = isBehindRawPointer(source.place) && !isReadWhole ? definition.span : source.widerAt;
    for (const { instruction, operand } of uses) {
      operand.widerAt ??= widerAt;
      operand.place = { local: source.place.local, steps: [...source.place.steps, ...operand.place.steps] };
      noteMentions(usage, instruction);
    }
    erase(definition);
    hasChanged = true;
  }
  return hasChanged;
}

/** A call that changes nothing still puts its result somewhere. */
function writesTo({ operands: [result] }: Instruction, place: PlaceExpression): boolean {
  return !result || isIndirect(result.place) || localsOf(place).includes(result.place.local);
}
