import type { LintSetting } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, readRustcLine } from "../output/diagnostics.ts";
import { once } from "../system/cache.ts";
import { type Files, plainPath, within } from "../system/files.ts";
import { linesOf } from "../system/lines.ts";
import { type DepInfo, readDepInfo } from "./dep-info.ts";

/** One call of rustc, as the wrapper saved it. */
export interface Call {
  /** Cargo's hash for the unit. */
  id: string;
  /** The path of its files, without their endings. */
  record: string;
  /** The run of this tool that compiled it. */
  run: string;
  cwd: string;
  rustc: string;
  args: string[];
  /** Only the variables that cargo added or changed. */
  env: Record<string, string>;
  succeeded: boolean;
}

const OF_SHELL_OR_JOBSERVER = /^(?:|_|PWD|OLDPWD|SHLVL|SHELLOPTS|BASHOPTS|CARGO_MAKEFLAGS|MAKEFLAGS|MFLAGS)$/;

/** Undefined if there is no whole record. */
export function readCall(records: string, id: string): Call | undefined {
  const record = path.join(records, id);
  let [call, status] = ["", ""];
  try {
    [call, status] = ["call", "status"].map((ending) => fs.readFileSync(`${record}.${ending}`, "utf8")) as [
      string,
      string,
    ];
  } catch {
    return undefined;
  }
  const [head = "", variables] = call.split("\0\x01\0");
  const [run = "", cwd = "", rustc = "", ...args] = head.split("\0");
  if (variables === undefined || status === "") return undefined;
  const pairs = variables
    .split("\x01")
    .map((pair) => [pair.slice(0, pair.indexOf("=")), pair.slice(pair.indexOf("=") + 1)] as const);
  const env = Object.fromEntries(pairs.filter(([name]) => !OF_SHELL_OR_JOBSERVER.test(name)));
  return { id, record, run, cwd: plainPath(cwd), rustc, args, env, succeeded: status.trim() === "0" };
}

/** `other` gets the lines that are not JSON, such as a crash report. */
export function readLog(call: Call, files: Files, other?: string[]): Diagnostic[] {
  const nameOf = namer(call, files);
  const diagnostics: Diagnostic[] = [];
  for (const line of linesOf(`${call.record}.log`)) {
    const diagnostic = readRustcLine(line, nameOf);
    if (diagnostic) diagnostics.push(diagnostic);
    else if (!line.startsWith("{")) other?.push(line.trimEnd());
  }
  return diagnostics;
}

/** Turns the compiler's name for a file into the usual one, undoing `--remap-path-prefix`. */
export function namer({ cwd, args }: Call, files: Files): (name: string) => string {
  const remaps = valuesOf(args, "--remap-path-prefix").map(
    (remap) => [remap.slice(0, remap.lastIndexOf("=")), remap.slice(remap.lastIndexOf("=") + 1)] as const,
  );
  return once((name) => {
    const unmapped = remaps
      .filter(([, to]) => name.startsWith(to))
      .map(([from, to]) => path.join(from, name.slice(to.length)));
    return [name, ...unmapped].map((candidate) => files.realPath(within(cwd, candidate))).find(Boolean) ?? name;
  });
}

/** The path of a file that the call writes, such as `libname-0123.rmeta`. */
export function outputOf(call: Call, prefix: string, extension: string, outDir?: string): string {
  return path.join(outDir ?? valuesOf(call.args, "--out-dir")[0] ?? ".", `${prefix}${stemOf(call)}.${extension}`);
}

/** What the names of those files have in common: `name-0123`. */
export function stemOf({ args }: Call): string {
  const suffix = valuesOf(args, "-C").find((value) => value.startsWith("extra-filename="));
  return `${valuesOf(args, "--crate-name")[0]}${suffix?.slice("extra-filename=".length) ?? ""}`;
}

export function depInfoOf(call: Call, outDir?: string): DepInfo {
  return readDepInfo(outputOf(call, "", "d", outDir));
}

/** The values of a flag, whether it is written `-C x`, `-Cx`, `--flag x` or `--flag=x`. */
export function valuesOf(args: string[], flag: string): string[] {
  const joined = flag.startsWith("--") ? `${flag}=` : flag;
  return args.flatMap((arg, index) =>
    arg === flag ? (args[index + 1] ?? []) : arg.startsWith(joined) ? arg.slice(joined.length) : [],
  );
}

export function withoutFlag(args: string[], flag: string, prefix: string = ""): string[] {
  const joined = (flag.startsWith("--") ? `${flag}=` : flag) + prefix;
  const startsPair = (index: number): boolean => args[index] === flag && (args[index + 1]?.startsWith(prefix) ?? false);
  return args.filter(
    (arg, index) => !startsPair(index) && !startsPair(index - 1) && !(arg !== flag && arg.startsWith(joined)),
  );
}

export function lintFlags(args: string[]): LintSetting[] {
  const levels = { A: "allow", W: "warn", D: "deny", F: "forbid" } as const;
  return args.flatMap((arg, index) => {
    const [, short, long, joined] = /^(?:-([AWDF])|--(allow|warn|deny|forbid)(?:=|$))(.*)$/.exec(arg) ?? [];
    const level = short ? levels[short as keyof typeof levels] : (long as LintSetting["level"] | undefined);
    return level ? [{ level, name: (joined || (args[index + 1] ?? "")).replaceAll("-", "_") }] : [];
  });
}
