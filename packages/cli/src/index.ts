import type { Audit, Report } from "@rust-unsafe-fix/engine";
import type { Options } from "./options.ts";
import { run } from "./run.ts";

export type { Audit, Evidence, Finding, Report } from "@rust-unsafe-fix/engine";
export type { Options } from "./options.ts";

/**
 * Does what the command does and returns its report. It never prints or exits. Where the command would exit with 2,
 * it rejects with an error that names the cause, and nothing has been written.
 */
export async function unsafeFix(options: Options & { mode: "audit" }): Promise<Audit>;
export async function unsafeFix(options?: Options): Promise<Report & { diff?: string; output?: string }>;
export async function unsafeFix(options: Options = {}): Promise<Audit | (Report & { diff?: string; output?: string })> {
  const outcome = await run(options, { needsReplacements: true });
  if (outcome.kind === "audit") return outcome.audit;
  const { report, diff, output, context } = outcome;
  await options.reporter?.(report, { source: (file) => context.source(file), root: context.root });
  return { ...report, ...(diff === undefined ? {} : { diff }), ...(output === undefined ? {} : { output }) };
}
