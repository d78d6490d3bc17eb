// Compares two dumps of one crate. Only the bodies whose hashes differ are read, one pair at a time.
import { type AddressTracer, createAddressTracer } from "./addresses.ts";
import { assertionTexts } from "./assertions.ts";
import { type Body, parseBody } from "./body.ts";
import { type AllowedDifferences, compareBodies, type Side } from "./compare.ts";
import { type Dump, type Line, linesOf } from "./dump.ts";
import { explain, type Explanation } from "./explain.ts";
import { withoutStates } from "./futures.ts";
import type { Mismatch } from "./mismatches.ts";
import { type CompareOptions, type Context, withDefaults } from "./options.ts";
import type { Local } from "./places.ts";
import { movedNumbers, parseSpan, positionsIn, type Span, type SpanStart } from "./positions.ts";
import { simplify } from "./simplify.ts";
import { compareStorage } from "./storage.ts";
import { createDropSupposer } from "./supposed-drops.ts";
import { typeNamesIn } from "./type-names.ts";

export interface Comparison {
  /** Empty if the two are the same program. */
  differences: Difference[];
  /** Whether some difference is of a kind that a macro with random output could also cause. */
  mayBeNoise: boolean;
  /** Whether a number has changed that was taken for a line or a column. */
  hasMovedNumbers: boolean;
}

/** A body that is no longer the same. Its positions are in the unedited texts. */
export interface Difference {
  /** One for each line that the body has code from. */
  lines: SpanStart[];
  /**
   * Never empty. `isLifetime` says that the `spans` are values which would end at another time. `text` is a string of the
   * unedited body that would become another, as one does in which a macro quotes the edited code.
   */
  changes: { message: string; spans: Span[]; isLifetime: boolean; text?: string }[];
}

export function compareDumps(before: Dump, after: Dump, options: CompareOptions = {}): Comparison {
  // A function that an edit changes is a difference of its own, so the unedited ones serve for both sides.
  return compareWithin(before, after, options, functionFinder(before, options.marksReads ?? true));
}

/** `functionsNamed` gives all the crate's functions of a name, or none. */
export function compareWithin(
  before: Dump,
  after: Dump,
  options: CompareOptions,
  functionsNamed: (name: string) => (Body | undefined)[],
): Comparison {
  const context = withDefaults(options);
  const { marksReads, shifted } = context;
  const hasOnlyMoved = movedNumbers(context.texts, context.origin);
  const isSameAssertion = assertionTexts(context.tests);
  const isReadWhole = readFinder(context);
  const typeNames = typeNamesIn(context.sources);
  const tools: Tools = {
    tracer: createAddressTracer(functionsNamed, typeNames),
    supposeDrops: createDropSupposer(context.dependencies, functionsNamed, typeNames),
    marksReads,
  };
  const shiftedBodies = new Map(shifted ? pairsOf(after, shifted) : []);
  const result: Comparison = { differences: [], mayBeNoise: false, hasMovedNumbers: false };

  const compare = (was: number, now: number): Mismatch[] => {
    const hashes = `${before.hashOf(was)} ${after.hashOf(now)}`;
    if (before.hashOf(was) === after.hashOf(now) || context.alike.has(hashes)) return [];
    const moved = shiftedBodies.get(now);
    const isPosition = shifted
      ? positionsIn(after.read(now).code, moved === undefined ? undefined : shifted.read(moved).code)
      : () => true;
    let hasMoved = false;
    const isSameText = (old: string, fresh: string): boolean =>
      isSameAssertion(old, fresh) || (hasOnlyMoved(old, fresh, isPosition) && (hasMoved = true));
    const mismatches = mismatchesOf([linesOf(before, was), linesOf(after, now)], { isSameText, isReadWhole }, tools);
    // Whether a number may move depends on the edits, and not just on the two bodies.
    if (mismatches.length === 0 && !hasMoved) context.alike.add(hashes);
    result.hasMovedNumbers ||= hasMoved;
    return mismatches;
  };

  for (const [was, now] of pairsOf(before, after)) {
    const mismatches: Mismatch[] = was === undefined || now === undefined ? [{ kind: "frame" }] : compare(was, now);
    if (mismatches.length === 0) continue;
    result.mayBeNoise ||= mismatches.some(({ kind }) => kind === "step" || kind === "frame");
    result.differences.push({
      lines: was === undefined ? sourceLinesOf(after, now ?? 0).map(context.origin) : sourceLinesOf(before, was),
      changes: mismatches.map((mismatch) => changeOf(explain(mismatch), context)),
    });
  }
  return result;
}

interface Tools {
  tracer: AddressTracer;
  supposeDrops: (body: Body) => void;
  marksReads: boolean;
}

