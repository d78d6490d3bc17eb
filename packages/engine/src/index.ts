export { audit } from "./audit.ts";
export type { Change, Checker, Difference, Problem, Proof, ProofRequest } from "./checker.ts";
export type { Allowance, Disallowance, Edit, Placement, Proposal, Removal, Wrap } from "./edits.ts";
export type {
  BlockUse,
  Configuration,
  Evidence,
  Expansion,
  Operation,
  OperationKind,
  Place,
  Skipped,
  Span,
  Unit,
} from "./evidence.ts";
export { placeKey } from "./evidence.ts";
export { EvidenceError, parseEvidence, serializeEvidence } from "./evidence-format.ts";
export { judge, type Judgement, needsOperations } from "./judge.ts";
export { MANUAL, type ManualEntry } from "./manual.ts";
export { exploreMatrix, type Variation } from "./matrix.ts";
export type { LintSetting, Package, Project, Sources, Target, TargetKind } from "./project.ts";
export { packageOf } from "./project.ts";
export type {
  Audit,
  AuditedBlock,
  AuditTotals,
  Finding,
  Reason,
  Related,
  Replacement,
  Report,
  RuleName,
} from "./report.ts";
export type { JudgeOptions } from "./rules/rule.ts";
export { syntaxChecker } from "./syntax-checker.ts";
export { syntaxEvidence } from "./syntax-evidence.ts";
