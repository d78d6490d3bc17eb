// `&mut BUFFER as *mut _`, `BUFFER.as_mut_ptr()` and `&raw mut BUFFER` take different steps to one address. Where those
// steps end in a thin raw pointer, and nothing else sees what lies between, a constant takes their place.
import { calleeOf, COPY, erase, type Instruction } from "./body.ts";
import { HOLE, type Local, type PlaceExpression, shapeOf } from "./places.ts";
import { mentionsOf, type Usage } from "./usage.ts";

/** Where a pointer or a reference points: into a static, whose address never changes. */
interface Address {
  /** The static, and the fields that lead to the place. */
  name: string;
  /** It has been made a slice, and so has a length too. */
  isWide: boolean;
  /** The instructions that serve only to make it. */
  steps: Instruction[];
}

/** Whether it changed anything. */
export function foldStaticAddresses(usage: Usage): boolean {
  if (!usage.instructions.some(({ text }) => STATIC.test(text))) return false;

  const heldBy = (local: Local): Address | undefined => {
    const { definitions, uses } = mentionsOf(usage, local);
    const [definition] = definitions;
    const isPrivate = usage.isTemporary(local) && !usage.borrowed.has(local) && uses.length === 1;
    const address = definition && definitions.length === 1 && isPrivate ? madeBy(definition) : undefined;
    return address && { ...address, steps: [...address.steps, definition as Instruction] };
  };
  const borrowOf = ({ local, steps: [first, ...fields] }: PlaceExpression): Address | undefined => {
    const address = first?.kind === "deref" && fields.every(({ kind }) => kind === "field") ? heldBy(local) : undefined;
    return address && { ...address, name: address.name + shapeOf({ local, steps: fields }) };
  };
  const madeBy = (instruction: Instruction): Address | undefined => {
    const { text, operands } = instruction;
    const [, source, another] = operands;
    const name = STATIC.exec(text)?.[1];
    if (name !== undefined) return { name, isWide: false, steps: [] };
    if (!source || another) return undefined;
    if (BORROW.test(text)) return borrowOf(source.place);
    const isThinning = GIVES_START.test(calleeOf(instruction) ?? "");
    const isCast = CAST.test(text) || MAKES_POINTER.test(calleeOf(instruction) ?? "");
    const isKnown = text === COPY || isCast || TO_SLICE.test(text) || isThinning;
    const address = isKnown && source.place.steps.length === 0 ? heldBy(source.place.local) : undefined;
    return address && { ...address, isWide: !isThinning && (address.isWide || TO_SLICE.test(text)) };
  };

  // The last step of a chain comes first, and takes the others with it.
  let hasChanged = false;
  for (const instruction of usage.instructions.toReversed()) {
    const [target, source] = instruction.operands;
    const type = target?.place.steps.length === 0 ? target.place.local.type : "";
    const address = target && source && type.startsWith("*") ? madeBy(instruction) : undefined;
    if (!address || address.isWide) continue;
    const text = `${HOLE} = const address<${type}>{${address.name}}`;
    Object.assign(instruction, { kind: "assign", text, operands: [target], cleanup: undefined });
    for (const step of address.steps) erase(Object.assign(step, { cleanup: undefined }));
    hasChanged = true;
  }
  return hasChanged;
}

const STATIC = new RegExp(`^${HOLE} = const \\{("(?:extern )?static: [^"]*"): \\*`);
const BORROW = new RegExp(`^${HOLE} = &(?:mut |raw const |raw mut )?${HOLE}$`);
const CAST = new RegExp(
  `^${HOLE} = ${HOLE} as \\*.* \\((?:PtrToPtr|Pointer\\w*\\((?:MutToConst|ArrayTo)Pointer.*\\))\\)$`,
);
const TO_SLICE = new RegExp(`^${HOLE} = ${HOLE} as &(?:mut )?\\[.* \\(Pointer\\w*\\(Unsize.*\\)\\)$`);
const MAKES_POINTER = /^(?:std|core)::ptr::from_(?:ref|mut)::</;
/** These cannot panic, and give the address that they are given. */
const GIVES_START =
  /^(?:std|core)::(?:(?:slice::<impl \[.*\]>|mem::MaybeUninit::<.*>)::as_(?:mut_)?ptr|ptr::(?:mut|const)_ptr::<impl \*.*>::cast::<.*>)$/;