/** The bodies of one name, in order. Either is missing for a body that only the other dump has. */
function* pairsOf(before: Dump, after: Dump): Generator<[number | undefined, number | undefined]> {
  let start = 0;
  for (; start < Math.min(before.count, after.count) && before.nameOf(start) === after.nameOf(start); start++)
    yield [start, start];
  const waiting = new Map<string, number[]>();
  for (const body of bodiesOf(after).slice(start).reverse()) {
    if (!waiting.has(after.nameOf(body))) waiting.set(after.nameOf(body), []);
    waiting.get(after.nameOf(body))?.push(body);
  }
  for (const body of bodiesOf(before).slice(start)) yield [body, waiting.get(before.nameOf(body))?.pop()];
  for (const body of [...waiting.values()].flat()) yield [undefined, body];
}

function bodiesOf({ count }: Dump): number[] {
  return Array.from({ length: count }, (_, body) => body);
}

function mismatchesOf(pair: [Line[], Line[]], allowed: AllowedDifferences, tools: Tools): Mismatch[] {
  const [before, after] = pair.map((lines) => sideOf(lines, tools));
  if (!before || !after) return [{ kind: "frame" }];
  const { mismatches, counterparts } = compareBodies(before, after, allowed);
  if (mismatches.length === 0) return compareStorage(before, after, counterparts);
  const clearer = before.body.isCoroutine ? mismatchesOfFutures(pair, allowed, tools) : [];
  return clearer.length > 0 ? clearer : mismatches;
}

/** For two futures that are known to differ. Empty if this cannot say how. */
function mismatchesOfFutures(pair: [Line[], Line[]], allowed: AllowedDifferences, tools: Tools): Mismatch[] {
  const [before, after] = pair.map((lines) => sideOf(withoutStates(lines) ?? [], tools));
  return before && after ? compareBodies(before, after, allowed).mismatches : [];
}

function sideOf(lines: Line[], { tracer, supposeDrops, marksReads }: Tools): Side | undefined {
  const body = parseBody(lines, marksReads);
  if (!body) return undefined;
  supposeDrops(body);
  const usage = simplify(body, tracer);
  const answers = new Map<Local, boolean>();
  const mayDangle = (local: Local): boolean => {
    if (!answers.has(local)) answers.set(local, usage.borrowed.has(local) && !tracer.readersOf(usage, local));
    return answers.get(local) === true;
  };
  return { body, usage, mayDangle };
}

function functionFinder(dump: Dump, marksReads: boolean): (name: string) => (Body | undefined)[] {
  let names: (string | undefined)[] | undefined;
  const parsed = new Map<string, (Body | undefined)[]>();
  return (name) => {
    names ??= bodiesOf(dump).map((body) => /^fn (?:.*?::)??(\w+)\(/.exec(dump.headerOf(body))?.[1]);
    const bodies =
      parsed.get(name) ??
      names.flatMap((each, body) => (each === name ? [parseBody(linesOf(dump, body), marksReads)] : []));
    parsed.set(name, bodies);
    return bodies;
  };
}

/** Whether a span of the edited text lies in one of the places that are read whole. */
function readFinder(context: Context): (span: string) => boolean {
  const isBefore = (line: number, column: number, other: Span): boolean =>
    line < other.endLine || (line === other.endLine && column < other.endColumn);
  return (text) => {
    const edited = parseSpan(text);
    const span = edited && originOf(edited, context);
    const overlaps = (read: Span): boolean =>
      read.file === span?.file && isBefore(span.line, span.column, read) && isBefore(read.line, read.column, span);
    return context.wholeReads.some(overlaps);
  };
}

function originOf({ file, line, column, endLine, endColumn }: Span, context: Context): Span {
  const end = context.origin({ file, line: endLine, column: endColumn });
  return { ...context.origin({ file, line, column }), endLine: end.line, endColumn: end.column };
}

function changeOf({ before, after, ...said }: Explanation, context: Context): Difference["changes"][number] {
  const spansOf = (spans: string[]): Span[] => spans.flatMap((span) => parseSpan(span) ?? []);
  return { ...said, spans: [...spansOf(before), ...spansOf(after).map((span) => originOf(span, context))] };
}

/** A promoted constant counts to the body that it was taken from, which rustc prints just before. */
function sourceLinesOf(dump: Dump, index: number): SpanStart[] {
  let owner = index;
  while (owner > 0 && /^(?:const .*::)?promoted\[/.test(dump.headerOf(owner))) owner--;
  const starts = new Map<string, SpanStart>();
  for (const [, text] of linesOf(dump, owner)) {
    const span = parseSpan(text);
    if (!span) continue;
    const { file, line, column } = span;
    // The first on its line: the last may lie just past the body's end.
    if (column < (starts.get(`${file}:${line}`)?.column ?? Infinity))
      starts.set(`${file}:${line}`, { file, line, column });
  }
  return [...starts.values()];
}
