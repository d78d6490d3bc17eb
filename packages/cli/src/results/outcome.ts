import type { Audit, Finding, Judgement, Report } from "@rust-unsafe-fix/engine";
import type { ReportContext } from "@rust-unsafe-fix/reporters";
import { type Plan, unifiedDiff } from "@rust-unsafe-fix/rewriter";
import type { BasisMaker, FreshEvidence } from "../evidence/collected.ts";
import type { Options } from "../options.ts";
import type { Task } from "../task/task.ts";

/** What a run gives to the command or to the library's caller. */
export type Outcome = Result & { context: ReportContext; basis?: BasisMaker | undefined };

export type Result = { kind: "audit"; audit: Audit } | ReportResult;

interface ReportResult {
  kind: "report";
  report: Report;
  diff?: string;
  /** The fixed text of a source that was given as text. */
  output?: string;
}

export function resultOfPlan(
  { options: { mode, source }, settings }: Task,
  { evidence, verifiedBy, notes }: FreshEvidence,
  judgement: Judgement,
  plan: Plan,
  leftOut: Report["leftOut"],
): ReportResult {
  const findings = plan.findings.map((finding): Finding => {
    const { status, reason, file } = finding;
    if (status === "held" && reason && settings.failsOn(reason, file)) return { ...finding, fails: true };
    return status === "fixable" && mode === "apply" ? { ...finding, status: "fixed" } : finding;
  });
  const report: Report = {
    version: 1,
    findings,
    verifiedBy,
    configurations: {
      checked: [...new Set(evidence.configurations.map(({ label }) => label))],
      skipped: evidence.skipped,
    },
    blocks: judgement.blocks,
    notes: [...notes, ...judgement.notes, ...plan.notes, ...(judgement.conclusions?.(findings) ?? [])],
    remarks: judgement.remarks?.length ? judgement.remarks : undefined,
    verdict: judgement.verdict?.(findings),
    leftOut,
  };
  return {
    kind: "report",
    report,
    diff: mode === "diff" ? plan.files.map(unifiedDiff).join("") : undefined,
    output: mode === "apply" && source !== undefined ? (plan.files[0]?.after ?? source) : undefined,
  };
}

export function resultWithoutEdits({ mode }: Options, report: Report): ReportResult {
  return { kind: "report", report, diff: mode === "diff" ? "" : undefined };
}

/** For a run that had no cause to look at the code. */
export function emptyResult(options: Options, why: string): Result {
  const shared = { version: 1 as const, configurations: { checked: [], skipped: [] }, notes: [why] };
  if (options.mode === "audit") {
    const totals = { blocks: 0, documented: 0, uncompiled: 0, operations: 0, bytes: 0, safeBytes: 0 };
    return { kind: "audit", audit: { ...shared, totals, packages: [], files: [] } };
  }
  const blocks = { total: 0, uncompiled: 0, undecided: 0 };
  return resultWithoutEdits(options, { ...shared, findings: [], verifiedBy: "nobody", blocks });
}
