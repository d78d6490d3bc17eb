import type { Compiler } from "@rust-unsafe-fix/cargo";
import type { Checker, Evidence, ExpandedUnit, Judgement, Project, Report } from "@rust-unsafe-fix/engine";

/** What collecting the evidence can end in. */
export type Collected =
  /** No rule can find anything in these sources, so nothing was compiled. */
  | { kind: "nothing" }
  /** Nothing has changed since an earlier run, whose report still stands. */
  | { kind: "cached"; evidence: Evidence; report: Report; basis: BasisMaker }
  | FreshEvidence;

/** The evidence, and who will check the edits that are made on the strength of it. */
export interface FreshEvidence {
  kind: "fresh";
  project: Project;
  evidence: Evidence;
  /** The matrix has to judge the evidence to know what else to compile, so the result may be there already. */
  judge(): Judgement;
  checker: Checker | undefined;
  verifiedBy: Report["verifiedBy"];
  notes: string[];
  /** For an audit: the source with its macros expanded. */
  expand?(): Promise<ExpandedUnit[]>;
  /** Keeps the report for the next run. */
  cache?(report: Report): void;
  basis?: BasisMaker | undefined;
  close(): void;
}

/** What the result rests on, if a later run can tell by that alone that it stands. */
export type BasisMaker = Compiler["basis"];
