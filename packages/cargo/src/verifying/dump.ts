// Asks rustc for the MIR of a unit. The same compile reports errors and lints.
import { compareVersions, type Problem } from "@rust-unsafe-fix/engine";
import { createDumpReader, DUMP_FLAGS } from "@rust-unsafe-fix/mir";
import fs from "node:fs";
import { type Diagnostic, keyOf, problemOf } from "../output/diagnostics.ts";
import { bootstrapOf, isBootstrapForbidden, unstableFlagsAllowed } from "../replaying/bootstrap.ts";
import { movesManifestFolder, type Printing, replay, type Replayed } from "../replaying/replay.ts";
import type { Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { FORCED_LINTS } from "../running/wrapper.ts";
import { cached, readCached } from "../system/cache.ts";
import { digest, isFile } from "../system/files.ts";
import { createDumpFile, type DumpFile } from "./dump-file.ts";

/** The program before any edit, or why there is no dump of it. The `warnings` are all but those about `unsafe`. */
export type Original = { dump: DumpFile; warnings: Problem[] } | { why: string };

export type Dumped = Replayed & { dump: DumpFile; isDump: boolean };

/** Why the unit's compiler must not be asked, or need not be asked again. */
export function whyNoDump(session: Session, compiled: CompiledUnit): string | undefined {
  return isBootstrapForbidden(session, compiled) ? "RUSTC_BOOTSTRAP is -1" : session.withoutDump.get(compiled.call.id);
}

/** `name` tells apart the dumps of one unit that may exist at a time. */
export async function dumpUnit(
  session: Session,
  compiled: CompiledUnit,
  texts: ReadonlyMap<string, string>,
  lints: readonly string[],
  { name, keeps, edition }: Pick<Printing, "name" | "keeps" | "edition">,
): Promise<Dumped> {
  const writer = createDumpFile(`${compiled.call.record}.${name}-mir`);
  let reader: ReturnType<typeof createDumpReader> | undefined;
  try {
    const replayed = await replay(session, compiled, texts, [...lints, ...dumpFlags(compiled)], {
      name,
      keeps,
      edition,
      env: unstableFlagsAllowed(session, compiled),
      readOutput(naming) {
        reader = createDumpReader(writer.add, naming);
        return (line) => reader?.addLine(line);
      },
    });
    const isDump = reader?.finish() ?? false;
    return { ...replayed, dump: writer.finish(), isDump };
  } finally {
    writer.close();
  }
}

/** `unedited` are the files that are going to be edited, as they are now. */
export async function originalOf(...asked: Parameters<typeof dumpOriginal>): Promise<Original> {
  const [session, { call }] = asked;
  await session.headStarts.get(`${call.record}.original`);
  return session.pool(() => dumpOriginal(...asked));
}

export function dumpOriginal(
  session: Session,
  compiled: CompiledUnit,
  unedited: ReadonlyMap<string, string>,
  announce: () => void,
): Promise<Original> {
  const { call } = compiled;
  const file = `${call.record}.original`;
  if (!isFile(`${file}-mir`)) fs.rmSync(file, { force: true });
  return cached(file, keyOfOriginal(session, compiled, unedited), 1, async (): Promise<Original> => {
    // The dump is about to be overwritten, and this run may not live to describe the new one.
    fs.rmSync(file, { force: true });
    announce();
    const aboutUnsafe = new Set<string>();
    const keeps = (diagnostic: Diagnostic): boolean => {
      const isKnown = diagnostic.level === "warning" && isAboutUnsafe(diagnostic);
      if (isKnown) aboutUnsafe.add(keyOf(diagnostic));
      return !isKnown;
    };
    const { diagnostics, dump, isDump } = await dumpUnit(session, compiled, unedited, FORCED_LINTS, {
      name: "original",
      keeps,
    });
    const error = diagnostics.find(({ level }) => level === "error");
    if (error || !isDump) return { why: `the compiler gave no MIR${error ? ` (${error.message})` : ""}` };
    if (!isSameCode(aboutUnsafe, compiled.baseline))
      return { why: "the compiler sees other code when RUSTC_BOOTSTRAP is set" };
    return { dump, warnings: diagnostics.map((diagnostic) => problemOf(diagnostic, call.id)) };
  });
}

/** Whether an earlier run dumped the unit, and that dump no longer holds. */
export function hasChangedSinceDump(
  session: Session,
  compiled: CompiledUnit,
  unedited: ReadonlyMap<string, string>,
): boolean {
  const file = `${compiled.call.record}.original`;
  return isFile(file) && readCached(file, keyOfOriginal(session, compiled, unedited)) === undefined;
}

/** As `Original` has them, for another compile of the unedited texts. Undefined if that saw other code than cargo's. */
export function warningsOfOriginal({ baseline, call }: CompiledUnit, { diagnostics }: Replayed): Problem[] | undefined {
  if (!isSameCode(new Set(diagnostics.filter(isAboutUnsafe).map(keyOf)), baseline)) return undefined;
  return diagnostics.flatMap((diagnostic) => (isAboutUnsafe(diagnostic) ? [] : problemOf(diagnostic, call.id)));
}

/** Stands for all that a compile of the unedited texts depends on. */
export function keyOfOriginal(session: Session, compiled: CompiledUnit, unedited: ReadonlyMap<string, string>): string {
  const inputs = [
    compiled.call.run,
    bootstrapOf(session, compiled),
    dumpFlags(compiled),
    movesManifestFolder(session, compiled, unedited),
    compiled.hashes,
  ];
  return digest(JSON.stringify(inputs));
}

/** Those about `unsafe` are as under cargo. The others have longer paths in their messages. */
export function baselineOf({ baseline }: CompiledUnit, warnings: Problem[]): Problem[] {
  return baseline.filter(isAboutUnsafe).concat(warnings);
}

function dumpFlags({ rustc }: CompiledUnit): string[] {
  return DUMP_FLAGS.filter(({ since }) => !since || compareVersions(rustc, since) >= 0).map(({ flag }) => flag);
}

/**
 * A procedural macro can read the variable, and it turns on some `cfg`s. If that changed the code, what the compiler
 * says of the edits would not be what the user's builds will.
 */
function isSameCode(dumped: Set<string>, checked: Problem[]): boolean {
  const keys = new Set(checked.filter(isAboutUnsafe).map(keyOf));
  return keys.size === dumped.size && [...keys].every((key) => dumped.has(key));
}

function isAboutUnsafe({ code }: Pick<Problem, "code">): boolean {
  return code === "unused_unsafe" || code === "E0133";
}
