import { plainCheck } from "@rust-unsafe-fix/cargo";
import { audit, type Judgement, rulesNamed } from "@rust-unsafe-fix/engine";
import { planEdits } from "./editing/plan.ts";
import { writePlan } from "./editing/write-plan.ts";
import { collectEvidence } from "./evidence/collect.ts";
import type { FreshEvidence } from "./evidence/collected.ts";
import { withOnly } from "./evidence/merged-evidence.ts";
import type { Options } from "./options.ts";
import { contextOf } from "./results/context.ts";
import { emptyResult, type Outcome, type Result, resultOfPlan, resultWithoutEdits } from "./results/outcome.ts";
import { isNestedCall } from "./task/build-script.ts";
import { refuseConflicts } from "./task/conflicts.ts";
import { type Caller, resolveTask, type Task } from "./task/task.ts";

/** The whole flow but for printing. Sources are parsed on the way, as the engine asks for them. */
export async function run(options: Options, caller: Caller): Promise<Outcome> {
  options.signal?.throwIfAborted();
  refuseConflicts(options, rulesNamed(options.rules ?? []));
  if (isNestedCall(options)) return { ...emptyResult(options, NESTED), context: { source: () => undefined } };

  const task = await resolveTask(options, caller);
  if (caller.onCompilerLine) await plainCheck(task.input.workspace, task.compiling, caller.onCompilerLine);
  const collected = await collectEvidence(task);
  if (collected.kind === "nothing") return { ...emptyResult(options, NO_UNSAFE), context: contextOf(task) };

  const context = contextOf(task, collected.evidence);
  if (collected.kind === "cached") return { ...resultWithoutEdits(options, collected.report), context };
  try {
    return { ...(options.mode === "audit" ? listBlocks(task, collected) : await fix(task, collected)), context };
  } finally {
    collected.close();
  }
}

async function fix(task: Task, collected: FreshEvidence): Promise<Result> {
  const judgement = judge(task, collected);
  const plan = await planEdits(task, judgement, collected);
  await writePlan(task, plan);
  const result = resultOfPlan(task.options, collected, judgement, plan);
  collected.cache?.(result.report);
  return result;
}

/** Each rule runs on all packages, though only some may have chosen it. */
function judge({ settings }: Task, collected: FreshEvidence): Judgement {
  return withOnly(collected.judge(), ({ rule, file }) => settings.isWanted(rule, file));
}

function listBlocks({ judging }: Task, { project, evidence, notes }: FreshEvidence): Result {
  return { kind: "audit", audit: { ...audit(project, evidence, judging.isIgnored), notes } };
}

const NESTED = "this build script is being run by rust-unsafe-fix itself";
const NO_UNSAFE = "the selected packages contain no `unsafe`, so nothing was compiled";
