// Follows a shared borrow to all that uses it, to see whether anything could tell one address from another.
import { type Body, calleeOf, COPY, type Instruction } from "./body.ts";
import { HOLE, isIndirect, LITERAL, type Local, type Operand, type Step, typeOfPlace } from "./places.ts";
import { mentionsOf, type Usage, usageOf } from "./usage.ts";

export interface AddressTracer {
  /** Every instruction that the local or its address reaches. Undefined if one could write to it or see the address. */
  readersOf(usage: Usage, local: Local): Set<Instruction> | undefined;
}

/** `functionsNamed` gives the crate's own functions by the last part of their path. One that did not parse is undefined. */
export function createAddressTracer(functionsNamed: (name: string) => (Body | undefined)[]): AddressTracer {
  const answers = new Map<string, boolean>();

  /** Whether the type's methods of these names use nothing but the values behind their references. */
  const hasBlindMethods = (type: string, names: string[]): boolean => {
    // The `impl`s for `&T` hand on the `T` at once.
    if (isStandardType(type) || /^&(?!mut )/.test(type)) return true;
    const key = `${type} ${names.join()}`;
    if (!answers.has(key)) {
      answers.set(key, false);
      answers.set(key, areOwnAndBlind(type, names.flatMap(functionsNamed)));
    }
    return answers.get(key) === true;
  };

  const areOwnAndBlind = (type: string, namesakes: (Body | undefined)[]): boolean => {
    const module = PLAIN_TYPE.exec(type)?.[1];
    if (module === undefined || namesakes.includes(undefined)) return false;
    const takesType = (parameter: Local): boolean => parameter.type === `&${type}`;
    const methods = (namesakes as Body[]).filter(({ fixed }) => fixed.slice(1).some(takesType));
    // The `impl`s of another crate's type are not in the dump. This one has an `impl` in its own module.
    const isOwn = methods.some(({ frame: [header] }) => header?.startsWith(`fn ${module}<impl at `));
    const isBlind = (body: Body): boolean =>
      body.fixed.slice(1).every((local) => !takesType(local) || trace(usageOf(body), local, POINTER) !== undefined);
    return isOwn && methods.every(isBlind);
  };

  /** What the result of a call that is given a pointer holds. */
  const resultOfCall = (call: Instruction, pointee: string): Holding | "nothing" | "escapes" => {
    const callee = calleeOf(call) ?? "";
    if (TESTS_VARIANT.test(callee)) return "nothing";
    const [, own, other = own, method = ""] = TRAIT_METHOD.exec(callee) ?? [];
    const [, owner, name = ""] = INHERENT_METHOD.exec(callee) ?? [];
    if (FORMATS_VALUE.test(callee)) return hasBlindMethods(pointee, ["fmt"]) ? { kind: "arguments" } : "escapes";
    // `String::as_str` and `<Vec<u8> as Deref>::deref` give an address back, so only the crate's own are looked into.
    const isBlind =
      own === undefined
        ? owner === pointee && !isStandardType(pointee) && hasBlindMethods(pointee, [name])
        : own === other &&
          !(method === "deref" && isStandardType(own)) &&
          hasBlindMethods(own, CALLED_BY[method] ?? [method]);
    return isBlind || runsOnlyStandardCode(call) ? "nothing" : "escapes";
  };

  /** What the instruction's destination holds, given what the operand's local does. */
  const follow = (instruction: Instruction, operand: Operand, holding: Holding): Holding | "nothing" | "escapes" => {
    const { kind, text, operands } = instruction;
    const { use, place } = operand;
    if (holding.kind === "arguments") {
      const isFormatted =
        kind === "call" && (FORMATS.test(calleeOf(instruction) ?? "") || WRITES.test(calleeOf(instruction) ?? ""));
      const isHandedOn = kind === "assign" && (use === "read" || use === "borrow") && HANDS_ON.test(text);
      if (use === "write" && !isIndirect(place)) return "nothing";
      if (!isFormatted && !isHandedOn) return "escapes";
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
    if (beyond === 0) return use === "borrow" ? POINTER : "escapes";
    if (use !== "read") return "escapes";
    if (kind === "call") return resultOfCall(instruction, (typeOfPlace(place) ?? "").slice(1));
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

  return { readersOf: (usage, local) => trace(usage, local, { kind: "value" }) };
}

/** A call that uses only the values behind its references, and writes to nothing that the program can name. */
export function runsOnlyStandardCode(call: Instruction): boolean {
  const callee = calleeOf(call) ?? "";
  const [, own, other = "", method] = TRAIT_METHOD.exec(callee) ?? [];
  const types = own === undefined ? FORMATS_VALUE.exec(callee)?.[1] : `${own}, ${other}`;
  if (types === undefined) return FORMATS.test(callee) || TESTS_VARIANT.test(callee);
  return method !== "deref" && isStandardType(types);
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

/** Numbers, text, pointers, and the standard library's plain containers of them. */
function isStandardType(type: string): boolean {
  return !/[A-Za-z]/.test(type.replace(STANDARD_TYPE, ""));
}

const STD = "(?:std|core|alloc)";
const STANDARD_TYPE = new RegExp(
  `(?<![\\w:])(?:[iu](?:\\d+|size)|f\\d+|bool|char|str|mut|const|${STD}::(?:option::Option|cmp::Ordering|ptr::NonNull|string::String|vec::Vec))(?![\\w:])`,
  "g",
);
/** A type without type arguments, and its module. */
const PLAIN_TYPE = /^((?:\w+::)*)\w+(?:<'_(?:, '_)*>)?$/;

/** The two types, and the method. */
const TRAIT_METHOD = new RegExp(
  `^<(.*) as ${STD}::(?:cmp::(?:PartialEq|PartialOrd|Ord)(?:<(.*)>)?|clone::Clone|string::ToString|ops::Deref)>::(eq|ne|lt|le|gt|ge|cmp|partial_cmp|clone|to_string|deref)$`,
);
/** What such a method calls if its type leaves it as the trait has it. */
const CALLED_BY: Record<string, string[] | undefined> = {
  ne: ["ne", "eq"],
  lt: ["lt", "partial_cmp"],
  le: ["le", "partial_cmp"],
  gt: ["gt", "partial_cmp"],
  ge: ["ge", "partial_cmp"],
  to_string: ["to_string", "fmt"],
};
const INHERENT_METHOD = /^([\w:]+)::(\w+)$/;
const TESTS_VARIANT = new RegExp(`^${STD}::(?:option::Option|result::Result)::<.*>::is_(?:some|none|ok|err)$`);
/** These take a reference to each of their types, and format it sooner or later. */
const FORMATS_VALUE = new RegExp(
  `^${STD}::(?:fmt::(?:rt::)?Argument(?:V1)?::(?:<'_>::)?new_\\w+|panicking::assert_failed)::<(.*)>$`,
);
const FORMATS = new RegExp(
  `^${STD}::(?:fmt::(?:rt::<impl ${STD}::fmt::)?Arguments(?:::)?(?:<'_>)?>?::new\\w*(?:::<.*>)?|fmt::format|io::_e?print|(?:rt|panicking)::panic_fmt)$`,
);
/** These run the writer's code while they hold the borrow. */
const WRITES = new RegExp(`^(?:${STD}::fmt::Formatter::<'_>|<.* as ${STD}::(?:fmt|io)::Write>)::write_fmt$`);

const TO_SLICE = new RegExp(`^${HOLE} = ${HOLE} as &\\[.*\\(Unsize`);
/** A copy, a borrow, an array, or a change from an array to a slice. */
const HANDS_ON = new RegExp(`^${HOLE} = (?:&?${HOLE}|\\[.*\\]|${HOLE} as &\\[.*\\(Unsize.*)$`);
const MAY_BORROW = /&|'_|fmt::(?:rt::)?Argument/;
