import type { Checker, Problem } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import { CargoError } from "../error.ts";
import { problemsOf, replay } from "../replaying/replay.ts";
import type { Session } from "../running/session.ts";
import { type CompiledUnit, describeUnit } from "../running/units.ts";
import { FORCE_BARE, FORCED_LINTS } from "../running/wrapper.ts";
import { cached } from "../system/cache.ts";
import { digest, relativeName } from "../system/files.ts";
import { allFinished } from "../system/process.ts";
import { findChanged } from "../system/stamps.ts";
import { whyNoDump } from "./dump.ts";
import type { Prover } from "./prover.ts";
import type { UnitCheck } from "./comparison.ts";

/** Compiles each unit that reads an edited file. That an edit does not reach other units is for its rule to show. */
export function compilerChecker(session: Session, units: CompiledUnit[], trustUnsafeFn: boolean): Checker {
  // Bare operations are always forced, so that none loses its block unnoticed, unless that is the very point.
  const lintsFor = (heedsAllows: boolean): readonly string[] =>
    trustUnsafeFn ? [] : heedsAllows ? [FORCE_BARE] : FORCED_LINTS;
  const readersOf = (files: Set<string>): CompiledUnit[] =>
    units.filter(({ unit }) => unit.files.some((file) => files.has(file)));

  const checksOf = (all: ReadonlyMap<string, string>, heedsAllows: boolean): UnitCheck[] => {
    const hashes = new Map([...all].map(([file, text]) => [file, digest(text)]));
    const lints = lintsFor(heedsAllows);
    const readers = readersOf(new Set(all.keys()));
    const begun = new Map<CompiledUnit, number>();
    return readers.map((compiled) => {
      const announce = (verb: string, how = ""): void => {
        if (!begun.has(compiled)) begun.set(compiled, begun.size + 1);
        const position = { of: "unit", index: begun.get(compiled) as number, count: readers.length } as const;
        session.options.onProgress?.({ kind: "step", verb, subject: describeUnit(compiled) + how, position });
      };
      const { call, unit } = compiled;
      const texts = new Map(unit.files.flatMap((file) => (all.has(file) ? [[file, all.get(file) as string]] : [])));
      const key = digest(JSON.stringify([call.run, lints, unit.files.map((file) => hashes.get(file))]));
      const afresh = async (): Promise<Problem[]> => {
        announce("Verifying");
        return problemsOf(await replay(session, compiled, texts, lints), compiled);
      };
      const compile = (): Promise<Problem[]> => session.pool(() => cached(`${call.record}.verified`, key, 4, afresh));
      return { compiled, texts, lints, key, announce, compile };
    });
  };

  // A compile reads the files that are not edited from the disk, so it speaks only for those as they were then.
  const unlessChanged = <Result>(result: Result): Result => {
    const changed = findChanged(session.watched);
    if (changed === undefined) return result;
    // What was just cached may rest on the changed file, and the change may be undone.
    for (const { call } of units) fs.rmSync(`${call.record}.status`, { force: true });
    throw new CargoError(`${relativeName(session.files.root, changed)} changed while it was being checked; run again`);
  };

  let prover: Prover | undefined;
  return {
    seesWarnings: true,
    baseline: (files) => Promise.resolve(readersOf(new Set(files)).flatMap(({ baseline }) => baseline)),
    check: async (texts, { heedsAllows = false } = {}) =>
      unlessChanged(await allFinished(checksOf(texts, heedsAllows).map(({ compile }) => compile()))).flat(),
    async prove(texts, request) {
      const { createProver } = await import("./prover.ts");
      const { deniedLints } = await import("./denied-lints.ts");
      const { clippyLints } = await import("./clippy.ts");
      const checks = checksOf(texts, request.heedsAllows);
      const proving = (prover ??= createProver(session)).prove(checks, request);
      const linting = clippyLints(session, checks);
      await Promise.allSettled([proving, linting]);
      const proof = await proving;
      const compiles = proof.problems.every(({ level }) => level !== "error");
      const further = compiles ? await allFinished([deniedLints(session, checks, request), linting]) : [];
      return unlessChanged({
        ...proof,
        problems: proof.problems.concat(...further.map(({ problems }) => problems)),
        baseline: proof.baseline.concat(...further.map(({ baseline }) => baseline)),
      });
    },
    compileExamples: async (examples) => (await import("./examples.ts")).compileExamples(session, units, examples),
    notes: () => prover?.notes() ?? [],
    cannotProve: (files) =>
      readersOf(new Set(files)).flatMap((compiled) => {
        const why = whyNoDump(session, compiled);
        return why === undefined ? [] : compiled.unit.files.map((file) => ({ file, why }));
      }),
  };
}
