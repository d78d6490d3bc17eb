import type { Checker, Edit, Finding, Judgement, Problem, Proposal } from "@rust-unsafe-fix/engine";
import { type Choice, firstChoice, leavesUnusedBraces, nextChoice } from "./choices.ts";
import type { Drafter } from "./draft.ts";
import { isExplained, newProblems, suspectsOf, type Traced, type Trial } from "./problems.ts";

export interface Verified extends Trial {
  /** Each proposal's finding as it ended up, and the edits that resolve it. */
  outcomes: { finding: Finding; edits: Edit[] }[];
}

/** Tries all edits at once. One that is blamed for a problem takes its next form or is held, until the rest pass as a whole. */
export async function verify(judgement: Judgement, draft: Drafter, checker: Checker | undefined): Promise<Verified> {
  const proposals = withSharedRemovals(judgement.proposals);
  const chosen = new Map<Edit, Choice>();
  const rejected = new Map<Edit, Problem>();
  let heedsAllows = false;
  const uneditedChecks = new Map<boolean, Promise<Problem[]>>();
  const checkUnedited = (by: Checker, heeds: boolean): Promise<Problem[]> => {
    const files = proposals
      .flatMap(({ edits, silence }) => [...edits, ...(silence ? [silence] : [])])
      .map(({ file }) => file);
    if (!uneditedChecks.has(heeds))
      uneditedChecks.set(
        heeds,
        by.check(new Map(files.map((file) => [file, judgement.source(file).text])), { heedsAllows: heeds }),
      );
    return uneditedChecks.get(heeds) as Promise<Problem[]>;
  };
  const start = (edit: Edit): Choice => {
    const choice = firstChoice(edit);
    return checker?.seesWarnings || !leavesUnusedBraces(edit, judgement.source(edit.file).text)
      ? choice
      : { ...choice, allows: true };
  };
  const choiceOf = (edit: Edit): Choice => chosen.get(edit) ?? (chosen.set(edit, start(edit)).get(edit) as Choice);

  const trialOf = async (edits: Edit[]): Promise<Trial> => {
    const choices = new Map<string, Choice[]>();
    for (const edit of new Set(edits)) {
      if (!choices.has(edit.file)) choices.set(edit.file, []);
      choices.get(edit.file)?.push(choiceOf(edit));
    }
    const drafts = await Promise.all(
      [...choices].map(async ([file, list]) => [file, await draft(file, list)] as const),
    );
    return { choices, drafts: new Map(drafts) };
  };
  const problemsOf = async (trial: Trial): Promise<Traced[]> => {
    if (!checker || trial.drafts.size === 0) return [];
    const texts = new Map([...trial.drafts].map(([file, { text }]) => [file, text]));
    const compare = (before: Problem[], after: Problem[]): Traced[] =>
      newProblems(before, after, trial, (file) => judgement.source(file));
    heedsAllows ||= [...trial.choices.values()]
      .flat()
      .some(
        ({ edit, allows }) => (allows && edit.kind === "wrap") || edit.kind === "allow" || edit.kind === "disallow",
      );
    const after = await checker.check(texts, { heedsAllows });
    const baseline = after.length > 0 ? await checker.baseline([...texts.keys()]) : [];
    const problems = compare(baseline, after);
    if (!heedsAllows && problems.some(({ problem }) => problem.code === "unused_unsafe")) {
      heedsAllows = true;
      return problemsOf(trial);
    }
    if (problems.every((traced) => isExplained(traced, trial.choices))) return problems;
    // The baseline was taken with other lint levels and in another folder. Before a search, check the unedited text in
    // the very same way. An error there is no excuse for one here: it means that nothing can be verified.
    const unedited = await checkUnedited(checker, heedsAllows);
    const hidden = heedsAllows ? baseline.filter(({ code }) => code === "unused_unsafe") : [];
    return compare([...hidden, ...unedited.filter(({ level }) => level === "warning")], after);
  };
  const blame = (choice: Choice, problem: Problem): void => {
    const next = nextChoice(choice, problem);
    if (next) chosen.set(choice.edit, next);
    else rejected.set(choice.edit, problem);
  };

  /** Finds the first group of edits that fails together with those before it. */
  const bisect = async (groups: Edit[][], known: Traced[]): Promise<void> => {
    let [passing, failing, problems] = [0, groups.length, known];
    while (failing - passing > 1) {
      const middle = (passing + failing) >> 1;
      const found = await problemsOf(await trialOf(groups.slice(0, middle).flat()));
      if (found.length > 0) [failing, problems] = [middle, found];
      else passing = middle;
    }
    for (const edit of groups[passing] ?? []) blame(choiceOf(edit), (problems[0] as Traced).problem);
  };

  // If a block has to stay after all, so does the `allow` that hid it, and that is the one finding.
  const uncovered = new Set(proposals.flatMap(({ finding, edits }) => (finding.rule === "stale_allow" ? edits : [])));
  const isHiddenAgain = ({ finding, edits }: Proposal): boolean =>
    finding.rule === "unused_unsafe" && edits.some((edit) => uncovered.has(edit) && rejected.has(edit));

  for (;;) {
    const outcomes = proposals
      .filter((proposal) => !isHiddenAgain(proposal))
      .map((proposal) => outcomeOf(proposal, rejected));
    const trial = await trialOf(outcomes.flatMap(({ edits }) => edits));
    const problems = await problemsOf(trial);
    if (problems.length === 0) return { ...trial, outcomes };
    const blamed = new Map<Choice, Problem>();
    for (const { problem } of problems)
      for (const choice of trial.choices.get(problem.unverifiable ?? "") ?? []) blamed.set(choice, problem);
    // An error is the better reason to give, and may be the cause of the warnings.
    for (const traced of problems.toSorted(
      (a, b) => Number(b.problem.level === "error") - Number(a.problem.level === "error"),
    )) {
      const [suspect, another] = suspectsOf(traced, trial.choices);
      if (suspect && !another && !blamed.has(suspect)) blamed.set(suspect, traced.problem);
    }
    for (const [choice, problem] of blamed) blame(choice, problem);
    if (blamed.size === 0)
      await bisect(
        outcomes.map(({ edits }) => edits).filter((edits) => edits.length > 0),
        problems,
      );
  }
}

