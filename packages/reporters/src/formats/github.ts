import type { Report } from "@rust-unsafe-fix/engine";
import type { OutputFormat, ReportContext } from "../reporter.ts";
import { headline, isWarning, printable, repositoryPath } from "../text.ts";

export const github = { report: render, needsRepository: true } satisfies OutputFormat;

function render({ findings }: Report, context: ReportContext): string {
  const command = findings.map((finding) => {
    const { file, line, column, endLine, endColumn, rule, help } = finding;
    // GitHub takes columns only for an annotation on one line.
    const columns = endLine === line ? { col: column, endColumn } : {};
    const properties = Object.entries({ file: repositoryPath(context, file), line, endLine, ...columns, title: rule });
    const list = properties.map(
      ([name, value]) => `${name}=${escape(String(value)).replaceAll(":", "%3A").replaceAll(",", "%2C")}`,
    );
    return `::${isWarning(finding) ? "warning" : "notice"} ${list.join(",")}::${escape(headline(finding) + (help ? `\n${help}` : ""))}\n`;
  });
  return command.join("");
}

function escape(text: string): string {
  return printable(text.replaceAll("%", "%25").replaceAll("\r", "%0D").replaceAll("\n", "%0A"));
}
