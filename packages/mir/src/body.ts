// One body of MIR as a graph of instructions. Only places and jumps are parsed. The rest of each line stays text, and
// is compared as text.
import { type Line, TRIVIAL_CONSTANT } from "./dump.ts";
import { HOLE, type Local, type Operand, splitOperands } from "./places.ts";

export interface Body {
  /** The signature, and the constant data that it uses. */
  frame: string[];
  entry: Instruction;
  /** The return place and the parameters, in order. */
  fixed: Local[];
  /** The body of an `async` function or block. */
  isCoroutine: boolean;
}

export interface Instruction {
  kind: InstructionKind;
  /** With a `HOLE` for each operand, and without the numbers of the blocks that it jumps to. */
  text: string;
  operands: Operand[];
  next: Instruction[];
  /** Where a panic goes. */
  cleanup: Instruction | undefined;
  span: string;
}

export type InstructionKind =
  /** Does nothing but lead to the next. */
  | "skip"
  | "storage-live"
  | "storage-dead"
  /** Writes its first operand, and calls nothing. */
  | "assign"
  | "call"
  | "drop"
  | "switch"
  | "assert"
  | "exit"
  /** Could do anything, also with the address of each operand. */
  | "unknown";

/**
 * Undefined if the lines are no graph. `marksReads` says that the compiler writes `copy` before a place that is read,
 * as it does from 1.82.
 */
export function parseBody(lines: Line[], marksReads: boolean): Body | undefined {
  const [header = ""] = lines[0] ?? [];
  const [, signature, value] = TRIVIAL_CONSTANT.exec(header) ?? [];
  if (signature) {
    const spelledOut = [`${signature} = {`, "bb0: {", `_0 = ${value};`, "return;"].map((code): Line => [code, ""]);
    return parseBody([...spelledOut, ...lines.slice(1)], marksReads);
  }

  const locals = new Map<string, Local>();
  const local = (id: string): Local => {
    let known = locals.get(id);
    if (!known) locals.set(id, (known = { id, type: "", name: undefined, span: "" }));
    return known;
  };
  const parameters = header.startsWith("fn ") ? [...header.matchAll(PARAMETER)] : [];
  for (const [, id = "", type = ""] of parameters) local(id).type = type;
  const frame = [header];
  const blocks = new Map<string, Line[]>();
  let block: Line[] | undefined;
  for (const [code, span] of lines.slice(1)) {
    const label = BLOCK.exec(code)?.[1];
    const declaration = block ? null : DECLARATION.exec(code);
    if (label) blocks.set(label, (block = []));
    else if (code.startsWith("data ")) frame.push(code);
    else if (code.startsWith("debug ")) nameLocal(code, local);
    else if (block) block.push([code, span]);
    else if (declaration) Object.assign(local(declaration[1] as string), { type: declaration[2], span });
    else frame.push(code);
  }

  const entry = link(blocks, (line) => parseInstruction(line, local, marksReads));
  const fixed = ["_0", ...parameters.map(([, id = ""]) => id)].map(local);
  return entry && { frame, entry, fixed, isCoroutine: COROUTINE.test(header) };
}

/** Every instruction that can be reached, each before those that only it leads to. Jumps go past each `skip`. */
export function instructionsOf(body: Body): Instruction[] {
  body.entry = pastSkips(body.entry);
  const found = new Set([body.entry]);
  for (const instruction of found) {
    const { next, cleanup } = instruction;
    for (let index = 0; index < next.length; index++) found.add((next[index] = pastSkips(next[index] as Instruction)));
    if (cleanup) found.add((instruction.cleanup = pastSkips(cleanup)));
  }
  return [...found];
}

export function successorsOf({ next, cleanup }: Instruction): Instruction[] {
  return cleanup ? [...next, cleanup] : next;
}

export function erase(instruction: Instruction): void {
  Object.assign(instruction, { kind: "skip", text: "", operands: [] });
}

export function isStorage({ kind }: Instruction): boolean {
  return kind === "storage-live" || kind === "storage-dead";
}

export function runsOtherCode({ kind }: Instruction): boolean {
  return kind === "call" || kind === "drop" || kind === "unknown";
}

/** The first instruction from there on that is no storage marker. */
export function pastStorage(start: Instruction): Instruction {
  let instruction = start;
  // The limit is for `loop { let x; }`, which consists of nothing else.
  for (let steps = 0; isStorage(instruction) && steps < 100_000; steps++)
    instruction = instruction.next[0] ?? instruction;
  return instruction;
}

/** The local of its first operand: what it writes, drops, tests or marks. */
export function subjectOf({ operands }: Instruction): Local | undefined {
  return operands[0]?.place.local;
}

/** The function that a call names, as in `std::mem::drop::<u8>`. */
export function calleeOf({ kind, text }: Instruction): string | undefined {
  return kind === "call" ? CALLEE.exec(text)?.[1] : undefined;
}

export const COPY = `${HOLE} = ${HOLE}`;

