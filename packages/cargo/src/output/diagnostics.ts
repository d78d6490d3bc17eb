// Reads rustc's JSON diagnostics. No other file depends on their wording.
import {
  type BlockUse,
  type Expansion,
  type Operation,
  type OperationKind,
  type Place,
  placeKey,
  type Problem,
  type Span,
  type Warning,
} from "@rust-unsafe-fix/engine";
import { stripVTControlCharacters } from "node:util";

/** A diagnostic of rustc's, with its files named as everywhere else. */
export interface Diagnostic {
  level: "error" | "warning";
  code: string;
  /** The lint's own name, where `code` has that of the error which it stands for. */
  lint?: string;
  message: string;
  /** Of errors only. */
  rendered: string;
  /** Of an error about syntax: the compiler's first suggestion. */
  suggestion?: { file: string; byteStart: number; byteEnd: number; text: string }[];
  /** The primary one first. */
  spans: (Span & { byteStart: number; byteEnd: number; label: string })[];
  expansion: (Expansion & { byteStart: number; byteEnd: number })[];
}

/** Undefined for anything that is not an error or a warning, however damaged. */
export function readDiagnostic(json: unknown, nameOf: (file: string) => string): Diagnostic | undefined {
  const { level, message, code, spans, rendered, children } = record(json);
  if (
    typeof level !== "string" ||
    typeof message !== "string" ||
    !Array.isArray(spans) ||
    !/^(?:error|warning)/.test(level)
  )
    return undefined;
  if (spans.length === 0 && /^aborting due to|warnings? emitted$/.test(message)) return undefined;
  const raw = spans.filter(isRawSpan).sort((a, b) => Number(b.is_primary === true) - Number(a.is_primary === true));
  const place = (span: RawSpan): Place & { byteStart: number; byteEnd: number } => ({
    file: nameOf(span.file_name),
    line: span.line_start,
    column: span.column_start,
    byteStart: span.byte_start,
    byteEnd: span.byte_end,
  });
  const expansion: Diagnostic["expansion"] = [];
  for (let frame = record(raw[0]?.expansion); isRawSpan(frame.span); frame = record(frame.span.expansion)) {
    const macro = text(frame.macro_decl_name);
    if (!macro.startsWith("desugaring")) expansion.push(Object.assign(place(frame.span), { macro }));
  }
  const name = text(record(code).code);
  const isAboutOperation = name === "unsafe_op_in_unsafe_fn" || name === "deprecated_safe_2024";
  return {
    level: level === "warning" ? "warning" : "error",
    code: isAboutOperation ? "E0133" : name,
    lint: isAboutOperation ? name : undefined,
    message,
    rendered: level === "warning" ? "" : stripVTControlCharacters(text(rendered)) || message,
    ...(level !== "warning" && name === "" ? { suggestion: suggestionIn(children, nameOf) } : {}),
    spans: raw.map((span) =>
      Object.assign(place(span), { endLine: span.line_end, endColumn: span.column_end, label: text(span.label) }),
    ),
    expansion,
  };
}

function suggestionIn(children: unknown, nameOf: (file: string) => string): NonNullable<Diagnostic["suggestion"]> {
  const offers = (Array.isArray(children) ? children : []).map((help) =>
    [record(help).spans]
      .flat()
      .filter(isRawSpan)
      .filter((span) => typeof span.suggested_replacement === "string"),
  );
  return (offers.find((spans) => spans.length > 0) ?? []).map((span) => ({
    file: nameOf(span.file_name),
    byteStart: span.byte_start,
    byteEnd: span.byte_end,
    text: text(span.suggested_replacement),
  }));
}

export function parseLine(line: string): unknown {
  try {
    return line.startsWith("{") ? JSON.parse(line) : undefined;
  } catch {
    return undefined;
  }
}

/** A line that rustc printed. Most of a warning's bytes are advice, which nothing here reads. */
export function readRustcLine(line: string, nameOf: (file: string) => string): Diagnostic | undefined {
  // Inside a JSON string each quote is escaped, so these are keys, and the first is the diagnostic's own.
  const level = line.indexOf('"level":"');
  const advice = line.startsWith('warning"', level + 9) ? line.indexOf('],"children":[', level) : -1;
  return readDiagnostic(parseLine(advice < 0 ? line : `${line.slice(0, advice)}]}`), nameOf);
}

export function isBlock({ code, message }: Diagnostic): boolean {
  return code === "unsafe_code" && message === "usage of an `unsafe` block";
}

/** Tells without parsing the line. A crate has one of these for each block. */
export function isUnsafeCodeLine(line: string): boolean {
  return line.includes('"code":{"code":"unsafe_code"');
}

/** One such as E0308. A lint has a name in its place, and a syntax error has nothing. */
export function hasErrorCode({ code }: Diagnostic): boolean {
  return /^E\d+$/.test(code);
}

