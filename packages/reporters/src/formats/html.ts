import type { Audit, AuditTotals } from "@rust-unsafe-fix/engine";
import { changeView } from "../audit/change-view.ts";
import { describeTotals, safeShare, shownPath } from "../audit/entries.ts";
import { escape } from "../audit/escape.ts";
import { SCRIPT, STYLE } from "../audit/page.ts";
import { readingList } from "../audit/reading-list.ts";
import { sourceView } from "../audit/source-view.ts";
import { branchesOf, COUNTS_EXPLAINED, countsOf, hasGraph, USE_HEADINGS, whyInBuild } from "../audit/tree.ts";
import type { OutputFormat, ReportContext } from "../reporter.ts";
import { coverage } from "../summary.ts";

/** One page that loads nothing. */
export const html = { audit: render, showsCoverage: true } satisfies OutputFormat;

function render(audit: Audit, context: ReportContext): string {
  const title = `Unsafe audit of ${audit.packages.length === 1 ? audit.packages[0]?.name : `${audit.packages.length} packages`}`;
  const checked = coverage(audit).map(([name, text]) => `<li><b>${name}:</b> ${escape(text)}`);
  const packages = audit.packages.map(({ name, totals }) => row(escape(name), totals));
  return `<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; style-src 'unsafe-inline'; script-src 'unsafe-inline'">
<title>${escape(title)}</title>
<style>${STYLE}</style>
<h1>${escape(title)}</h1>
<p>${escape(describeTotals(audit.totals))}.</p>
${audit.changes ? changeView(audit) : readingList(audit)}
${hasGraph(audit) ? tree(audit) : ""}
<h2>What was checked</h2>
<ul>${checked.join("")}</ul>
${packages.length > 1 && !hasGraph(audit) ? table("Package", packages) : ""}
${audit.changes ? "" : sources(audit, context)}
<script>${SCRIPT}</script>
</html>
`;
}

function tree(audit: Audit): string {
  const rows = branchesOf(audit).map(({ of, lines, isRepeated }) => {
    const name = escape(`${lines}${of.name} ${of.version}`);
    if (isRepeated) return `<tr class="repeated"><td>${name} (*)<td colspan="5">`;
    const cells = [...countsOf(of.totals), whyInBuild(of), of.features?.join(", ") ?? ""];
    return `<tr><td>${name}${cells.map((cell) => `<td>${escape(cell)}`).join("")}`;
  });
  const headings = ["Package", ...Object.values(USE_HEADINGS), "In the build through", "Features"];
  return `<h2>The packages of this build</h2>
<p>${COUNTS_EXPLAINED} A package with (*) is shown in another place.</p>
<div class="scroll"><table id="tree"><thead><tr><th>${headings.join("<th>")}<tbody>${rows.join("\n")}</table></div>`;
}

/** With more files than this, each is laid out only when it is opened. */
const MAX_OPEN_FILES = 40;

function sources({ files }: Audit, context: ReportContext): string {
  const isSmall = files.length <= MAX_OPEN_FILES;
  const rows = files.map((file, index) => row(`<a href="#file-${index}">${escape(shownPath(file))}</a>`, file.totals));
  return `${isSmall ? table("File", rows) : ""}
<h2>Source</h2>
<p class="legend"><span class="needed">needed block, or unsafe item</span> <span class="operation">operation</span> <span class="unused">unused block</span> <span class="uncompiled">not compiled, or not known</span>
${isSmall ? '<label><input type="checkbox" id="whole"> show whole files</label>' : ""}</p>
${files.map((file, index) => sourceView(file, index, context, isSmall)).join("\n")}`;
}

function table(first: string, rows: string[]): string {
  const headings = [
    first,
    "Blocks",
    "Operations",
    "Undocumented",
    "Safe code %",
    "Not compiled",
    "Unsafe items",
    "Bare operations",
  ];
  return `<div class="scroll"><table class="totals"><thead><tr>${headings.map((heading) => `<th><button>${heading}</button>`).join("")}<tbody>${rows.join("")}</table></div>`;
}

function row(name: string, totals: AuditTotals): string {
  const cells = [
    name,
    totals.blocks,
    totals.operations,
    totals.blocks - totals.documented,
    totals.bytes > 0 ? safeShare(totals) : "",
    totals.uncompiled,
    Object.values(totals.items ?? {}).reduce((sum, count) => sum + count, 0),
    totals.bareOperations ?? 0,
  ];
  return `<tr>${cells.map((cell) => `<td>${cell}`).join("")}`;
}
