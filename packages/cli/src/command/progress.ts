// Progress in cargo's layout, with where the run is and how long it has taken.
import { printable } from "@rust-unsafe-fix/reporters";
import type { Options } from "../options.ts";
import type { Surroundings } from "./surroundings.ts";

export interface ProgressPrinter {
  onProgress: NonNullable<Options["onProgress"]>;
  stop: () => void;
}

type Progress = Parameters<ProgressPrinter["onProgress"]>[0];

/** After so long without a line, the last step is said again. */
const SILENCE_MILLISECONDS = 15_000;

export function progressPrinter(
  verbosity: number,
  { stderr, startTime }: Pick<Surroundings, "stderr" | "startTime">,
  color: boolean,
  silence: number = SILENCE_MILLISECONDS,
): ProgressPrinter {
  let last: Progress | undefined;
  /** Cargo's own lines have none, and belong to the configuration before them. */
  let position: Progress["position"];
  let reminder: NodeJS.Timeout | undefined;

  const whereAndWhen = (): string => {
    const where = position && position.count > 1 ? `${position.of} ${position.index} of ${position.count}, ` : "";
    return ` [${where}${durationOf(Date.now() - startTime)}]`;
  };
  const print = (verb: string, text: string): void => {
    const label = verb.padStart(12);
    stderr.write(`${color ? `\x1b[1;32m${label}\x1b[0m` : label} ${printable(text)}\n`);
    clearTimeout(reminder);
    reminder = setTimeout(remind, silence).unref();
  };
  const remind = (): void => print("Still", `${last?.verb.toLowerCase()} ${last?.subject}${whereAndWhen()}`);

  return {
    onProgress(progress) {
      const { kind, verb, subject, isWait = false } = progress;
      const isRepeated =
        verb === last?.verb && subject === last.subject && progress.position?.index === last.position?.index;
      // A wait for a lock has no end of its own, so it is said even with `--quiet`.
      if ((verbosity < (kind === "step" ? 0 : 1) && !isWait) || isRepeated) return;
      last = progress;
      position = progress.position ?? position;
      print(verb, subject + (progress.position ? whereAndWhen() : ""));
    },
    stop: () => clearTimeout(reminder),
  };
}

/** `42s` or `7m 05s`, as cargo writes it. */
function durationOf(milliseconds: number): string {
  const seconds = Math.floor(milliseconds / 1000);
  return seconds < 60 ? `${seconds}s` : `${Math.floor(seconds / 60)}m ${String(seconds % 60).padStart(2, "0")}s`;
}
