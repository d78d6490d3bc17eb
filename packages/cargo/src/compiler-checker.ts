import type { Checker, Problem } from "@rust-unsafe-fix/engine";
import { cached } from "./cache.ts";
import { problemOf } from "./diagnostics.ts";
import { digest } from "./files.ts";
import { allFinished } from "./process.ts";
import { replay } from "./replay.ts";
import type { Session } from "./session.ts";
import type { CompiledUnit } from "./units.ts";
import { FORCE_BARE, FORCED_LINTS } from "./wrapper.ts";

/** Compiles each unit that reads an edited file. Edits stay within bodies, so no other unit can be affected. */
export function compilerChecker(session: Session, units: CompiledUnit[], trustUnsafeFn: boolean): Checker {
  // Bare operations are always forced, so that none loses its block unnoticed, unless that is the very point.
  const lintsFor = (heedsAllows: boolean): readonly string[] =>
    trustUnsafeFn ? [] : heedsAllows ? [FORCE_BARE] : FORCED_LINTS;
  const readersOf = (files: Set<string>): CompiledUnit[] =>
    units.filter(({ unit }) => unit.files.some((file) => files.has(file)));

  const checkUnit = (
    compiled: CompiledUnit,
    texts: ReadonlyMap<string, string>,
    hashes: Map<string, string>,
    flags: readonly string[],
  ): Promise<Problem[]> => {
    const { call, unit } = compiled;
    const key = digest(JSON.stringify([call.run, flags, unit.files.map((file) => hashes.get(file))]));
    return cached(`${call.record}.verified`, key, 4, async () => {
      session.options.onProgress?.({ kind: "step", verb: "Verifying", subject: describeUnit(compiled) });
      const { diagnostics, unread } = await replay(session, compiled, texts, flags);
      const message = "the file is included by an absolute path, so its edited copy cannot be compiled";
      return [
        ...diagnostics.map((diagnostic) => problemOf(diagnostic, call.id)),
        ...unread.map((file): Problem => ({
          level: "error",
          code: "",
          message,
          spans: [],
          expansion: [],
          unit: call.id,
          unverifiable: file,
        })),
      ];
    });
  };

  return {
    seesWarnings: true,
    baseline: (files) => Promise.resolve(readersOf(new Set(files)).flatMap(({ baseline }) => baseline)),
    async check(texts, { heedsAllows = false } = {}) {
      const hashes = new Map([...texts].map(([file, text]) => [file, digest(text)]));
      const readers = readersOf(new Set(texts.keys()));
      return (
        await allFinished(
          readers.map((compiled) => session.pool(() => checkUnit(compiled, texts, hashes, lintsFor(heedsAllows)))),
        )
      ).flat();
    },
  };
}

export function describeUnit({ unit, toolchain }: CompiledUnit): string {
  const isTest = unit.cfg?.includes("test") && (unit.kind === "lib" || unit.kind === "bin");
  const target = unit.kind === "lib" || unit.kind === "build-script" ? unit.kind : `${unit.kind} "${unit.target}"`;
  return `${unit.package} (${target}${isTest ? " test" : ""})${toolchain ? ` with ${toolchain}` : ""}`;
}
