// Compares two dumps of one unit. Only the bodies whose hashes differ are read, one pair at a time.
import {
  type Change,
  type Difference,
  type Place,
  placeKey,
  type ProofRequest,
  type Span,
} from "@rust-unsafe-fix/engine";
import { parseBody } from "./body.ts";
import { compareBodies, type Excuses, type Mismatch, type Side } from "./compare.ts";
import { type Dump, type Line, readBody, type StoredBody } from "./dump-file.ts";
import { explain, type Explanation } from "./explain.ts";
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
  const compared: Compared = { differences: [], mayBeNoise: false };
  const note = (was: Line[], now: Line[], mismatches: Mismatch[]): void => {
    if (mismatches.length === 0) return;
    compared.mayBeNoise ||= mismatches.some(({ kind }) => kind === "step" || kind === "frame");
    compared.differences.push({
      lines: was.length > 0 ? linesOf(was) : linesOf(now).map((place) => context.origin(place)),
      changes: mismatches.map((mismatch) => changeOf(explain(mismatch), context)),
    });
  };

  for (const original of before.bodies) {
    const body = edited.get(original[0]);
    edited.delete(original[0]);
    if (body?.[1] === original[1]) continue;
    const [was, now] = [readBody(before, original), body ? readBody(after, body) : []];
    note(was, now, mismatchesOf(was, now, excuses, context.marksReads));
  }
  for (const body of edited.values()) note([], readBody(after, body), [{ kind: "frame" }]);
  return compared;
}

/** For each block of `forNextEdition` whose value the dump has: what edition 2024 would change, if anything. */
export function onNextEdition(dump: Dump, context: Context): { block: Place; message: string | undefined }[] {
  if (context.forNextEdition.length === 0) return [];
  const blockAt = blockFinder(context.forNextEdition, context.texts);
  const inBody = (stored: StoredBody): ReturnType<typeof onNextEdition> => {
    const lines = readBody(dump, stored);
    const hasBlock = lines.some(([code, span]) => code.startsWith("let ") && blockAt(span));
    const body = hasBlock ? parseBody(lines, context.marksReads) : undefined;
    return (body ? newBlocksIn({ body, usage: usageOf(body) }, blockAt) : []).map(({ block, mismatch }) => ({
      block,
      message: mismatch && explain(mismatch).message,
    }));
  };
  return dump.bodies.flatMap(inBody);
}

function mismatchesOf(was: Line[], now: Line[], excuses: Excuses, marksReads: boolean): Mismatch[] {
  const [before, after] = [was, now].map((lines): Side | undefined => {
    const body = parseBody(lines, marksReads);
    return body && { body, usage: simplify(body) };
  });
  if (!before || !after) return [{ kind: "frame" }];
  const { mismatches, counterparts } = compareBodies(before, after, excuses);
  return mismatches.length > 0 ? mismatches : compareStorage(before, after, counterparts);
}

/** The copy in `unsafe { *p }` and the borrow in `*unsafe { &*p }` both start where `*p` did. */
function readFinder({ wholeReads, origin }: Context): (span: string) => boolean {
  const starts = new Set(wholeReads.map(placeKey));
  return (span) => {
    const place = parseSpan(span);
    return place !== undefined && starts.has(placeKey(origin(place)));
  };
}

function changeOf({ message, before, after, isLifetime }: Explanation, { origin }: Context): Change {
  const original = ({ file, line, column, endLine, endColumn }: Span): Span => {
    const end = origin({ file, line: endLine, column: endColumn });
    return { ...origin({ file, line, column }), endLine: end.line, endColumn: end.column };
  };
  const spansOf = (spans: string[]): Span[] => spans.flatMap((span) => parseSpan(span) ?? []);
  return { message, spans: [...spansOf(before), ...spansOf(after).map(original)], isLifetime };
}

function linesOf(body: Line[]): Place[] {
  const places = new Map<string, Place>();
  for (const [, text] of body) {
    const span = parseSpan(text);
    if (span) places.set(`${span.file}:${span.line}`, { file: span.file, line: span.line, column: span.column });
  }
  return [...places.values()];
}
