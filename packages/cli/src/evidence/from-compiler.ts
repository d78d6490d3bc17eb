import { type Compiler, openCompiler } from "@rust-unsafe-fix/cargo";
import * as engine from "@rust-unsafe-fix/engine";
import { refuseBeyondLimits, refuseUnreadable } from "../sources/refusals.ts";
import { mayCallOthersMacros, mayHaveFindings } from "../sources/triggers.ts";
import { parseAhead } from "../sources/project.ts";
import type { Task } from "../task/task.ts";
import type { BasisMaker, Collected, FreshEvidence } from "./collected.ts";
import { readGivenMessages } from "./given-messages.ts";
import { type Given, mergedEvidence, namedIn } from "./merged-evidence.ts";
import { openReportCache } from "./report-cache.ts";
import { loadEvidence, saveEvidence } from "./saved-evidence.ts";

export async function fromCompiler(task: Task): Promise<Collected> {
  const { input, options } = task;
  const { workspace } = input;
  const given = readGiven(task);
  const { known } = task.judging;
  const mustLook =
    known?.baseline?.length || options.updateBaseline || (options.mode === "audit" && mayCallOthersMacros(workspace));
  if (!mustLook && !mayHaveFindings(workspace, task.settings.rules)) {
    refuseBeyondLimits(workspace);
    if (options.saveEvidence) saveEvidence(options.saveEvidence, { configurations: [], skipped: [] }, workspace);
    return { kind: "nothing" };
  }
  const { compiler, refusal, busy } = await openWatchedCompiler(task);
  try {
    const cache = openReportCache(workspace, compiler, { ...options, known, needsText: task.needsText });
    let loading: Promise<engine.Project> | undefined;
    const loadProject = (): Promise<engine.Project> => (loading ??= task.projectOf(cache.workspace));

    // This process has nothing else to do while cargo works, so it scans and parses the sources meanwhile.
    const checking = compiler.checkRequested();
    let isScanned = false;
    const scan = (): void => {
      if (!isScanned) refuseBeyondLimits(workspace);
      isScanned = true;
    };
    void busy
      .then(scan)
      .then(
        async () => parseAhead(await loadProject(), checking, task.settings.rules),
        (error: unknown) => refusal.abort(error),
      )
      .catch(() => {});
    await Promise.allSettled([checking]);
    refusal.signal.throwIfAborted();
    await checking.catch((error: unknown) => {
      scan();
      // The compiler's words for a module that is not UTF-8 say less than ours.
      if (!options.signal?.aborted) refuseUnreadable(workspace);
      throw error;
    });

    const isReport = options.mode !== "audit" && !task.onlyLists;
    const isPlain = isReport && !options.saveEvidence && given.imported.length === 0 && !given.messages;
    const report = isPlain ? await cache.load() : undefined;
    const hasEdits = report?.findings.some(({ status }) => status === "fixable");
    const basis: BasisMaker = (start) => {
      for (const file of task.settings.baselines) workspace.files.realPath(file);
      const hasOtherInputs = options.since !== undefined || options.mode === "apply" || task.outDir !== undefined;
      return isPlain && !hasOtherInputs ? compiler.basis(start) : undefined;
    };
    if (report && !(task.needsText && hasEdits)) {
      compiler.close();
      return { kind: "cached", report, evidence: compiler.evidence, basis };
    }
    scan();
    // Trying the cache may have checked some, which the matrix must find for itself.
    compiler.dropVariations();
    if (willWrapAll(task)) await compiler.prepareWrapping();
    const fresh = await explore(task, cache.compiler, await loadProject(), given);
    return { ...fresh, basis, cache: isPlain && options.mode !== "apply" ? (made) => cache.store(made) : undefined };
  } catch (error) {
    compiler.close();
    throw error;
  }
}

function willWrapAll({ needsText, judging: { rules, known } }: Task): boolean {
  const leavesSomeOut = known?.acceptsAll || known?.earlier || known?.baseline?.length;
  return needsText && !leavesSomeOut && (rules?.includes("unsafe_op_in_unsafe_fn") ?? false);
}

function readGiven({ input: { workspace }, options: { evidence = [], messages } }: Task): Given {
  return {
    imported: evidence.map((each) => loadEvidence(each, workspace)),
    messages:
      messages === undefined ? undefined : readGivenMessages(messages, workspace).configurationFor(workspace.packages),
  };
}

