// The list at the top of the audit's page: what a reviewer should read first.
import type { Audit } from "@rust-unsafe-fix/engine";
import { deferred } from "./deferred.ts";
import { KIND_NAMES, shownPath } from "./entries.ts";
import { escape } from "./escape.ts";
import { ROWS_AT_A_TIME } from "./page.ts";
import { ranked } from "./ranking.ts";
import { labelOf } from "./tree.ts";

export function readingList(audit: Audit): string {
  const { packages } = audit;
  const positions = new Map(packages.map((each, index) => [labelOf(each), index]));
  const all = ranked(audit);
  // One line for each, so that the script can filter them as text.
  const rows = all.map(({ entry, file, index, why }) => {
    const owner = positions.get(labelOf({ name: file.package, version: file.version }));
    const data = `data-kind="${entry.kind}" data-package="${owner}" data-file="${index}"${entry.lacksComment ? " data-lacks" : ""}`;
    const link = `<a href="#line-${index}-${entry.line}">${escape(shownPath(file))}:${entry.line}</a>`;
    return `<tr ${data}><td>${escape(why)}<td>${link}<td>${escape(entry.description)}`;
  });
  const kinds = Object.entries(KIND_NAMES).filter(([kind]) => all.some(({ entry }) => entry.kind === kind));
  const names = packages.map(({ name, version = "" }, index): [string, string] => [
    String(index),
    `${name} ${version}`,
  ]);
  return `<h2>Read these first</h2>
<form id="filters">${select("kind", "Kind", kinds)} ${select("package", "Package", names)}
<label><input type="checkbox" id="lacks"> only with a missing comment</label> <output id="count"></output>
<button type="button" id="more">Show more</button></form>
<div class="scroll"><table id="entries"><thead><tr><th>Why<th>Where<th>What<tbody>${rows.slice(0, ROWS_AT_A_TIME).join("\n")}</table></div>
${deferred(rows.join("\n"), "rows")}`;
}

function select(id: string, label: string, choices: [value: string, text: string][]): string {
  const options = choices.map(([value, text]) => `<option value="${escape(value)}">${escape(text)}`);
  return `<label>${label} <select id="${id}"><option value="">all${options.join("")}</select></label>`;
}
