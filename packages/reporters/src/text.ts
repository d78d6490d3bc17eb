import type { Finding, Place } from "@rust-unsafe-fix/engine";
import type { ReportContext } from "./reporter.ts";

const INVISIBLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** One line that cannot move a terminal's cursor or reorder what is shown. */
export function printable(text: string): string {
  return text.replace(INVISIBLE, (character) =>
    character === "\n" ? "\\n" : `\\u{${character.charCodeAt(0).toString(16)}}`,
  );
}

/** One line of JSON. `JSON.stringify` leaves C1 controls and line separators as they are. */
export function toJson(value: unknown): string {
  const escape = (character: string): string => `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return `${JSON.stringify(value).replace(INVISIBLE, escape)}\n`;
}

export function location({ file, line, column }: Place): string {
  return `${printable(file)}:${line}:${column}`;
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Whether it fails the run, and so is shown as a warning. */
export function isWarning({ status, fails = false }: Finding): boolean {
  return status === "fixable" || status === "open" || fails;
}

/** Whether its `help` says what a person can do, and not what the edit does. */
export function isLeftToUser({ status }: Finding): boolean {
  return status === "held" || status === "open";
}

/** The message with its reason, for formats that have one line. */
export function headline({ status, reason, message }: Finding): string {
  return status === "held" ? `held (${reason}): ${message}` : status === "fixed" ? `fixed: ${message}` : message;
}

export function repositoryPath({ prefix }: ReportContext, file: string): string {
  if (!prefix || prefix === "." || /^(?:\/|[A-Za-z]:)/.test(file)) return file;
  // A member can lie beside the workspace root.
  const parts: string[] = [];
  for (const part of `${prefix}/${file}`.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else parts.push(part);
  }
  return parts.join("/");
}

const split = new WeakMap<ReportContext, Map<string, string[]>>();

export function linesOf(context: ReportContext, file: string): string[] {
  const byFile = split.get(context) ?? new Map<string, string[]>();
  split.set(context, byFile);
  if (!byFile.has(file))
    byFile.set(
      file,
      context
        .source(file)
        ?.replace(/^\uFEFF/, "")
        .split(/\r?\n/) ?? [],
    );
  return byFile.get(file) ?? [];
}

/** Names for the findings that survive changes elsewhere in their files: from the rule, the path and the line's text. */
export function fingerprints(findings: Finding[], context: ReportContext): string[] {
  const seen = new Map<string, number>();
  return findings.map(({ rule, file, line }) => {
    const key = `${rule} ${repositoryPath(context, file)} ${linesOf(context, file)[line - 1]?.replace(/\s+/g, "")}`;
    seen.set(key, (seen.get(key) ?? 0) + 1);
    let hash = 0xcbf29ce484222325n;
    for (const byte of new TextEncoder().encode(`${key} ${seen.get(key)}`))
      hash = BigInt.asUintN(64, (hash ^ BigInt(byte)) * 0x100000001b3n);
    return hash.toString(16).padStart(16, "0");
  });
}

export function shortLine(finding: Finding): string {
  const { status, rule, reason, message } = finding;
  const level = status === "held" ? `held[${reason}]` : `${status === "fixed" ? "fixed" : "warning"}[${rule}]`;
  return `${location(finding)}: ${level}: ${printable(withHelp(message, finding))}`;
}

/** For formats that have no place of their own for advice. */
export function withHelp(text: string, { help }: Finding): string {
  return help ? `${text}; ${help}` : text;
}
