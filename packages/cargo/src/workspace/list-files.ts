import fs from "node:fs";
import path from "node:path";
import { ancestors, type Files, noteConsulted, readFolder, readIfText, relativeName } from "../system/files.ts";

/**
 * The `.rs` files of a package. Build output and other packages are left out, unless such a folder is a module's: a
 * `mod sub;` finds `sub/mod.rs` also beside a `sub/Cargo.toml`. `roots` are the root files of the package's targets.
 */
export function listRustFiles(files: Files, folder: string, roots: string[]): string[] {
  const rootFolders = roots.map((root) => path.dirname(path.resolve(files.root, root)) + path.sep);
  const found = new Set<string>();
  let passedOver: string[] = [];
  const add = (start: string): void => {
    const listing = listFolder(start);
    noteConsulted(files, listing.folders);
    for (const { full, isLink } of listing.files.filter((file) => file.full.endsWith(".rs"))) {
      const name = isLink ? files.realPath(full) : relativeName(files.root, full);
      if (name) found.add(name);
    }
    passedOver.push(...listing.passedOver.filter((other) => rootFolders.some((root) => other.startsWith(root))));
  };
  add(path.resolve(files.root, folder));
  while (passedOver.length > 0) {
    const declared = declaredModules(files, found);
    const modules = passedOver.filter((other) => declared.has(path.basename(other)));
    if (modules.length === 0) break;
    passedOver = passedOver.filter((other) => !modules.includes(other));
    modules.forEach(add);
  }
  return [...found].sort();
}

export interface Listing {
  files: { full: string; isLink: boolean }[];
  /** Those that were looked into. */
  folders: string[];
  /** Folders of build output and of other packages. */
  passedOver: string[];
}

/** Every file under the folder that is not hidden. */
export function listFolder(top: string): Listing {
  const listing: Listing = { files: [], folders: [], passedOver: [] };
  const visited = new Set<string>();
  const visit = (directory: string): void => {
    if (visited.has(directory)) return;
    visited.add(directory);
    const entries = readFolder(directory);
    const isForeign = entries.some(({ name }) => name === "Cargo.toml" || name === "CACHEDIR.TAG");
    const isOutput = path.basename(directory) === "node_modules" || directory === path.join(top, "target");
    if (directory !== top && (isForeign || isOutput)) return void listing.passedOver.push(directory);
    listing.folders.push(directory);
    for (const entry of entries.filter(({ name }) => !name.startsWith("."))) {
      const full = path.join(directory, entry.name);
      if (entry.isDirectory()) visit(full);
      else if (entry.isSymbolicLink() && readFolder(full).length > 0) {
        const target = fs.realpathSync.native(full);
        if (!ancestors(directory).includes(target)) visit(target);
      } else listing.files.push({ full, isLink: entry.isSymbolicLink() });
    }
  };
  visit(top);
  return listing;
}

function declaredModules(files: Files, sources: Iterable<string>): Set<string> {
  const names = new Set<string>();
  for (const source of sources)
    for (const [, name] of readIfText(files, source)?.matchAll(MODULE) ?? []) names.add(name as string);
  return names;
}

const MODULE = /\bmod\s+(?:r#)?(\w+)/g;
