// A mirror stands for a folder of the user's, with some files changed. The rest of it is links, and on Windows copies.
import fs from "node:fs";
import path from "node:path";
import { ancestors, type Copies, isFile, isInside, plainPath, readFolder } from "./files.ts";

/** Few users of Windows may make a symbolic link, and not each of its file systems has junctions. */
export const USES_LINKS = process.platform !== "win32";

export interface Mirror {
  /** Where the mirror has what is at this absolute path. */
  pathOf(file: string): string;
  /** Set if it is not made of links. */
  copies?: Copies;
}

/** The same absolute path under `top`. A `..` in it stays. */
export function underFolder(top: string, file: string): string {
  return top + (USES_LINKS ? file : path.sep + plainPath(file).replace(/^(\w):|^[/\\]/, "$1"));
}

/** Makes the folder, empty, under `top`. A path dependency may lie beside it or further up, and is there too. */
export function mirrorAround(top: string, folder: string): Mirror {
  return USES_LINKS ? withLinks(top, folder) : withCopies(top, folder);
}

/** Has `copy` give what the file or folder `real` has. A copy leaves out build output, and what holds `copy` itself. */
export function standIn(real: string, copy: string): void {
  if (USES_LINKS) return fs.symlinkSync(real, copy);
  if (isFile(real)) return copyFile(real, copy);
  for (const file of sourcesUnder(real, copy)) copyFile(file, path.join(copy, path.relative(real, file)));
}

function withLinks(top: string, folder: string): Mirror {
  const pathOf = (file: string): string => path.resolve(underFolder(top, file));
  const folders = ancestors(folder);
  fs.mkdirSync(pathOf(folder), { recursive: true });
  for (const outer of folders.slice(1)) {
    const beside = readFolder(outer).map(({ name }) => path.join(outer, name));
    for (const real of beside.filter((each) => !folders.includes(each))) standIn(real, pathOf(real));
  }
  return { pathOf };
}

/** The paths are as short as can be, since Windows starts no program in a folder of over 258 characters. */
function withCopies(top: string, folder: string): Mirror {
  const outside = filesNeededAround(folder, top);
  const real = ancestors(folder).find((outer) => outside.every((file) => isInside(outer, file))) ?? folder;
  const copy = path.join(top, "_");
  const pathOf = (file: string): string => (isInside(real, file) ? path.join(copy, path.relative(real, file)) : file);
  fs.mkdirSync(pathOf(folder), { recursive: true });
  for (const file of outside) copyFile(file, pathOf(file));
  return { pathOf, copies: { real, copy } };
}

/** The files of the packages outside the folder that its manifests lead to, and the manifests of their workspaces. */
function filesNeededAround(folder: string, top: string): string[] {
  const found = new Set(sourcesUnder(folder, top));
  for (const manifest of found) {
    if (path.basename(manifest) !== "Cargo.toml") continue;
    const [owner, text] = [path.dirname(manifest), fs.readFileSync(manifest, "utf8")];
    for (const [, named = ""] of text.matchAll(PATH_UPWARDS)) {
      const other = path.resolve(owner, named);
      const isNew = !found.has(path.join(other, "Cargo.toml"));
      for (const file of isFile(other) ? [other] : isNew ? sourcesUnder(other, top) : []) found.add(file);
    }
    const inheritsFrom = INHERITS.test(text) ? manifestOfWorkspace(owner) : undefined;
    if (inheritsFrom) found.add(inheritsFrom);
  }
  return [...found].filter((file) => !isInside(folder, file));
}

const PATH_UPWARDS = /\bpath\s*=\s*["']((?:[^"':]*[/\\])?\.\.[^"']*)["']/g;
const INHERITS = /\bworkspace\s*=\s*true\b/;

function manifestOfWorkspace(folder: string): string | undefined {
  return ancestors(folder)
    .map((outer) => path.join(outer, "Cargo.toml"))
    .find((manifest) => isFile(manifest) && /^\s*\[workspace\b/m.test(fs.readFileSync(manifest, "utf8")));
}

/** Every file under the folder but build output, the history, and the target folder that `output` is in. */
function sourcesUnder(folder: string, output: string, above: string[] = []): string[] {
  const entries = readFolder(folder);
  const real = entries.length > 0 ? fs.realpathSync.native(folder) : folder;
  const isOutput = isInside(path.join(folder, "unsafe-fix"), output) || isFile(path.join(folder, "CACHEDIR.TAG"));
  if (isOutput || above.includes(real) || [".git", "node_modules"].includes(path.basename(folder))) return [];
  return entries.flatMap(({ name }) => {
    const full = path.join(folder, name);
    return isFile(full) ? [full] : sourcesUnder(full, output, [...above, real]);
  });
}

/** With its time, or cargo would build it again in each run. */
function copyFile(real: string, copy: string): void {
  fs.mkdirSync(path.dirname(copy), { recursive: true });
  fs.writeFileSync(copy, fs.readFileSync(real));
  const { atime, mtime } = fs.statSync(real);
  fs.utimesSync(copy, atime, mtime);
}
