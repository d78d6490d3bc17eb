import type { SourceFile } from "@rust-unsafe-fix/parser";
import { orNothing } from "./budget.ts";
import { withoutFiles } from "./cfg/cfg.ts";
import { cfgKey } from "./cfg/cfg-key.ts";
import { cratesInScope, type IndexedEvidence, indexEvidence } from "./compiled/indexed-evidence.ts";
import { conditionsToCompile, foreignFiles, uncompiledBlocks } from "./compiled/uncompiled.ts";
import { type CoverRequest, coverRequests } from "./configurations/cover-requests.ts";
import { type Leaving, lowerBoundRequests } from "./configurations/lower-bounds.ts";
import { type CfgRequest, requestToSee, spelledOut } from "./configurations/unchecked.ts";
import { countBlockKeywords } from "./crates/search.ts";
import { type Site, workspaceOf } from "./crates/workspace.ts";
import type { Proposal } from "./data/edits.ts";
import { type Evidence, type LowerBoundRequest, placeKey } from "./data/evidence.ts";
import type { Project } from "./data/project.ts";
import { byPosition, type Finding, type Report } from "./data/report.ts";
import { editionVerdict } from "./edition/verdict.ts";
import { type LeftOut, sift, type Sifted } from "./gate/sift.ts";
import { notesOnMissingLints } from "./lints.ts";
import { distinctBy } from "./memo.ts";
import type { JudgeOptions, RuleContext, Run } from "./rule-context.ts";
import { RULES, RULES_IN_ORDER, rulesNamed } from "./rules/index.ts";
import { findingKey, openContext, runRules } from "./run-rules.ts";
import { compareVersions } from "./versions.ts";

export interface Judgement {
  /** Sorted by position. No edit in them has been verified yet. */
  proposals: Proposal[];
  blocks: Report["blocks"];
  notes: string[];
  /** The notes that only `-v` shows: what the rules decided by themselves, such as a style. */
  remarks?: string[];
  /** For `exploreMatrix`: what further configurations could show. */
  wishes(): CfgRequest[];
  /** Likewise: the packages that these of the proposals would edit. */
  toCover?(proposals: Proposal[]): CoverRequest[];
  /** The dependencies whose oldest versions could need a block that is to go. */
  lowerBounds?(): LowerBoundRequest[];
  /** Further notes, given the findings as they are in the end. */
  conclusions?(findings: Finding[]): string[];
  /** Likewise the report's `verdict`, if there is to be one. */
  verdict?: ((findings: Finding[]) => string) | undefined;
  /** The findings that are not among the `proposals`. */
  leftOut?: LeftOut;
  source(file: string): SourceFile;
  /** Judges again without these findings, whose edits have turned out not to be possible. */
  without?(findings: Finding[]): Judgement;
}

/** Runs the rules over the source and the evidence. */
export function judge(project: Project, evidence: Evidence, options: JudgeOptions = {}): Judgement {
  const configurations = evidence.configurations.filter(
    ({ oldDependency }) => !(oldDependency && options.ignoreDependencyVersions),
  );
  const indexed = indexEvidence(workspaceOf(project), { ...evidence, configurations });
  const rules = options.rules ?? RULES.filter(({ isDefault }) => isDefault).map(({ name }) => name);
  return judgeRun({ indexed, options: { ...options, rules } }, [], []);
}

/** No proposal counts on the edits of the findings that have `failed`, nor on those of the left-out ones that are `setAside`. */
function judgeRun(run: Run, failed: Finding[], setAside: Proposal[]): Judgement {
  const { indexed, options } = run;
  const chosen = RULES_IN_ORDER.filter(({ name }) => options.rules?.includes(name));
  const aside = new Set(setAside.map(({ finding }) => findingKey(finding)));
  const { context, said } = openContext(run, new Set([...aside, ...failed.map(findingKey)]));
  const isAside = ({ finding }: Proposal): boolean => aside.size > 0 && aside.has(findingKey(finding));
  const proposed = runRules(chosen, context)
    .filter((each) => !isAside(each))
    .concat(setAside)
    .sort((a, b) => byPosition(a.finding, b.finding));
  const wanted = proposed.filter(({ finding }) => options.isWanted?.(finding.rule, finding.file) ?? true);
  const sifted = sift(run, wanted);
  const premises = countedOn(sifted).filter((each) => !isAside(each));
  if (premises.length > 0) return judgeRun(run, failed, setAside.concat(premises));

  const { reported: proposals, hidden, leftOut } = sifted;
  const uncompiled = askForUncompiled(context);
  const ofEdition = chosen.filter(({ group }) => group === "edition_2024");
  const isForEdition = wanted.length === proposed.length && ofEdition.length === rulesNamed(["edition_2024"]).length;
  // What is left out still stands in the way of a lint or an edition.
  const withHidden = (findings: Finding[]): Finding[] =>
    findings.concat(hidden.map(({ finding }): Finding => ({ ...finding, status: "open" })));
  return {
    proposals,
    leftOut,
    blocks: { total: indexed.blocks.size + uncompiled, uncompiled, undecided: countUndecided(indexed, proposed) },
    notes: [
      ...new Set([...said.notes, ...chosen.flatMap((rule) => notesOnMissingLints(rule, indexed))]),
      ...noteOnNeededRust(proposals),
    ],
    remarks: [...said.verboseNotes.values()],
    wishes: () =>
      distinct(
        said.finders.flatMap((find) => orNothing(indexed, () => find().flatMap((each) => spelledOut(indexed, each)))),
      ),
    // A later run with one new finding checks the covering set, and must not meet old findings there for the first time.
    toCover: (some) => coverRequests(indexed, options.known?.acceptsAll ? hidden : some),
    lowerBounds: () =>
      options.ignoreDependencyVersions ? [] : lowerBoundRequests(indexed, withoutHidden(said.leaving, sifted)),
    conclusions: (findings) => said.concluders.flatMap((say) => say(withHidden(findings)) ?? []),
    verdict: isForEdition ? (findings) => editionVerdict(run, withHidden(findings), ofEdition) : undefined,
    source: (file) => indexed.workspace.source(file),
    without: (findings) => judgeRun(run, failed.concat(findings), setAside),
  };
}

