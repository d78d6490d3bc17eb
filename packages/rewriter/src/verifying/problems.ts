// Tells the problems that the edits brought from those that were there, and finds the edits that they point at.
import type { Candidate, Place, Problem } from "@rust-unsafe-fix/engine";
import {
  closest,
  lineStartsOf,
  nodeAt,
  offsetAt,
  positionAt,
  type Range,
  type SourceFile,
} from "@rust-unsafe-fix/parser";
import { candidatesAt, isRisky, overlapping, riskOf } from "./candidates.ts";
import type { Background, Trial } from "./trial.ts";

/** A problem, and where it is in the original texts: its spans, then the macro calls that it came through. */
export interface Traced {
  problem: Problem;
  ranges: (Range & { file: string })[];
}

/** The problems that the edits brought, or were meant to end and did not. */
export function newProblems(
  before: Problem[],
  after: Problem[],
  { candidates, drafts }: Trial,
  { sourceOf, traitsOf }: Background,
): Traced[] {
  const edited = new Map(
    [...drafts].map(([file, draft]) => [file, { ...draft, lineStarts: lineStartsOf(draft.text) }]),
  );
  const trace = (problem: Problem, isAfter: boolean): Traced => {
    const offset = (place: Place): number => {
      const draft = edited.get(place.file);
      // In a file that was not edited, any number that tells places apart will do.
      if (!draft) return place.line * 4096 + place.column;
      return isAfter ? draft.back(offsetAt(draft, place)) : offsetAt(sourceOf(place.file), place);
    };
    const spans = problem.spans.map(({ file, endLine, endColumn, ...start }) => ({
      file,
      start: offset({ file, ...start }),
      end: offset({ file, line: endLine, column: endColumn }),
    }));
    return {
      problem,
      ranges: [
        ...spans,
        ...problem.expansion.map((call) => ({ file: call.file, start: offset(call), end: offset(call) + 1 })),
      ],
    };
  };
  const kindKey = ({ problem: { unit, level, code, message, gist }, ranges }: Traced): string =>
    `${unit} ${level} ${code} ${ranges[0]?.file} ${gist ?? message}`;
  const placeKeys = (traced: Traced): string[] =>
    (["start", "end"] as const).map((side) => `${kindKey(traced)} ${side} ${traced.ranges[0]?.[side]}`);

  const isTargeted = targetedBy(candidates);
  const old = before.map((problem) => trace(problem, false)).filter((traced) => !isTargeted(traced));
  const known = new Set(old.flatMap(placeKeys));
  const now = after.map((problem) => trace(problem, true));
  const lineKey = (traced: Traced): string => {
    const [range] = traced.ranges;
    return `${kindKey(traced)} ${range && drafts.has(range.file) ? positionAt(sourceOf(range.file), range.start).line : ""}`;
  };
  const spare = new Map<string, number>();
  for (const [list, step] of [
    [old, 1],
    [now, -1],
  ] as const) {
    for (const key of list.flatMap((traced) => [kindKey(traced), lineKey(traced)]))
      spare.set(key, (spare.get(key) ?? 0) + step);
  }
  // A warning that started at text which an edit took out has moved. It is new only if its line and its file have more of its kind.
  const hasMoved = (traced: Traced): boolean =>
    !traitsOf(traced.problem.code).neverMoves &&
    [kindKey(traced), lineKey(traced)].some((key) => (spare.get(key) ?? 0) >= 0);
  return now.filter((traced) => !placeKeys(traced).some((key) => known.has(key)) && !hasMoved(traced));
}

/** The edits that the problem's spans point at: one if it lies within an edit, else any that lie within it. */
export function suspectsOf(
  { problem, ranges }: Traced,
  candidates: Map<string, Candidate[]>,
  { sourceOf, traitsOf }: Background,
): Candidate[] {
  const size = (candidate: Candidate): number => candidate.form.end - candidate.form.start;
  const [primary] = ranges;
  const risky = primary && !traitsOf(problem.code).isLocal ? riskyNear(primary, candidates, sourceOf) : [];
  if (risky.length > 0) return risky;
  for (const { file, start } of ranges) {
    const around = candidatesAt(candidates.get(file), start).sort((a, b) => size(a) - size(b));
    const innermost = around.find(({ edit }) => riskOf(edit, problem.code)) ?? around[0];
    if (innermost) return [innermost];
  }
  return ranges.flatMap(({ file, start, end }) => overlapping(candidates.get(file), start - 1, end));
}

/**
 * A form that syntax advised against can draw an error at a distance, as `&mut n` does where `n` is not `mut`. These are
 * such forms within the range, or else around it, or else anywhere in its function.
 */
function riskyNear(
  { file, start, end }: Traced["ranges"][number],
  candidates: Map<string, Candidate[]>,
  sourceOf: (file: string) => SourceFile,
): Candidate[] {
  const riskyIn = (range: Range): Candidate[] =>
    overlapping(candidates.get(file), range.start, range.end).filter(isRisky);
  const touching = riskyIn({ start, end: Math.max(end, start + 1) });
  const within = touching.filter((candidate) => start <= candidate.form.start || candidate.form.end <= end);
  if (within.length > 0 || !candidates.has(file)) return within;
  if (touching.length === 1) return touching;
  const around = closest(nodeAt(sourceOf(file).root, start), "function");
  return around ? riskyIn(around) : touching;
}

/** Whether an edit is there to end the problem, which then must not remain. */
function targetedBy(candidates: Map<string, Candidate[]>): (traced: Traced) => boolean {
  const atStart = new Set<string>();
  for (const { edit, form } of [...candidates.values()].flat())
    if (edit.resolves?.where === "at-start") atStart.add(`${edit.resolves.code} ${edit.file} ${form.start}`);
  return ({ problem: { code }, ranges }) => {
    const isResolvedInside = ({ edit: { resolves } }: Candidate): boolean =>
      resolves?.where === "inside" && resolves.code === code;
    return (
      atStart.has(`${code} ${ranges[0]?.file} ${ranges[0]?.start}`) ||
      ranges.some(({ file, start }) => candidatesAt(candidates.get(file), start).some(isResolvedInside))
    );
  };
}

/** Whether one edit is plainly the cause. */
export function isExplained(traced: Traced, candidates: Map<string, Candidate[]>, background: Background): boolean {
  const { code, unverifiable } = traced.problem;
  if (unverifiable) return true;
  const [suspect, another] = suspectsOf(traced, candidates, background);
  if (!suspect || another) return false;
  // A forced lint may only seem new, because the baseline was taken with other lint levels.
  return !background.traitsOf(code).isForced || !!riskOf(suspect.edit, code) || !!suspect.form.setsLintLevels;
}
