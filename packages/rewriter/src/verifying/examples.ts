// The examples in the docs are no part of any unit. So their edits are put before the checker apart, and first.
import type { Checker, ExampleCode, ExampleFailure, TextProposal } from "@rust-unsafe-fix/engine";
import { heldAs } from "./outcomes.ts";

type Example = NonNullable<TextProposal["inExample"]>["example"];
type Result = ExampleFailure | undefined;

/** One example, and what has become of each of its proposals. One that is void has been deleted. */
interface Trial {
  example: Example;
  proposals: Map<TextProposal, TextProposal>;
}

/** Holds the findings whose edits break an example, and leaves out those that edition 2024 does not object to. */
export async function withExamplesChecked(
  proposals: TextProposal[],
  checker: Checker | undefined,
): Promise<{ proposals: TextProposal[]; notes: string[] }> {
  const trials = new Map<Example, Trial>();
  for (const proposal of proposals) {
    const example = proposal.inExample?.example;
    if (example && !trials.has(example)) trials.set(example, { example, proposals: new Map() });
    if (example) trials.get(example)?.proposals.set(proposal, proposal);
  }
  if (trials.size === 0) return { proposals, notes: [] };

  /** Each trial with the results for the unedited example, and for these versions of it. */
  const compile = async (some: Trial[], versions: (trial: Trial) => ExampleCode[]): Promise<[Trial, Result[]][]> => {
    const lists = some.map((trial) => [trial.example.codeWith([]), ...versions(trial)]);
    const results = some.length > 0 ? await checker?.compileExamples?.(lists) : [];
    return some.map((trial, index) => [trial, results?.[index] ?? [{ message: "no rustdoc can be asked" }]]);
  };

  // Which edits compile, each alone.
  const compiling: Trial[] = [];
  const uncompiled: string[] = [];
  const eachAlone = (trial: Trial): ExampleCode[] => currentOf(trial).map((each) => codeOf(trial, [each]));
  const broken = new Map<TextProposal, ExampleFailure>();
  for (const [trial, [original, ...results]] of await compile([...trials.values()], eachAlone)) {
    if (original) uncompiled.push(...settleUnverified(trial, original));
    else compiling.push(trial);
    for (const [index, proposal] of original ? [] : currentOf(trial).entries())
      if (results[index]) broken.set(proposal, results[index]);
  }

  // Which of the suspected places edition 2024 objects to, and whether the edits compile together.
  const working = (trial: Trial): TextProposal[] => currentOf(trial).filter((each) => !broken.has(each));
  const suspectsOf = (trial: Trial): TextProposal[] => currentOf(trial).filter((each) => each.inExample?.isSuspected);
  const withoutEachSuspect = (trial: Trial): ExampleCode[] => [
    codeOf(trial, working(trial)),
    ...suspectsOf(trial).map((suspect) => {
      const others = working(trial).filter((each) => each !== suspect);
      return { ...codeOf(trial, others), edition: 2024 };
    }),
  ];
  for (const [trial, [, together, ...without]] of await compile(compiling, withoutEachSuspect)) {
    for (const [index, suspect] of suspectsOf(trial).entries()) if (!without[index]) trial.proposals.delete(suspect);
    for (const proposal of currentOf(trial).filter(({ edits }) => edits.length > 0)) {
      const { message } = broken.get(proposal) ?? together ?? {};
      if (message) hold(trial, proposal, "verification", `rustdoc rejects the edit (${message})`);
    }
  }

  const note = `these examples do not compile here, so rustdoc has not checked their edits: ${uncompiled.join(", ")}`;
  return {
    proposals: proposals.flatMap((proposal) =>
      proposal.inExample ? (trials.get(proposal.inExample.example)?.proposals.get(proposal) ?? []) : proposal,
    ),
    notes: uncompiled.length > 0 ? [note] : [],
  };
}

function currentOf({ proposals }: Trial): TextProposal[] {
  return [...proposals.values()];
}

function codeOf({ example }: Trial, proposals: TextProposal[]): ExampleCode {
  return example.codeWith(proposals.flatMap(({ edits }) => edits.flatMap(({ forms }) => forms[0]?.splices ?? [])));
}

function hold(trial: Trial, proposal: TextProposal, reason: "verification" | "unchecked", why: string): void {
  const finding = heldAs(proposal.finding, { reason, why, help: "make the change by hand" });
  trial.proposals.set(proposal, { ...proposal, finding, edits: [] });
}

/** In an example that does not compile here, only what syntax is sure of is edited. Gives the place of the first edit. */
function settleUnverified(trial: Trial, { message }: ExampleFailure): string[] {
  if (trial.example.mayBeProse) trial.proposals.clear();
  for (const proposal of currentOf(trial).filter(({ edits, inExample }) => edits.length > 0 && inExample?.isSuspected))
    hold(trial, proposal, "unchecked", `the example does not compile here (${message})`);
  const edited = currentOf(trial).filter(({ edits }) => edits.length > 0);
  return edited.slice(0, 1).map(({ finding }) => `${finding.file}:${finding.line}`);
}
