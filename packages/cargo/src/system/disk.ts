import fs from "node:fs";
import { CargoError } from "../error.ts";

/** For a program that failed and `said` so. On a full disk that tells nothing of the code, and may not name the cause. */
export function refuseFullDisk(folder: string, said: string): void {
  if (SAYS_FULL.test(said) || freeBytes(folder) < ALMOST_NOTHING)
    throw new CargoError(`no space is left on the disk that has ${folder}; free some, or name another --target-dir`);
}

const SAYS_FULL = /(?:No space left on device|quota exceeded|not enough space on the disk\.) \(os error \d+\)/;
/** A compiler that fails removes what it had written so far. */
const ALMOST_NOTHING = 256 * 1024;

function freeBytes(folder: string): number {
  try {
    const { blocks, bavail, bfree, bsize } = fs.statfsSync(folder);
    // Some file systems give no sizes at all.
    return blocks === 0 ? Infinity : bsize * (process.getuid?.() === 0 ? bfree : bavail);
  } catch {
    return Infinity;
  }
}
