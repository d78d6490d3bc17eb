import path from "node:path";
import { removeStrayDrafts } from "../drafts.ts";
import type { Task } from "../task/task.ts";

/** Removes what a killed run has left beside the sources, the baseline or the saved evidence. */
export async function removeStrays({ input, options, outDir }: Task): Promise<void> {
  if (outDir || options.source !== undefined) return;
  const { files, packages } = input.workspace;
  const selected = packages.filter((member) => member.selected);
  const sources = input.only ?? selected.flatMap((member) => [`${member.folder}/Cargo.toml`, ...(member.files ?? [])]);
  const written = [
    ...["Cargo.toml", ...sources].map((file) => path.resolve(files.root, file)),
    ...[options.baseline, options.saveEvidence].flatMap((file) => (file ? path.resolve(file) : [])),
  ];
  await removeStrayDrafts([...new Set(written.map((file) => path.dirname(file)))], options.signal);
}
