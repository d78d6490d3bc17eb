// Braces make rustc build other temporaries for the same program. These steps take them out again. Each keeps the
// meaning of a body, so two bodies that end up alike meant the same.
import type { AddressTracer } from "./addresses.ts";
import { type Body, COPY, erase, type Instruction, isStorage } from "./body.ts";
import { borrowOriginals } from "./borrowed-copies.ts";
import { simplifyConditions } from "./conditions.ts";
import { removeSettledFlags } from "./drop-flags.ts";
import { forwardTemporaries } from "./forwarding.ts";
import { HOLE, isIndirect, type Operand, typeOfPlace } from "./places.ts";
import { foldStaticAddresses } from "./static-addresses.ts";
import { type Usage, usageOf } from "./usage.ts";

const MAX_ROUNDS = 12;

/** Changes the body in place. */
export function simplify(body: Body, tracer: AddressTracer): Usage {
  dropUnitValues(usageOf(body));
  let usage = usageOf(body);
  const apply = (step: (usage: Usage) => boolean): boolean => {
    const hasChanged = step(usage);
    if (hasChanged) usage = usageOf(body);
    return hasChanged;
  };
  apply(foldStaticAddresses);
  apply(removeSettledFlags);
  const forward = (each: Usage): boolean => forwardTemporaries(each, body.isCoroutine);
  for (let round = 0; round < MAX_ROUNDS; round++) {
    const changes = [copyInPlaceOfReborrow, forward, simplifyConditions].map(apply);
    if (!changes.includes(true) && !apply((each) => borrowOriginals(each, body.isCoroutine, tracer))) break;
  }
  return usage;
}

/** A local of type `()` or `!` holds nothing, so it is all one which of them is named. */
function dropUnitValues({ instructions, borrowed }: Usage): void {
  const isEmpty = ({ place: { local, steps } }: Operand): boolean =>
    (local.type === "()" || local.type === "!") && steps.length === 0 && !borrowed.has(local);
  for (const instruction of instructions.filter(({ operands }) => operands.some(isEmpty))) {
    const isDestination = instruction.operands[0] && isEmpty(instruction.operands[0]);
    const holes = instruction.operands.values();
    const text = instruction.text.replaceAll(HOLE, (hole, at: number) => {
      const operand = holes.next().value as Operand;
      if (!isEmpty(operand)) return hole;
      if (at > 0) return "const ()";
      operand.place = { local: NOTHING, steps: [] };
      return hole;
    });
    const isUnitAssignment = isDestination && UNIT_ASSIGNMENTS.includes(text);
    if (isStorage(instruction) || isUnitAssignment) erase(instruction);
    else {
      instruction.text = text;
      instruction.operands = instruction.operands.filter((operand) => !isEmpty(operand));
    }
  }
}

const NOTHING = { id: "nothing", type: "nothing", name: "nothing", span: "" };
const UNIT_ASSIGNMENTS = [`${HOLE} = const ()`, `${HOLE} = ()`, "Deinit(const ())"];

/** `b = &*a` and `b = a as T` are `b = a` where both have one type. A block is one more site for such a coercion. */
function copyInPlaceOfReborrow({ instructions }: Usage): boolean {
  const isIdentity = ({ kind, text, operands: [target, source] }: Instruction): boolean => {
    if (kind !== "assign" || !target || !source || isIndirect(target.place)) return false;
    const { local, steps } = source.place;
    const isReborrow = REBORROW.test(text) && steps.at(-1)?.kind === "deref";
    if (!isReborrow && !POINTER_CAST.test(text)) return false;
    const pointer = isReborrow ? { local, steps: steps.slice(0, -1) } : source.place;
    const type = typeOfPlace(pointer);
    return type !== undefined && type === typeOfPlace(target.place);
  };
  const identities = instructions.filter(isIdentity);
  for (const instruction of identities) {
    const source = instruction.operands[1] as Operand;
    if (source.use !== "read") source.place = { local: source.place.local, steps: source.place.steps.slice(0, -1) };
    source.use = "read";
    instruction.text = COPY;
  }
  return identities.length > 0;
}

const REBORROW = new RegExp(`^${HOLE} = &(?:mut |raw const |raw mut )?${HOLE}$`);
const POINTER_CAST = new RegExp(`^${HOLE} = ${HOLE} as .* \\((?:PtrToPtr|Subtype|Pointer\\w*\\(Unsize.*\\))\\)$`);
