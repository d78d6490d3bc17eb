import {
  AUDIT_REPORTERS,
  type AuditFormat,
  type Format,
  FORMATS,
  type ReportContext,
  REPORTERS,
  summary,
} from "@rust-unsafe-fix/reporters";
import fs from "node:fs";
import path from "node:path";
import type { Outcome } from "../results/outcome.ts";
import type { Command } from "./command-line.ts";
import type { Surroundings } from "./surroundings.ts";
import { usesColor } from "./terminal.ts";
import { version } from "./version.ts";

/** Prints the outcome in the format that was asked for, and gives the exit code. */
export function printOutcome(
  outcome: Outcome,
  command: Command & { kind: "run" },
  repeat: string,
  { stdout, stderr }: Surroundings,
): number {
  const { format, verbosity } = command;
  const { needsRepository, showsCoverage, usesColor: hasColor = false } = FORMATS[format];
  const context: ReportContext = Object.assign(outcome.context, {
    color: hasColor && usesColor(command.color, stdout),
    command: repeat,
    isVerbose: verbosity > 0,
    ...(needsRepository ? { version: version(), prefix: prefixInRepository(outcome.context.root) } : {}),
  });
  if (outcome.kind === "audit") {
    stdout.write(AUDIT_REPORTERS[format as AuditFormat](outcome.audit, context));
    return 0;
  }
  const { report, diff, output } = outcome;
  const text = diff ?? output;
  stdout.write(text ?? REPORTERS[format as Format](report, context));
  // A patch, a fixed source and some formats have no room for what was checked.
  if (verbosity >= 0 && (text !== undefined || !showsCoverage)) {
    context.color = usesColor(command.color, stderr);
    const notInText = report.findings.filter(({ status }) => status === "held" || status === "open");
    const listed = text === undefined ? "" : REPORTERS.short({ ...report, findings: notInText }, context);
    stderr.write(listed + summary(report, context));
  }
  return report.findings.some(({ status, fails }) => status === "fixable" || status === "open" || fails) ? 1 : 0;
}

function prefixInRepository(root: string | undefined): string | undefined {
  for (let folder = root; folder && folder !== path.dirname(folder); folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, ".git")))
      return path.relative(folder, root as string).replaceAll(path.sep, "/");
  }
  return undefined;
}