const PARAMETER = /(?<=\(|, )(_\d+): (.*?)(?=, _\d+: |\) -> )/g;
const BLOCK = /^(bb\d+)(?: \(cleanup\))?: \{$/;
const DECLARATION = /^let (?:mut )?(_\d+): (.*);$/;
const VARIABLE = /^debug (\S+) => (_\d+);$/;
const COROUTINE = /\(_1: (?:std|core)::pin::Pin<&mut [{[]/;
const CALLEE = new RegExp(`^${HOLE} = (.*?)\\((?:${HOLE}|const |\\) -> )`);
/** The end of a line that jumps: ` -> [return: bb1, unwind: bb2]`, ` -> bb1` or ` -> unwind continue`. */
const JUMPS = / -> (\[[^[\]]*\b(?:bb\d+|unwind)\b[^[\]]*\]|bb\d+|unwind [\w()]+)$/;

function nameLocal(debugLine: string, local: (id: string) => Local): void {
  const [, name, id] = VARIABLE.exec(debugLine) ?? [];
  if (id) local(id).name = name;
}

interface Unlinked {
  instruction: Instruction;
  targets: string[];
  cleanup: string | undefined;
}

function link(blocks: Map<string, Line[]>, parse: (line: Line) => Unlinked): Instruction | undefined {
  const parsed = new Map([...blocks].map(([label, lines]) => [label, lines.map(parse)]));
  const startOf = (label: string): Instruction | undefined => parsed.get(label)?.[0]?.instruction;
  for (const block of parsed.values()) {
    for (const [index, { instruction, targets, cleanup }] of block.entries()) {
      const following = block[index + 1]?.instruction;
      const jumps = cleanup ? [...targets, cleanup] : targets;
      if (jumps.some((label) => !startOf(label)) || (following && jumps.length > 0)) return undefined;
      // A jump in a form that is not known would leave code unseen.
      if (instruction.kind === "unknown" && /\bbb\d/.test(instruction.text)) return undefined;
      // In old compilers a call that neither returns nor cleans up is printed without an arrow.
      if (!following && instruction.kind === "assign") instruction.kind = "call";
      instruction.next = following ? [following] : targets.map((label) => startOf(label) as Instruction);
      instruction.cleanup = cleanup ? startOf(cleanup) : undefined;
    }
  }
  return startOf("bb0");
}

function parseInstruction([line, span]: Line, local: (id: string) => Local, marksReads: boolean): Unlinked {
  const marker = STORAGE_MARKER.exec(line);
  if (marker) return storageMarker(marker[1] === "Live", local(marker[2] as string), span);
  const code = line.endsWith(";") ? line.slice(0, -1) : line;
  const jumps = JUMPS.exec(code);
  const action = jumps ? code.slice(0, jumps.index) : code;
  const { text, operands } = splitOperands(action, local, marksReads);
  const kind = kindOf(text, jumps !== null);
  const cleanup = jumps?.[1]?.match(/\bunwind: (bb\d+)/)?.[1];
  const targets = jumps?.[1]?.replace(/\bunwind: bb\d+/, "").match(/\bbb\d+/g) ?? [];
  if (kind === "unknown") for (const operand of operands) operand.use = "unknown";
  const instruction: Instruction = {
    kind,
    text: jumps && kind !== "skip" ? `${text} -> ${jumps[1]?.replace(/\bbb\d+/g, "bb")}` : text,
    operands,
    next: [],
    cleanup: undefined,
    span,
  };
  return { instruction, targets, cleanup };
}

const STORAGE_MARKER = /^Storage(Live|Dead)\((_\d+)\);$/;
const [LIVE, DEAD] = [`StorageLive(${HOLE})`, `StorageDead(${HOLE})`];

/** Over half of all lines are these. */
function storageMarker(isLive: boolean, local: Local, span: string): Unlinked {
  const instruction: Instruction = {
    kind: isLive ? "storage-live" : "storage-dead",
    text: isLive ? LIVE : DEAD,
    operands: [{ place: { local, steps: [] }, use: "storage", isMove: false }],
    next: [],
    cleanup: undefined,
    span,
  };
  return { instruction, targets: [], cleanup: undefined };
}

function kindOf(text: string, hasJumps: boolean): InstructionKind {
  if (text === "goto" || text === "nop" || text === "ConstEvalCounter") return "skip";
  if (text === `drop(${HOLE})`) return "drop";
  if (text === "return" || text === "resume" || text === "unreachable") return "exit";
  if (text.startsWith("switchInt(")) return "switch";
  if (text.startsWith("assert(")) return "assert";
  if (text.startsWith(`discriminant(${HOLE}) = `) || text === `Deinit(${HOLE})`) return "assign";
  if (text.startsWith(`${HOLE} = `)) return hasJumps ? "call" : "assign";
  return "unknown";
}

function pastSkips(start: Instruction): Instruction {
  if (start.kind !== "skip") return start;
  let instruction = start;
  const passed = new Set<Instruction>();
  // `loop {}` is a circle of them.
  while (instruction.kind === "skip" && instruction.next[0] && !passed.has(instruction)) {
    passed.add(instruction);
    instruction = instruction.next[0];
  }
  if (instruction.kind === "skip") Object.assign(instruction, { kind: "exit", text: "loop", next: [] });
  return instruction;
}
