// The lints that rules declare, beyond those that all evidence is made of.
import type { IndexedEvidence } from "./compiled/indexed-evidence.ts";
import type { Lint } from "./data/evidence.ts";
import type { RuleName } from "./data/report.ts";
import { distinctBy } from "./memo.ts";
import { RULES } from "./rules/index.ts";
import type { RuleInfo } from "./rules/rule.ts";

/** The lints whose `warnings` these rules read, which a compiler has to be asked for. */
export function furtherLints(rules: readonly RuleName[]): Lint[] {
  const declared = RULES.filter(({ name }) => rules.includes(name)).flatMap(furtherLintsOf);
  return distinctBy(declared, ({ name }) => name);
}

/** No warning from a compiler that was not asked, or is too old for the lint, is no clean bill. */
export function notesOnMissingLints(rule: RuleInfo<RuleName>, { compilations }: IndexedEvidence): string[] {
  return furtherLintsOf(rule).flatMap(({ name, since }) => {
    const lacking = compilations.filter(({ unit }) => !unit.warnings?.[name]);
    const labels = [...new Set(lacking.map(({ configuration }) => configuration.label))];
    const lint = `the lint \`${name}\`${since ? ` of Rust ${since} or later` : ""}`;
    return labels.length > 0 ? `\`${rule.name}\` needs ${lint}, and may miss findings in: ${labels.join("; ")}` : [];
  });
}

/** These give a unit its `blocks` and its `bare` operations. */
const ALWAYS_REPORTED = ["unsafe_code", "unused_unsafe", "unsafe_op_in_unsafe_fn"];

function furtherLintsOf({ lints }: RuleInfo<RuleName>): Lint[] {
  return lints.filter(({ name }) => !ALWAYS_REPORTED.includes(name));
}
