import fs from "node:fs";
import path from "node:path";
import { readFolder } from "../system/files.ts";
import { link, linkSurroundings, mirrored } from "../system/links.ts";
import type { Session } from "./session.ts";

/**
 * The workspace again, as links, around a lock file of its own. Another toolchain's cargo works there: it cannot
 * rewrite the user's lock file, and one before 1.78 gets it in the version that it can read. Returns the root. There
 * is one such copy for each `name`.
 */
export function linkedWorkspace({ files, home }: Session, name: string): string {
  const top = path.join(home, "linked", name);
  const root = mirrored(top, files.root);
  if (fs.existsSync(top)) return root;
  linkSurroundings(top, files.root);
  for (const { name: entry } of readFolder(files.root)) {
    const [real, copy] = [path.join(files.root, entry), path.join(root, entry)];
    if (entry === "Cargo.lock")
      fs.writeFileSync(copy, fs.readFileSync(real, "utf8").replace(/^version = 4(?=\r?$)/m, "version = 3"));
    else if (!home.startsWith(real + path.sep)) link(real, copy);
  }
  backdateLock(files.root, root);
  return root;
}

/** Cargo runs most build scripts again if any file of the package is newer, and the copy is written in each run. */
export function backdateLock(root: string, linkedRoot: string): void {
  const original = fs.statSync(path.join(root, "Cargo.lock"), { throwIfNoEntry: false });
  if (original) fs.utimesSync(path.join(linkedRoot, "Cargo.lock"), original.atime, original.mtime);
}
