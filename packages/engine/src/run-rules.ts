// Runs the rules one after another. None can write to what another reads: each gets the plans of those before it.
import type { Leaving } from "./configurations/lower-bounds.ts";
import type { CfgRequest } from "./configurations/unchecked.ts";
import type { Proposal } from "./data/edits.ts";
import { placeKey } from "./data/evidence.ts";
import type { Finding, RuleName } from "./data/report.ts";
import { remember } from "./memo.ts";
import type { Planned, RuleContext, Run } from "./rule-context.ts";
import type { Rule } from "./rules/rule.ts";

/** What the rules have told their context. */
export interface Said {
  notes: Set<string>;
  verboseNotes: Map<string, string>;
  finders: (() => CfgRequest[])[];
  concluders: ((findings: Finding[]) => string | undefined)[];
  leaving: Leaving[];
}

/** `withdrawn` has keys of findings. */
export function openContext(run: Run, withdrawn: Set<string>): { context: Omit<RuleContext, "planned">; said: Said } {
  const said: Said = { notes: new Set(), verboseNotes: new Map(), finders: [], concluders: [], leaving: [] };
  const context: Omit<RuleContext, "planned"> = {
    ...run,
    hasWithdrawn: withdrawn.size > 0,
    isWithdrawn: (finding) => withdrawn.has(findingKey(finding)),
    note: (text) => said.notes.add(text),
    verboseNote: (text, topic = text) => remember(said.verboseNotes, topic, () => text),
    conclude: (say) => said.concluders.push(say),
    request: (find) => said.finders.push(find),
    requestOldest: (block, dependencies) => said.leaving.push({ block, dependencies }),
  };
  return { context, said };
}

export function findingKey(finding: Finding): string {
  return `${finding.rule} ${placeKey(finding)}`;
}

export function runRules(rules: Rule<RuleName>[], context: Omit<RuleContext, "planned">): Proposal[] {
  const declared: Planned = {
    narrowed: new Set(),
    droppedAllows: new Set(),
    madeSafe: new Set(),
    narrowsBlocks: rules.some((rule) => rule.narrowsBlocks),
    coversOlderNeeds: rules.some((rule) => rule.coversOlderNeeds),
  };
  const prepared = rules.map((rule) => ({
    narrowsBlocks: rule.narrowsBlocks,
    droppedAllows: declared.droppedAllows,
    madeSafe: declared.madeSafe,
    ...("prepare" in rule ? rule.prepare({ ...context, planned: declared }) : { propose: rule.propose }),
  }));
  let planned: Planned = {
    ...declared,
    droppedAllows: new Set(prepared.flatMap(({ droppedAllows }) => [...droppedAllows])),
    madeSafe: new Set(prepared.flatMap(({ madeSafe }) => [...madeSafe])),
  };
  return prepared.flatMap(({ propose, narrowsBlocks }) => {
    const proposals = propose({ ...context, planned });
    if (narrowsBlocks) {
      const removed = proposals.flatMap(({ edits }) =>
        edits.flatMap((edit) => (edit.kind === "remove" ? edit.block : [])),
      );
      planned = { ...planned, narrowed: new Set([...planned.narrowed, ...removed]) };
    }
    return proposals;
  });
}
