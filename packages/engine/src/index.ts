export { audit, type AuditOptions } from "./audit/audit.ts";
export { compareAudits } from "./audit/changes.ts";
export { joinAudits } from "./audit/totals.ts";
export { AuditError, parseAudit } from "./data/audit-format.ts";
export { type DependencyFinding, dependencyFindings } from "./dependency-findings.ts";
export { type Baseline, type BaselineEntry, BaselineError, parseBaseline, serializeBaseline } from "./data/baseline.ts";
export type { Change, Checker, Difference, Problem, Proof, ProofRequest } from "./data/checker.ts";
export type { Allowance, Disallowance, Edit, Placement, Proposal, Removal, Wrap } from "./data/edits.ts";
export type {
  BlockUse,
  Configuration,
  Evidence,
  ExpandedUnit,
  Expansion,
  Lint,
  LowerBound,
  LowerBoundRequest,
  OldDependency,
  Operation,
  OperationKind,
  Place,
  Remedy,
  Skipped,
  Span,
  Unit,
  Warning,
} from "./data/evidence.ts";
export { placeKey } from "./data/evidence.ts";
export { EvidenceError, parseEvidence, serializeEvidence } from "./data/evidence-format.ts";
export type { ExampleCode, ExampleFailure } from "./data/examples.ts";
export { ALLOW_COMMENTS } from "./data/allow-comments.ts";
export { judge, type Judgement, needsOperations } from "./judge.ts";
export { furtherLints } from "./lints.ts";
export { MANUAL, type ManualEntry } from "./manual.ts";
export { exploreMatrix } from "./matrix/explore.ts";
export type { KnownTarget, Variation } from "./matrix/exploration.ts";
export type { LintSetting, Package, Project, Sources, Target, TargetKind } from "./data/project.ts";
export { packageOf } from "./data/project.ts";
export type { Finding, Reason, Related, Replacement, Report, RuleName } from "./data/report.ts";
export type {
  Candidate,
  Fitted,
  Form,
  ProblemTraits,
  Risk,
  Splice,
  TextEdit,
  TextProposal,
  TextProposals,
} from "./data/text-edits.ts";
export type { JudgeOptions } from "./rule-context.ts";
export { RULES, rulesNamed } from "./rules/index.ts";
export type { RuleGroup } from "./rules/rule.ts";
export { syntaxChecker } from "./syntax-engine/syntax-checker.ts";
export { syntaxEvidence } from "./syntax-engine/syntax-evidence.ts";
export { textProposals } from "./text-proposals.ts";
export { BLOCK_STYLES, type BlockStyle } from "./style/style.ts";
export type {
  Audit,
  AuditChange,
  AuditedBlock,
  AuditedItem,
  AuditedPackage,
  AuditTotals,
  RunsIn,
} from "./data/audit.ts";
export { compareVersions } from "./versions.ts";
