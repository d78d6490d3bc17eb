import { plainCheck } from "@rust-unsafe-fix/cargo";
import { rulesNamed } from "@rust-unsafe-fix/engine";
import { planEdits } from "./editing/plan.ts";
import { removeStrays } from "./editing/strays.ts";
import { writePlan } from "./editing/write-plan.ts";
import { collectEvidence } from "./evidence/collect.ts";
import type { FreshEvidence } from "./evidence/collected.ts";
import { type Gate, openGate } from "./gate/gate.ts";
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
  await removeStrays(task);
  if (options.mode === "audit") return audit(task);
  const gate = await openGate(task);
  if (caller.onCompilerLine) await plainCheck(task.input.workspace, task.compiling, caller.onCompilerLine);
  const outcome = await reportOnMembers(gate);
  if (outcome.kind === "audit" || !options.dependencies) return outcome;
  return { ...outcome, report: gate.complete(outcome.report), basis: undefined };
}

async function reportOnMembers(gate: Gate): Promise<Outcome> {
  const { task } = gate;
  const { options } = task;
  const collected = await collectEvidence(task);
  if (collected.kind === "nothing")
    return { ...emptyResult(options, options.dependencies ? NONE_OF_THEIR_OWN : NO_UNSAFE), context: contextOf(task) };

  const about = { context: contextOf(task, collected.evidence), basis: collected.basis };
  if (collected.kind === "cached") return { ...resultWithoutEdits(options, collected.report), ...about };
  try {
    return { ...(await fix(gate, collected)), ...about };
  } finally {
    collected.close();
  }
}

async function fix({ task, settle }: Gate, collected: FreshEvidence): Promise<Result> {
  const judgement = collected.judge();
  const plan = await planEdits(task, judgement, collected);
  const leftOut = settle(judgement);
  await writePlan(task, plan);
  const result = resultOfPlan(task, collected, judgement, plan, leftOut);
  collected.cache?.(result.report);
  return result;
}

async function audit(task: Task): Promise<Outcome> {
  const { runAudit } = await import("./audit/run-audit.ts");
  const taken = await runAudit(task);
  return { kind: "audit", audit: taken.audit, context: contextOf(task, taken.evidence) };
}

const NESTED = "this build script is being run by rust-unsafe-fix itself";
const NO_UNSAFE = "the selected packages contain no `unsafe`, so nothing was compiled";
const NONE_OF_THEIR_OWN = "the selected packages contain no `unsafe` of their own";
