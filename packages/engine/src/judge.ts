import type { SourceFile } from "@rust-unsafe-fix/parser";
import { type Wish, wishToSee } from "./analysis/doubts.ts";
import { isOlder } from "./analysis/rust-versions.ts";
import type { Proposal } from "./edits.ts";
import { type Evidence, placeKey } from "./evidence.ts";
import { distinctBy } from "./memo.ts";
import { withoutFiles } from "./model/cfg.ts";
import { includesTests, type Survey, survey } from "./model/survey.ts";
import { type Crate, workspaceOf } from "./model/workspace.ts";
import type { Project } from "./project.ts";
import type { Finding, Report } from "./report.ts";
import { RULES } from "./rules/index.ts";
import type { JudgeOptions, RuleContext } from "./rules/rule.ts";
import { conditionsToCompile, uncompiledBlocks } from "./uncompiled.ts";

export interface Judgement {
  /** Sorted by position. No edit in them has been verified yet. */
  proposals: Proposal[];
  blocks: Report["blocks"];
  notes: string[];
  /** For `exploreMatrix`: what further configurations could show. */
  wishes(): Wish[];
  source(file: string): SourceFile;
  /** Judges again without these findings, whose edits have turned out not to be possible. */
  without?(findings: Finding[]): Judgement;
}

/** Runs the rules over the source and the evidence. */
export function judge(project: Project, evidence: Evidence, options: JudgeOptions = {}): Judgement {
  return judgeSurvey(survey(workspaceOf(project), evidence), options, new Set());
}

function judgeSurvey(found: Survey, options: JudgeOptions, withdrawn: ReadonlySet<string>): Judgement {
  const notes = new Set<string>();
  const finders: (() => Wish[])[] = [];
  const rules = options.rules ?? ["unused_unsafe"];
  const context: RuleContext = {
    survey: found,
    options: { ...options, rules },
    planned: { narrowed: new Set(), droppedAllows: new Set() },
    isWithdrawn: (finding) => withdrawn.has(findingKey(finding)),
    note: (text) => notes.add(text),
    wish: (find) => finders.push(find),
  };
  const chosen = RULES.filter(({ name }) => rules.includes(name));
  for (const rule of chosen) rule.prepare?.(context);
  const proposals = chosen.flatMap((rule) => rule.propose(context)).sort((a, b) => byPosition(a.finding, b.finding));

  const uncompiled = uncompiledBlocks(found, cratesInScope(found), options.isIgnored);
  context.wish(() =>
    uncompiled
      .flat()
      .flatMap((site) => conditionsToCompile(site).map((when) => ({ crate: site.mount.crate, when })))
      .flatMap((wish) => wishToSee(found, wish)),
  );
  const needed = proposals
    .flatMap(({ finding }) => finding.needsRust ?? [])
    .sort((a, b) => (isOlder(a, b) ? 1 : -1))[0];
  if (needed) notes.add(`with these fixes the code needs Rust ${needed} or later`);
  const reported = new Set(proposals.map(({ finding }) => placeKey(finding)));
  const undecided = [...found.blocks].filter(
    ([key, { instances }]) => !reported.has(key) && instances.some(({ use }) => use.use === "unknown"),
  ).length;
  return {
    proposals,
    blocks: { total: found.blocks.size + uncompiled.length, uncompiled: uncompiled.length, undecided },
    notes: [...notes],
    wishes: () => distinct(finders.flatMap((find) => find())),
    source: (file) => found.workspace.source(file),
    without: (findings) => judgeSurvey(found, options, new Set([...withdrawn, ...findings.map(findingKey)])),
  };
}

/** Whether judging with these options reads the operations inside blocks. */
export function needsOperations({ rules = [], trustUnsafeFn = false }: JudgeOptions): boolean {
  return trustUnsafeFn || RULES.some((rule) => rule.needsOperations && rules.includes(rule.name));
}

/** The crates that were asked for: those that were compiled, and their like that wait for a feature. */
export function cratesInScope(found: Survey): Crate[] {
  const { workspace, worlds } = found;
  const compiled = new Set(worlds.filter(({ configuration }) => !configuration.witnessOnly).map(({ crate }) => crate));
  return workspace.crates.filter(
    (crate) =>
      compiled.has(crate) ||
      (crate.package.selected && includesTests(found) && (crate.target.requiredFeatures?.length ?? 0) > 0),
  );
}

function findingKey(finding: Finding): string {
  return `${finding.rule} ${placeKey(finding)}`;
}

function distinct(wishes: Wish[]): Wish[] {
  return distinctBy(
    wishes.map(({ crate, when }) => ({ crate, when: withoutFiles(when) })),
    ({ crate, when }) => `${crate.package.name} ${crate.target.root} ${JSON.stringify(when)}`,
  );
}

function byPosition(a: Finding, b: Finding): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}
