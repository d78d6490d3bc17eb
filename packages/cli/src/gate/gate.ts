// Gathers the findings that a run is not to report, and accounts for them afterwards.
import type { Judgement, Report } from "@rust-unsafe-fix/engine";
import { type Task, withKnown } from "../task/task.ts";
import { readBaselines, writeBaselines } from "./baseline-files.ts";
import { isOfDependency, siftDependencies } from "./dependencies.ts";
import { openMergeBase } from "./earlier-task.ts";
import { findingsAtMergeBase } from "./since.ts";

export interface Gate {
  /** With the findings that are known. */
  task: Task;
  /** Counts what was left out. With `--update-baseline`, it also writes the baseline. */
  settle: (judgement: Judgement) => Report["leftOut"];
  /** Adds the findings in dependencies to the members' report, if they were asked for. */
  complete: (report: Report) => Report;
}

export async function openGate(given: Task): Promise<Gate> {
  const { input, options } = given;
  const baselines = readBaselines(given);
  const entries = [...baselines.values()].flatMap((baseline) => baseline.entries);
  const hasManifest = input.workspace.files.realPath("Cargo.toml") !== undefined;
  const task = withKnown(given, {
    baseline: entries.filter((entry) => !isOfDependency(entry)),
    acceptsAll: options.updateBaseline,
    isOfWholeWorkspace: hasManifest && !input.only && input.workspace.packages.every(({ selected }) => selected),
  });
  const base = options.since === undefined ? undefined : await openMergeBase(task, options.since);
  const ofDependencies = entries.filter(isOfDependency);
  const dependencies = options.dependencies ? await siftDependencies(task, ofDependencies, base) : undefined;
  const earlier = base && (await findingsAtMergeBase(task, base));

  return {
    task: withKnown(task, { earlier }),
    settle({ leftOut }) {
      if (!leftOut || (leftOut.excused === 0 && baselines.size === 0 && !base)) return undefined;
      const next = baselines.size > 0 ? leftOut.nextBaseline() : undefined;
      const all = next?.entries.concat(dependencies?.next ?? ofDependencies);
      const added = all && options.updateBaseline ? writeBaselines(task, baselines, all) : undefined;
      return {
        excused: leftOut.excused,
        baseline: next && { findings: leftOut.inBaseline, stale: next.stale, added },
        since: base && { findings: leftOut.earlier, commit: base.commit },
      };
    },
    complete(report) {
      if (!dependencies) return report;
      const { excused = 0, baseline, since } = report.leftOut ?? {};
      const { findings = 0, stale = 0, added } = baseline ?? {};
      const leftOut = {
        excused,
        baseline:
          baselines.size > 0
            ? { findings: findings + dependencies.inBaseline, stale: stale + dependencies.stale, added }
            : undefined,
        since: base && { findings: (since?.findings ?? 0) + dependencies.earlier, commit: base.commit },
      };
      const { checked, skipped } = report.configurations;
      return {
        ...report,
        findings: [...report.findings, ...dependencies.reported].sort(
          (a, b) => Number(a.file > b.file) - Number(a.file < b.file),
        ),
        configurations: { checked: checked.length > 0 ? checked : dependencies.checked, skipped },
        notes: [...report.notes, ...dependencies.notes],
        leftOut,
      };
    },
  };
}
