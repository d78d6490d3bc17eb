// Cargo goes by modification times, which `mv`, `cp -p` and an archive set back. No program can set back the time of the
// last change to a file's status.
import fs from "node:fs";
import { digest } from "./files.ts";

/** A file as it was when a compile was found to be up to date with it. */
export interface Watched {
  stamp: string;
  /** If it is known, a file that was only saved again has not changed. */
  hash?: string | undefined;
}

/** Is another after any change to the file, and after a move of another file to its place. */
export function stampOf(file: string): string {
  return stampFrom(statsOf(file));
}

/** Undefined if the file may have changed since that time. Some file systems keep only whole seconds, or every other one. */
export function stampIfOlder(file: string, time: number): string | undefined {
  const stats = statsOf(file);
  const changed = stats?.ctimeMs ?? 0;
  return changed + (changed % 1000 === 0 ? 2000 : 0) < time ? stampFrom(stats) : undefined;
}

function stampFrom(stats: fs.Stats | undefined): string {
  return stats ? `${stats.ino} ${stats.size} ${stats.ctimeMs}` : "missing";
}

/** Is another after a change to any variable. It is a hash, since they may hold secrets. */
export function stampOfVariables(env: Record<string, string | undefined>): string {
  const lasting = Object.entries(env).filter(([name, value]) => value !== undefined && !VOLATILE_VARIABLE.test(name));
  return digest(JSON.stringify(lasting.map((pair) => pair.join("=")).sort()));
}

/** A shell changes these by itself, and so does the benchmark tool hyperfine. */
const VOLATILE_VARIABLE = /^(?:_|OLDPWD|PWD|SHLVL|HYPERFINE_\w+)$/;

export function changeTimeOf(file: string): number {
  return statsOf(file)?.ctimeMs ?? 0;
}

/** A time in the future comes from another machine's clock, and says nothing. */
export function hasChangedSince(file: string, time: number): boolean {
  const changed = changeTimeOf(file);
  return time < changed && changed <= Date.now() + 1;
}

/** Of its bytes as they are now. Undefined if it cannot be read. */
export function hashOfFile(file: string): string | undefined {
  try {
    return digest(fs.readFileSync(file));
  } catch {
    return undefined;
  }
}

export function findChanged(watched: ReadonlyMap<string, Watched>): string | undefined {
  for (const [file, { stamp, hash }] of watched)
    if (stampOf(file) !== stamp && (hash === undefined || hashOfFile(file) !== hash)) return file;
  return undefined;
}

function statsOf(file: string): fs.Stats | undefined {
  try {
    return fs.statSync(file, { throwIfNoEntry: false });
  } catch {
    return undefined;
  }
}
