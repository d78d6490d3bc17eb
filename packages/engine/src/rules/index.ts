import * as list from "./list.ts";
import type { Rule, RuleGroup, RuleInfo } from "./rule.ts";

export type RuleName = (typeof list)[keyof typeof list]["name"];

const DEFAULT_FIRST: Rule<RuleName>[] = Object.values(list).sort(
  (a, b) => Number(b.isDefault) - Number(a.isDefault) || (a.name < b.name ? -1 : 1),
);

/** What each rule declares. The default ones come first. */
export const RULES: readonly RuleInfo<RuleName>[] = DEFAULT_FIRST;

/** Those that change which blocks are unnecessary run first. */
export const RULES_IN_ORDER: readonly Rule<RuleName>[] = DEFAULT_FIRST.toSorted((a, b) => turnOf(a) - turnOf(b));

/** The rules that these names stand for, each once. A name that is no group is left as it is. */
export function rulesNamed(names: readonly (RuleName | RuleGroup)[]): RuleName[] {
  const membersOf = (group: string): RuleName[] => RULES.filter((rule) => rule.group === group).map(({ name }) => name);
  return [...new Set(names.flatMap((name) => (membersOf(name).length > 0 ? membersOf(name) : (name as RuleName))))];
}

function turnOf(rule: Rule<RuleName>): number {
  return rule.narrowsBlocks ? 0 : "prepare" in rule ? 1 : 2;
}
