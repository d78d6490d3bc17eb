// Whether this run could have found something at a place. If not, its silence there says nothing against an excuse or an
// entry of the baseline: another machine may need it.
import { attempt } from "../budget.ts";
import { blocksByOffset, cratesInScope, includesTests, wasCompiled } from "../compiled/indexed-evidence.ts";
import { hasUncheckedCase, uncheckedCallsOf } from "../configurations/unchecked.ts";
import { conditionOf, isOnlyInTests } from "../crates/module-tree.ts";
import type { Crate, Site } from "../crates/workspace.ts";
import type { RuleName } from "../data/report.ts";
import { isSelected, type Run } from "../rule-context.ts";
import { RULES } from "../rules/index.ts";

/** `file` is any in the package. */
export function hasRun({ options }: Run, name: string, file: string): name is RuleName {
  const rule = options.rules?.find((each) => each === name);
  return rule !== undefined && (options.isWanted?.(rule, file) ?? true);
}

export function hasLookedAtCrate(run: Run, rule: RuleName, crate: Crate): boolean {
  return infoOf(rule)?.readsTextAlone ? isSelected(run, crate) : cratesInScope(run.indexed).includes(crate);
}

export function hasLookedAt(run: Run, rule: RuleName, site: Site): boolean {
  const { indexed, options } = run;
  if (options.isIgnored?.(site.mount.file) || !hasLookedAtCrate(run, rule, site.mount.crate)) return false;
  if (infoOf(rule)?.readsTextAlone) return true;
  // What is compiled here may not be elsewhere.
  if (infoOf(rule)?.servesFailOn) return conditionOf(site) === true;
  const isLeftOutTest = !includesTests(indexed) && isOnlyInTests(site);
  if (isLeftOutTest || !wasCompiled(indexed, site) || hasUndecidedBlock(run, site)) return false;
  const mayDiffer = attempt(
    indexed,
    () =>
      hasUncheckedCase(indexed, site, "gain") ||
      hasUncheckedCase(indexed, site, "lose") ||
      uncheckedCallsOf(indexed, site).length > 0,
  );
  return mayDiffer.failure === undefined && !mayDiffer.value;
}

function infoOf(rule: RuleName): (typeof RULES)[number] | undefined {
  return RULES.find(({ name }) => name === rule);
}

/** Only the syntax engine leaves any. */
function hasUndecidedBlock({ indexed }: Run, { node, mount }: Site): boolean {
  const text = indexed.workspace.source(mount.file).text.slice(node.start, node.end);
  return [...text.matchAll(/\bunsafe\b/g)].some(({ index }) =>
    blocksByOffset(indexed, mount.file)
      .get(node.start + index)
      ?.instances.some(({ use }) => use.use === "unknown"),
  );
}
