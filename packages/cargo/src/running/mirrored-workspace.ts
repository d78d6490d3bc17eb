import fs from "node:fs";
import path from "node:path";
import { isInside, noteCopies, readFolder } from "../system/files.ts";
import { mirrorAround, standIn } from "../system/mirror.ts";
import type { Session } from "./session.ts";

/**
 * The workspace again, around a lock file of its own. Another toolchain's cargo works there: it cannot rewrite the
 * user's lock file, and one before 1.78 gets it in the version that it can read. Returns the root. There is one such
 * mirror for each `name`.
 */
export function mirroredWorkspace({ files, home, mirrors }: Session, name: string): string {
  const known = mirrors.get(name);
  if (known) return known;
  const mirror = mirrorAround(path.join(home, "linked", name), files.root);
  const root = mirror.pathOf(files.root);
  if (mirror.copies) noteCopies(files, mirror.copies);
  for (const { name: entry } of readFolder(files.root)) {
    const [real, copy] = [path.join(files.root, entry), path.join(root, entry)];
    if (entry === "Cargo.lock")
      fs.writeFileSync(copy, fs.readFileSync(real, "utf8").replace(/^version = 4(?=\r?$)/m, "version = 3"));
    else if (!isInside(real, home)) standIn(real, copy);
  }
  backdateLock(files.root, root);
  mirrors.set(name, root);
  return root;
}

/** Cargo runs most build scripts again if any file of the package is newer, and the copy is written in each run. */
export function backdateLock(root: string, mirroredRoot: string): void {
  const original = fs.statSync(path.join(root, "Cargo.lock"), { throwIfNoEntry: false });
  if (original) fs.utimesSync(path.join(mirroredRoot, "Cargo.lock"), original.atime, original.mtime);
}
