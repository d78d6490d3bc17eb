import { CargoError } from "@rust-unsafe-fix/cargo";
import { EvidenceError } from "@rust-unsafe-fix/engine";
import { SourceLimitError } from "@rust-unsafe-fix/parser";
import { printable } from "@rust-unsafe-fix/reporters";
import { UnsafeFixError } from "../error.ts";
import type { Stream } from "./surroundings.ts";

export function usesColor(choice: string, stream: Stream): boolean {
  const { NO_COLOR, CARGO_TERM_COLOR, TERM } = process.env;
  if (choice !== "auto") return choice === "always";
  if (NO_COLOR || CARGO_TERM_COLOR === "never") return false;
  return stream.isTTY && TERM !== "dumb";
}

const EXPECTED_ERRORS = [UnsafeFixError, CargoError, EvidenceError, SourceLimitError];

export function printError(error: unknown, stderr: Stream, color: boolean): void {
  const { name = "", message = String(error), stack, code } = error as Partial<NodeJS.ErrnoException>;
  // Deno throws `NotCapable` where a permission is missing.
  const isFromSystem = code !== undefined || name === "NotCapable";
  const isExpected = EXPECTED_ERRORS.some((type) => error instanceof type) || isFromSystem;
  const isTooDeep = name === "RangeError" && message.includes("call stack");
  const cause = isTooDeep
    ? "an expression nests too deeply to be analysed"
    : isExpected
      ? message.replace(/^ENOSPC: no space left on device,/, "no space is left on the disk, so this failed:")
      : `internal error: ${message}\nRun with RUST_UNSAFE_FIX_DEBUG=1 to see where.`;
  const text = process.env.RUST_UNSAFE_FIX_DEBUG && stack ? stack : cause;
  stderr.write(
    `${color ? "\x1b[1;31merror\x1b[0m" : "error"}: ${text.trimEnd().split("\n").map(printable).join("\n")}\n`,
  );
}

/** The command again, for the summary's last line. */
export function repeatCommand(name: string, args: string[]): string {
  const quote = (arg: string): string => (/^[\w@%+=:,./-]+$/.test(arg) ? arg : `'${arg.replaceAll("'", "'\\''")}'`);
  return [name, ...args.filter((arg) => arg !== "--apply" && arg !== "--diff").map(quote)].join(" ");
}
