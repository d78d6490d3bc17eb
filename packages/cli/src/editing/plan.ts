import { createFormatter } from "@rust-unsafe-fix/cargo";
import type { Judgement } from "@rust-unsafe-fix/engine";
import { type Plan, rewrite } from "@rust-unsafe-fix/rewriter";
import { UnsafeFixError } from "../error.ts";
import type { FreshEvidence } from "../evidence/collected.ts";
import type { Task } from "../task/task.ts";

/** Makes the new texts and has them verified. Nothing is written. */
export function planEdits(task: Task, judgement: Judgement, { checker, verifiedBy }: FreshEvidence): Promise<Plan> {
  const { input, options, compiling, needsText, needsReplacements } = task;
  if (options.mode === "apply" && !checker)
    throw new UnsafeFixError("--apply needs a cargo workspace to verify the edits in; --diff prints them unverified");
  return rewrite(judgement, {
    checker,
    format: needsText && verifiedBy === "compiler" ? createFormatter(input.workspace, compiling) : undefined,
    keepComments: options.keepComments,
    replacements: needsReplacements,
    verdictOnly: !needsText,
  });
}
