import type { SourceFile } from "@rust-unsafe-fix/parser";
import { orNothing } from "./budget.ts";
import { withoutFiles } from "./cfg/cfg.ts";
import { cfgKey } from "./cfg/cfg-key.ts";
import { cratesInScope, type IndexedEvidence, indexEvidence } from "./compiled/indexed-evidence.ts";
import { conditionsToCompile, foreignFiles, unparsedUncompiledBlocks } from "./compiled/uncompiled.ts";
import { type CoverRequest, coverRequests } from "./configurations/cover-requests.ts";
import { type Leaving, lowerBoundRequests } from "./configurations/lower-bounds.ts";
import { type CfgRequest, requestToSee, spelledOut } from "./configurations/unchecked.ts";
import { countBlockKeywords } from "./crates/search.ts";
import { type Site, workspaceOf } from "./crates/workspace.ts";
import type { Proposal } from "./data/edits.ts";
import { type Evidence, type LowerBoundRequest, placeKey } from "./data/evidence.ts";
import type { Project } from "./data/project.ts";
import type { Finding, Report } from "./data/report.ts";
import { editionVerdict } from "./edition/verdict.ts";
import { notesOnMissingLints } from "./lints.ts";
import { distinctBy, remember } from "./memo.ts";
import type { JudgeOptions, RuleContext } from "./rule-context.ts";
import { RULES, RULES_IN_ORDER, rulesNamed } from "./rules/index.ts";
import { runRules } from "./run-rules.ts";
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
  source(file: string): SourceFile;
  /** Judges again without these findings, whose edits have turned out not to be possible. */
  without?(findings: Finding[]): Judgement;
}

/** Runs the rules over the source and the evidence. */
export function judge(project: Project, evidence: Evidence, options: JudgeOptions = {}): Judgement {
  const configurations = evidence.configurations.filter(
    ({ oldDependency }) => !(oldDependency && options.ignoreDependencyVersions),
  );
  return judgeIndexed(indexEvidence(workspaceOf(project), { ...evidence, configurations }), options, new Set());
}

function judgeIndexed(indexed: IndexedEvidence, options: JudgeOptions, withdrawn: ReadonlySet<string>): Judgement {
  const notes = new Set<string>();
  const verboseNotes = new Map<string, string>();
  const finders: (() => CfgRequest[])[] = [];
  const concluders: ((findings: Finding[]) => string | undefined)[] = [];
  const leaving: Leaving[] = [];
  const rules = options.rules ?? RULES.filter(({ isDefault }) => isDefault).map(({ name }) => name);
  const context: Omit<RuleContext, "planned"> = {
    indexed,
    options: { ...options, rules },
    isWithdrawn: (finding) => withdrawn.has(findingKey(finding)),
    note: (text) => notes.add(text),
    verboseNote: (text, topic = text) => remember(verboseNotes, topic, () => text),
    conclude: (say) => concluders.push(say),
    request: (find) => finders.push(find),
    requestOldest: (block, dependencies) => leaving.push({ block, dependencies }),
  };
  const chosen = RULES_IN_ORDER.filter(({ name }) => rules.includes(name));
  const proposals = runRules(chosen, context).sort((a, b) => byPosition(a.finding, b.finding));
  for (const rule of chosen) for (const note of notesOnMissingLints(rule, indexed)) notes.add(note);

  const uncompiled = askForUncompiled(context);
  const needed = proposals
    .flatMap(({ finding }) => finding.needsRust ?? [])
    .sort(compareVersions)
    .at(-1);
  if (needed) notes.add(`with these fixes the code needs Rust ${needed} or later`);
  const reported = new Set(proposals.map(({ finding }) => placeKey(finding)));
  const undecided = [...indexed.blocks].filter(
    ([key, { instances }]) => !reported.has(key) && instances.some(({ use }) => use.use === "unknown"),
  ).length;
  return {
    proposals,
    blocks: { total: indexed.blocks.size + uncompiled, uncompiled, undecided },
    notes: [...notes],
    remarks: [...verboseNotes.values()],
    wishes: () =>
      distinct(
        finders.flatMap((find) => orNothing(indexed, () => find().flatMap((each) => spelledOut(indexed, each)))),
      ),
    toCover: (chosen) => coverRequests(indexed, chosen),
    lowerBounds: () => (options.ignoreDependencyVersions ? [] : lowerBoundRequests(indexed, leaving)),
    conclusions: (findings) => concluders.flatMap((say) => say(findings) ?? []),
    verdict: rulesNamed(["edition_2024"]).every((name) => rules.includes(name))
      ? (findings) =>
          editionVerdict(
            context,
            findings,
            chosen.filter(({ group }) => group === "edition_2024"),
          )
      : undefined,
    source: (file) => indexed.workspace.source(file),
    without: (findings) => judgeIndexed(indexed, options, new Set([...withdrawn, ...findings.map(findingKey)])),
  };
}

/** Asks the matrix for the blocks that no configuration compiled, and counts them. */
function askForUncompiled(context: Omit<RuleContext, "planned">): number {
  const { indexed, options } = context;
  const { workspace } = indexed;
  const foreign = foreignFiles(indexed);
  const isIgnored = (file: string): boolean => options.isIgnored?.(file) ?? false;
  const blocks = unparsedUncompiledBlocks(
    indexed,
    cratesInScope(indexed),
    (file) => isIgnored(file) || foreign.has(file),
  );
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

function findingKey(finding: Finding): string {
  return `${finding.rule} ${placeKey(finding)}`;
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

function byPosition(a: Finding, b: Finding): number {
  return a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
}
