import path from "node:path";
import { type CargoOptions, environmentOf } from "./options.ts";
import { createPool, run } from "./process.ts";
import type { Workspace } from "./workspace.ts";

/** Formats a text as `cargo fmt` would that file. Gives undefined if rustfmt is missing or refuses. */
export function createFormatter(
  { files, packages }: Workspace,
  options: CargoOptions = {},
): (file: string, text: string) => Promise<string | undefined> {
  const pool = createPool(options.jobs);
  const env = environmentOf(options);
  const deepestFirst = packages.toSorted((a, b) => b.folder.length - a.folder.length);
  return (file, text) =>
    pool(async () => {
      const owner = deepestFirst.find(({ folder }) => file.startsWith(`${folder}/`)) ?? deepestFirst.at(-1);
      const mark = text.startsWith("\uFEFF") ? "\uFEFF" : "";
      // rustfmt looks for its configuration from the folder that it runs in.
      const cwd = path.dirname(path.resolve(files.root, file));
      try {
        const args = ["--edition", String(owner?.targets[0]?.edition ?? 2021)];
        const { status, stdout } = await run(env.RUSTFMT ?? "rustfmt", args, {
          cwd,
          env,
          signal: options.signal,
          input: text.slice(mark.length),
        });
        return status === 0 && stdout ? mark + stdout : undefined;
      } catch {
        options.signal?.throwIfAborted();
        return undefined;
      }
    });
}
