import {
  AUDIT_REPORTERS,
  type AuditFormat,
  type Format,
  FORMATS,
  type ReportContext,
  REPORTERS,
  summary,
} from "@rust-unsafe-fix/reporters";
import type { Outcome } from "../results/outcome.ts";
import type { Command } from "./command-line.ts";
import type { Answer } from "./last-answer.ts";
import { prefixInRepository } from "./repository.ts";
import type { Surroundings } from "./surroundings.ts";
import { usesColor } from "./terminal.ts";
import { version } from "./version.ts";

/** The outcome in the format that was asked for, and the exit code. */
export function answerTo(
  outcome: Outcome,
  command: Command & { kind: "run" },
  repeat: string,
  { stdout, stderr }: Surroundings,
): Answer {
  const { format, verbosity } = command;
  const { needsRepository, showsCoverage, usesColor: hasColor = false } = FORMATS[format];
  const context: ReportContext = Object.assign(outcome.context, {
    color: hasColor && usesColor(command.color, stdout),
    command: repeat,
    isVerbose: verbosity > 0,
    ...(needsRepository ? { version: version(), prefix: prefixInRepository(outcome.context.root) } : {}),
  });
  if (outcome.kind === "audit")
    return { stdout: AUDIT_REPORTERS[format as AuditFormat](outcome.audit, context), stderr: "", status: 0 };
  const { report, diff, output } = outcome;
  const text = diff ?? output;
  const isFailure = report.findings.some(({ status, fails }) => status === "fixable" || status === "open" || fails);
  const answer = {
    stdout: text ?? REPORTERS[format as Format](report, context),
    stderr: "",
    status: isFailure ? 1 : 0,
  };
  // A patch, a fixed source and some formats have no room for what was checked.
  if (verbosity >= 0 && (text !== undefined || !showsCoverage)) {
    context.color = usesColor(command.color, stderr);
    const notInText = report.findings.filter(({ status }) => status === "held" || status === "open");
    const listed = text === undefined ? "" : REPORTERS.short({ ...report, findings: notInText }, context);
    answer.stderr = listed + summary(report, context);
  }
  return answer;
}
