import type { Finding } from "@rust-unsafe-fix/engine";
import { colorsFor, excerpt } from "./excerpt.ts";
import type { ReportContext } from "./reporter.ts";
import { isLeftToUser, printable } from "./text.ts";

/** One finding, laid out as rustc does. */
export function diagnostic(finding: Finding, context: ReportContext, note?: string): string {
  const { bold, blue, cyan, green, yellow } = colorsFor(context);
  const { status, rule, reason, message, help, related } = finding;
  const [level, color] =
    status === "held"
      ? [`held[${reason}]`, cyan]
      : status === "fixed"
        ? [`fixed[${rule}]`, green]
        : [`warning[${rule}]`, yellow];
  const paint = (text: string): string => bold(color(text));
  const { lines, margin } = excerpt(context, [{ ...finding, message: "" }, ...related], paint);
  const footerLine = (label: string, text: string | undefined): string[] =>
    text ? [`${margin} ${bold(blue("="))} ${bold(label)}: ${printable(text)}`] : [];
  const advice = [...footerLine(isLeftToUser(finding) ? "help" : "note", help), ...footerLine("note", note)];
  const footer = advice.length > 0 ? [bold(blue(`${margin} |`)), ...advice] : [];
  return `${[paint(level) + bold(`: ${printable(message)}`), ...lines, ...footer].join("\n")}\n`;
}
