import type { Report } from "@rust-unsafe-fix/engine";
import type { OutputFormat, ReportContext } from "../reporter.ts";
import { fingerprints, headline, isWarning, repositoryPath, toJson, withHelp } from "../text.ts";

export const gitlab = { report: render, needsRepository: true } satisfies OutputFormat;

function render(report: Report, context: ReportContext): string {
  const findings = report.findings.filter(({ status }) => status !== "fixed");
  const names = fingerprints(findings, context);
  return toJson(
    findings.map((finding, index) => ({
      description: withHelp(headline(finding), finding),
      check_name: finding.rule,
      fingerprint: names[index],
      severity: isWarning(finding) ? "minor" : "info",
      location: { path: repositoryPath(context, finding.file), lines: { begin: finding.line, end: finding.endLine } },
    })),
  );
}
