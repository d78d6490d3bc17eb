// A second entry point, for a program that wants to know whether it has anything to do before it loads the rest.
import { randomUUID } from "node:crypto";
import path from "node:path";
import type { Basis } from "./evidence/basis.ts";
import { environmentOf } from "./options.ts";
import { readStatusLine } from "./output/cargo-output.ts";
import { swapRustcInfo } from "./running/rustc-info.ts";
import { wrapperVariables } from "./running/wrapper.ts";
import { digest } from "./system/files.ts";
import { tryLock } from "./system/lock.ts";
import { run } from "./system/process.ts";
import { stampOf, stampOfVariables } from "./system/stamps.ts";

/**
 * Whether no variable has changed since the earlier run, nor any file or folder that it looked at, and cargo has nothing to
 * do. The caller has to make sure that the options and the current folder are the same.
 */
export async function isUnchanged({ home, check, stamps, variables }: Basis, signal?: AbortSignal): Promise<boolean> {
  if (variables !== stampOfVariables(process.env)) return false;
  for (const file in stamps) if (stampOf(file) !== stamps[file]) return false;
  const release = tryLock(path.join(home, "lock"));
  if (!release) return false;
  const swapBack = swapRustcInfo(path.dirname(home), home);
  try {
    return await isIdle(check, signal);
  } finally {
    swapBack();
    release();
  }
}

/** Cargo is stopped at the first sign of work, which the full run is going to do and to show. */
async function isIdle(check: Basis["check"], signal: AbortSignal | undefined): Promise<boolean> {
  const { command, args, cwd, wrapping, output } = check;
  const changed = Object.entries(check.env).map(([name, value]) => [name, value ?? undefined] as const);
  const env = wrapperVariables(
    { ...environmentOf({}), ...Object.fromEntries(changed) },
    { ...wrapping, run: randomUUID() },
  );
  const busy = new AbortController();
  const lines: string[] = [];
  const finished = await run(command, args, {
    cwd,
    env,
    signal: signal ? AbortSignal.any([signal, busy.signal]) : busy.signal,
    onStdout: (line) => lines.push(line),
    onStderr(line) {
      if (readStatusLine(line)?.isWork) busy.abort();
    },
  }).catch(() => undefined);
  return finished?.status === 0 && digest(lines.sort().join("\n")) === output;
}
