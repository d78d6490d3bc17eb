import type { Range } from "@rust-unsafe-fix/parser";

export function lineStart(text: string, offset: number): number {
  const start = offset === 0 ? 0 : text.lastIndexOf("\n", offset - 1) + 1;
  return start === 0 && text.startsWith("\uFEFF") ? 1 : start;
}

export function nextLineStart(text: string, offset: number): number {
  return text.indexOf("\n", offset) + 1 || text.length;
}

export function indentAt(text: string, offset: number): string {
  const start = lineStart(text, offset);
  return text.slice(start, skip(text, start, " \t"));
}

export function startsLine(text: string, offset: number): boolean {
  const before = skipBack(text, offset, " \t");
  return before === 0 || text[before - 1] === "\n" || (before === 1 && text[0] === "\uFEFF");
}

export function endsLine(text: string, offset: number): boolean {
  return (text[skip(text, offset, " \t\r")] ?? "\n") === "\n";
}

export function spansLines(text: string, { start, end }: Range): boolean {
  return text.slice(start, end).includes("\n");
}

/** The ending of that line: a file may have both kinds. */
export function lineEnding(text: string, offset: number): string {
  const end = text.includes("\n", offset) ? text.indexOf("\n", offset) : text.lastIndexOf("\n");
  return text[end - 1] === "\r" ? "\r\n" : "\n";
}

/** One step of indentation, as most lines around the offset have it. */
export function indentUnit(text: string, offset: number): string {
  const indent = indentAt(text, offset);
  if (indent.includes("\t")) return "\t";
  const nearby = text.slice(lineStart(text, Math.max(0, offset - 2000)), offset + 200);
  const steps = [...nearby.matchAll(STEP_AFTER_OPENING_BRACE)].map((match) => match[2]);
  const uses = (step: string | undefined): number => steps.filter((other) => other === step).length;
  // Of those that are equally common, the last.
  return steps.toSorted((a, b) => uses(a) - uses(b)).at(-1) ?? "    ";
}

const STEP_AFTER_OPENING_BRACE = /^( *)\S.*\{\r?\n\1([ \t]+)\S/gm;

export const BLANKS = " \t\r\n";

export function skip(text: string, from: number, characters: string): number {
  let at = from;
  while (at < text.length && characters.includes(text.charAt(at))) at++;
  return at;
}

export function skipBack(text: string, from: number, characters: string): number {
  let at = from;
  while (at > 0 && characters.includes(text.charAt(at - 1))) at--;
  return at;
}
