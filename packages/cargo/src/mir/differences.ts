// Compares two dumps of one unit. Only the bodies whose hashes differ are read, one pair at a time.
import {
  type Change,
  type Difference,
  type Place,
  type ProofRequest,
  type Span,
} from "@rust-unsafe-fix/engine";
import { once } from "../cache.ts";
import { type AddressTracer, createAddressTracer } from "./addresses.ts";
import { type Body, parseBody } from "./body.ts";
import { compareBodies, type Excuses, type Side } from "./compare.ts";
import { type Dump, type Line, readBody, type StoredBody } from "./dump-file.ts";
import { explain, type Explanation } from "./explain.ts";
import type { Mismatch } from "./mismatches.ts";
import { newBlocksIn } from "./next-edition.ts";
import { blockFinder, movedNumbers, parseSpan } from "./positions.ts";
import { simplify } from "./simplify.ts";
import { compareStorage } from "./storage.ts";
import { usageOf } from "./usage.ts";

export interface Context extends Omit<ProofRequest, "heedsAllows"> {
  /** The edited files that the unit reads. */
  texts: ReadonlyMap<string, string>;
  /** As for `parseBody`. */
  marksReads: boolean;
  /** Pairs of hashes of the unit's bodies that were found to be the same program. It grows from one trial to the next. */
  alike: Set<string>;
}

export interface Compared {
  differences: Difference[];
  /** Whether some difference is of a kind that a macro with random output could also cause. */
  mayBeNoise: boolean;
}

export function compareDumps(before: Dump, after: Dump, context: Context): Compared {
  const edited = new Map(after.bodies.map((body) => [body[0], body]));
  const wholeReads = readFinder(context);
  const excuses: Excuses = { hasOnlyMoved: movedNumbers(context.texts, context), isReadWhole: wholeReads };
  // A function that an edit changes is a difference of its own, so the unedited ones serve for both sides.
  const tracer = createAddressTracer(functionFinder(before, context.marksReads));
  const compared: Compared = { differences: [], mayBeNoise: false };
  const note = (lines: () => Place[], mismatches: Mismatch[]): void => {
    if (mismatches.length === 0) return;
    compared.mayBeNoise ||= mismatches.some(({ kind }) => kind === "step" || kind === "frame");
    compared.differences.push({
      lines: lines(),
      changes: mismatches.map((mismatch) => changeOf(explain(mismatch), context)),
    });
  };

  for (const [index, original] of before.bodies.entries()) {
    const body = edited.get(original[0]);
    edited.delete(original[0]);
    const pair = `${original[1]} ${body?.[1]}`;
    if (body?.[1] === original[1] || context.alike.has(pair)) continue;
    const [was, now] = [readBody(before, original), body ? readBody(after, body) : []];
    const mismatches = mismatchesOf([was, now], excuses, tracer, context.marksReads);
    if (mismatches.length === 0) context.alike.add(pair);
    note(() => linesOf(before, index), mismatches);
  }
  for (const [index, [name]] of after.bodies.entries())
    if (edited.has(name)) note(() => linesOf(after, index).map((place) => context.origin(place)), [{ kind: "frame" }]);
  return compared;
}

/** For each block of `forNextEdition` whose value the dump has: what edition 2024 would change, if anything. */
export function onNextEdition(dump: Dump, context: Context): { block: Place; message: string | undefined }[] {
  if (context.forNextEdition.length === 0) return [];
  const blockAt = blockFinder(context.forNextEdition, context.texts);
  const inBody = (stored: StoredBody): ReturnType<typeof onNextEdition> => {
    const lines = readBody(dump, stored);
    const hasBlock = lines.some(([code, span]) => code.startsWith("StorageLive(") && blockAt(span));
    const body = hasBlock ? parseBody(lines, context.marksReads) : undefined;
    return (body ? newBlocksIn({ body, usage: usageOf(body) }, blockAt) : []).map(({ block, mismatch }) => ({
      block,
      message: mismatch && explain(mismatch).message,
    }));
  };
  return dump.bodies.flatMap(inBody);
}

function mismatchesOf(
  pair: [Line[], Line[]],
  excuses: Excuses,
  tracer: AddressTracer,
  marksReads: boolean,
): Mismatch[] {
  const [before, after] = pair.map((lines): Side | undefined => {
    const body = parseBody(lines, marksReads);
    return body && { body, usage: simplify(body, tracer) };
  });
  if (!before || !after) return [{ kind: "frame" }];
  const { mismatches, counterparts } = compareBodies(before, after, excuses);
  return mismatches.length > 0 ? mismatches : compareStorage(before, after, counterparts);
}

function functionFinder(dump: Dump, marksReads: boolean): (name: string) => (Body | undefined)[] {
  return once((name) =>
    dump.bodies
      .filter(([header]) => header.startsWith("fn ") && header.includes(`::${name}(_1: `))
      .map((stored) => parseBody(readBody(dump, stored), marksReads)),
  );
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

function changeOf({ message, before, after, isLifetime }: Explanation, context: Context): Change {
  const spansOf = (spans: string[]): Span[] => spans.flatMap((span) => parseSpan(span) ?? []);
  return { message, spans: [...spansOf(before), ...spansOf(after).map((span) => originOf(span, context))], isLifetime };
}

/** A promoted constant counts to the body that it was taken from, which rustc prints just before. */
function linesOf(dump: Dump, index: number): Place[] {
  let owner = index;
  while (owner > 0 && /^(?:const .*::)?promoted\[/.test(dump.bodies[owner]?.[0] ?? "")) owner--;
  const places = new Map<string, Place>();
  for (const [, text] of readBody(dump, dump.bodies[owner] as StoredBody)) {
    const span = parseSpan(text);
    if (!span) continue;
    const { file, line, column } = span;
    // The first on its line: the last may lie just past the body's end.
    if (column < (places.get(`${file}:${line}`)?.column ?? Infinity))
      places.set(`${file}:${line}`, { file, line, column });
  }
  return [...places.values()];
}
