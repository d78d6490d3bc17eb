import type { Audit, Package, Report } from "@rust-unsafe-fix/engine";

/** Returns the whole output. It escapes whatever it embeds. */
export type Reporter = (report: Report, context: ReportContext) => string;
export type AuditReporter = (audit: Audit, context: ReportContext) => string;

export interface ReportContext {
  /** A file's text before any edit. */
  source(file: string): string | undefined;
  color?: boolean;
  /** The absolute path of the workspace root. */
  root?: string;
  /** The path from the repository's root to the workspace root, for formats whose readers count from there. */
  prefix?: string;
  packages?: Pick<Package, "name" | "folder" | "targets">[];
  /** Every file that the report depends on. */
  inputs?: string[];
  /** How to repeat the run, without `--apply` or `--diff`. */
  command?: string;
  version?: string;
}
