import { packageOf } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { once } from "./cache.ts";
import { ancestors, isFile } from "./files.ts";
import { type CargoOptions, environmentOf, folderOf } from "./options.ts";
import { createPool, type Finished, jobCount, run } from "./process.ts";
import type { Workspace } from "./workspace.ts";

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
      .find(isFile),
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
      (canBeFile ? await together(args, text) : undefined) ?? outputOf(await rustfmt(args, folder, text));
    return formatted === undefined ? undefined : mark + (isWindows ? formatted.replace(/\r?\n/g, "\r\n") : formatted);
  };
}

type Rustfmt = (args: string[]) => Promise<Finished | undefined>;

/** Given a file, rustfmt also formats its modules, wherever `#[path]` leads, and evens out its line endings. */
const NEEDS_STDIN = /\bmod\s+\S+\s*;|#\s*\[[^\]]*\bpath\s*=|\r/;
const MAX_BATCH = 50;

function outputOf(finished: Finished | undefined): string | undefined {
  return finished?.status === 0 && finished.stdout ? finished.stdout : undefined;
}

/** Starting rustfmt takes longer than formatting a file, so the texts that come in one turn share a few processes. */
function createBatcher(
  rustfmt: Rustfmt,
  scratch: string,
  jobs: number,
): (args: string[], text: string) => Promise<string | undefined> {
  const waiting = new Map<string, { texts: string[]; results: Promise<(string | undefined)[]> }>();
  const flush = async (args: string[], texts: string[]): Promise<(string | undefined)[]> => {
    await nextTurn();
    waiting.delete(args.join());
    const size = Math.min(MAX_BATCH, Math.ceil(texts.length / jobs));
    const batches = Array.from({ length: Math.ceil(texts.length / size) }, (_, index) =>
      formatCopies(rustfmt, scratch, args, texts.slice(index * size, (index + 1) * size)),
    );
    return (await Promise.all(batches)).flat();
  };
  return async (args, text) => {
    const texts: string[] = [];
    const group = waiting.get(args.join()) ?? { texts, results: flush(args, texts) };
    waiting.set(args.join(), group);
    const index = group.texts.push(text) - 1;
    return (await group.results)[index];
  };
}

/** If rustfmt refuses one of the texts, there is no result for any. */
async function formatCopies(
  rustfmt: Rustfmt,
  scratch: string,
  args: string[],
  texts: string[],
): Promise<(string | undefined)[]> {
  fs.mkdirSync(scratch, { recursive: true });
  const folder = fs.mkdtempSync(path.join(scratch, "rustfmt-"));
  try {
    const copies = texts.map((text, index) => {
      const copy = path.join(folder, `${index}.rs`);
      fs.writeFileSync(copy, text);
      return copy;
    });
    const finished = await rustfmt([...args, "--emit=files", ...copies]);
    return copies.map((copy) => (finished?.status === 0 ? fs.readFileSync(copy, "utf8") : undefined));
  } finally {
    fs.rmSync(folder, { recursive: true, force: true });
  }
}
