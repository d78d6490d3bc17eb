import type { Finding, Report } from "@rust-unsafe-fix/engine";
import { colorsFor } from "./excerpt.ts";
import type { ReportContext } from "./reporter.ts";
import { plural, printable } from "./text.ts";
import { waysToSee } from "./unseen.ts";

/** What was and was not checked, the totals, and the next command to run. It ends the `human` format. */
export function summary(report: Report, context: ReportContext): string {
  const { bold } = colorsFor(context);
  const { findings, blocks, verifiedBy } = report;
  const count = (status: Finding["status"]): number => findings.filter((finding) => finding.status === status).length;
  const [fixable, fixed, held] = [count("fixable"), count("fixed"), count("held")];
  const command = context.command ?? "rust-unsafe-fix";
  const totals = STATUSES.filter((status) => count(status) > 0).map((status) => `${count(status)} ${status}`);
  const trust = {
    compiler: ", verified by the compiler",
    syntax: ", not verified by any compiler",
    nobody: ", unverified",
  }[verifiedBy];
  const rows: [string, string][] = [
    ...(context.isVerbose ? (report.remarks ?? []) : []).map((note): [string, string] => ["chosen", note]),
    ...coverage(report),
    [
      "blocks",
      `${blocks.total} in all, ${blocks.uncompiled} not compiled in any configuration${blocks.undecided > 0 ? `, ${blocks.undecided} undecided` : ""}`,
    ],
    ...leftOutRows(report),
    ["result", totals.length > 0 ? totals.join(", ") + (fixable + fixed > 0 ? trust : "") : "nothing to fix"],
  ];
  const failing = findings.filter(({ fails }) => fails);
  if (failing.length > 0) {
    const reasons = [...new Set(failing.map(({ reason }) => reason))].join(", ");
    rows.push(["failed", `${plural(failing.length, "held finding")}, because of --fail-on ${reasons}`]);
  }
  const edits = findings.filter(({ proved }) => proved !== undefined);
  if (edits.length > 0) rows.push(["proved", proofCounts(edits)]);
  if (held > 0) rows.push(["why", reasonCounts(findings)]);
  if (fixable > 0)
    rows.push([
      "next",
      verifiedBy === "nobody" ? `${command} --diff` : `${command} --apply   (or --diff to look first)`,
    ]);
  else if (fixed > 0) rows.push(["next", "git diff"]);
  if (report.verdict) rows.push(["edition", report.verdict]);
  return rows.map(([name, text]) => `${bold(`${name}:`.padStart(8))} ${printable(text)}\n`).join("");
}

function leftOutRows({ leftOut }: Report): [string, string][] {
  const { excused = 0, baseline, since } = leftOut ?? {};
  const rows: [string, string][] = [];
  if (excused > 0) rows.push(["excused", `${plural(excused, "finding")}, by a comment`]);
  if (baseline) {
    const { findings, stale, added } = baseline;
    const entries = `${stale} stale ${stale === 1 ? "entry" : "entries"}`;
    const text =
      added === undefined
        ? `${plural(findings, "finding")} in the baseline; ${entries}${stale > 0 ? ", which --update-baseline removes" : ""}`
        : `${plural(findings, "finding")} written to the baseline, ${added} of them new; ${entries} removed`;
    rows.push(["known", text]);
  }
  if (since)
    rows.push([
      "known",
      `${plural(since.findings, "finding")} that the merge base ${since.commit.slice(0, 12)} has too`,
    ]);
  return rows;
}

const STATUSES = ["fixable", "fixed", "open", "held"] as const;

/** The command for the commonest reason, and the counts if there are several. */
function reasonCounts(findings: Finding[]): string {
  const counts = new Map<string, number>();
  for (const { status, reason } of findings)
    if (status === "held" && reason) counts.set(reason, (counts.get(reason) ?? 0) + 1);
  const sorted = [...counts].sort(([, a], [, b]) => b - a);
  const all = sorted.map(([reason, count]) => `${count} ${reason}`).join(", ");
  return `rust-unsafe-fix explain ${sorted[0]?.[0] ?? ""}${sorted.length > 1 ? `   (held: ${all})` : ""}`;
}

function proofCounts(edits: Finding[]): string {
  const proved = edits.filter((finding) => finding.proved).length;
  const others = proved < edits.length ? `; ${edits.length - proved} neutral by syntax alone` : "";
  return `${proved} of ${plural(edits.length, "edit")} shown by the compiler to leave the program the same${others}`;
}

const MAX_SKIPPED = 4;
const MAX_CHECKED = 6;

function someOf(labels: string[]): string {
  const more = labels.length - MAX_CHECKED;
  return labels.slice(0, MAX_CHECKED).join("; ") + (more > 0 ? `; and ${more} more, which --format json lists` : "");
}

export function coverage({
  configurations: { checked, skipped },
  notes,
}: Pick<Report, "configurations" | "notes">): [string, string][] {
  const listed = skipped.filter(({ remedy, isOptional }) => !remedy && !isOptional);
  const more = listed.length - MAX_SKIPPED;
  return [
    ...notes.map((note): [string, string] => ["note", note]),
    ["checked", someOf(checked) || "nothing"],
    ...listed.slice(0, MAX_SKIPPED).map(({ label, reason }): [string, string] => ["skipped", `${label}: ${reason}`]),
    ...(more > 0
      ? [["skipped", `${plural(more, "more configuration")}, which --format json lists`] as [string, string]]
      : []),
    ...waysToSee(skipped).map((text): [string, string] => ["unseen", text]),
  ];
}
