// Compares two dumps of a unit, and tells the prover what it needs to know of the crate.
import { compareVersions, type Problem, type ProofRequest } from "@rust-unsafe-fix/engine";
import { compareDumps, type CompareOptions, type Comparison } from "@rust-unsafe-fix/mir";
import { valuesOf } from "../running/records.ts";
import type { Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { readIfText } from "../system/files.ts";
import { type DumpFile, withDump } from "./dump-file.ts";

/** What is asked of one unit. `texts` has only the files that it reads. */
export interface UnitCheck {
  compiled: CompiledUnit;
  texts: ReadonlyMap<string, string>;
  lints: readonly string[];
  /** Stands for the unit's inputs, the texts and the lints. */
  key: string;
  /** Says what is being done with the unit, and which of how many it is. */
  announce: (verb: string, how?: string) => void;
  /** Compiles without a dump. */
  compile: () => Promise<Problem[]>;
}

export function optionsFor(session: Session, { compiled, texts }: UnitCheck, request: ProofRequest): CompareOptions {
  const alike = alikeBodies.get(compiled) ?? new Set<string>();
  alikeBodies.set(compiled, alike);
  return {
    texts,
    origin: (place) => request.origin(place),
    wholeReads: request.wholeReads.filter(({ file }) => texts.has(file)),
    sources: () => [...sourcesOf(session, compiled.unit.files).values()],
    tests: () => testsOf(session, compiled),
    dependencies: dependenciesOf(session, compiled),
    marksReads: marksReads(compiled),
    alike,
  };
}

/** All the sources of the unit's package, since any may test it. */
export function testsOf(session: Session, { unit }: CompiledUnit): string[] {
  const member = session.workspace.packages.find(({ name }) => name === unit.package);
  return [...sourcesOf(session, member?.files ?? unit.files).values()];
}

/** Such a file bears on the proof, also if the unit does not read it. */
export function mayExpectPanic(source: string): boolean {
  return source.includes("should_panic") || source.includes("assertion failed");
}

export function marksReads({ rustc }: CompiledUnit): boolean {
  return compareVersions(rustc, "1.82") >= 0;
}

const alikeBodies = new WeakMap<CompiledUnit, Set<string>>();

/** The crates of other packages that the unit is given. For a test, the package's own library counts if it has any. */
export function dependenciesOf({ workspace }: Session, { call, unit }: CompiledUnit): string[] {
  const member = workspace.packages.find(({ name }) => name === unit.package);
  if (Object.keys(member?.dependencies ?? {}).length === 0) return [];
  return valuesOf(call.args, "--extern").flatMap((extern) => /^(?:[\w,]+:)?(\w+)=/.exec(extern)?.[1] ?? []);
}

/** Those of the files that are Rust, as they are on disk. */
export function sourcesOf({ files }: Session, names: string[]): Map<string, string> {
  return new Map(names.filter((name) => name.endsWith(".rs")).map((name) => [name, readIfText(files, name) ?? ""]));
}

/** The edited files as they are on disk. */
export function uneditedOf({ files }: Session, { texts }: UnitCheck): Map<string, string> {
  return new Map([...texts.keys()].map((file) => [file, files.read(file) ?? ""]));
}

export function compareFiles(original: DumpFile, edited: DumpFile, options: CompareOptions): Comparison {
  return withDump(original, (before) => withDump(edited, (after) => compareDumps(before, after, options)));
}
