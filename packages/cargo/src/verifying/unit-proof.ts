// Compiles the edited texts in one unit, and compares the MIR with that of the unedited ones.
import type { Difference, Problem, ProofRequest, Span } from "@rust-unsafe-fix/engine";
import { type Comparison, shiftPositions } from "@rust-unsafe-fix/mir";
import fs from "node:fs";
import { problemsOf } from "../replaying/replay.ts";
import { valuesOf } from "../running/records.ts";
import type { Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { cached } from "../system/cache.ts";
import { digest } from "../system/files.ts";
import { allFinished } from "../system/process.ts";
import { compareFiles, marksReads, mayExpectPanic, optionsFor, uneditedOf, type UnitCheck } from "./comparison.ts";
import { type DumpFile, withDump } from "./dump-file.ts";
import { baselineOf, dumpUnit, type Original, originalOf, warningsOfOriginal, whyNoDump } from "./dump.ts";
import { compareOnNextEdition, textsForNextEdition } from "./next-edition.ts";
import { editsToRebuild, rebuild } from "./rebuilt.ts";
import { changedSymbols } from "./symbols.ts";
import { isProofWanted } from "./verdict.ts";

export interface UnitProof {
  problems: Problem[];
  differences: Difference[];
  /** Why the programs could not be compared. */
  why?: string | undefined;
  whyNotOnNextEdition?: string | undefined;
}

export async function proveUnit(
  session: Session,
  check: UnitCheck,
  request: ProofRequest,
): Promise<UnitProof & { baseline: Problem[] }> {
  const { compiled, announce } = check;
  const withoutProof = async (why?: string): Promise<UnitProof & { baseline: Problem[] }> => {
    if (why !== undefined) session.withoutDump.set(compiled.call.id, why);
    return { problems: await check.compile(), baseline: compiled.baseline, differences: [] };
  };
  if (!isProofWanted(session, check, request)) return withoutProof();
  const known = whyNoDump(session, compiled);
  if (known !== undefined) return withoutProof(known);

  const key = keyOfProof(session, check, request);
  const edits = editsToRebuild(session, check, request);
  const quick =
    edits &&
    (await cached(`${compiled.call.record}.proved-rebuilt`, key, 6, () =>
      proveRebuilt(session, check, request, edits),
    ));
  if (quick) return quick;

  const original = originalOf(session, compiled, uneditedOf(session, check), () => announce("Reading"));
  const edited = cached(`${compiled.call.record}.proved`, key, 6, () => proveWhole(original, session, check, request));
  const [before, after] = (await allFinished<Original | UnitProof>([original, edited])) as [Original, UnitProof];
  if ("why" in before) return withoutProof(before.why);
  return after.why === undefined
    ? { ...after, baseline: baselineOf(compiled, before.warnings) }
    : withoutProof(after.why);
}

function keyOfProof(session: Session, check: UnitCheck, request: ProofRequest): string {
  const { wholeReads, tests } = optionsFor(session, check, request);
  const asked = [
    wholeReads,
    request.editsMacroInput,
    [...textsForNextEdition(check, request).values()].map((text) => digest(text)),
    tests?.().filter(mayExpectPanic),
  ];
  return digest(JSON.stringify([check.key, asked]));
}

/** Null if it takes whole dumps. */
async function proveRebuilt(
  session: Session,
  check: UnitCheck,
  request: ProofRequest,
  edits: Span[],
): Promise<(UnitProof & { baseline: Problem[] }) | null> {
  const { compiled, lints } = check;
  check.announce("Verifying");
  const options = optionsFor(session, check, request);
  const rebuilt = await rebuild(session, check, { name: "rebuilt", lints, edits, options });
  const warnings = rebuilt && warningsOfOriginal(compiled, rebuilt.original);
  if (!rebuilt || !warnings) return null;
  const { edited, comparison } = rebuilt;
  const result = { problems: problemsOf(edited, compiled), differences: comparison?.differences ?? [] };
  const further = objects(result) ? {} : await lookFurther(session, check, request, edits);
  return { ...result, ...further, baseline: baselineOf(compiled, warnings) };
}

/** Units whose latest edits had an error or a difference on their own edition. The next ones may well have one too. */
const objectedLastTime = new WeakSet<CompiledUnit>();

async function proveWhole(
  original: Promise<Original>,
  session: Session,
  check: UnitCheck,
  request: ProofRequest,
): Promise<UnitProof> {
  const { compiled } = check;
  const own = compareWith(original, session, check, request);
  const isSideBySide = !objectedLastTime.has(compiled) && textsForNextEdition(check, request).size > 0;
  const further = isSideBySide ? lookFurther(session, check, request, undefined) : undefined;
  await Promise.allSettled([own, further]);
  const result = await own;
  // The edits that differ so far are dealt with first.
  if (result.why !== undefined || objects(result)) {
    objectedLastTime.add(compiled);
    return result;
  }
  objectedLastTime.delete(compiled);
  return { ...result, ...(await (further ?? lookFurther(session, check, request, undefined))) };
}

/** The two compiles run side by side. */
async function compareWith(
  original: Promise<Original>,
  session: Session,
  check: UnitCheck,
  request: ProofRequest,
): Promise<UnitProof> {
  const { compiled, texts, lints } = check;
  const { dump, ...replayed } = await session.pool(() => {
    check.announce("Verifying");
    return dumpUnit(session, compiled, texts, lints, { name: "edited" });
  });
  const result: UnitProof = { problems: problemsOf(replayed, compiled), differences: [] };
  try {
    const before = await original;
    if ("why" in before) return { ...result, why: before.why };
    if (result.problems.some(isError)) return result;
    const { differences, mayBeNoise } = await compare(session, check, request, [before.dump, dump]);
    if (mayBeNoise && !(await isSteady(session, check, before.dump)))
      return { ...result, why: "a macro gives other code in each compile" };
    return { ...result, differences };
  } finally {
    fs.rmSync(dump.file, { force: true });
  }
}

/** At the names of symbols, and on edition 2024. */
async function lookFurther(
  session: Session,
  check: UnitCheck,
  request: ProofRequest,
  editsToFind: Span[] | undefined,
): Promise<Pick<UnitProof, "differences" | "whyNotOnNextEdition">> {
  const onNextEdition = compareOnNextEdition(session, check, request, editsToFind);
  const ofSymbols = changedSymbols(session, check, request.editsMacroInput ?? true);
  await Promise.allSettled([onNextEdition, ofSymbols]);
  const [differences, next] = await Promise.all([ofSymbols, onNextEdition]);
  if (differences.length > 0) return { differences };
  return "why" in next ? { differences, whyNotOnNextEdition: next.why } : next;
}

/** A macro that reads an edit could change any number. Then one more compile shows which numbers are positions. */
async function compare(
  session: Session,
  check: UnitCheck,
  request: ProofRequest,
  [original, edited]: [DumpFile, DumpFile],
): Promise<Comparison> {
  const options = optionsFor(session, check, request);
  const comparison = compareFiles(original, edited, options);
  if (!comparison.hasMovedNumbers || request.editsMacroInput === false) return comparison;
  const texts = new Map([...check.texts].map(([file, text]) => [file, shiftPositions(text)]));
  const { dump } = await session.pool(() =>
    dumpUnit(session, check.compiled, texts, ["-Awarnings"], { name: "shifted" }),
  );
  try {
    return withDump(dump, (shifted) => compareFiles(original, edited, { ...options, shifted }));
  } finally {
    fs.rmSync(dump.file, { force: true });
  }
}

/** Whether a second compile of the unedited text gives the same program. Only a procedural macro can prevent that. */
async function isSteady(session: Session, check: UnitCheck, original: DumpFile): Promise<boolean> {
  const { compiled } = check;
  const { call } = compiled;
  if (valuesOf(call.args, "--extern").length === 0) return true;
  return cached(`${call.record}.steady`, `${call.run} ${original.count}`, 1, async () => {
    const { dump } = await session.pool(() =>
      dumpUnit(session, compiled, uneditedOf(session, check), [], { name: "edited" }),
    );
    return compareFiles(original, dump, { marksReads: marksReads(compiled) }).differences.length === 0;
  });
}

export function isError({ level }: Problem): boolean {
  return level === "error";
}

export function objects({ problems, differences }: UnitProof): boolean {
  return differences.length > 0 || problems.some(isError);
}
