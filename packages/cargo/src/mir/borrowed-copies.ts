// `assert_eq!({ n }, 1)` borrows a copy of `n`, and `assert_eq!(n, 1)` borrows `n`. That is the same program if nothing
// looks at the address, and `n` keeps its value for as long as the borrow is used.
import { calleeOf, COPY, erase, type Instruction } from "./body.ts";
import { HOLE, isBehindRawPointer, isIndirect, type Local, type Operand } from "./places.ts";
import { isDefinition, isUndisturbed, mayChange, mentionsOf, noteMentions, type Usage } from "./usage.ts";

/** Whether it changed anything. */
export function borrowOriginals(usage: Usage, isCoroutine: boolean): boolean {
  let hasChanged = false;
  for (const definition of usage.instructions.filter(({ text }) => text === COPY)) {
    const [target, source] = definition.operands;
    if (!target || source?.use !== "read" || !isDefinition(definition, target)) continue;
    const copy = target.place.local;
    if (!usage.isTemporary(copy) || !usage.borrowed.has(copy) || (isCoroutine && source.isMove)) continue;
    const { definitions, uses } = mentionsOf(usage, copy);
    const isOnlyLookedAt = uses.every(({ operand }) => operand.use === "borrow" || operand.use === "read");
    const readers = definitions.length === 1 && isOnlyLookedAt ? blindReaders(usage, copy) : undefined;
    if (!readers) continue;
    const changes = (other: Instruction): boolean => !isPureCall(other) && mayChange(usage, other, source.place);
    // A writer or a printer runs other code while it holds the borrow.
    const changesWhileReading = (reader: Instruction): boolean =>
      WRITES.test(calleeOf(reader) ?? "") && changes(reader);
    if ([...readers].some(changesWhileReading) || !isUndisturbed(definition, readers, changes)) continue;
    for (const { instruction, operand } of uses) {
      const isWider = operand.place.steps.length > 0 && isBehindRawPointer(source.place);
      operand.widerAt ??= isWider ? definition.span : source.widerAt;
      operand.place = { local: source.place.local, steps: [...source.place.steps, ...operand.place.steps] };
      noteMentions(usage, instruction);
    }
    erase(definition);
    hasChanged = true;
  }
  return hasChanged;
}

/** Every instruction that the address of the copy can reach. Undefined if one of them could look at the address. */
function blindReaders(usage: Usage, copy: Local): Set<Instruction> | undefined {
  const readers = new Set<Instruction>();
  const holders = new Set([copy]);
  for (const holder of holders) {
    for (const { instruction, operand } of mentionsOf(usage, holder).uses) {
      readers.add(instruction);
      if (operand.use === "write" && !isIndirect(operand.place)) continue;
      if (operand.use !== "read" && operand.use !== "borrow") return undefined;
      if (operand.use === "read" && (holder === copy || readsPlainValue(instruction, operand))) continue;
      const destination = instruction.operands[0]?.place;
      const isHandedOn = instruction.kind === "assign" ? HANDS_ON.test(instruction.text) : isBlindCall(instruction);
      if (!isHandedOn || !destination || isIndirect(destination)) return undefined;
      if (!MAY_BORROW.test(destination.local.type)) continue;
      if (destination.local.id === "_0") return undefined;
      holders.add(destination.local);
    }
  }
  return readers;
}

/** `n = *r`, for a number `n`. */
function readsPlainValue({ text, operands: [target] }: Instruction, { place }: Operand): boolean {
  return text === COPY && isIndirect(place) && new RegExp(`^${SCALAR}$`).test(target?.place.local.type ?? "");
}

/** A copy, a borrow, a tuple, an array, a `Some`, or a change from an array to a slice. */
const HANDS_ON = new RegExp(
  `^${HOLE} = (?:&?${HOLE}|[([].*[)\\]]|\\w+::option::Option::<.*>::Some\\(${HOLE}\\)|${HOLE} as &\\[.*\\(Unsize.*)$`,
);
/** The results of the calls below that can hold a borrow. Any other type that an assignment gives is among them too. */
const MAY_BORROW = /&|'_/;

const STD = "(?:std|core|alloc)";
const SCALAR = "(?:[iu](?:\\d+|size)|f\\d+|bool|char)";

/** A function of the standard library that uses only the values behind its references. */
function isBlindCall(call: Instruction): boolean {
  return isPureCall(call) || WRITES.test(calleeOf(call) ?? "") || takesReferenceToReference(call);
}

/** One of those that also runs no code but the standard library's, and writes to nothing that the program can name. */
function isPureCall(call: Instruction): boolean {
  const callee = calleeOf(call) ?? "";
  const types = GENERIC_READERS.map((pattern) => pattern.exec(callee)).find(Boolean);
  return types ? types.slice(1).every((type) => !type || isBuiltOfScalars(type)) : FORMATS.test(callee);
}

/** The `impl`s for `&T` hand on the `T` at once. */
function takesReferenceToReference(call: Instruction): boolean {
  const types = GENERIC_READERS.map((pattern) => pattern.exec(calleeOf(call) ?? "")).find(Boolean);
  return types?.slice(1).every((type) => !type || /^&(?!mut )/.test(type)) ?? false;
}

function isBuiltOfScalars(type: string): boolean {
  return !/[A-Za-z]/.test(type.replace(STANDARD_TYPE, ""));
}

const STANDARD_TYPE = new RegExp(
  `(?<![\\w:])(?:${SCALAR}|str|mut|const|${STD}::(?:option::Option|cmp::Ordering|string::String|vec::Vec))(?![\\w:])`,
  "g",
);
/** Their groups are the types whose `impl`s they call. */
const GENERIC_READERS = [
  new RegExp(
    `^<(.*) as ${STD}::cmp::(?:PartialEq|PartialOrd|Ord)(?:<(.*)>)?>::(?:eq|ne|lt|le|gt|ge|(?:partial_)?cmp)$`,
  ),
  new RegExp(`^<(.*) as ${STD}::(?:clone::Clone>::clone|string::ToString>::to_string)$`),
  new RegExp(`^${STD}::fmt::(?:rt::)?Argument(?:V1)?::(?:<'_>::)?new_\\w+::<(.*)>$`),
  new RegExp(`^${STD}::panicking::assert_failed::<(.*)>$`),
];
const FORMATS = new RegExp(
  `^${STD}::(?:fmt::(?:rt::<impl ${STD}::fmt::)?Arguments(?:::)?(?:<'_>)?>?::new\\w*(?:::<.*>)?|fmt::format|io::_e?print|(?:rt|panicking)::panic_fmt)$`,
);
const WRITES = new RegExp(`^(?:${STD}::fmt::Formatter::<'_>|<.* as ${STD}::(?:fmt|io)::Write>)::write_fmt$`);