/** A crate or a module's file could not be found or used. */
export function isAboutMissingInput({ code }: Diagnostic): boolean {
  return /^E0(?:46\d|514|583|761|786)$/.test(code);
}

/** A full disk, say, which tells nothing about the code. */
export function isSystemError({ level, spans, message }: Diagnostic): boolean {
  return level === "error" && spans.length === 0 && /os error|No space left/.test(message);
}

/** `unsafe_code` lists the blocks, and `unused_unsafe` says which are idle or nested. */
export function blockUses(diagnostics: Diagnostic[]): BlockUse[] {
  const uses = new Map<string, BlockUse>();
  const hasOperations = new Set<string>();
  for (const diagnostic of diagnostics) {
    const [span, outer] = diagnostic.spans;
    if (!span || !(isBlock(diagnostic) || diagnostic.code === "unused_unsafe")) continue;
    const key = keyOf(diagnostic);
    const { file, line, column } = span;
    const use = uses.get(key) ?? { file, line, column, expansion: expansionOf(diagnostic), use: "used" };
    uses.set(key, use);
    if (diagnostic.code !== "unused_unsafe") continue;
    if (outer) hasOperations.add(key);
    // Before 1.65 a block can be "nested under" an `unsafe fn`, which the rule does not count.
    if (outer && !/\bfn\b/.test(outer.label)) use.nestedUnder = placeOf(outer);
    use.use = hasOperations.has(key) ? "used" : "idle";
  }
  return [...uses.values()];
}

export function operationOf(diagnostic: Diagnostic): Operation | undefined {
  const [span] = diagnostic.spans;
  if (diagnostic.code !== "E0133" || !span) return undefined;
  const kind = KINDS.find(([pattern]) => pattern.test(diagnostic.message))?.[1] ?? "other";
  const callee = /function `(.+?)` (?:with|is)/.exec(diagnostic.message)?.[1];
  const { file, line, column, endLine, endColumn } = span;
  return { file, line, column, endLine, endColumn, kind, callee, expansion: expansionOf(diagnostic) };
}

/** Not a call that only edition 2024 takes for an operation: that has a lint of its own. */
export function bareOperations(diagnostics: Diagnostic[]): Operation[] {
  return diagnostics.flatMap((each) => (each.lint === "deprecated_safe_2024" ? [] : (operationOf(each) ?? [])));
}

export function warningsOf(name: string, diagnostics: Diagnostic[]): Warning[] {
  return diagnostics.flatMap((diagnostic) => {
    const { code, lint = code, message, spans } = diagnostic;
    return lint === name && spans[0] ? { ...spanOf(spans[0]), message, expansion: expansionOf(diagnostic) } : [];
  });
}

export function problemOf(diagnostic: Diagnostic, unit: string): Problem {
  const { level, code, message } = diagnostic;
  // The path of a callee is shortened in one compile and not in another.
  const gist = code === "E0133" ? message.replace(/`.*?`/g, "") : undefined;
  return { level, code, message, gist, spans: diagnostic.spans.map(spanOf), expansion: expansionOf(diagnostic), unit };
}

export function keyOf({ spans, expansion }: { spans: Place[]; expansion: Place[] }): string {
  return [...spans.slice(0, 1), ...expansion].map(placeKey).join(" ");
}

export function record(value: unknown): Record<string, unknown> {
  return typeof value === "object" && value !== null ? (value as Record<string, unknown>) : {};
}

const KINDS: [RegExp, OperationKind][] = [
  [/#\[target_feature\]/, "target-feature"],
  [/^call to/, "call"],
  [/^dereference/, "raw-dereference"],
  [/mutable static/, "static-mut"],
  [/extern static/, "extern-static"],
  [/union field/, "union-field"],
  [/inline assembly/, "asm"],
];

interface RawSpan {
  file_name: string;
  byte_start: number;
  byte_end: number;
  line_start: number;
  line_end: number;
  column_start: number;
  column_end: number;
  is_primary?: unknown;
  label?: unknown;
  suggested_replacement?: unknown;
  expansion?: unknown;
}

function isRawSpan(value: unknown): value is RawSpan {
  const { file_name, line_start, line_end, column_start, column_end } = record(value);
  return (
    typeof file_name === "string" &&
    [line_start, line_end, column_start, column_end].every((count) => Number.isInteger(count) && (count as number) > 0)
  );
}

function text(value: unknown): string {
  return typeof value === "string" ? value : "";
}

function placeOf({ file, line, column }: Place): Place {
  return { file, line, column };
}

function spanOf({ file, line, column, endLine, endColumn }: Span): Span {
  return { file, line, column, endLine, endColumn };
}

function expansionOf({ expansion }: Diagnostic): Expansion[] {
  return expansion.map(({ file, line, column, macro }) => ({ file, line, column, macro }));
}
