// Compiles the edited texts in each unit that reads them, and compares the MIR with that of the unedited ones.
import {
  compareVersions,
  type Difference,
  type Place,
  placeKey,
  type Problem,
  type Proof,
  type ProofRequest,
} from "@rust-unsafe-fix/engine";
import { compareDumps, type CompareOptions, type Comparison } from "@rust-unsafe-fix/mir";
import fs from "node:fs";
import { problemsOf } from "../replaying/replay.ts";
import { valuesOf } from "../running/records.ts";
import type { Session } from "../running/session.ts";
import { type CompiledUnit, describeUnit } from "../running/units.ts";
import { cached } from "../system/cache.ts";
import { digest } from "../system/files.ts";
import { allFinished } from "../system/process.ts";
import { type DumpFile, withDump } from "./dump-file.ts";
import { baselineOf, dumpUnit, type Original, originalOf, whyNoDump } from "./dump.ts";

/** What is asked of one unit. `texts` has only the files that it reads. */
export interface UnitCheck {
  compiled: CompiledUnit;
  texts: ReadonlyMap<string, string>;
  lints: readonly string[];
  /** Stands for the unit's inputs, the texts and the lints. */
  key: string;
  /** Compiles without a dump. */
  compile: () => Promise<Problem[]>;
}

export async function prove(session: Session, checks: UnitCheck[], request: ProofRequest): Promise<Proof> {
  const results = await allFinished(checks.map((check) => proveUnit(session, check, request)));
  const problems = results.flatMap((result) => result.problems);
  const isCompiled = !problems.some(({ level }) => level === "error");
  return {
    problems,
    baseline: results.flatMap(({ baseline }) => baseline),
    differences: isCompiled
      ? [...results.flatMap(({ differences }) => differences), ...byEdition(results, request)]
      : [],
  };
}

const alikeBodies = new WeakMap<CompiledUnit, Set<string>>();

function alikeBodiesOf(compiled: CompiledUnit): Set<string> {
  const known = alikeBodies.get(compiled) ?? new Set<string>();
  alikeBodies.set(compiled, known);
  return known;
}

interface UnitProof {
  problems: Problem[];
  differences: Difference[];
  onNextEdition: Comparison["onNextEdition"];
  /** Why the programs could not be compared. */
  why?: string | undefined;
}

async function proveUnit(
  session: Session,
  check: UnitCheck,
  request: ProofRequest,
): Promise<UnitProof & { baseline: Problem[] }> {
  const { compiled, texts } = check;
  const withoutProof = async (why: string): Promise<UnitProof & { baseline: Problem[] }> => {
    session.withoutDump.set(compiled.call.id, why);
    return { problems: await check.compile(), baseline: compiled.baseline, differences: [], onNextEdition: [] };
  };
  const known = whyNoDump(session, compiled);
  if (known !== undefined) return withoutProof(known);

  const announce = (verb: string): void =>
    session.options.onProgress?.({ kind: "step", verb, subject: describeUnit(compiled) });
  const unedited = new Map([...texts.keys()].map((file) => [file, session.files.read(file) ?? ""]));
  const original = session.pool(() => originalOf(session, compiled, unedited, () => announce("Reading")));
  const isOwn = ({ file }: Place): boolean => texts.has(file);
  const options: Required<CompareOptions> = {
    texts,
    origin: (place) => request.origin(place),
    forNextEdition: request.forNextEdition.filter(isOwn),
    wholeReads: request.wholeReads.filter(isOwn),
    marksReads: compareVersions(compiled.rustc, "1.82") >= 0,
    alike: alikeBodiesOf(compiled),
  };
  const key = digest(JSON.stringify([check.key, options.forNextEdition, options.wholeReads]));
  const edited = cached(`${compiled.call.record}.proved`, key, 6, () => {
    announce("Verifying");
    return compareWith(original, session, check, options);
  });
  const [before, after] = (await allFinished<Original | UnitProof>([original, edited])) as [Original, UnitProof];
  if ("why" in before) return withoutProof(before.why);
  return after.why === undefined
    ? { ...after, baseline: baselineOf(compiled, before.warnings) }
    : withoutProof(after.why);
}

/** The two compiles run side by side. */
async function compareWith(
  original: Promise<Original>,
  session: Session,
  { compiled, texts, lints }: UnitCheck,
  options: Required<CompareOptions>,
): Promise<UnitProof> {
  const { dump, ...replayed } = await session.pool(() => dumpUnit(session, compiled, texts, lints, "edited"));
  try {
    const before = await original;
    const result: UnitProof = { problems: problemsOf(replayed, compiled), differences: [], onNextEdition: [] };
    if ("why" in before) return { ...result, why: before.why };
    if (result.problems.some(({ level }) => level === "error")) return result;
    const forNextEdition = isBefore2024(compiled) ? options.forNextEdition : [];
    const { differences, mayBeNoise, onNextEdition } = compareFiles(before.dump, dump, { ...options, forNextEdition });
    const blocks = isBefore2024(compiled)
      ? onNextEdition
      : options.forNextEdition.map((block) => ({ block, message: undefined }));
    if (mayBeNoise && !(await isSteady(session, compiled, before.dump, options)))
      return { ...result, why: "a macro gives other code in each compile" };
    return { ...result, differences, onNextEdition: blocks };
  } finally {
    fs.rmSync(dump.file, { force: true });
  }
}

/** Whether a second compile of the unedited text gives the same program. Only a procedural macro can prevent that. */
async function isSteady(
  session: Session,
  compiled: CompiledUnit,
  original: DumpFile,
  options: Required<CompareOptions>,
): Promise<boolean> {
  const { call } = compiled;
  if (valuesOf(call.args, "--extern").length === 0) return true;
  return cached(`${call.record}.steady`, `${call.run} ${original.count}`, 1, async () => {
    const texts = new Map([...options.texts.keys()].map((file) => [file, session.files.read(file) ?? ""]));
    const { dump } = await session.pool(() => dumpUnit(session, compiled, texts, [], "edited"));
    return compareFiles(original, dump, { marksReads: options.marksReads }).differences.length === 0;
  });
}

function compareFiles(original: DumpFile, edited: DumpFile, options: CompareOptions): Comparison {
  return withDump(original, (before) => withDump(edited, (after) => compareDumps(before, after, options)));
}

function isBefore2024({ call }: CompiledUnit): boolean {
  return Number(valuesOf(call.args, "--edition")[0] ?? 2015) < 2024;
}

/** A block is refused if any unit objects to it, or if none has a value that it can be recognised by. */
function byEdition(results: UnitProof[], request: ProofRequest): Difference[] {
  const verdicts = new Map<string, string | undefined>();
  for (const { block, message } of results.flatMap((result) => result.onNextEdition))
    verdicts.set(placeKey(block), verdicts.get(placeKey(block)) ?? message);
  return request.forNextEdition.flatMap((block) => {
    const message = verdicts.has(placeKey(block)) ? verdicts.get(placeKey(block)) : "a temporary may end early";
    if (message === undefined) return [];
    const start = request.origin(block);
    const spans = [{ ...start, endLine: start.line, endColumn: start.column + 1 }];
    return [{ lines: [start], changes: [{ message: `on edition 2024 ${message}`, spans, isLifetime: false }] }];
  });
}
