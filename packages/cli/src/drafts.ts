// A file is first written whole beside its place, and then renamed. A run that is killed in between leaves the draft.
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

/** Names for the new text of the file, and for its old one. */
export function draftsFor(file: string): { draft: string; backup: string } {
  const stem = path.join(path.dirname(file), `.unsafe-fix-${randomUUID()}`);
  return { draft: `${stem}.new`, backup: `${stem}.old` };
}

/** Writes the file whole or not at all. One that exists keeps its mode, and a symbolic link to it stays. */
export function writeWhole(name: string, text: string): void {
  const old = fs.statSync(name, { throwIfNoEntry: false });
  const file = old ? fs.realpathSync.native(name) : name;
  const { draft } = draftsFor(file);
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(draft, text, { flush: true, mode: old?.mode });
    fs.renameSync(draft, file);
  } finally {
    if (fs.existsSync(draft)) fs.rmSync(draft);
  }
}

/** Drafts are strays once no new one has come for a while. Until then they may be those of a run that is writing. */
export async function removeStrayDrafts(folders: string[], signal: AbortSignal | undefined): Promise<void> {
  for (;;) {
    const drafts = folders.flatMap(draftsIn);
    const ages = drafts.map((draft) => Date.now() - (fs.statSync(draft, { throwIfNoEntry: false })?.ctimeMs ?? 0));
    if (ages.every((age) => Math.abs(age) > QUIET_MILLISECONDS)) return drafts.forEach(removeIfAllowed);
    await sleep(200, undefined, { signal });
  }
}

const QUIET_MILLISECONDS = 2000;

function draftsIn(folder: string): string[] {
  try {
    const names = fs.readdirSync(folder).filter((name) => /^\.unsafe-fix-[\da-f-]{36}\.(?:new|old)$/.test(name));
    return names.map((name) => path.join(folder, name));
  } catch {
    return [];
  }
}

function removeIfAllowed(file: string): void {
  try {
    fs.unlinkSync(file);
  } catch {
    // A report needs no right to write.
  }
}