interface WatchedCompiler {
  compiler: Compiler;
  /** Stops cargo, for a source that turns out to be unreadable. */
  refusal: AbortController;
  /** Settles once cargo has real work to do. If all is up to date it never does, and nothing is parsed in vain. */
  busy: Promise<void>;
}

async function openWatchedCompiler({ input, compiling }: Task): Promise<WatchedCompiler> {
  const refusal = new AbortController();
  let noteBusy = (): void => {};
  const busy = new Promise<void>((resolve) => (noteBusy = resolve));
  const compiler = await openCompiler(input.workspace, {
    ...compiling,
    signal: compiling.signal ? AbortSignal.any([compiling.signal, refusal.signal]) : refusal.signal,
    onProgress(progress) {
      if (progress.kind === "step" && !progress.position) noteBusy();
      compiling.onProgress?.(progress);
    },
  });
  return { compiler, refusal, busy };
}

/** Checks the further configurations that the rules ask for, and those that their edits have to pass in. */
async function explore(task: Task, compiler: Compiler, project: engine.Project, given: Given): Promise<FreshEvidence> {
  const { input, options, judging } = task;
  let latest: { count: number; judgement: engine.Judgement } | undefined;
  const judge = (): engine.Judgement => {
    const { configurations, lowerBounds = [] } = compiler.evidence;
    const count = configurations.length + lowerBounds.length;
    if (latest?.count !== count)
      latest = { count, judgement: engine.judge(project, mergedEvidence(compiler.evidence, given), judging) };
    return latest.judgement;
  };
  const { messages } = given;
  const judgeGiven = messages ? () => namedIn(messages, judge()) : judge;
  const toBeFixed = (): engine.Proposal[] => (options.mode === "audit" || task.onlyLists ? [] : judgeGiven().proposals);
  const takesEvidence =
    options.saveEvidence || engine.RULES.some((rule) => !rule.readsTextAlone && judging.rules?.includes(rule.name));
  const skipped = takesEvidence ? await runMatrix(task, compiler, judge, toBeFixed) : [];
  compiler.evidence.skipped.push(...skipped);
  if (!task.onlyLists) await checkLowerBounds(compiler, judge);
  if (options.saveEvidence) saveEvidence(options.saveEvidence, compiler.evidence, input.workspace);
  const evidence = mergedEvidence(compiler.evidence, given);
  const notes = evidence.configurations.some(({ origin }) => origin === "imported")
    ? ["imported configurations count as evidence, but the edits were compiled only in those checked here"]
    : [];
  return {
    kind: "fresh",
    project,
    evidence,
    judge: judgeGiven,
    checker: compiler.checker(options),
    verifiedBy: "compiler",
    expand: () => compiler.expand(),
    notes: [...compiler.notes, ...notes],
    close: () => compiler.close(),
  };
}

/** Returns what it skipped. */
async function runMatrix(
  { options }: Task,
  compiler: Compiler,
  judge: () => engine.Judgement,
  toBeFixed: () => engine.Proposal[],
): Promise<engine.Skipped[]> {
  if (options.matrix === "off") return [{ label: "further configurations", reason: "--matrix off" }];
  return engine.exploreMatrix({
    base: compiler.evidence.configurations[0] as engine.Configuration,
    platforms: (all) => compiler.platforms(all),
    wishes: () => judge().wishes(),
    toCover: () => judge().toCover?.(toBeFixed()) ?? [],
    check: (variation, ahead) => compiler.checkVariation(variation, ahead),
    prepare: (variations) => compiler.prepareVariations(variations),
    configurations: () => compiler.evidence.configurations,
    knownTargets: (needsFeatures) => compiler.knownTargets(needsFeatures),
  });
}

/** A block that has to stay for one dependency can leave another block to go, so the evidence is judged again. */
async function checkLowerBounds(compiler: Compiler, judge: () => engine.Judgement): Promise<void> {
  const checked = new Set<string>();
  const keysOf = ({ package: owner, dependency, blocks, isLibraryEnough }: engine.LowerBoundRequest): string[] =>
    blocks.flatMap((labels) =>
      [true, isLibraryEnough].map((scope) => JSON.stringify([owner, dependency, labels, scope])),
    );
  for (;;) {
    const requests = (judge().lowerBounds?.() ?? []).filter((each) => keysOf(each).some((key) => !checked.has(key)));
    if (requests.length === 0) return;
    for (const request of requests) {
      for (const key of keysOf(request)) checked.add(key);
      await compiler.checkLowerBound(request);
    }
  }
}
