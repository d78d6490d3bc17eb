// The system holds these locks, and so lets go of one when its owner dies. The file itself is empty, and stays.
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { setTimeout as sleep } from "node:timers/promises";
import type { CargoOptions } from "../options.ts";

type Release = () => void;

/** Waits until no other run holds the file, and returns how to let go of it. */
export async function acquireLock(file: string, { signal, onProgress }: CargoOptions): Promise<Release> {
  for (let round = 0; ; round++) {
    const release = tryLock(file);
    if (release) return release;
    if (round === 0)
      onProgress?.({
        kind: "step",
        verb: "Blocking",
        subject: `waiting for another run, which holds ${file}`,
        isWait: true,
      });
    await sleep(100, undefined, { signal });
  }
}

/** Undefined if the file is held. */
export function tryLock(file: string): Release | undefined {
  const { Deno: deno } = globalThis as { Deno?: Deno };
  if (deno?.FsFile.prototype.tryLockSync) return lockInDeno(deno, file);
  const flag = LOCKS_ON_OPENING[process.platform];
  let descriptor: number;
  try {
    descriptor = fs.openSync(file, fs.constants.O_RDWR | fs.constants.O_CREAT | (flag ?? 0));
  } catch (error) {
    if (["EAGAIN", "EBUSY"].includes((error as NodeJS.ErrnoException).code ?? "")) return undefined;
    throw error;
  }
  const release = (): void => fs.closeSync(descriptor);
  if (flag !== undefined || lockByProgram(descriptor)) return release;
  release();
  return undefined;
}

/** Node has no names for these. They are `O_EXLOCK | O_NONBLOCK`, and on Windows libuv's `UV_FS_O_EXLOCK`. */
const LOCKS_ON_OPENING: Partial<Record<string, number>> = {
  darwin: 0x24,
  freebsd: 0x24,
  netbsd: 0x24,
  openbsd: 0x24,
  win32: 0x10000000,
};

/**
 * Node cannot call `flock`, but the program of that name can. The lock belongs to the open file, and outlasts the program.
 * Where that is missing, or the file system has no locks, the run goes on without one, as cargo does.
 */
function lockByProgram(descriptor: number): boolean {
  const env = { PATH: `${process.env.PATH}:/usr/bin:/bin` };
  const { status, stderr } = spawnSync("flock", ["-n", "0"], { env, stdio: [descriptor, "ignore", "pipe"] });
  return status !== 1 || stderr.length > 0;
}

interface Deno {
  FsFile: { prototype: { tryLockSync?: unknown } };
  openSync(file: string, options: object): { tryLockSync(isExclusive: boolean): boolean; close(): void };
}

function lockInDeno(deno: Deno, file: string): Release | undefined {
  const opened = deno.openSync(file, { write: true, create: true });
  if (opened.tryLockSync(true)) return () => opened.close();
  opened.close();
  return undefined;
}
