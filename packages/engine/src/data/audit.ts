import type { OperationKind, Span } from "./evidence.ts";
import type { Report } from "./report.ts";

/** What `audit --format json` prints. */
export interface Audit {
  version: 1;
  configurations: Report["configurations"];
  totals: AuditTotals;
  packages: { name: string; totals: AuditTotals }[];
  files: AuditedFile[];
  notes: string[];
}

export interface AuditedFile {
  file: string;
  package: string;
  totals: AuditTotals;
  blocks: AuditedBlock[];
  /** An audit that an earlier release wrote has none, nor their totals. */
  items?: AuditedItem[];
}

export interface AuditTotals {
  blocks: number;
  documented: number;
  uncompiled: number;
  operations: number;
  /** Bytes of code (no blanks, comments, brackets or separators) in the blocks whose operations are known, and how many of them no operation needs. */
  bytes: number;
  safeBytes: number;
  /** An audit that an earlier release wrote has no count of `safe` and `asm`. */
  items?: Record<Exclude<AuditedItem["kind"], "safe" | "asm">, number> & { safe?: number; asm?: number };
  /** In `unsafe fn`s, outside any block. They are not among the `operations`. */
  bareOperations?: number;
  /** Blocks and items that may hold more than is listed, besides the `uncompiled` blocks. */
  unknown?: number;
}

export interface AuditedBlock extends Span {
  /** `unknown`: it was compiled, but its operations could not be listed. */
  status: "needed" | "unused" | "unknown" | "uncompiled";
  safetyComment: boolean;
  operations: AuditedOperation[];
  bytes: number;
  safeBytes: number;
  /** A part of it stands under a `cfg` that was not compiled. That part does not count as safe. */
  hasUncompiledCode?: boolean;
}

export type AuditedOperation = Span & { kind: OperationKind; callee?: string };

/** Unsafe code that is no block. The span is its head. */
export interface AuditedItem extends Span {
  /** `safe` is such an item of an extern block, and `asm` a `global_asm!`. */
  kind: "function" | "impl" | "trait" | "extern" | "attribute" | "safe" | "asm";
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
