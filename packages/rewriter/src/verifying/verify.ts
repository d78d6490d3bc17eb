import type { Candidate, Checker, TextEdit, TextProposal } from "@rust-unsafe-fix/engine";
import { type Drafter, UnwritableEdit } from "../text/draft.ts";
import { isRisky } from "./candidates.ts";
import { bisectUntraced, blameAllSuspects, keyOfChange, traceDifferences } from "./differences.ts";
import { createExaminer } from "./examiner.ts";
import { createFormTracker, type FormTracker, type Objection } from "./form-tracker.ts";
import { type Outcome, outcomeOf } from "./outcomes.ts";
import { suspectsOf, type Traced } from "./problems.ts";
import type { Background, Trial } from "./trial.ts";

export interface Verified extends Trial {
  outcomes: Outcome[];
  forms: FormTracker;
}

/**
 * Tries all edits at once. One that is blamed for a problem, or for a change in the program, takes its next form or is
 * held, until the rest pass as a whole.
 */
export async function verify(
  proposals: TextProposal[],
  draft: Drafter,
  checker: Checker | undefined,
  background: Background,
): Promise<Verified> {
  const { sourceOf } = background;
  const everyEdit = proposals.flatMap(({ edits, fallback = [], silence }) =>
    edits.concat(fallback, silence?.edit ?? [], silence?.ifChanged ?? []),
  );
  const forms = createFormTracker(everyEdit, checker, background.verdictOnly);
  const examiner = createExaminer(checker, [...new Set(everyEdit.map(({ file }) => file))], background);

  const forNextEdition = new Set(
    proposals
      .filter(({ edits }) => checker?.prove && edits.some(({ isForNextEdition }) => isForNextEdition))
      .flatMap(({ edits, fallback = [] }) => edits.concat(fallback)),
  );
  const trialOf = async (edits: TextEdit[]): Promise<Trial> => {
    const trial = await draftsOf(edits);
    const own = edits.filter((edit) => forNextEdition.has(edit));
    if (own.length === 0) return trial;
    return { ...trial, forNextEdition: own.length === edits.length ? trial : await draftsOf(own) };
  };
  const draftsOf = async (edits: TextEdit[]): Promise<Trial> => {
    const candidates = new Map<string, Candidate[]>();
    for (const edit of new Set(edits)) {
      if (!candidates.has(edit.file)) candidates.set(edit.file, []);
      candidates.get(edit.file)?.push(forms.candidateOf(edit));
    }
    const drafts = await Promise.all(
      [...candidates].map(async ([file, list]) => [file, await draft(file, list)] as const),
    );
    return { candidates, drafts: new Map(drafts) };
  };

  /** Finds the first group of edits that fails together with those before it. */
  const bisect = async (groups: TextEdit[][], known: Traced[]): Promise<void> => {
    let [passing, failing, problems] = [0, groups.length, known];
    while (failing - passing > 1) {
      const middle = (passing + failing) >> 1;
      const { problems: found } = await examiner.examine(await trialOf(groups.slice(0, middle).flat()));
      if (found.length > 0) [failing, problems] = [middle, found];
      else passing = middle;
    }
    const { problem } = problems[0] as Traced;
    const group = (groups[passing] ?? []).map((edit) => forms.candidateOf(edit));
    for (const candidate of group.some(isRisky) ? group.filter(isRisky) : group)
      forms.blame(candidate, { kind: "problem", problem });
  };

  const owned = new Set(proposals.flatMap(({ edits, ownsSharedEdits }) => (ownsSharedEdits ? edits : [])));
  const isReportedByOwner = (proposal: TextProposal): boolean =>
    !proposal.ownsSharedEdits && proposal.edits.some((edit) => owned.has(edit) && forms.rejectionOf(edit));

  const heldFor = new Map<string, TextEdit>();
  let probes = 0;
  for (;;) {
    const outcomes = proposals
      .filter((proposal) => !isReportedByOwner(proposal))
      .map((each) => outcomeOf(each, forms, background));
    const edits = outcomes.flatMap((outcome) => outcome.edits);
    const trial = await trialOf(edits).catch((error: unknown) => {
      if (!(error instanceof UnwritableEdit)) throw error;
      forms.blame(error.candidate, { kind: "problem", problem: { level: "error", code: "", message: error.message } });
    });
    if (!trial) continue;
    const { problems, differences } = await examiner.examine(trial);
    if (forms.dropUnprovable()) continue;
    if (problems.length + differences.length === 0) return { ...trial, outcomes, forms };

    const blamed = blameForProblems(problems, trial, background);
    const { culprits, untraced } = traceDifferences(differences, trial, sourceOf);
    const compareWithout = async (left: Set<TextEdit>): ReturnType<typeof examiner.compare> => {
      probes++;
      return examiner.compare(await trialOf(edits.filter((edit) => !left.has(edit))));
    };
    const solve = probes < MAX_PROBES ? bisectUntraced : blameAllSuspects;
    // A search takes several compiles, so it waits until all that is plain has been dealt with.
    const needsSearch = blamed.size + culprits.size === 0;
    const found = needsSearch ? await solve(untraced, differences, compareWithout) : culprits;
    for (const { suspects, accused = [] } of needsSearch ? untraced : []) {
      const isAnotherGuilty =
        suspects.some((candidate) => found.has(candidate)) && !accused.some((candidate) => found.has(candidate));
      if (isAnotherGuilty) for (const { edit } of accused) forms.acquit(edit);
    }
    for (const [candidate, message] of found) blamed.set(candidate, { kind: "change", message });
    for (const [candidate, objection] of blamed) forms.blame(candidate, objection);
    // A change that is still there without the edit that was held for it was not that edit's doing.
    const changes = [...found].map(([candidate, message]) => ({
      edit: candidate.edit,
      key: keyOfChange(candidate, message, sourceOf),
    }));
    for (const innocent of changes.flatMap(({ key }) => heldFor.get(key) ?? [])) forms.acquit(innocent);
    for (const { edit, key } of changes) if (forms.rejectionOf(edit)) heldFor.set(key, edit);
    if (blamed.size === 0)
      await bisect(
        outcomes.map((outcome) => outcome.edits).filter((group) => group.length > 0),
        problems,
      );
  }
}

/** Compiles that only serve to find an edit. A compiler whose dumps are full of false differences would take hundreds. */
const MAX_PROBES = 60;

/** The edits that a problem's spans point at, where they point at only one. */
function blameForProblems(
  problems: Traced[],
  { candidates }: Trial,
  background: Background,
): Map<Candidate, Objection> {
  const blamed = new Map<Candidate, Objection>();
  for (const { problem } of problems)
    for (const candidate of candidates.get(problem.unverifiable ?? "") ?? [])
      blamed.set(candidate, { kind: "problem", problem });
  // An error is the better reason to give, and may be the cause of the warnings.
  const isError = ({ problem }: Traced): number => Number(problem.level === "error");
  for (const traced of problems.toSorted((a, b) => isError(b) - isError(a))) {
    const [suspect, another] = suspectsOf(traced, candidates, background);
    if (suspect && !another && !blamed.has(suspect)) blamed.set(suspect, { kind: "problem", problem: traced.problem });
  }
  return blamed;
}
