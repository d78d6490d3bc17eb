import { packageOf } from "@rust-unsafe-fix/engine";
import path from "node:path";
import { type CargoOptions, environmentOf, folderOf } from "../options.ts";
import { once } from "../system/cache.ts";
import { ancestors } from "../system/files.ts";
import { createPool, type Finished, jobCount, run } from "../system/process.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { createBatcher } from "./rustfmt-batch.ts";

/** Formats a text as `cargo fmt` would that file. Gives undefined if rustfmt is missing or refuses. */
export function createFormatter(
  { files, packages, targetDir }: Workspace,
  options: CargoOptions = {},
): (file: string, text: string) => Promise<string | undefined> {
  const pool = createPool(options.jobs);
  const env = environmentOf(options);
  const rustfmt = (args: string[], cwd: string, input?: string): Promise<Finished | undefined> =>
    pool(() => run(env.RUSTFMT ?? "rustfmt", args, { cwd, env, signal: options.signal, input })).catch(() => {
      options.signal?.throwIfAborted();
      return undefined;
    });
  const scratch = targetDir && path.join(targetDir, "unsafe-fix", "scratch");
  const together =
    scratch && createBatcher((args) => rustfmt(args, folderOf(options)), scratch, jobCount(options.jobs));
  const configurationAbove = once((folder) =>
    ancestors(folder)
      .flatMap((each) => [".rustfmt.toml", "rustfmt.toml"].map((name) => path.join(each, name)))
      .find((file) => files.realPath(file) !== undefined),
  );

  return async (file, whole) => {
    const mark = whole.startsWith("\uFEFF") ? "\uFEFF" : "";
    // rustfmt accepts a file with Windows line endings, and yet prints it without them.
    const isWindows = whole.includes("\r\n") && !/(?<!\r)\n/.test(whole);
    const text = (isWindows ? whole.replaceAll("\r\n", "\n") : whole).slice(mark.length);
    const folder = path.dirname(path.resolve(files.root, file));
    const configuration = configurationAbove(folder);
    const edition = (packageOf(packages, file) ?? packages[0])?.targets[0]?.edition ?? 2021;
    const args = ["--edition", String(edition), ...(configuration ? ["--config-path", configuration] : [])];
    const canBeFile = together && !NEEDS_STDIN.test(text) && (configuration || !configurationAbove(scratch));
    const formatted =
      (canBeFile ? await together(args, text) : undefined) ?? stdoutOf(await rustfmt(args, folder, text));
    return formatted === undefined ? undefined : mark + (isWindows ? formatted.replace(/\r?\n/g, "\r\n") : formatted);
  };
}

/** Given a file, rustfmt also formats its modules, wherever `#[path]` leads, and evens out its line endings. */
const NEEDS_STDIN = /\bmod\s+\S+\s*;|#\s*\[[^\]]*\bpath\s*=|\r/;

function stdoutOf(finished: Finished | undefined): string | undefined {
  return finished?.status === 0 && finished.stdout ? finished.stdout : undefined;
}