/** Two rules may both remove a block. It is one edit, and stands or falls for both. */
function withSharedRemovals(proposals: Proposal[]): Proposal[] {
  const byBlock = new Map<unknown, Edit>();
  const shared = (edit: Edit): Edit =>
    edit.kind === "remove" ? (byBlock.get(edit.block) ?? (byBlock.set(edit.block, edit), edit)) : edit;
  return proposals.map((proposal) => ({ ...proposal, edits: proposal.edits.map(shared) }));
}

function outcomeOf({ finding, edits, silence }: Proposal, rejected: Map<Edit, Problem>): Verified["outcomes"][number] {
  const culprit = edits.find((edit) => rejected.has(edit));
  const settled = culprit ? heldFor(finding, culprit, rejected.get(culprit) as Problem) : finding;
  if (settled.status !== "held") return { finding, edits };
  if (!silence || rejected.has(silence) || settled.reason === "verification") return { finding: settled, edits: [] };
  return {
    finding: { ...settled, status: "fixable", help: "it gets an `#[allow(unused_unsafe)]` with this reason" },
    edits: [silence],
  };
}

function heldFor(finding: Finding, edit: Edit, { code, message, level }: Problem): Finding {
  const quoted = `${level}${code ? `[${code}]` : ""}: ${message}`;
  const isExpansion = edit.kind === "remove" && edit.inMacro && code === "E0133";
  return {
    ...finding,
    status: "held",
    reason: isExpansion ? "macro" : "verification",
    message: `${finding.message}, but ${isExpansion ? "another expansion of the macro needs it" : "the edit was rejected"} (${quoted})`,
    help: isExpansion
      ? "move the block to the calls that need it, or silence the warning with --silence-held"
      : "make the change by hand",
    needsRust: undefined,
  };
}
