import type { Span } from "@rust-unsafe-fix/engine";
import { eastAsianWidth } from "get-east-asian-width";
import pc from "picocolors";
import type { ReportContext } from "./reporter.ts";
import { linesOf, location, printable } from "./text.ts";

export type Colors = ReturnType<typeof pc.createColors>;

export function colorsFor({ color = false }: ReportContext): Colors {
  return pc.createColors(color);
}

export interface Label extends Span {
  message: string;
}

/** Source lines with their labels, laid out as rustc does. The first label is the primary one. */
export function excerpt(
  context: ReportContext,
  labels: Label[],
  paint: (text: string) => string,
): { lines: string[]; margin: string } {
  const { bold, blue } = colorsFor(context);
  const frame = (text: string): string => bold(blue(text));
  const width = String(Math.max(...labels.map(({ line }) => line))).length;
  const margin = " ".repeat(width);
  const lines: string[] = [];
  for (const file of new Set(labels.map((label) => label.file))) {
    const own = labels.filter((label) => label.file === file);
    lines.push(...(lines.length > 0 ? [frame(`${margin} |`)] : []));
    lines.push(
      `${margin}${frame(own[0] === labels[0] ? "-->" : ":::")} ${location(own[0] as Label)}`,
      frame(`${margin} |`),
    );
    let [previous, shown] = [0, ""];
    for (const label of own.toSorted((a, b) => a.line - b.line || a.column - b.column)) {
      const source = linesOf(context, file)[label.line - 1];
      if (source === undefined) continue;
      const { text, indent, length } = underline(source, label);
      if (previous > 0 && label.line > previous + 1) lines.push(frame("..."));
      if (label.line !== previous || text !== shown)
        lines.push(`${frame(`${String(label.line).padStart(width)} |`)} ${text}`);
      const marks = `${(label === labels[0] ? "^" : "-").repeat(length)} ${printable(label.message)}`.trimEnd();
      lines.push(`${frame(`${margin} |`)} ${" ".repeat(indent)}${label === labels[0] ? paint(marks) : frame(marks)}`);
      [previous, shown] = [label.line, text];
    }
  }
  return { lines, margin };
}

const WINDOW = 160;

function underline(
  source: string,
  { line, column, endLine, endColumn }: Span,
): { text: string; indent: number; length: number } {
  const from = source.length > WINDOW ? Math.max(0, column - 1 - WINDOW / 2) : 0;
  const characters = /[\ud800-\udbff]/.test(source) ? Array.from(source) : source;
  const part = (start: number, end: number): string => {
    const slice = characters.slice(start, Math.min(end, from + WINDOW));
    return printable((typeof slice === "string" ? slice : slice.join("")).replaceAll("\t", "    "));
  };
  const before = (from > 0 ? "..." : "") + part(from, column - 1);
  return {
    text: before + part(column - 1, Infinity) + (characters.length > from + WINDOW ? "..." : ""),
    indent: widthOf(before),
    length: Math.max(1, widthOf(part(column - 1, endLine === line ? endColumn - 1 : Infinity))),
  };
}

function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const visible = Array.from(text.replace(/[\p{Mn}\p{Me}\p{Cf}]/gu, ""));
  return visible.reduce((width, character) => width + eastAsianWidth(character.codePointAt(0) as number), 0);
}
