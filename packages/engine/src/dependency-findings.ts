// The findings in a package that the user only depends on. Its authors' excuses do not count, and its tests do not matter.
import { offsetAt } from "@rust-unsafe-fix/parser";
import { indexEvidence } from "./compiled/indexed-evidence.ts";
import { workspaceOf } from "./crates/workspace.ts";
import { type BaselineEntry, keyOf } from "./data/baseline.ts";
import type { Evidence } from "./data/evidence.ts";
import type { Project } from "./data/project.ts";
import { byPosition, type Finding, type RuleName } from "./data/report.ts";
import { identitiesAt, sitesAt } from "./inventory/identity.ts";
import { isGenerated } from "./inventory/owners.ts";
import { isTestCode } from "./inventory/test-code.ts";
import { distinctBy } from "./memo.ts";
import type { JudgeOptions } from "./rule-context.ts";
import { RULES_IN_ORDER } from "./rules/index.ts";
import { openContext, runRules } from "./run-rules.ts";

export interface DependencyFinding {
  finding: Finding;
  /** What a baseline would have for it. */
  entry: BaselineEntry;
}

/** Of the `rules`, it runs those that read the text alone. */
export function dependencyFindings(project: Project, evidence: Evidence, rules: RuleName[]): DependencyFinding[] {
  const indexed = indexEvidence(workspaceOf(project), evidence);
  const options: JudgeOptions = { rules, isTargetSelected: ({ kind }) => kind === "lib" || kind === "build-script" };
  const chosen = RULES_IN_ORDER.filter(({ name, readsTextAlone }) => readsTextAlone && rules.includes(name));
  const isInTests = (finding: Finding): boolean => {
    const start = offsetAt(indexed.workspace.source(finding.file), finding);
    return sitesAt(indexed, finding.file, { start, end: start + 1 }).every(isTestCode);
  };
  const found = runRules(chosen, openContext({ indexed, options }, new Set()).context)
    .map(({ finding }): Finding => ({ ...finding, status: "open" }))
    .filter((finding) => !isInTests(finding))
    .sort(byPosition)
    .flatMap((finding) =>
      identitiesAt(indexed, finding)
        .slice(0, 1)
        .map((identity) => ({ finding, entry: { ...identity, rule: finding.rule } })),
    );
  // A build script writes its files once for each configuration.
  return distinctBy(found, (each) => (isGenerated(each.entry.owner) ? keyOf(each.entry) : each));
}
