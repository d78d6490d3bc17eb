// The changes on the audit's page.
import type { Audit, AuditChange } from "@rust-unsafe-fix/engine";
import { describeChange, describeChanges, type Line, placeOfChange, rowsOf } from "./changes.ts";
import { foldable } from "./deferred.ts";
import { escape } from "./escape.ts";

const OPEN_AT_FIRST = 20;

export function changeView(audit: Audit): string {
  const parts = (audit.changes ?? []).map((change, index) => {
    const heading = `<b>${escape(describeChange(change))}</b> <span>${escape(placeOfChange(change))}</span>`;
    return foldable('class="change"', heading, sideBySide(change), index < OPEN_AT_FIRST);
  });
  return `<h2>What has changed</h2>\n<p>${escape(describeChanges(audit))}.</p>\n${parts.join("\n")}`;
}

function sideBySide(change: AuditChange): string {
  const cell = (line: Line | undefined, tag: string): string =>
    line ? `<i>${line.number}</i><${tag}>${escape(line.text)}</${tag}>` : "<i></i><code></code>";
  const rows = rowsOf(change).map((row) => {
    if (row.kind === "gap") return "<hr>";
    const [old, fresh] = row.kind === "differs" ? ["del", "ins"] : ["code", "code"];
    return cell(row.before, old) + cell(row.after, fresh);
  });
  return `<div class="sides">${rows.join("")}</div>`;
}
