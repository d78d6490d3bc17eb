/** A variable, parameter or temporary of a body. */
export interface Local {
  /** Such as `_3`. */
  id: string;
  type: string;
  /** In the source. A temporary has none. */
  name: string | undefined;
  span: string;
  /** It is not in the dump. It stands for the destructor that other features of a dependency may give such a value. */
  isSupposed?: boolean;
}

/** `((*_1).0: u8)` is the local `_1` with two steps. */
export interface PlaceExpression {
  local: Local;
  steps: Step[];
}

export type Step =
  | { kind: "deref" }
  | { kind: "field"; text: string; type: string }
  | { kind: "index"; local: Local }
  /** A variant, or a fixed part of a slice. */
  | { kind: "part"; text: string };

export interface Operand {
  place: PlaceExpression;
  use: "read" | "write" | "borrow" | "borrow-mut" | "storage" | "unknown";
  isMove: boolean;
  /** The span of a copy or borrow that took in more than this operand uses, and that has been simplified away. */
  widerAt?: string;
}

/** Stands for an operand in the text of an instruction. rustc prints this character escaped. */
export const HOLE = "\u0001";

/** A string or a character. */
export const LITERAL = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)'/g;

/** Cuts the places out of a line. `copy` and `move` go too: the drops are explicit, so these change nothing. */
export function splitOperands(
  code: string,
  local: (id: string) => Local,
  marksReads: boolean,
): { text: string; operands: Operand[] } {
  const operands: Operand[] = [];
  const tokens = LITERAL_OR_LOCAL;
  tokens.lastIndex = 0;
  let text = "";
  let done = 0;
  for (let token = tokens.exec(code); token; token = tokens.exec(code)) {
    if (!token[0].startsWith("_")) continue;
    const { place, start, end } = readPlace(code, token.index, token[0], local);
    const before = code.slice(done, start);
    const marker = READ_MARKER.exec(before)?.[0] ?? "";
    const use = marker ? "read" : useAfter(text + before, marksReads);
    operands.push({ place, use, isMove: marker === "move " });
    text += before.slice(0, before.length - marker.length) + HOLE;
    done = tokens.lastIndex = end;
  }
  return { text: text + code.slice(done), operands };
}

/** Undefined where the dump does not show it. */
export function typeOfPlace({ local, steps }: PlaceExpression): string | undefined {
  let type: string | undefined = local.type;
  for (const step of steps) {
    if (step.kind === "field") type = step.type;
    else if (step.kind === "deref") type = /^(?:&(?:mut )?|\*(?:const|mut) )(.*)/.exec(type ?? "")?.[1];
    else type = undefined;
  }
  return type;
}

/** The type of each pointer that the place goes through. */
export function pointersOf({ local, steps }: PlaceExpression): string[] {
  return steps.flatMap(({ kind }, index) =>
    kind === "deref" ? [typeOfPlace({ local, steps: steps.slice(0, index) }) ?? "*unknown"] : [],
  );
}

/** Its steps as text, without the locals. */
export function shapeOf({ steps }: PlaceExpression): string {
  return steps.map((step) => ("text" in step ? step.text : step.kind)).join();
}

export function isIndirect({ steps }: PlaceExpression): boolean {
  return steps.some(({ kind }) => kind === "deref");
}

export function isBehindRawPointer(place: PlaceExpression): boolean {
  return pointersOf(place).some((type) => !type.startsWith("&"));
}

/** The local that it starts from, and those that index it. */
export function localsOf({ local, steps }: PlaceExpression): Local[] {
  const locals = [local];
  for (const step of steps) if (step.kind === "index") locals.push(step.local);
  return locals;
}

export function hasLocal({ local, steps }: PlaceExpression, wanted: Local): boolean {
  return local === wanted || steps.some((step) => step.kind === "index" && step.local === wanted);
}

/** `const _1` names a constant, and `&raw const _1` a local. */
const LITERAL_OR_LOCAL = new RegExp(`${LITERAL.source}|(?<![\\w:#]|(?<!&raw )const )_\\d+(?![\\w:])`, "g");
const READ_MARKER = /(?:no_retag )?(?:deref_copy|copy|move) $/;

function useAfter(before: string, marksReads: boolean): Operand["use"] {
  if (["", "drop(", "discriminant(", "Deinit("].includes(before)) return "write";
  if (before.endsWith("= &")) return "borrow";
  if (/&(?:mut|raw const|raw mut)(?: \(fake\))? $/.test(before)) return "borrow-mut";
  return !marksReads || /= (?:discriminant|Len)\($/.test(before) ? "read" : "unknown";
}

/** Reads outwards from the local, for as long as what stands around it is a step. */
function readPlace(
  code: string,
  at: number,
  id: string,
  local: (id: string) => Local,
): { place: PlaceExpression; start: number; end: number } {
  const steps: Step[] = [];
  let [start, end] = [at, at + id.length];
  for (;;) {
    const isInParentheses = code[start - 1] === "(";
    if (code[end] === "[") {
      const inside = code.slice(end + 1, closingBracket(code, end + 1));
      steps.push(/^_\d+$/.test(inside) ? { kind: "index", local: local(inside) } : { kind: "part", text: inside });
      end += inside.length + 2;
    } else if (code[end] === ")" && code.startsWith("(*", start - 2)) {
      steps.push({ kind: "deref" });
      [start, end] = [start - 2, end + 1];
    } else if (isInParentheses && (code[end] === "." || code.startsWith(" as ", end))) {
      const text = code.slice(end, closingBracket(code, end));
      const type = text.slice(text.indexOf(": ") + 2);
      steps.push(code[end] === "." ? { kind: "field", text, type } : { kind: "part", text });
      [start, end] = [start - 1, end + text.length + 1];
    } else return { place: { local: local(id), steps }, start, end };
  }
}

export function closingBracket(code: string, from: number): number {
  let depth = 0;
  for (let at = from; at < code.length; at++) {
    if (code[at] === "(" || code[at] === "[") depth++;
    else if ((code[at] === ")" || code[at] === "]") && depth-- === 0) return at;
  }
  return code.length;
}
