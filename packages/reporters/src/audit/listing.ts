// An audit for a terminal. One that would be long is shown as a summary of one screen.
import type { Audit, AuditedPackage, AuditTotals } from "@rust-unsafe-fix/engine";
import { colorsFor } from "../excerpt.ts";
import type { ReportContext } from "../reporter.ts";
import { coverage } from "../summary.ts";
import { location, plural, printable } from "../text.ts";
import { changeInFull, headingOf } from "./change-listing.ts";
import { describeChanges } from "./changes.ts";
import { type AuditedFile, describeTotals, entriesOf, KIND_NAMES, shownPath } from "./entries.ts";
import { ranked } from "./ranking.ts";
import { branchesOf, COUNTS_EXPLAINED, countsOf, hasGraph, USE_HEADINGS, whyInBuild } from "./tree.ts";

export function auditListing(audit: Audit, context: ReportContext): string {
  const { bold } = colorsFor(context);
  const { changes } = audit;
  const full = changes ? changes.flatMap((change) => changeInFull(change, context)) : everything(audit, context);
  const isShortened = !context.isVerbose && full.length > MAX_LINES;
  const lines = !isShortened ? full : changes ? firstChanges(audit, context) : overview(audit, context);

  const said = coverage(isShortened ? withFewNotes(audit) : audit);
  const listsPackages = !changes && !isShortened && !hasGraph(audit);
  const rows = [
    ...said,
    ...(listsPackages ? audit.packages : []).map(({ name, totals }) => [
      "package",
      `${name}: ${describeTotals(totals)}`,
    ]),
    changes ? ["changes", describeChanges(audit)] : ["total", describeTotals(audit.totals)],
    ...(isShortened
      ? [["next", `-v lists all${changes ? ", with the text" : ""}, and --format html makes a page of it`]]
      : []),
  ];
  return [...lines, ...rows.map(([name, text = ""]) => `${bold(`${name}:`.padStart(8))} ${printable(text)}`), ""].join(
    "\n",
  );
}

const MAX_LINES = 120;
const [MAX_PLACES, MAX_OWNERS, MAX_CHANGES, MAX_NOTES] = [10, 10, 25, 3];

function everything(audit: Audit, context: ReportContext): string[] {
  const files = audit.files.flatMap((file) => fileInFull(file, context));
  if (!hasGraph(audit)) return files;
  const rows = branchesOf(audit).map(({ of, lines, isRepeated }) =>
    isRepeated
      ? [`${lines}${nameOf(of)} (*)`]
      : [lines + nameOf(of), ...countsOf(of.totals), lines ? whyInBuild({ ...of, via: [] }) : whyInBuild(of)],
  );
  return [...files, ...table("Package", rows, context)];
}

function fileInFull(file: AuditedFile, context: ReportContext): string[] {
  const path = shownPath(file);
  return [
    `${colorsFor(context).bold(printable(path))}: ${describeTotals(file.totals)}`,
    ...entriesOf(file).flatMap((entry) => [
      `  ${location({ ...entry, file: path })}  ${printable(entry.description)}`,
      ...entry.operations.map(
        ({ line, kind, callee }) => `      line ${line}: ${kind}${callee ? ` ${printable(callee)}` : ""}`,
      ),
    ]),
    "",
  ];
}

function overview(audit: Audit, context: ReportContext): string[] {
  // One large package would otherwise fill the list.
  const shown = new Map<string, number>();
  const most = Math.max(2, Math.ceil(MAX_PLACES / new Set(audit.files.map((file) => file.package)).size));
  const first = ranked(audit)
    .filter(({ file }) => (shown.set(file.package, (shown.get(file.package) ?? 0) + 1).get(file.package) ?? 0) <= most)
    .slice(0, MAX_PLACES)
    .map(({ entry, file, why }) => {
      const what = `${KIND_NAMES[entry.kind]}${entry.owner ? ` in ${entry.owner.split("::").slice(-2).join("::")}` : ""}`;
      return `  ${location({ ...entry, file: shownPath(file) })}  ${printable(`${what}: ${why}`)}`;
    });

  const isByPackage = audit.packages.length > 1;
  const owners = isByPackage
    ? audit.packages.map((each) => ({ name: nameOf(each), totals: each.totals, why: whyInBuild(each) }))
    : audit.files.map((file) => ({ name: shownPath(file), totals: file.totals, why: "" }));
  const largest = owners
    .filter(({ totals }) => countsOf(totals).some(Boolean))
    .sort((a, b) => sizeOf(b.totals) - sizeOf(a.totals));
  const rows = largest.slice(0, MAX_OWNERS).map(({ name, totals, why }) => [name, ...countsOf(totals), why]);
  const all = [
    `all ${plural(owners.length, isByPackage ? "package" : "file")}`,
    ...countsOf(audit.totals),
    isByPackage ? `${largest.length} have unsafe code` : "",
  ];
  const why = isByPackage
    ? []
    : audit.packages
        .map(whyInBuild)
        .filter(Boolean)
        .map((chain) => `It is in the build through ${printable(chain)}.`);
  return [
    colorsFor(context).bold("Read these first:"),
    ...first,
    "",
    ...why,
    ...table(isByPackage ? "Package" : "File", [...rows, all], context),
  ];
}

function firstChanges({ changes = [] }: Audit, context: ReportContext): string[] {
  const more = changes.length - MAX_CHANGES;
  return [
    ...changes.slice(0, MAX_CHANGES).map((change) => headingOf(change, context)),
    ...(more > 0 ? [`and ${more} more`] : []),
    "",
  ];
}

function withFewNotes(audit: Audit): Audit {
  const more = audit.notes.length - MAX_NOTES;
  return more > 1 ? { ...audit, notes: [...audit.notes.slice(0, MAX_NOTES), `and ${more} more notes`] } : audit;
}

function sizeOf({ places, blocks }: AuditTotals): number {
  return places ? places.program.compiled + places.build.compiled : blocks;
}

function nameOf({ name, version }: AuditedPackage): string {
  return version ? `${name} ${version}` : name;
}

/** Each row has a name, the counts, and a remark. */
function table(first: string, rows: string[][], context: ReportContext): string[] {
  const all = [[first, ...Object.values(USE_HEADINGS)], ...rows.map((row) => row.map(printable))];
  const widths = (all[0] ?? []).map((_, column) => Math.max(...all.map((row) => row[column]?.length ?? 0)));
  const [heading = "", ...lines] = all.map((row) =>
    row
      .map((cell, column) => (column === 0 ? cell.padEnd(widths[0] ?? 0) : cell.padStart(widths[column] ?? 0)))
      .join("  ")
      .trimEnd(),
  );
  return [colorsFor(context).bold(heading), ...lines, COUNTS_EXPLAINED, ""];
}
