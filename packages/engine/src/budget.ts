// No one place in the source may stall the run or end it. The work on each has a budget, and its errors are caught.

export type Attempt<Value> = { value: Value; failure?: undefined } | { failure: string };

/**
 * Does the work on one place. `failure` finishes the sentence "It could not be analysed: …". The `run` is any object
 * that lives as long as the run does.
 */
export function attempt<Value>(run: object, work: () => Value): Attempt<Value> {
  const outer = stepsLeft;
  const allowed = budgets.get(run) ?? FIRST_BUDGET;
  stepsLeft = allowed;
  try {
    return { value: work() };
  } catch (error) {
    if (error instanceof Object && fatal.has(error)) throw error;
    // The next thousand places may well run into the same thicket.
    if (error instanceof OverBudget) budgets.set(run, Math.max(LEAST_BUDGET, allowed / 2));
    return { failure: causeOf(error) };
  } finally {
    stepsLeft = outer;
  }
}

/** For work whose failure costs nothing but a further configuration or a note. */
export function orNothing<Element>(run: object, work: () => Element[]): Element[] {
  const done = attempt(run, work);
  return done.failure === undefined ? done.value : [];
}

/** Counts work that could grow faster than the source does. Steps are counted, not time, so that runs agree. */
export function spend(steps: number): void {
  if ((stepsLeft -= steps) < 0) throw new OverBudget();
}

/** For the caller's own code, whose errors are theirs to see: it may refuse a file, for one. */
export function uncaught<Value>(work: () => Value): Value {
  try {
    return work();
  } catch (error) {
    if (error instanceof Object && !isStackOverflow(error)) fatal.add(error);
    throw error;
  }
}

/** Two or three seconds of work. A block of libc's whose types lead through every platform's globs takes 6.7 million. */
const FIRST_BUDGET = 10_000_000;
const LEAST_BUDGET = 100_000;

let stepsLeft = Infinity;
const budgets = new WeakMap<object, number>();
const fatal = new WeakSet<object>();

class OverBudget extends Error {}

function causeOf(error: unknown): string {
  if (error instanceof OverBudget) return "resolving its names and `cfg`s takes too many steps";
  if (isStackOverflow(error)) return "it nests too deeply";
  return `internal error (${error instanceof Error ? error.message : String(error)})`;
}

function isStackOverflow(error: unknown): boolean {
  return error instanceof RangeError && error.message.includes("call stack");
}
