// rustc keeps a flag for a value that may have been moved, also where each test of it can only go one way.
import { erase, type Instruction, isStorage, subjectOf, successorsOf } from "./body.ts";
import type { Local } from "./places.ts";
import { mentionsOf, type Usage } from "./usage.ts";

/** Takes out each such flag. Whether it changed anything. */
export function removeSettledFlags(usage: Usage): boolean {
  let hasChanged = false;
  // The program's own `bool`s have storage markers. The branch that `if cfg!(windows)` does not take is worth comparing.
  const marked = new Set(usage.instructions.filter(isStorage).map(subjectOf));
  for (const flag of [...usage.mentions.keys()].filter((local) => !marked.has(local) && isFlag(usage, local))) {
    const { definitions, uses } = mentionsOf(usage, flag);
    const [mayBeSet, mayBeClear] = ["true", "false"].map((value) =>
      reachedFrom(
        definitions.filter(({ text }) => text.endsWith(value)),
        new Set(definitions),
      ),
    ) as [Set<Instruction>, Set<Instruction>];
    const tests = uses.map(({ instruction }) => instruction);
    if (tests.some((test) => mayBeSet.has(test) === mayBeClear.has(test))) continue;
    for (const test of tests) test.next = [test.next[mayBeSet.has(test) ? 1 : 0] as Instruction];
    for (const step of [...definitions, ...tests]) erase(step);
    hasChanged = true;
  }
  return hasChanged;
}

/** A temporary that is only given `true` or `false`, and only tested. */
export function isFlag(usage: Usage, local: Local): boolean {
  if (local.type !== "bool" || !usage.isTemporary(local)) return false;
  const { definitions, uses } = mentionsOf(usage, local);
  return (
    definitions.every(({ text }) => text.endsWith(" = const true") || text.endsWith(" = const false")) &&
    uses.every(({ instruction }) => instruction.kind === "switch" && instruction.next.length === 2)
  );
}

function reachedFrom(starts: Instruction[], stops: Set<Instruction>): Set<Instruction> {
  const reached = new Set(starts.flatMap(successorsOf));
  for (const step of reached) if (!stops.has(step)) for (const next of successorsOf(step)) reached.add(next);
  return reached;
}
