// Whether the files that a unit read are still what it was compiled from.
import fs from "node:fs";
import path from "node:path";
import { digest, forgetText, isInside, readIfText, within } from "../system/files.ts";
import { changeTimeOf, hasChangedSince, hashOfFile, stampOf } from "../system/stamps.ts";
import type { Call } from "./records.ts";
import type { Session } from "./session.ts";

export interface UnitInputs {
  /** What it read, as the compiler named it. */
  inputs: string[];
  /** Of all that it read, when it was compiled. One that changed before its hash could be taken has none. */
  hashes: Record<string, string | null>;
}

/** An input that is no longer what the unit was compiled from. If there is none, they are all watched from now on. */
export function changedInputOf(
  session: Session,
  { hashes, inputs, call }: UnitInputs & { call: Call },
): string | undefined {
  const { files, watched } = session;
  // A link may lead to another file now.
  const isOther = (name: string): boolean => {
    const file = files.realPath(within(call.cwd, name));
    return file !== undefined && !Object.hasOwn(hashes, file);
  };
  const changed =
    inputs.find(isOther) ?? Object.keys(hashes).find((file) => hashOfInput(session, file) !== hashes[file]);
  if (changed !== undefined) return changed;
  for (const [file, hash] of Object.entries(hashes)) {
    const full = path.resolve(files.root, file);
    if (!isBuildOutput(session, full) && !watched.has(full))
      watched.set(full, { stamp: stampOf(full), hash: hash ?? undefined });
  }
  return undefined;
}

/** Such a file may be written anew by any run of cargo, and by a procedural macro even during a compile. */
export function isBuildOutput({ home, builtFolders, files }: Session, full: string): boolean {
  // With `--target-dir .` the sources lie in the target folder too.
  return [path.dirname(home), ...builtFolders].some(
    (folder) => isInside(folder, full) && !isInside(folder, files.root),
  );
}

export function hashAsCompiled(session: Session, { record, env }: Call, file: string): string | null {
  const full = path.resolve(session.files.root, file);
  const hash = hashOfFile(full) ?? null;
  if (isBuildOutput(session, full)) return hash;
  if (hasChangedSince(full, changeTimeOf(`${record}.call`))) return null;
  // The text may have been read before a build script wrote it anew.
  if (hashOfInput(session, file) === hash) return hash;
  // The script also runs for each further configuration. By then the rules are at work, but not on a file without `unsafe`.
  const hasUnsafe = (): boolean =>
    `${readIfText(session.files, file)} ${fs.readFileSync(full, "utf8")}`.includes("unsafe");
  if (!session.areTextsInUse || (env.OUT_DIR !== undefined && hash !== null && !hasUnsafe())) {
    forgetText(session.files, file);
    session.sourceHashes.delete(file);
    session.watched.delete(full);
  }
  return hash;
}

/** For a source, of the very text that the rules will be given. */
function hashOfInput(session: Session, file: string): string | undefined {
  const full = path.resolve(session.files.root, file);
  const text = file.endsWith(".rs") && !isBuildOutput(session, full) ? readIfText(session.files, file) : undefined;
  if (text === undefined) return hashOfFile(full);
  if (!session.sourceHashes.has(file)) session.sourceHashes.set(file, digest(text));
  return session.sourceHashes.get(file);
}
