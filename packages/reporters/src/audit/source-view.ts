// One file on the audit's page, with its unsafe code marked.
import type { Span } from "@rust-unsafe-fix/engine";
import type { ReportContext } from "../reporter.ts";
import { linesOf } from "../text.ts";
import { foldable } from "./deferred.ts";
import { type AuditedFile, describeTotals, entriesOf, shownPath } from "./entries.ts";
import { escape } from "./escape.ts";

const NEARBY = 3;

/** On a small page it is open, and has the whole file. Otherwise it has only what is near the unsafe code. */
export function sourceView(audited: AuditedFile, index: number, context: ReportContext, isSmall: boolean): string {
  const { file, totals } = audited;
  const entries = entriesOf(audited);
  const lines = linesOf(context, file).map((text) => ({
    text,
    marks: [] as string[],
    notes: [] as string[],
    added: [] as string[],
    isNear: false,
  }));
  const mark = ({ line, column, endLine, endColumn }: Span, name: string): void => {
    for (const [offset, { text, marks }] of lines.slice(line - 1, endLine).entries()) {
      const characters = Array.from(text);
      const end = line + offset === endLine ? endColumn - 1 : characters.length;
      for (
        let at = offset === 0 ? column - 1 : characters.findIndex((character) => character.trim());
        at >= 0 && at < end;
        at++
      )
        marks[at] = name;
    }
  };
  const show = ({ line, endLine }: Span): void => {
    for (const each of lines.slice(Math.max(0, line - 1 - NEARBY), endLine + NEARBY)) each.isNear = true;
  };
  for (const entry of entries) {
    if (entry.isExpanded) lines[entry.line - 1]?.added.push(entry.code?.text ?? "");
    else mark(entry, entry.isUnknown ? "uncompiled" : entry.isUnused ? "unused" : "needed");
    lines[entry.line - 1]?.notes.push(entry.description);
    // The span of an item is only its head.
    const lastLine =
      entry.code && !entry.isExpanded && entry.isCompiled
        ? entry.code.line + entry.code.text.split("\n").length - 1
        : entry.endLine;
    show({ ...entry, endLine: lastLine });
  }
  const linked = new Set(entries.map(({ line }) => line));
  for (const operation of entries.flatMap(({ operations }) => operations).filter((each) => each.file === file)) {
    mark(operation, "operation");
    show(operation);
    lines[operation.line - 1]?.notes.push(operation.callee ?? operation.kind);
  }
  const listing = lines.map(({ text, marks, notes, added, isNear }, number) => {
    if (!isNear && !isSmall) return lines[number + 1]?.isNear ? '<div class="far"></div>' : "";
    const anchor = linked.has(number + 1) ? ` id="line-${index}-${number + 1}"` : "";
    const note = notes.length > 0 ? `<small>${escape([...new Set(notes)].join(" · "))}</small>` : "";
    const expanded = added.map((code) => `<pre>${code.split("\n").map(escape).join("\n")}</pre>`).join("");
    return `<div${anchor}${isNear ? "" : ' class="far"'}><i>${number + 1}</i><code>${marked(text, marks)}</code>${note}</div>${expanded}`;
  });
  const heading = `<b>${escape(shownPath(audited))}</b> <span>${escape(describeTotals(totals))}</span>`;
  return foldable(
    `id="file-${index}" data-file="${index}"`,
    heading,
    `<div class="source">${listing.join("")}</div>`,
    isSmall,
  );
}

/** `marks` has a class for some of the characters. */
function marked(text: string, marks: string[]): string {
  if (marks.length === 0) return escape(text);
  const characters = Array.from(text);
  let code = "";
  for (let start = 0, end = 1; start < characters.length; start = end++) {
    while (end < characters.length && marks[end] === marks[start]) end++;
    const run = escape(characters.slice(start, end).join(""));
    code += marks[start] ? `<span class="${marks[start]}">${run}</span>` : run;
  }
  return code;
}
