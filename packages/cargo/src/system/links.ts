// Lets a copy of a folder find what lies around the original.
import fs from "node:fs";
import path from "node:path";
import { ancestors, readFolder } from "./files.ts";

/** The same absolute path under `top`. */
export function mirrored(top: string, file: string): string {
  return path.join(top, file.replace(/^([A-Za-z]):/, "$1"));
}

/** Makes the folder, empty, under `top`. A path dependency may lie beside it, or further up, so all that is linked. */
export function linkSurroundings(top: string, folder: string): void {
  const folders = ancestors(folder);
  fs.mkdirSync(mirrored(top, folder), { recursive: true });
  for (const outer of folders.slice(1)) {
    for (const entry of readFolder(outer)) {
      const real = path.join(outer, entry.name);
      if (!folders.includes(real) && (process.platform !== "win32" || entry.isDirectory()))
        link(real, mirrored(top, real));
    }
  }
}

export function link(real: string, copy: string): void {
  // Windows lets anyone link a folder, but not a file.
  if (process.platform === "win32" && fs.statSync(real, { throwIfNoEntry: false })?.isFile())
    fs.copyFileSync(real, copy);
  else fs.symlinkSync(real, copy, "junction");
}
