// Puts one set of edits before the checker.
import type { Checker, Difference, Problem, Proof, ProofRequest } from "@rust-unsafe-fix/engine";
import { isExplained, newProblems, type Traced } from "./problems.ts";
import { proofRequestFor, withDoubtsOf } from "./proof-request.ts";
import { type Background, textsOf, type Trial } from "./trial.ts";

export interface Examiner {
  /** The problems that the edits brought, and the bodies that they changed. */
  examine(trial: Trial): Promise<{ problems: Traced[]; differences: Difference[] }>;
  /** The changed bodies alone. Undefined if the texts do not compile. */
  compare(trial: Trial): Promise<Difference[] | undefined>;
}

/** `files` are all that any edit is in. */
export function createExaminer(checker: Checker | undefined, files: string[], background: Background): Examiner {
  const { sourceOf, traitsOf } = background;
  const isForced = ({ code }: Problem): boolean => traitsOf(code).isForced ?? false;
  let heedsAllows = false;

  // It only grows, so that the compiles of a search, and that of the unedited text, are made in the same way.
  let verdictOnly: ProofRequest["verdictOnly"] = background.verdictOnly
    ? { needsProof: [], inMacroCall: [] }
    : undefined;

  const ask = async (by: Checker, texts: Map<string, string>, trial: Trial): Promise<Proof> => {
    verdictOnly &&= withDoubtsOf(trial, verdictOnly, sourceOf);
    if (by.prove) return by.prove(texts, { ...proofRequestFor(trial, heedsAllows, sourceOf), verdictOnly });
    const problems = await by.check(texts, { heedsAllows });
    return { problems, baseline: problems.length > 0 ? await by.baseline([...texts.keys()]) : [], differences: [] };
  };
  const unedited = new Map<boolean, Problem[]>();
  const checkUnedited = async (by: Checker): Promise<Problem[]> => {
    const texts = new Map(files.map((file) => [file, sourceOf(file).text]));
    if (!unedited.has(heedsAllows))
      unedited.set(heedsAllows, (await ask(by, texts, { candidates: new Map(), drafts: new Map() })).problems);
    return unedited.get(heedsAllows) as Problem[];
  };

  const examine: Examiner["examine"] = async (trial) => {
    if (!checker || trial.drafts.size === 0) return { problems: [], differences: [] };
    heedsAllows ||= setsLintLevels(trial);
    const { problems: after, baseline, differences } = await ask(checker, textsOf(trial), trial);
    const problems = after.length > 0 ? newProblems(baseline, after, trial, background) : [];
    if (!heedsAllows && problems.some(({ problem }) => isForced(problem))) {
      heedsAllows = true;
      return examine(trial);
    }
    if (problems.every((traced) => isExplained(traced, trial.candidates, background))) return { problems, differences };
    // The baseline was taken with other lint levels and in another folder. Before a search, check the unedited text in
    // the very same way. An error there does not make up for one here: it means that nothing can be verified.
    const warnings = (await checkUnedited(checker)).filter(({ level }) => level === "warning");
    const hidden = heedsAllows ? baseline.filter(isForced) : [];
    return { problems: newProblems([...hidden, ...warnings], after, trial, background), differences };
  };

  return {
    examine,
    async compare(trial) {
      if (!checker || trial.drafts.size === 0) return [];
      const { problems, differences } = await ask(checker, textsOf(trial), trial);
      return problems.some(({ level }) => level === "error") ? undefined : differences;
    },
  };
}

function setsLintLevels({ candidates }: Trial): boolean {
  return [...candidates.values()].some((inFile) => inFile.some(({ form }) => form.setsLintLevels));
}
