// Reads and writes the baselines of the selected packages. Mostly they share one.
import {
  type Baseline,
  type BaselineEntry,
  BaselineError,
  parseBaseline,
  serializeBaseline,
} from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { UnsafeFixError } from "../error.ts";
import { decodeRedirected } from "../sources/read-text.ts";
import type { Task } from "../task/task.ts";
import { writeWhole } from "../drafts.ts";
import { isOfDependency } from "./dependencies.ts";

/** By absolute path. */
export type Baselines = Map<string, Baseline>;

export function readBaselines({ settings, options }: Task): Baselines {
  const files = settings.baselines;
  if (options.updateBaseline && files.length === 0)
    throw new UnsafeFixError("--update-baseline needs a file: pass --baseline FILE, or set `baseline` in Cargo.toml");
  return new Map(files.map((file) => [file, readBaseline(file, options.updateBaseline ?? false)]));
}

/** An entry stays in the file that it came from. Returns how many are new. */
export function writeBaselines(task: Task, old: Baselines, entries: BaselineEntry[]): number {
  const origins = new Map(
    [...old].flatMap(([file, baseline]) => baseline.entries.map((entry) => [entry, file] as const)),
  );
  const fileOf = (entry: BaselineEntry): string | undefined =>
    origins.get(entry) ??
    task.settings.baselineOf(entry.package) ??
    (isOfDependency(entry) ? task.settings.baselines[0] : undefined);
  task.options.signal?.throwIfAborted();
  task.beforeWriting?.();
  for (const [file, { comments }] of old) {
    try {
      writeWhole(file, serializeBaseline({ comments, entries: entries.filter((entry) => fileOf(entry) === file) }));
    } catch (error) {
      throw new UnsafeFixError(`could not write the baseline ${shown(file)}: ${(error as Error).message}`);
    }
  }
  return entries.filter((entry) => !origins.has(entry) && fileOf(entry)).length;
}

function readBaseline(file: string, mayBeNew: boolean): Baseline {
  if (!mayBeNew && !fs.existsSync(file))
    throw new UnsafeFixError(`the baseline ${shown(file)} does not exist; --update-baseline writes it`);
  try {
    const text = fs.existsSync(file) ? decodeRedirected(fs.readFileSync(file)) : "";
    return mayBeNew && text.trim() === "" ? { entries: [], comments: [] } : parseBaseline(text);
  } catch (error) {
    const cause = error instanceof BaselineError ? error.message : `it cannot be read (${(error as Error).message})`;
    throw new UnsafeFixError(`the baseline ${shown(file)} is refused: ${cause}`);
  }
}

function shown(file: string): string {
  const relative = path.relative(".", file);
  return relative === "" || relative.startsWith("..") ? file : relative;
}
