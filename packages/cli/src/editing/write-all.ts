import type { FileChange } from "@rust-unsafe-fix/rewriter";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { draftsFor } from "../drafts.ts";
import { UnsafeFixError } from "../error.ts";

/**
 * Writes all files or none. Each new text is first written whole beside its file. The renames that follow take no
 * space and are not interrupted by a signal handler, and a kill between two leaves each file old or new.
 */
export async function writeAll(
  root: string,
  changes: Pick<FileChange, "file" | "before" | "after">[],
  signal?: AbortSignal,
): Promise<void> {
  const entries = changes.map(({ file, before, after }) => {
    const real = path.resolve(root, file);
    return { file, before, after, real, ...draftsFor(real) };
  });
  const replaced: typeof entries = [];
  let current = "";
  try {
    for (const { file, real, draft, backup, after } of entries) {
      current = file;
      const { mode, uid, gid } = fs.statSync(real);
      // A rename would replace a read-only file without a word, and root may write to anything.
      if ((mode & 0o222) === 0) throw new Error("the file is read-only");
      fs.closeSync(fs.openSync(real, "r+"));
      fs.writeFileSync(draft, after, { flag: "wx", mode: 0o600, flush: true });
      orElse(
        () => fs.chownSync(draft, uid, gid),
        () => {},
      );
      fs.chmodSync(draft, mode & 0o7777);
      orElse(
        () => fs.linkSync(real, backup),
        () => fs.copyFileSync(real, backup),
      );
    }
    // A Ctrl-C that came while this process was busy is only seen after a turn of the event loop.
    await sleep(1);
    signal?.throwIfAborted();
    for (const { file, real, before } of entries) {
      current = file;
      if (!fs.readFileSync(real).equals(Buffer.from(before))) throw new Error("it has changed since it was read");
    }
    for (const entry of entries) {
      current = entry.file;
      fs.renameSync(entry.draft, entry.real);
      replaced.push(entry);
    }
  } catch (error) {
    for (const { backup, real } of replaced) fs.renameSync(backup, real);
    signal?.throwIfAborted();
    throw new UnsafeFixError(`could not write ${current}: ${(error as Error).message}; no file was changed`);
  } finally {
    for (const { draft, backup } of entries)
      for (const name of [draft, backup])
        orElse(
          () => fs.unlinkSync(name),
          () => {},
        );
  }
}

function orElse(action: () => void, fallback: () => void): void {
  try {
    action();
  } catch {
    fallback();
  }
}
