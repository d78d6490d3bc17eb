// Follows a shared borrow to all that uses it, to see whether anything could tell one address from another.
import { type Body, calleeOf, COPY, type Instruction, instructionsOf, runsOtherCode } from "./body.ts";
import { formatsValue, isStandardType, type Method, methodOf, runsOnlyStandardCode, takesArguments } from "./calls.ts";
import { HOLE, isIndirect, LITERAL, type Local, type Operand, type Step, typeOfPlace } from "./places.ts";
import type { TypeNames } from "./type-names.ts";
import { mentionsOf, type Usage, usageOf } from "./usage.ts";

export interface AddressTracer {
  /** Every instruction that the local or its address reaches. Undefined if one could write to it or see the address. */
  readersOf(usage: Usage, local: Local): Set<Instruction> | undefined;
  /** Whether it is a call that writes to nothing which its caller can name. */
  changesNothing(call: Instruction): boolean;
}

/** `functionsNamed` gives the crate's own functions by the last part of their path. One that did not parse is undefined. */
export function createAddressTracer(
  functionsNamed: (name: string) => (Body | undefined)[],
  typeNames: TypeNames,
): AddressTracer {
  const isStandardCall = (call: Instruction): boolean =>
    runsOnlyStandardCode(call) && !typeNames.hasOwnPrimitive(calleeOf(call) ?? "");
  const answers = new Map<string, boolean>();

  /** Whether the type is the crate's own, and the test holds for all its methods of those names. */
  const holdsForMethods = ({ type, names }: Method, question: string, test: (body: Body) => boolean): boolean => {
    const key = `${question} ${type} ${names.join()}`;
    if (answers.has(key)) return answers.get(key) === true;
    answers.set(key, false);
    const [, module, name = ""] = PLAIN_TYPE.exec(type) ?? [];
    const isKnown = module !== undefined && (module !== "" || !typeNames.mayBeParameter(name));
    const sameNamed = !isKnown ? [] : names.flatMap(functionsNamed);
    const methods = sameNamed.filter((body) => !body || parametersOf(body, type).length > 0);
    // The `impl`s of another crate's type are not in the dump. This one has an `impl` in its own module.
    const isOwn = methods.some((body) => body?.frame[0]?.startsWith(`fn ${module}<impl at `));
    answers.set(key, isOwn && methods.every((body) => body && test(body)));
    return answers.get(key) === true;
  };

  /** Whether it uses nothing but the values behind its references. The `impl`s for `&T` hand on the `T` at once. */
  const isBlind = (method: Method): boolean =>
    /^&(?!mut )/.test(method.type) ||
    holdsForMethods(method, "blind", (body) =>
      parametersOf(body, method.type).every((local) => trace(usageOf(body), local, POINTER) !== undefined),
    );

  const changesNothing = (call: Instruction): boolean => {
    const method = methodOf(call);
    return isStandardCall(call) || (!!method && holdsForMethods(method, "pure", onlyComputes));
  };

  /** What the result of a call that is given a pointer holds. */
  const resultOfCall = (call: Instruction, pointer: string | undefined): Holding | "nothing" | "escapes" => {
    const type = pointer?.slice("&".length);
    if (!type) return "escapes";
    if (formatsValue(call))
      return (isStandardType(type) && !typeNames.hasOwnPrimitive(type)) || isBlind({ type, names: ["fmt"] })
        ? { kind: "arguments" }
        : "escapes";
    if (takesArguments(call)) return "escapes";
    const method = methodOf(call);
    return isStandardCall(call) || (method?.type === type && isBlind(method)) ? "nothing" : "escapes";
  };

  /** What the instruction's destination holds, given what the operand's local does. */
  const follow = (instruction: Instruction, operand: Operand, holding: Holding): Holding | "nothing" | "escapes" => {
    const { kind, text, operands } = instruction;
    const { use, place } = operand;
    if (holding.kind === "arguments") {
      const isHandedOn = kind === "assign" && (use === "read" || use === "borrow") && HANDS_ON.test(text);
      if (use === "write" && !isIndirect(place)) return "nothing";
      if (!takesArguments(instruction) && !isHandedOn) return "escapes";
      return MAY_BORROW.test(operands[0]?.place.local.type ?? "") ? holding : "nothing";
    }
    let steps = place.steps;
    if (holding.kind === "tuple") {
      const [first, ...rest] = steps;
      if (use === "write" && !isIndirect(place)) return "nothing";
      if (first?.kind !== "field") return "escapes";
      if (!holding.fields.has(Number.parseInt(first.text.slice(1), 10))) return "nothing";
      steps = rest;
    }
    const derefs = steps.filter((step) => step.kind === "deref").length;
    // How many pointers the place goes through, once it has reached the value.
    const beyond = holding.kind === "value" ? derefs : derefs - 1;
    if (beyond > 0 || (beyond === 0 && use === "read")) return use === "unknown" ? "escapes" : "nothing";
    if (beyond === 0)
      return use === "borrow" || (text === MUTABLE_BORROW && use === "borrow-mut") ? POINTER : "escapes";
    if (use !== "read") return "escapes";
    if (kind === "call") return resultOfCall(instruction, typeOfPlace(place));
    if (text.startsWith(`${HOLE} = (`)) return { kind: "tuple", fields: new Set([fieldOf(instruction, operand)]) };
    return text === COPY || TO_SLICE.test(text) ? POINTER : "escapes";
  };

  const trace = (usage: Usage, start: Local, first: Holding): Set<Instruction> | undefined => {
    const readers = new Set<Instruction>();
    const holders = new Map([[start, first]]);
    const pending = [start];
    for (const holder of pending) {
      for (const { instruction, operand } of mentionsOf(usage, holder).uses) {
        readers.add(instruction);
        const result = follow(instruction, operand, holders.get(holder) as Holding);
        const destination = instruction.operands[0]?.place;
        if (result === "nothing") continue;
        if (result === "escapes" || !destination || isIndirect(destination) || destination.local.id === "_0")
          return undefined;
        const holding = joined(holders.get(destination.local), result, destination.steps[0]);
        if (!holding) return undefined;
        if (holding !== holders.get(destination.local)) pending.push(destination.local);
        holders.set(destination.local, holding);
      }
    }
    return readers;
  };

  return { readersOf: (usage, local) => trace(usage, local, { kind: "value" }), changesNothing };
}

