// Placing many blocks takes about as long as a compile, and leaves the other cores idle. The dumps of the unedited text
// do not depend on it, so they are begun first.
import { setImmediate as nextTurn } from "node:timers/promises";
import type { Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { dumpOriginal, hasChangedSinceDump, whyNoDump } from "./dump.ts";
import { dumpOriginalOn2024, isBefore2024, knows2024 } from "./next-edition.ts";
import { MAX_EDITS } from "./rebuilt.ts";

/** Returns once the first compilers run. The `signal` stops those that were not needed after all. */
export async function beginOriginals(session: Session, units: CompiledUnit[], signal: AbortSignal): Promise<void> {
  const [compiled] = units.filter((each) => willBeDumped(session, each));
  if (!compiled) return;
  const { runOptions } = session;
  const either = runOptions.signal ? AbortSignal.any([runOptions.signal, signal]) : signal;
  const stoppable = { ...session, runOptions: { ...runOptions, signal: either } };
  const begin = (name: string, dump: () => Promise<unknown>): void => {
    const task = session.pool(async () => (either.aborted ? undefined : dump()));
    // Whoever needs the dump tries again, and gets the error then.
    session.headStarts.set(
      `${compiled.call.record}.${name}`,
      task.catch(() => {}),
    );
  };
  begin("original", () => dumpOriginal(stoppable, compiled, new Map(), () => {}));
  if (isBefore2024(compiled) && knows2024(compiled))
    begin("original-2024", () => dumpOriginalOn2024(stoppable, compiled, new Map()));
  await nextTurn();
}

function willBeDumped(session: Session, compiled: CompiledUnit): boolean {
  const operations = compiled.unit.bare.length;
  const mayBeRebuilt = operations <= MAX_EDITS && hasChangedSinceDump(session, compiled, new Map());
  return operations >= MANY_OPERATIONS && !mayBeRebuilt && whyNoDump(session, compiled) === undefined;
}

const MANY_OPERATIONS = 50;
