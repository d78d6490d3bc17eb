export const STYLE = `
:root { color-scheme: light dark; font: 15px/1.5 system-ui, sans-serif; }
body { max-width: 90rem; margin: 2rem auto; padding: 0 1rem; }
h2 { font-size: 1.2rem; margin: 2rem 0 .5rem; }
details { margin: .4rem 0; content-visibility: auto; contain-intrinsic-size: auto 1.5rem; }
details[open] { margin-bottom: 1.5rem; }
summary { cursor: pointer; }
summary b { font: 600 .95rem ui-monospace, monospace; }
summary span { opacity: .75; margin-left: .6rem; }
form label { margin-right: 1rem; }
.scroll { max-height: 60vh; overflow: auto; margin: 1rem 0; }
thead th { position: sticky; top: 0; background: Canvas; }
#entries { width: 100%; }
#entries :is(th, td) { text-align: left; vertical-align: top; }
#entries td { width: 33%; overflow-wrap: anywhere; }
.target { outline: 2px solid Highlight; scroll-margin-top: 30vh; }
#tree td:first-child { font: 13px/1 ui-monospace, monospace; white-space: pre; }
#tree td { white-space: nowrap; }
#tree :is(th, td):nth-child(n + 5) { text-align: left; }
#tree .repeated { opacity: .55; }
.sides { display: grid; grid-template-columns: 4em 1fr 4em 1fr; border: 1px solid #8884; border-radius: 4px; font: 13px/1.5 ui-monospace, monospace; }
.sides :is(code, del, ins) { font: inherit; white-space: pre-wrap; overflow-wrap: anywhere; text-decoration: none; }
.sides del { background: #e5484d33; }
.sides ins { background: #30a46c33; }
.sides hr { grid-column: 1 / -1; width: 100%; border: 0; border-top: 1px dashed #8886; }
.source pre { margin: .2rem 0 .2rem 4em; padding-left: .6rem; border-left: 3px solid #f5b400; font: inherit; }
table { border-collapse: collapse; font-variant-numeric: tabular-nums; }
th, td { padding: .15rem .8rem; border-bottom: 1px solid #8884; text-align: right; }
th:first-child, td:first-child { text-align: left; padding-left: 0; }
th button { all: unset; cursor: pointer; }
th button:focus-visible { outline: 2px solid; }
th[aria-sort=ascending] button::after { content: " ▲"; }
th[aria-sort=descending] button::after { content: " ▼"; }
.legend span { padding: .1rem .4rem; margin-right: .4rem; }
.source { border: 1px solid #8884; border-radius: 4px; font: 13px/1.5 ui-monospace, monospace; overflow-x: auto; }
.source div { display: grid; grid-template-columns: 4em minmax(min-content, 103ch) minmax(16em, 1fr); }
.source i, .sides i { font-style: normal; text-align: right; padding-right: 1em; opacity: .5; user-select: none; }
.source code { font: inherit; white-space: pre; }
.source small { font: 12px/1.6 system-ui, sans-serif; opacity: .75; padding-left: 1em; }
body:not(.whole) .source .far { display: none; }
body:not(.whole) .far + div:not(.far) { border-top: 1px dashed #8886; }
.needed { background: #f5b40033; }
.operation { background: #e5484d55; font-weight: 600; }
.unused { background: #30a46c44; }
.uncompiled { background: #8884; }
`;

export const ROWS_AT_A_TIME = 200;

export const SCRIPT = `
const byId = (id) => document.getElementById(id);
const unfold = (details) => {
  const waiting = details.querySelector(":scope > script");
  if (waiting) waiting.outerHTML = waiting.textContent;
  details.open = true;
};
addEventListener("toggle", ({ target }) => target.open && unfold(target), true);
const follow = () => {
  const file = byId("file-" + location.hash.split("-")[1]);
  if (!file) return;
  file.hidden = false;
  unfold(file);
  document.querySelector(".target")?.classList.remove("target");
  const target = byId(location.hash.slice(1));
  target?.classList.add("target");
  target?.scrollIntoView();
};
addEventListener("hashchange", follow);
follow();
byId("whole")?.addEventListener("change", ({ target }) => document.body.classList.toggle("whole", target.checked));

const rows = byId("rows")?.textContent.split("\\n").filter(Boolean);
let limit = ${ROWS_AT_A_TIME};
const filter = () => {
  const wanted = ["kind", "package"].filter((id) => byId(id).value).map((id) => "data-" + id + '="' + byId(id).value + '"');
  if (byId("lacks").checked) wanted.push(" data-lacks>");
  const shown = rows.filter((row) => wanted.every((part) => row.includes(part)));
  byId("entries").tBodies[0].innerHTML = shown.slice(0, limit).join("");
  const files = new Set(shown.map((row) => /data-file="(\\d+)"/.exec(row)[1]));
  for (const file of document.querySelectorAll("details[data-file]")) file.hidden = !files.has(file.dataset.file);
  byId("count").value = (shown.length > limit ? "the first " + limit + " of " : "") + shown.length + (wanted.length ? ", of " + rows.length + " in all" : "");
  byId("more").hidden = shown.length <= limit;
};
if (rows) {
  byId("filters").onchange = () => ((limit = ${ROWS_AT_A_TIME}), filter());
  byId("more").onclick = () => ((limit *= 4), filter());
  filter();
}
for (const heading of document.querySelectorAll(".totals th")) {
  heading.onclick = () => {
    const column = heading.cellIndex;
    const was = heading.ariaSort;
    const isAscending = was ? was === "descending" : column === 0;
    for (const other of heading.parentNode.children) other.ariaSort = null;
    heading.ariaSort = isAscending ? "ascending" : "descending";
    const body = heading.closest("table").tBodies[0];
    const text = (row) => row.cells[column].textContent;
    const rows = [...body.rows].sort((a, b) => text(a).localeCompare(text(b), "en", { numeric: true }));
    body.append(...(isAscending ? rows : rows.reverse()));
  };
}
`;
