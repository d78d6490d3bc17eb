// Gathers the findings that a run is not to report, and accounts for them afterwards.
import type { Judgement, Report } from "@rust-unsafe-fix/engine";
import { type Task, withKnown } from "../task/task.ts";
import { readBaselines, writeBaselines } from "./baseline-files.ts";
import { findingsAtMergeBase } from "./since.ts";

export interface Gate {
  /** With the findings that are known. */
  task: Task;
  /** Counts what was left out. With `--update-baseline`, it also writes the baseline. */
  settle: (judgement: Judgement) => Report["leftOut"];
}

export async function openGate(given: Task): Promise<Gate> {
  const { input, options } = given;
  const baselines = readBaselines(given);
  const hasManifest = input.workspace.files.realPath("Cargo.toml") !== undefined;
  const task = withKnown(given, {
    baseline: [...baselines.values()].flatMap(({ entries }) => entries),
    acceptsAll: options.updateBaseline,
    isOfWholeWorkspace: hasManifest && !input.only && input.workspace.packages.every(({ selected }) => selected),
  });
  const earlier = options.since === undefined ? undefined : await findingsAtMergeBase(task, options.since);

  return {
    task: withKnown(task, { earlier: earlier?.entries }),
    settle({ leftOut }) {
      if (!leftOut || (leftOut.excused === 0 && baselines.size === 0 && !earlier)) return undefined;
      const next = baselines.size > 0 ? leftOut.nextBaseline() : undefined;
      const added = next && options.updateBaseline ? writeBaselines(task, baselines, next.entries) : undefined;
      return {
        excused: leftOut.excused,
        baseline: next && { findings: leftOut.inBaseline, stale: next.stale, added },
        since: earlier && { findings: leftOut.earlier, commit: earlier.commit },
      };
    },
  };
}
