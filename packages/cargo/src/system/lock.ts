import fs from "node:fs";
import os from "node:os";
import { setTimeout as sleep } from "node:timers/promises";
import type { CargoOptions } from "../options.ts";

/** Waits until no other run holds the file, and returns how to let go of it. A dead run's lock is taken over. */
export async function acquireLock(file: string, { signal, onProgress }: CargoOptions): Promise<() => void> {
  for (let round = 0; ; round++) {
    const release = tryLock(file);
    if (release) return release;
    if (isAbandoned(file)) fs.rmSync(file, { force: true });
    else if (round === 0)
      onProgress?.({ kind: "step", verb: "Blocking", subject: `waiting for another run, which holds ${file}` });
    await sleep(50, undefined, { signal });
  }
}

/** Undefined if the file is held, or was left behind. */
export function tryLock(file: string): (() => void) | undefined {
  try {
    fs.writeFileSync(file, `${process.pid} ${os.hostname()}`, { flag: "wx" });
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code !== "EEXIST") throw error;
    return undefined;
  }
  held.add(file);
  return () => {
    held.delete(file);
    fs.rmSync(file, { force: true });
  };
}

const held = new Set<string>();

function isAbandoned(file: string): boolean {
  try {
    const [pid, host] = fs.readFileSync(file, "utf8").split(" ");
    // A lock from another machine came with a restored cache, and an empty one from a full disk.
    if (host !== os.hostname()) return Date.now() - fs.statSync(file).mtimeMs > (host ? 60_000 : 1000);
    if (Number(pid) === process.pid) return !held.has(file);
    process.kill(Number(pid), 0);
    return false;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === "ESRCH";
  }
}
