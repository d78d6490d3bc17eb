import type { LintSetting, TargetKind } from "./project.ts";

/** What compilers, or the syntax engine, found out about the blocks. */
export interface Evidence {
  configurations: Configuration[];
  skipped: Skipped[];
  /** What became of each `LowerBoundRequest`. It is not saved. */
  lowerBounds?: LowerBound[];
}

/** Asks for a check with the oldest version of a dependency that a package's manifest allows. */
export interface LowerBoundRequest {
  package: string;
  /** By the name that the code uses. */
  dependency: string;
  /** For each block that names it, the labels of the configurations that compiled the block. */
  blocks: string[][];
  /** Whether all those blocks are in the library, outside its tests. */
  isLibraryEnough: boolean;
}

export interface LowerBound extends Pick<LowerBoundRequest, "package" | "dependency"> {
  /** Why the bound could not be checked. Absent if it was, or if the manifest allows nothing older than the lock file has. */
  gap?: string;
}

export interface Configuration {
  /** How a person would ask for it: `--features std --release`. */
  label: string;
  /** The compiler's release; absent when no compiler ran or it is not known. */
  rustc?: string;
  /** `imported` evidence cannot be compiled again here. `syntax` speaks for all configurations at once. */
  origin: "compiler" | "imported" | "syntax";
  /** It compiled targets that were not asked for, only to learn what they need. */
  witnessOnly?: boolean;
  /** Set if it has one dependency at the oldest version that the manifest allows, and not at the locked one. */
  oldDependency?: OldDependency;
  units: Unit[];
}

export interface OldDependency {
  /** The package's name. */
  name: string;
  version: string;
  /** As the manifest has it, such as `^0.2.100`. */
  requirement: string;
}

export interface Skipped {
  label: string;
  reason: string;
  /** Set if what was skipped is all code under this `cfg` predicate, and not one way to run cargo. */
  predicate?: string;
  /** With `predicate`: how that code could be seen. */
  remedy?: Remedy;
  /** It would have been checked, but no code is known to be hidden for lack of it. A summary leaves it out. */
  isOptional?: boolean;
}

export type Remedy =
  /** Few targets are named in all: each is chosen to serve as many predicates as it can. */
  | { kind: "add-target"; target: string }
  /** A target that rustup does not ship. */
  | { kind: "build-std"; target: string }
  | { kind: "nightly" }
  /** Such as `--cfg loom`, for `RUSTFLAGS`. */
  | { kind: "compiler-flags"; flags: string[] }
  /** The names of `cfg`s that are up to the build script. */
  | { kind: "build-script"; cfgs: string[] }
  /** The configuration was tried, and is listed with its error. */
  | { kind: "does-not-build" }
  | { kind: "over-the-cap" }
  /** No target of this compiler meets the predicate. */
  | { kind: "none" };

/** One run of rustc. */
export interface Unit {
  package: string;
  target: string;
  kind: TargetKind;
  /** As `rustc --print cfg` prints them; absent when not known. */
  cfg?: string[];
  /** From the command line, in order. */
  lints: LintSetting[];
  files: string[];
  /** Those of `files` that a build script wrote. */
  generated?: string[];
  blocks: BlockUse[];
  /** Operations in an `unsafe fn` that no block covers. */
  bare: Operation[];
  /** Operations inside blocks; absent unless they were collected. */
  operations?: Operation[];
  /** By the name of a lint, with an entry for each further one that the compiler was asked for and knows. */
  warnings?: Record<string, Warning[]>;
}

/** A unit's source with its macros expanded, after the `unsafe` that is written in it was blanked. Or why there is none. */
export type ExpandedUnit = Pick<Unit, "package" | "target" | "kind"> & ({ text: string } | { why: string });

/** One of rustc's. */
export interface Lint {
  name: string;
  /** The first Rust that has it, if that is later than 1.63. An older one refuses its name. */
  since?: string;
}

export interface Warning extends Span {
  message: string;
  /** Innermost first. */
  expansion: Expansion[];
}

/** Lines and columns count from 1, in code points, so they hold for any line ending. */
export interface Place {
  file: string;
  line: number;
  column: number;
}

export interface Span extends Place {
  endLine: number;
  endColumn: number;
}

/** A macro call that something came from. */
export interface Expansion extends Place {
  macro: string;
}

export interface BlockUse extends Place {
  /** Innermost first. */
  expansion: Expansion[];
  /** Whether the block holds an operation of its own, whatever the lint level. */
  use: "used" | "idle" | "unknown";
  nestedUnder?: Place;
}

export interface Operation extends Span {
  kind: OperationKind;
  callee?: string;
  /** Innermost first. */
  expansion: Expansion[];
}

export type OperationKind =
  "call" | "raw-dereference" | "static-mut" | "extern-static" | "union-field" | "asm" | "target-feature" | "other";

export function placeKey({ file, line, column }: Place): string {
  return `${file}:${line}:${column}`;
}
