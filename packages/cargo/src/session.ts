import type { Files } from "./files.ts";
import type { CargoOptions } from "./options.ts";
import type { RunOptions } from "./process.ts";
import type { Workspace } from "./workspace.ts";

/** What all compiles of one run share. */
export interface Session {
  workspace: Workspace;
  files: Files;
  options: CargoOptions;
  /** This tool's folder under the target folder. It is locked for as long as the session lasts. */
  home: string;
  wrapper: string;
  /** Where and with which variables to run cargo, the wrapper's own included. */
  runOptions: RunOptions;
  pool<Result>(task: () => Promise<Result>): Promise<Result>;
  /** Answers of rustc that hold for the whole run. */
  probes: Map<string, Promise<string | undefined>>;
}

/** Undefined is the toolchain that cargo picks by itself. */
export type Toolchain = string | undefined;

export function runOptionsFor({ runOptions }: Session, toolchain: Toolchain): RunOptions {
  if (toolchain === undefined) return runOptions;
  return { ...runOptions, env: { ...runOptions.env, RUSTUP_TOOLCHAIN: toolchain, CARGO: undefined, RUSTC: undefined } };
}

export function commandFor(
  { runOptions: { env } }: Session,
  toolchain: Toolchain,
  tool: "cargo" | "rustc",
  args: string[],
): [string, string[]] {
  return toolchain === undefined
    ? [env[tool.toUpperCase()] ?? tool, args]
    : ["rustup", ["run", toolchain, tool, ...args]];
}
