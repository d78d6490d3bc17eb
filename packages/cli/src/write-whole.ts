import fs from "node:fs";
import path from "node:path";

/** Writes the file whole or not at all. One that exists keeps its mode, and a symbolic link to it stays. */
export function writeWhole(name: string, text: string): void {
  const old = fs.statSync(name, { throwIfNoEntry: false });
  const file = old ? fs.realpathSync.native(name) : name;
  const draft = `${file}.${process.pid}.tmp`;
  try {
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(draft, text, { flush: true, mode: old?.mode });
    fs.renameSync(draft, file);
  } finally {
    if (fs.existsSync(draft)) fs.rmSync(draft);
  }
}