/** The hidden proposals whose edits the other rules were told of, or that a reported finding shares. */
function countedOn({ hidden, reported }: Sifted): Proposal[] {
  const planning = RULES_IN_ORDER.filter((rule) => rule.narrowsBlocks || "prepare" in rule).map(({ name }) => name);
  const shared = new Set(hidden.length > 0 ? reported.flatMap(({ edits }) => edits) : []);
  const withEdits = hidden.filter(({ edits, textEdits = [] }) => edits.length + textEdits.length > 0);
  return withEdits.filter(
    ({ finding, edits }) => planning.includes(finding.rule) || edits.some((edit) => shared.has(edit)),
  );
}

function withoutHidden(leaving: Leaving[], { hidden, reported }: Sifted): Leaving[] {
  if (hidden.length === 0) return leaving;
  const [staying, going] = [placesToEdit(hidden), placesToEdit(reported)];
  return leaving.filter(({ block }) => going.has(placeKey(block.place)) || !staying.has(placeKey(block.place)));
}

function countUndecided({ blocks }: IndexedEvidence, proposals: Proposal[]): number {
  const unknown = [...blocks].filter(([, { instances }]) => instances.some(({ use }) => use.use === "unknown"));
  const reported = placesToEdit(unknown.length > 0 ? proposals : []);
  return unknown.filter(([key]) => !reported.has(key)).length;
}

function placesToEdit(proposals: Proposal[]): Set<string> {
  const editing = RULES.filter(({ neverEdits }) => !neverEdits).map(({ name }) => name);
  return new Set(proposals.flatMap(({ finding }) => (editing.includes(finding.rule) ? placeKey(finding) : [])));
}

function noteOnNeededRust(proposals: Proposal[]): string[] {
  const needed = proposals.flatMap(({ finding }) => finding.needsRust ?? []).sort(compareVersions);
  return needed.slice(-1).map((version) => `with these fixes the code needs Rust ${version} or later`);
}

/** Asks the matrix for the blocks that no configuration compiled, and counts them. */
function askForUncompiled(context: Omit<RuleContext, "planned">): number {
  const { indexed, options } = context;
  const { workspace } = indexed;
  const foreign = foreignFiles(indexed);
  const isIgnored = (file: string): boolean => options.isIgnored?.(file) ?? false;
  const blocks = uncompiledBlocks(indexed, cratesInScope(indexed), (file) => isIgnored(file) || foreign.has(file));
  const requestsFor = (site: Site): CfgRequest[] =>
    conditionsToCompile(site).flatMap((when) => requestToSee(indexed, { crate: site.mount.crate, when }));
  for (const sites of blocks) context.request(() => sites().flatMap(requestsFor));
  let count = blocks.length;
  for (const [file, mounts] of foreign) {
    if (isIgnored(file) || countBlockKeywords(workspace, file) === 0) continue;
    count += workspace.source(file).unsafeRanges.length;
    context.request(() => mounts.flatMap(({ crate, condition }) => requestToSee(indexed, { crate, when: condition })));
  }
  return count;
}

/** Whether judging with these options reads the operations inside blocks. */
export function needsOperations({ rules = [], trustUnsafeFn = false }: JudgeOptions): boolean {
  return trustUnsafeFn || RULES.some((rule) => rule.needsOperations && rules.includes(rule.name));
}

function distinct(requests: CfgRequest[]): CfgRequest[] {
  const keyOf = ({ crate, when }: CfgRequest): string =>
    `${crate.package.name} ${crate.target.root} ${cfgKey(crate.workspace, when)}`;
  const neededFirst = [...requests.filter((each) => !each.isOptional), ...requests.filter((each) => each.isOptional)];
  const simplified = distinctBy(neededFirst, keyOf).map(({ crate, when, isOptional }) => ({
    crate,
    when: withoutFiles(when),
    isOptional,
  }));
  return distinctBy(simplified, keyOf);
}
