// Runs the rules one after another. None can write to what another reads: each gets the plans of those before it.
import type { Proposal } from "./data/edits.ts";
import type { RuleName } from "./data/report.ts";
import type { Planned, RuleContext } from "./rule-context.ts";
import type { Rule } from "./rules/rule.ts";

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
