// Reads the files that may be a package's sources. Not all of them are text.
import { CargoError, type Files, type Member, type Workspace } from "@rust-unsafe-fix/cargo";
import fs from "node:fs";
import path from "node:path";

/** A file that is not UTF-8 is read as Latin-1. No compiler has taken it for code, so its blocks count as not compiled. */
export function readLeniently(files: Files, file: string): string | undefined {
  try {
    return files.read(file);
  } catch (error) {
    if (!(error instanceof CargoError) || !error.isAboutEncoding) throw error;
    return fs.readFileSync(path.resolve(files.root, file), "latin1");
  }
}

export function sizeOfSources({ files, packages }: Workspace): number {
  const sources = packages.filter(({ selected }) => selected).flatMap((member) => member.files ?? []);
  return sources.reduce((size, file) => size + (isReadable(files, file) ? (files.read(file)?.length ?? 0) : 0), 0);
}

export function isReadable(files: Files, file: string): boolean {
  try {
    files.read(file);
    return true;
  } catch {
    return false;
  }
}

export function rootsOf(files: Files, { targets }: Member): string[] {
  return targets.flatMap(({ root }) => files.realPath(root) ?? []);
}
