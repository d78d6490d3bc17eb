// What the same rules find at the merge base. That takes a run of its own on a copy, since a change in one place can leave a
// block idle in another.
import { type BaselineEntry, type Finding, type Judgement, RULES } from "@rust-unsafe-fix/engine";
import { collectEvidence } from "../evidence/collect.ts";
import { type Task, withKnown } from "../task/task.ts";
import type { MergeBase } from "./earlier-task.ts";

export async function findingsAtMergeBase(task: Task, base: MergeBase): Promise<BaselineEntry[]> {
  const today = await listWith(task, (judgement, generated) => {
    const findings = judgement.proposals.map(({ finding }) => finding);
    return { findings, takesCompiler: findings.some((each) => !isInText(each) || generated.has(each.file)) };
  });
  if (!today?.findings.length) return [];
  const entries = await base.withTask(today.takesCompiler && task.options.engine !== "syntax", (earlier) =>
    listWith(withKnown(earlier, { acceptsAll: true }), ({ leftOut }) => leftOut?.nextBaseline().entries),
  );
  return entries ?? [];
}

/** Judges without verifying. Undefined if there can be nothing to find. */
async function listWith<Result>(
  task: Task,
  read: (judgement: Judgement, generated: Set<string>) => Result,
): Promise<Result | undefined> {
  const collected = await collectEvidence({ ...task, onlyLists: true });
  if (collected.kind !== "fresh") return undefined;
  try {
    const units = collected.evidence.configurations.flatMap((configuration) => configuration.units);
    return read(collected.judge(), new Set(units.flatMap(({ generated = [] }) => generated)));
  } finally {
    collected.close();
  }
}

function isInText({ rule }: Finding): boolean {
  return RULES.some(({ name, readsTextAlone }) => name === rule && readsTextAlone);
}
