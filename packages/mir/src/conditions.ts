// `if a && !b` is built as jumps, and `if { a && !b }` as a `bool` that is then tested. These steps make jumps of both.
import { erase, type Instruction, isStorage, subjectOf } from "./body.ts";
import { HOLE, type Local } from "./places.ts";
import { mentionsOf, noteMentions, type Usage } from "./usage.ts";

/** Whether it changed anything. */
export function simplifyConditions(usage: Usage): boolean {
  let hasChanged = false;
  for (const test of usage.instructions.filter(({ text }) => TEST_OF_BOOL.test(text))) {
    const { local, steps } = test.operands[0]?.place ?? {};
    if (local?.type !== "bool" || steps?.length !== 0 || !usage.isTemporary(local)) continue;
    const { definitions, uses } = mentionsOf(usage, local);
    if (uses.length !== 1 || uses[0]?.instruction !== test) continue;
    const paths = definitions.map((definition) => pathToTest(definition, test, local));
    // A lone constant is `if cfg!(windows)`, whose other branch is worth comparing too.
    const isLoneConstant = definitions.length === 1 && definitions[0]?.operands.length === 1;
    if (paths.includes(undefined) || (isLoneConstant && definitions[0]?.kind === "assign")) continue;
    for (const [index, definition] of definitions.entries()) {
      const isChanged = testAtOnce(usage, definition, paths[index] ?? [], test, definitions.length > 1);
      hasChanged ||= isChanged;
    }
  }
  return hasChanged;
}

const TEST_OF_BOOL = new RegExp(`^switchInt\\(${HOLE}\\) -> \\[(?:0|false): bb, otherwise: bb\\]$`);
const MAX_PATH = 200;

/** The drops and storage markers between a definition and its test. Undefined if anything else is there. */
function pathToTest(definition: Instruction, test: Instruction, local: Local): Instruction[] | undefined {
  const path: Instruction[] = [];
  for (let next = definition.next[0]; next && path.length < MAX_PATH; next = next.next[0]) {
    if (next === test) return path;
    const canWait = next.kind === "skip" || next.kind === "drop" || isStorage(next);
    if (!canWait || subjectOf(next) === local) return undefined;
    path.push(next);
  }
  return undefined;
}

/** Moves the test up to the definition. What lay between cannot change the `bool`, and runs in both branches. */
function testAtOnce(
  usage: Usage,
  definition: Instruction,
  path: Instruction[],
  test: Instruction,
  isOneOfSeveral: boolean,
): boolean {
  const [ifFalse, ifTrue] = test.next.map((branch) =>
    path.reduceRight((next, step) => ({ ...step, next: [next] }), branch),
  ) as [Instruction, Instruction];
  const [target, source] = definition.operands;
  const constant = ["false", "true"].indexOf(definition.text.replace(`${HOLE} = const `, ""));
  if (constant >= 0) {
    erase(definition);
    definition.next = [constant ? ifTrue : ifFalse];
  } else if (definition.text === `${HOLE} = Not(${HOLE})` && source?.use === "read") {
    Object.assign(definition, { ...test, operands: [source], next: [ifTrue, ifFalse] });
  } else if (target && (isOneOfSeveral || path.some(({ kind }) => kind === "drop"))) {
    const place = { local: { ...target.place.local }, steps: [] };
    const ownTest = { ...test, operands: [{ place, use: "read" as const, isMove: true }], next: [ifFalse, ifTrue] };
    definition.operands[0] = { ...target, place };
    definition.next = [ownTest];
    noteMentions(usage, definition);
    noteMentions(usage, ownTest);
  } else return false;
  return true;
}
