import { attempt, orNothing } from "../budget.ts";
import { isAboutPlatform } from "../cfg/cfg.ts";
import { distinctSites } from "../compiled/indexed-evidence.ts";
import { type CfgRequest, uncheckedCasesIn } from "../configurations/unchecked.ts";
import type { RuleContext } from "../rule-context.ts";
import { proposalsFor } from "../unneeded/proposals.ts";
import type { Redundancy, Standing } from "../unneeded/redundancy.ts";
import { verdicts } from "../unneeded/verdicts.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Removes `unsafe` blocks that nothing needs.",
  finds: `A block is unnecessary when it holds no unsafe operation of its own, or when it lies inside another block that does.

An operation counts for the innermost block around it, so an idle outer block goes and the small blocks in it stay. A
nested function or an array length starts afresh; a closure, an async block and an inline \`const\` do not. A block under
\`allow(unused_unsafe)\` counts as used. One under \`expect\` does not, but is never edited. Use is combined over all
configurations and expansions first, so that all reported blocks can go at once.

With \`--trust-unsafe-fn\`, an \`unsafe fn\` covers its body as in Rust 1.61 to 1.64, provided that
\`unsafe_op_in_unsafe_fn\` is allowed at each of the block's operations.`,
  why: `Such a block makes readers look for a danger that is not there, and hides one that is added later.`,
  before: `pub fn size(text: &str) -> usize {
    unsafe { text.len() }
}`,
  after: `pub fn size(text: &str) -> usize {
    text.len()
}`,
  withheld: `The block stays when another configuration, expansion or compiler needs it, or might. The braces stay where they
matter, and a SAFETY comment goes only when nothing unsafe is left under it. The same holds for an
\`allow(unsafe_code)\`.`,
};

export const unusedUnsafe: Rule<"unused_unsafe"> = {
  name: "unused_unsafe",
  isDefault: true,
  action: "remove the block",
  engines: ["compiler", "syntax"],
  lints: [{ name: "unsafe_code" }, { name: "unused_unsafe" }],
  needsOperations: false,
  trigger: /\bunsafe\b/,
  manual: MANUAL,
  propose(context) {
    const { rule, all } = verdicts(context, context.planned.droppedAllows);
    attempt(context.indexed, () => noteHiddenBlocks(context, rule));
    if (context.options.silenceHeld || context.options.isCrossCompiled)
      context.request(() => requestsForWarnings(context));
    return proposalsFor(context, rule, all);
  },
};

function noteHiddenBlocks(context: RuleContext, rule: Redundancy): void {
  const isWholesale = ({ kind, level }: Standing): boolean =>
    (kind === "idle" || kind === "nested") &&
    level?.level === "allow" &&
    (typeof level.source === "string" || level.source.lint.name !== "unused_unsafe");
  const hidden = [...context.indexed.blocks.values()].filter(
    (block) =>
      block.instances.some(({ use }) => use.use === "idle" || use.nestedUnder) &&
      rule.standings(block).every(isWholesale),
  );
  if (hidden.length === 0) return;
  const count = hidden.length === 1 ? "1 unnecessary block is" : `${hidden.length} unnecessary blocks are`;
  context.note(`${count} hidden by allow(warnings), allow(unused) or a lint flag, and left alone`);
}

/** To leave no warning anywhere, the configurations in which a used block is idle have to be seen too. */
function requestsForWarnings({ indexed, options }: RuleContext): CfgRequest[] {
  return [...indexed.blocks.values()]
    .flatMap(distinctSites)
    .flatMap((site) => orNothing(indexed, () => uncheckedCasesIn(indexed, site, "lose")))
    .filter(({ when }) => options.silenceHeld || isAboutPlatform(when));
}
