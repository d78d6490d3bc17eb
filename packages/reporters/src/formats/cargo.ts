import { type Finding, packageOf, type Replacement, type Report, RULES, type Span } from "@rust-unsafe-fix/engine";
import { diagnostic } from "../diagnostic.ts";
import type { OutputFormat, ReportContext } from "../reporter.ts";
import { headline, isWarning, linesOf, toJson } from "../text.ts";

/** Cargo's JSON lines, as rustfix and rust-analyzer read them. */
export const cargo = { report: render, needsReplacements: true } satisfies OutputFormat;

function render({ findings, verifiedBy }: Report, context: ReportContext): string {
  const byteAt = byteOffsets(context);
  const span = (where: Span, isPrimary: boolean, label: string | null): object => ({
    file_name: where.file,
    byte_start: byteAt(where.file, where.line, where.column),
    byte_end: byteAt(where.file, where.endLine, where.endColumn),
    line_start: where.line,
    line_end: where.endLine,
    column_start: where.column,
    column_end: where.endColumn,
    is_primary: isPrimary,
    text: linesOf(context, where.file)
      .slice(where.line - 1, where.endLine)
      .map((text, index) => ({
        text,
        highlight_start: index === 0 ? where.column : 1,
        highlight_end: where.line + index === where.endLine ? where.endColumn : Array.from(text).length + 1,
      })),
    label,
    suggested_replacement: null,
    suggestion_applicability: null,
    expansion: null,
  });
  const suggestion = (replacement: Replacement): object => ({
    ...span(replacement, true, null),
    byte_start: replacement.byteStart,
    byte_end: replacement.byteEnd,
    suggested_replacement: replacement.text,
    suggestion_applicability: verifiedBy === "nobody" ? "MaybeIncorrect" : "MachineApplicable",
  });
  const child = (message: string, spans: object[]): object => ({
    message,
    code: null,
    level: "help",
    spans,
    children: [],
    rendered: null,
  });

  const messages = findings.map((finding) => {
    const { status, help, replacements = [] } = finding;
    const message = {
      $message_type: "diagnostic",
      message: headline(finding),
      code: { code: finding.rule, explanation: null },
      level: isWarning(finding) ? "warning" : "note",
      spans: [span(finding, true, null), ...finding.related.map((related) => span(related, false, related.message))],
      children: [
        ...(help ? [child(help, [])] : []),
        ...(status === "fixable" && replacements.length > 0
          ? [child(finding.reason ? "allow the lint here" : actionOf(finding), replacements.map(suggestion))]
          : []),
      ],
      rendered: `${diagnostic(finding, context)}\n`,
    };
    return toJson({ reason: "compiler-message", ...origin(finding, context), message });
  });
  return messages.join("") + toJson({ reason: "build-finished", success: true });
}

function actionOf({ rule }: Finding): string {
  return RULES.find(({ name }) => name === rule)?.action ?? "apply the edit";
}

function origin({ file }: Finding, { packages = [], root = "" }: ReportContext): object {
  const owner = packageOf(packages, file) ?? packages.find(({ folder }) => folder === ".") ?? packages[0];
  const target = owner?.targets.find((each) => each.root === file) ?? owner?.targets[0];
  const folder = owner && owner.folder !== "." ? under(root, owner.folder) : root;
  const kind = target?.kind === "build-script" ? "custom-build" : (target?.kind ?? "lib");
  return {
    package_id: `path+${fileUrl(folder)}#${owner?.name}`,
    manifest_path: under(folder, "Cargo.toml"),
    target: {
      kind: [kind],
      crate_types: [kind === "lib" ? "lib" : "bin"],
      name: target?.name ?? "",
      src_path: under(root, target?.root ?? file),
      edition: String(target?.edition ?? 2021),
      doc: false,
      doctest: false,
      test: false,
    },
  };
}

/** It has a drive or a server. */
const WINDOWS_PATH = /^(?:[A-Za-z]:|\\\\)/;

function under(folder: string, name: string): string {
  return WINDOWS_PATH.test(folder) ? `${folder}\\${name.replaceAll("/", "\\")}` : `${folder}/${name}`;
}

/** `C:\a b` is `file:///C:/a%20b`, and `\\host\share` is `file://host/share`. */
function fileUrl(folder: string): string {
  const slashed = WINDOWS_PATH.test(folder) ? `/${folder.replaceAll("\\", "/")}`.replace(/^\/{3}/, "") : folder;
  return `file://${encodeURI(slashed).replace(/[#?]/g, encodeURIComponent)}`;
}

function byteOffsets(context: ReportContext): (file: string, line: number, column: number) => number {
  const starts = new Map<string, number[]>();
  return (file, line, column) => {
    const text = context.source(file) ?? "";
    if (!starts.has(file)) {
      let total = 0;
      starts.set(file, [
        text.startsWith("\uFEFF") ? 3 : 0,
        ...text.split("\n").map((each) => (total += Buffer.byteLength(each) + 1)),
      ]);
    }
    const before = Array.from(linesOf(context, file)[line - 1] ?? "")
      .slice(0, column - 1)
      .join("");
    return (starts.get(file)?.[line - 1] ?? 0) + Buffer.byteLength(before);
  };
}
