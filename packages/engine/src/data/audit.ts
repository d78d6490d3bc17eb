import type { OperationKind, Span } from "./evidence.ts";
import type { Report } from "./report.ts";

/** What `audit --format json` prints. */
export interface Audit {
  version: 1;
  configurations: Report["configurations"];
  totals: AuditTotals;
  packages: AuditedPackage[];
  files: AuditedFile[];
  notes: string[];
  /** If it was compared with an earlier state: what differs, with what to read first at the top. */
  changes?: AuditChange[];
  /** That state, for a person. */
  comparedWith?: string;
}

/** All fields after `version` are there only in an audit of dependencies. */
export interface AuditedPackage {
  name: string;
  totals: AuditTotals;
  version?: string;
  source?: "workspace" | "path" | "git" | "registry";
  folder?: string;
  features?: string[];
  /** The first is the one that its code is counted under. */
  usedIn?: RunsIn[];
  /** These two name packages as `name@version`. */
  dependencies?: string[];
  /** A shortest chain that leads to it from a member. It is empty for one that was asked for. */
  via?: string[];
}

/** `build` is for build scripts, procedural macros and what they use. `tests` also has benches and examples. */
export type RunsIn = "program" | "build" | "tests";

/** What is said of any place. An audit that an earlier release wrote has none of it. */
export interface AuditedPlace {
  /** Stands for its owner, its kind and its tokens, and counts equal ones. It is the same in each version that has the code. */
  id?: string;
  owner?: string;
  code?: Code;
  runsIn?: RunsIn;
  /** Other crates can name it, or the function that it is in. */
  isPublic?: boolean;
}

/** With `\n` line endings, and without the indentation of its first line. */
export interface Code {
  line: number;
  text: string;
}

export interface AuditedFile {
  file: string;
  package: string;
  /** The package's. */
  version?: string;
  totals: AuditTotals;
  blocks: AuditedBlock[];
  /** An audit that an earlier release wrote has none, nor their totals. */
  items?: AuditedItem[];
  /** What the macros of other crates add. */
  expanded?: AuditedExpansion[];
  /** The safe items that the blocks are in. */
  functions?: AuditedFunction[];
}

/** It is not written anywhere in the package. The span is the head of the nearest item or macro call that is. */
export interface AuditedExpansion extends Span, Required<Omit<AuditedPlace, "isPublic">> {
  kind: "block" | AuditedItem["kind"];
  name: string;
}

export interface AuditedFunction {
  owner: string;
  /** Of its tokens outside the blocks. */
  hash: string;
  /** Their `id`s. */
  blocks: string[];
  code: Code;
}

export interface AuditChange {
  /** `around`: only the safe code of a function with blocks has changed. */
  change: "added" | "changed" | "removed" | "around";
  package: string;
  owner: string;
  kind: AuditedExpansion["kind"];
  before?: ChangedCode;
  after?: ChangedCode;
  /** The whole function on both sides, if its safe code has changed as well as this block. */
  around?: { before: ChangedCode; after: ChangedCode };
  runsIn?: RunsIn;
}

export interface ChangedCode {
  version?: string;
  file: string;
  line: number;
  id?: string;
  /** An audit that an earlier release wrote has none. */
  text?: string;
}

export interface AuditTotals {
  blocks: number;
  documented: number;
  uncompiled: number;
  operations: number;
  /** Bytes of code (no blanks, comments, brackets or separators) in the blocks whose operations are known, and how many of them no operation needs. */
  bytes: number;
  safeBytes: number;
  /** An audit that an earlier release wrote has no count of the later kinds. */
  items?: Record<Exclude<AuditedItem["kind"], LaterKind>, number> & Partial<Record<LaterKind, number>>;
  /** In `unsafe fn`s, outside any block. They are not among the `operations`. */
  bareOperations?: number;
  /** Blocks and items that may hold more than is listed, besides the `uncompiled` blocks. */
  unknown?: number;
  expanded?: number;
  /** Blocks, items and expanded code together. */
  places?: Record<RunsIn, { compiled: number; all: number }>;
}

type LaterKind = "safe" | "asm" | "keyword";

export interface AuditedBlock extends Span, AuditedPlace {
  /** `unknown`: it was compiled, but its operations could not be listed. */
  status: "needed" | "unused" | "unknown" | "uncompiled";
  safetyComment: boolean;
  operations: AuditedOperation[];
  bytes: number;
  safeBytes: number;
  /** A part of it stands under a `cfg` that was not compiled. That part does not count as safe. */
  hasUncompiledCode?: boolean;
  /** The name of a raw pointer that it dereferences, and that any caller of its safe, public function can choose. */
  dereferencesArgument?: string;
}

export type AuditedOperation = Span & { kind: OperationKind; callee?: string };

/** Unsafe code that is no block. The span is its head. */
export interface AuditedItem extends Span, AuditedPlace {
  /** `safe` is such an item of an extern block, `asm` a `global_asm!`, and `keyword` an `unsafe` that only a macro puts to use. */
  kind: "function" | "impl" | "trait" | "extern" | "attribute" | LaterKind;
  name: string;
  /** `unknown`: a function that may have more bare operations than are listed, or an item in a macro that is not Rust. */
  status: "seen" | "unknown" | "uncompiled";
  /** A public function or trait has a `# Safety` section. For the others a SAFETY comment will do. */
  documented: boolean;
  /** A method whose section belongs on the trait. */
  implementsTrait?: boolean;
  /** The bare operations of a function. */
  operations: AuditedOperation[];
}