function parametersOf({ fixed }: Body, type: string): Local[] {
  return fixed.slice(1).filter((parameter) => parameter.type === `&${type}`);
}

/** It calls nothing, and writes only to its own locals. */
function onlyComputes(body: Body): boolean {
  const writesOutside = ({ use, place }: Operand): boolean => use === "write" && isIndirect(place);
  return instructionsOf(body).every((step) => !runsOtherCode(step) && !step.operands.some(writesOutside));
}

/** How a local is related to the value whose address is followed. */
type Holding =
  | { kind: "value" | "pointer" }
  /** These fields are pointers to it. */
  | { kind: "tuple"; fields: Set<number> }
  /** Some part of the machinery of `format_args!`. */
  | { kind: "arguments" };

const POINTER: Holding = { kind: "pointer" };

/** What a local holds once `added` is written to it, or to its `part`. Undefined if that cannot be followed. */
function joined(known: Holding | undefined, added: Holding, part: Step | undefined): Holding | undefined {
  // Before 1.69 a tuple is filled field by field.
  const isField = part?.kind === "field" && added.kind === "pointer";
  const holding: Holding = isField
    ? { kind: "tuple", fields: new Set([Number.parseInt(part.text.slice(1), 10)]) }
    : added;
  if (part && !isField && added.kind !== "arguments") return undefined;
  if (known?.kind === "tuple" && holding.kind === "tuple") {
    const fields = new Set([...known.fields, ...holding.fields]);
    return fields.size === known.fields.size ? known : { kind: "tuple", fields };
  }
  return !known ? holding : known.kind === holding.kind ? known : undefined;
}

/** Which field of the tuple that an instruction builds the operand becomes. Constants may stand before it. */
function fieldOf({ text, operands }: Instruction, operand: Operand): number {
  let before = text
    .split(HOLE)
    .slice(1, operands.indexOf(operand) + 1)
    .join("")
    .replace(LITERAL, "")
    .replaceAll("->", "");
  while (BRACKETED.test(before)) before = before.replace(BRACKETED, "");
  return before.split(",").length - 1;
}

const BRACKETED = /[<([{][^<>()[\]{}]*[>)\]}]/;

/** A type without type arguments: its module and its name. `Self` stands for any type. */
const PLAIN_TYPE = /^(?!Self$)((?:\w+::)*)(\w+)(?:<'_(?:, '_)*>)?$/;
/** It is followed like a shared one, and a write through it ends the search. */
const MUTABLE_BORROW = `${HOLE} = &mut ${HOLE}`;
const TO_SLICE = new RegExp(`^${HOLE} = ${HOLE} as &\\[.*\\(Unsize`);
/** A copy, a borrow, an array, or a change from an array to a slice. */
const HANDS_ON = new RegExp(`^${HOLE} = (?:&?${HOLE}|\\[.*\\]|${HOLE} as &\\[.*\\(Unsize.*)$`);
const MAY_BORROW = /&|'_|fmt::(?:rt::)?Argument/;
