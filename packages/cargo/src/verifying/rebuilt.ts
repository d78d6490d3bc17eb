// A crate under work is proved again after each change. So its proof gets an incremental cache, in which the edited text is
// compiled and then the unedited one. Only the bodies that rustc builds again are read. Any doubt leads back to whole dumps.
import { compareVersions, type Place, type ProofRequest, type Span } from "@rust-unsafe-fix/engine";
import {
  compareRebuilt,
  type CompareOptions,
  type Comparison,
  type RebuiltBodies,
  rebuiltFlags,
} from "@rust-unsafe-fix/mir";
import fs from "node:fs";
import path from "node:path";
import { unstableFlagsAllowed } from "../replaying/bootstrap.ts";
import { incrementalFolder } from "../replaying/incremental.ts";
import { type Printing, replay, type Replayed } from "../replaying/replay.ts";
import type { Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { FORCED_LINTS } from "../running/wrapper.ts";
import { readCached, writeCached } from "../system/cache.ts";
import { readFolder } from "../system/files.ts";
import { uneditedOf, type UnitCheck } from "./comparison.ts";
import { hasChangedSinceDump } from "./dump.ts";

/** The edits that the unit compiles. Undefined if whole dumps are needed, or would be as quick. */
export function editsToRebuild(session: Session, check: UnitCheck, request: ProofRequest): Span[] | undefined {
  const { compiled, texts, lints } = check;
  if (compareVersions(compiled.rustc, "1.85") < 0 || !incrementalFolder(session, compiled.call, "")) return undefined;
  // A macro that reads an edit can make other items of it, and a lint level is an input of every body under it.
  if (request.editsMacroInput !== false || lints.join() !== FORCED_LINTS.join()) return undefined;
  // Filling the cache costs a compile, which a single run would not earn back.
  if (!hasChangedSinceDump(session, compiled, uneditedOf(session, check))) return undefined;
  const byFile = [...texts.keys()].map((file) => request.editsIn?.(file));
  if (byFile.includes(undefined)) return undefined;
  const edits = byFile.flatMap((inFile) => inFile ?? []);
  return edits.length <= MAX_EDITS ? edits.filter(isCompiledBy(compiled)) : undefined;
}

export const MAX_EDITS = 200;

function isCompiledBy({ unit }: CompiledUnit): (edit: Span) => boolean {
  const found = [...unit.blocks, ...unit.bare, ...Object.values(unit.warnings ?? {}).flat()];
  const places = found.flatMap((place): Place[] => [place, ...place.expansion]);
  return (edit) => places.some(({ file, line }) => file === edit.file && edit.line <= line && line <= edit.endLine);
}

export interface Rebuilding extends Pick<Printing, "name" | "edition" | "keeps"> {
  lints: readonly string[];
  edits: Span[];
  options: CompareOptions;
  /** For texts that may need repairs before they compile. */
  repairing?(texts: Texts, compile: (texts: Texts) => Promise<Compiled>): Promise<Compiled>;
}

type Texts = ReadonlyMap<string, string>;
type Compiled = Replayed & { bodies: RebuiltBodies };

export interface Rebuilt {
  original: Replayed;
  edited: Replayed;
  /** Undefined if the edited texts have errors. */
  comparison: Comparison | undefined;
}

/** Undefined if only whole dumps can tell. Once that has happened twice in a row, such edits are not tried again. */
export async function rebuild(session: Session, check: UnitCheck, how: Rebuilding): Promise<Rebuilt | undefined> {
  const file = `${check.compiled.call.record}.${how.name}-failures`;
  const key = how.edits.map((edit) => edit.file).join();
  const failures = readCached<number>(file, key) ?? 0;
  if (failures >= 2) return undefined;
  const rebuilt = await session.pool(() => compileInTurn(session, check, how));
  if (!rebuilt || failures > 0) writeCached(file, key, 6, rebuilt ? 0 : failures + 1);
  return rebuilt;
}

async function compileInTurn(session: Session, check: UnitCheck, how: Rebuilding): Promise<Rebuilt | undefined> {
  const { compiled } = check;
  const home = path.join(session.home, "scratch", `${compiled.call.id}-${how.name}-bodies`);
  const compileSide = (texts: Texts, side: string | undefined): Promise<Compiled> => {
    const compile = (given: Texts): Promise<Compiled> =>
      compileInto(side && path.join(home, side), session, compiled, given, how);
    return how.repairing?.(texts, compile) ?? compile(texts);
  };
  const unedited = uneditedOf(session, check);
  try {
    const isEmpty = readFolder(incrementalFolder(session, compiled.call, how.name) as string).length === 0;
    if (isEmpty) await compileSide(unedited, undefined);
    const edited = await compileSide(check.texts, "edited");
    const original = await compileSide(unedited, "original");
    if (hasErrors(original)) return undefined;
    if (hasErrors(edited)) return { original, edited, comparison: undefined };
    if (original.bodies.files.length > MAX_FILES) return undefined;
    const comparison = compareRebuilt(original.bodies, edited.bodies, how.edits, how.options);
    return "gap" in comparison || comparison.mayBeNoise ? undefined : { original, edited, comparison };
  } finally {
    fs.rmSync(home, { recursive: true, force: true });
  }
}

/** Far more than the edits alone would give. */
const MAX_FILES = 20 * MAX_EDITS;

function hasErrors({ diagnostics }: Replayed): boolean {
  return diagnostics.some(({ level }) => level === "error");
}

/** Without a `folder` no body is written. */
async function compileInto(
  folder: string | undefined,
  session: Session,
  compiled: CompiledUnit,
  texts: Texts,
  { name, edition, keeps, lints }: Rebuilding,
): Promise<Compiled> {
  if (folder) fs.rmSync(folder, { recursive: true, force: true });
  const flags = rebuiltFlags(folder ?? "").filter((flag) => folder || !flag.startsWith("-Zdump-mir"));
  let naming: RebuiltBodies["naming"] = { scratch: "", fileNamed: () => undefined };
  const replayed = await replay(session, compiled, texts, [...lints, ...flags], {
    name,
    edition,
    keeps,
    isIncremental: true,
    env: unstableFlagsAllowed(session, compiled),
    readOutput(given) {
      naming = given;
      return () => {};
    },
  });
  const files = folder ? readFolder(folder).map((entry) => entry.name) : [];
  const read = (file: string): string => fs.readFileSync(path.join(folder ?? "", file), "utf8");
  return { ...replayed, bodies: { files, read, naming } };
}
