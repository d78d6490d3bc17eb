import fs from "node:fs";
import { isFile } from "../system/files.ts";

/** What rustc says that a compile read. */
export interface DepInfo {
  /** As it named them. */
  files: string[];
  /** Those that `env!` and `option_env!` asked for. One that was not set is null. */
  variables: Record<string, string | null>;
}

/** Empty if there is no such file. */
export function readDepInfo(file: string): DepInfo {
  const text = isFile(file) ? fs.readFileSync(file, "utf8").replaceAll("\r\n", "\n") : "";
  // One paragraph has a rule for each input, with nothing after the colon. A newline in a path is written as it is.
  const rules = text.split("\n\n").find((paragraph) => /:\n?$/.test(paragraph) && !paragraph.startsWith("# "));
  const variables = text.split("\n").flatMap((line) => {
    const [, name, value] = /^# env-dep:([^=]*)(?:=(.*))?$/s.exec(line) ?? [];
    return name ? [[unescape(name), value === undefined ? null : unescape(value)] as const] : [];
  });
  return {
    files: (rules?.split(/:(?:\n|$)/) ?? []).filter(Boolean).map((name) => name.replaceAll("\\ ", " ")),
    variables: Object.fromEntries(variables),
  };
}

function unescape(text: string): string {
  return text.replace(/\\([nr\\])/g, (_, letter: string) => ({ n: "\n", r: "\r" })[letter] ?? letter);
}
