// The changes of an audit, for a terminal.
import type { AuditChange } from "@rust-unsafe-fix/engine";
import { colorsFor } from "../excerpt.ts";
import type { ReportContext } from "../reporter.ts";
import { printable } from "../text.ts";
import { describeChange, type Line, placeOfChange, type Row, rowsOf } from "./changes.ts";

export function headingOf(change: AuditChange, context: ReportContext): string {
  return `${colorsFor(context).bold(printable(describeChange(change)))}  ${printable(placeOfChange(change))}`;
}

/** The old text is on the left. Code that only one side has takes the whole width. */
export function changeInFull(change: AuditChange, context: ReportContext): string[] {
  const { red, green } = colorsFor(context);
  const rows = rowsOf(change);
  const hasBoth = change.before?.text !== undefined && change.after?.text !== undefined;
  const linesOf = (row: Row): string[] => {
    if (row.kind === "gap") return ["    ⋮"];
    const differs = row.kind === "differs";
    const width = hasBoth ? WIDTH : Infinity;
    const [left, right] = [
      cellOf(row.before, differs ? "-" : " ", width),
      cellOf(row.after, differs ? "+" : " ", width),
    ];
    const [old, fresh] = differs ? [red, green] : [String, String];
    if (!hasBoth) return [...left.map((text) => old(text)), ...right.map((text) => fresh(text))];
    return Array.from({ length: Math.max(left.length, right.length) }, (_, index) =>
      `${old((left[index] ?? "").padEnd(MARGIN + WIDTH))} │${fresh(right[index] ?? "")}`.trimEnd(),
    );
  };
  return [headingOf(change, context), ...rows.flatMap(linesOf), ""];
}

/** Two columns then fit in 120. */
const WIDTH = 51;
const MARGIN = 8;

/** A long line goes on in the next. To cut it off would hide code. */
function cellOf(line: Line | undefined, sign: string, width: number): string[] {
  if (!line) return [];
  const characters = Array.from(printable(line.text.replaceAll("\t", "    ")));
  const cell = [`${String(line.number).padStart(5)} ${sign} ${characters.splice(0, width).join("")}`];
  for (let at = 0; at < characters.length; at += width)
    cell.push(" ".repeat(MARGIN) + characters.slice(at, at + width).join(""));
  return cell;
}
