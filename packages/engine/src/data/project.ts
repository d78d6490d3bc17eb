import type { SourceFile } from "@rust-unsafe-fix/parser";

/** Paths are relative to the workspace root and use `/`. A file is known by its real path. */
export interface Project {
  packages: Package[];
  sources: Sources;
}

/** The engine's only way to the outside. */
export interface Sources {
  /** Follows symlinks and `..`. Undefined if there is no such file. */
  realPath(path: string): string | undefined;
  read(file: string): string | undefined;
  parse(text: string, file: string): SourceFile;
}

export interface Package {
  name: string;
  version?: string;
  /** `.` for the workspace root. */
  folder: string;
  selected: boolean;
  targets: Target[];
  rustVersion?: string;
  features?: Record<string, string[]>;
  /** Package names, by the name that the code uses. */
  dependencies?: Record<string, string>;
  /** The versions that the lock file has of one of those packages. Asked only if there is a build script. */
  lockedVersions?(dependency: string): string[];
  /** `[lints.rust]`, lowest priority first. */
  lints?: LintSetting[];
  /** Every `.rs` file in the folder, whether a target reaches it or not. */
  files?: string[];
}

export interface Target {
  name: string;
  kind: TargetKind;
  root: string;
  /** Where it is not known, edits are neutral on every edition. */
  edition?: number;
  /** The root is a lone file that may be a module of some crate, so `crate::` and `mod name;` lead nowhere. */
  isFragment?: boolean;
  requiredFeatures?: string[];
}

export type TargetKind = "lib" | "bin" | "test" | "bench" | "example" | "build-script";
export type LintLevel = "allow" | "expect" | "warn" | "deny" | "forbid";

export interface LintSetting {
  name: string;
  level: LintLevel;
}

/** The package whose folder is the nearest one above the file. */
export function packageOf<Owner extends Pick<Package, "folder">>(packages: Owner[], file: string): Owner | undefined {
  const isInside = ({ folder }: Owner): boolean => (folder === "." ? !isOutside(file) : file.startsWith(`${folder}/`));
  const depth = ({ folder }: Owner): number => (folder === "." ? 0 : folder.length);
  return packages.filter(isInside).sort((a, b) => depth(b) - depth(a))[0];
}

export function isOutside(file: string): boolean {
  return /^(?:\.\.\/|\/|[A-Za-z]:)/.test(file);
}
