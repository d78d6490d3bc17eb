import type { Lint } from "@rust-unsafe-fix/engine";
import path from "node:path";
import { plainPath } from "./system/files.ts";

/** As in `cargo check`. Relative paths are taken from the current folder. */
export interface CargoOptions {
  /** Where cargo runs, and so which configuration and toolchain file it sees. Default: the current folder. */
  path?: string;
  manifestPath?: string;
  packages?: string[];
  workspace?: boolean;
  exclude?: string[];
  /** Flags such as `--lib` or `--test=smoke`. Default: `--all-targets`. */
  targetSelection?: string[];
  features?: string[];
  allFeatures?: boolean;
  noDefaultFeatures?: boolean;
  /** Target triples. */
  targets?: string[];
  profile?: string;
  targetDir?: string;
  config?: string[];
  jobs?: number;
  locked?: boolean;
  offline?: boolean;
  /** Default: the process's own. */
  env?: Record<string, string | undefined>;
  signal?: AbortSignal;
  onProgress?: (progress: Progress) => void;
}

export interface CompilerOptions extends CargoOptions {
  /** Further rustup toolchains that must accept the code. */
  toolchains?: string[];
  /** Further feature sets that must compile, each without the default features unless it names `default`. */
  featureSets?: { package?: string; features: string[] }[];
  /** Targets to check besides the default one, where they are installed. */
  furtherTargets?: string[];
  /** Also check targets that are not installed, by building their standard library from `rust-src`. */
  buildStd?: boolean;
  /** Also list the operations inside blocks, at one more compile for each unit that has any. */
  operations?: boolean;
  /** Further lints to force. Each unit then has their `warnings`, if its compiler is new enough. */
  lints?: Lint[];
}

export interface Progress {
  /** `detail` is for `--verbose`. */
  kind: "step" | "detail";
  verb: string;
  subject: string;
  /** The run is waiting for another one, and may do so for any length of time. */
  isWait?: boolean;
  /** Where the run is, counted from 1. The `count` of configurations grows if what one shows calls for another. */
  position?: { of: "configuration" | "unit"; index: number; count: number } | undefined;
}

export function folderOf(options: CargoOptions): string {
  return plainPath(path.resolve(options.path ?? "."));
}

/** The flags that every cargo command takes. */
export function globalFlags({ config = [], locked, offline }: CargoOptions): string[] {
  const settings = config.flatMap((setting) => ["--config", setting.includes("=") ? setting : path.resolve(setting)]);
  return ["--color=never", ...settings, ...(locked ? ["--locked"] : []), ...(offline ? ["--offline"] : [])];
}

export function featureFlags({ features = [], allFeatures, noDefaultFeatures }: CargoOptions): string[] {
  return [
    ...(allFeatures ? ["--all-features"] : []),
    ...(noDefaultFeatures ? ["--no-default-features"] : []),
    ...(features.length > 0 ? ["--features", features.join(",")] : []),
  ];
}

/** The environment without what an outer cargo set for some other crate: an inner one must set these itself. */
export function environmentOf({ env = process.env }: CargoOptions): Record<string, string | undefined> {
  const perCrate =
    /^(?:CARGO_(?:PKG_|MANIFEST_|CFG_|FEATURE_|BIN_|CRATE_NAME$|PRIMARY_PACKAGE$|MAKEFLAGS$|TARGET_TMPDIR$)|OUT_DIR$)/;
  const variables = Object.entries(env).map(([name, value]) => [usualSpelling(name), value] as const);
  return Object.fromEntries(variables.filter(([name]) => !perCrate.test(name)));
}

/** Windows has `Path`, and ignores the case of a name. A plain object does not. */
function usualSpelling(name: string): string {
  return process.platform === "win32" && /^(?:path|cargo|cargo_home|rust\w+)$/i.test(name) ? name.toUpperCase() : name;
}
