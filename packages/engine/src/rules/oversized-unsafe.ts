import { child, closest, type Node, type Range } from "@rust-unsafe-fix/parser";
import { doubtsAbout } from "../analysis/doubts.ts";
import { codeBytes, coveredBytes, interior } from "../analysis/measure.ts";
import { type Group, type Need, placeBlocks } from "../analysis/placement.ts";
import { safetyComments } from "../analysis/safety-comments.ts";
import type { Proposal } from "../edits.ts";
import { isStatementLike, startsBody, walkOwn } from "../model/bodies.ts";
import { operationsByBlock } from "../model/operations.ts";
import { type Block, distinctSites, nodeOf } from "../model/survey.ts";
import { type Site, sourceOf } from "../model/workspace.ts";
import type { Finding } from "../report.ts";
import { headOf, held, type Hold, holdOnDoubts, holdOnText } from "./holds.ts";
import { redundancy } from "./redundancy.ts";
import { removalOf } from "./removal.ts";
import type { Rule, RuleContext } from "./rule.ts";
import { olderNeeds, wrapOf } from "./wraps.ts";

export const oversizedUnsafe: Rule = {
  name: "oversized_unsafe",
  summary: "Narrows blocks that are mostly safe code.",
  manual: `A block is oversized when the small blocks that \`unsafe_op_in_unsafe_fn\` would place cover at most half of its code
and leave at least two whole statements outside. A block that is the entire body of an \`unsafe fn\`, as \`cargo fix\`
leaves it, is oversized as soon as they cover less than all of it. Code is counted in bytes, without blanks, comments
and semicolons.

\`\`\`rust
unsafe fn first(p: *const u8) -> u8 { unsafe { // before
    assert!(!p.is_null());
    *p
}}

unsafe fn first(p: *const u8) -> u8 {          // after
    assert!(!p.is_null());
    unsafe { *p }
}
\`\`\`

Many maintainers want a block to span the code that upholds its invariant. So the rule is opt-in, and a block with a
SAFETY comment is held as \`documented\`. Blocks in the body of a macro are left alone.`,
  needsOperations: true,
  propose(context) {
    const proposals: Proposal[] = [];
    const { narrowed } = context.planned;
    const rule = redundancy(context, new Set());
    const absorbed = new Set<Node>();
    // Outer blocks come first, so that an inner one is judged by what will be around it.
    for (const block of [...context.survey.byFile.values()].flat()) {
      const node = nodeOf(block);
      if (!node || absorbed.has(node) || closest(node, "macroRule") || context.options.isIgnored?.(block.place.file))
        continue;
      const standings = rule.standings(block);
      if (standings.some(({ kind, level }) => kind === "nested" || kind === "unknown" || level?.level === "expect"))
        continue;
      const sites = distinctSites(block);
      const needs = needsOf(context, block, sites);
      const proposal = needs && narrow(context, sites, placeBlocks(needs));
      if (!proposal) continue;
      proposals.push(proposal);
      if (proposal.edits.length > 0) narrowed.add(node);
      for (const edit of proposal.edits)
        for (const old of edit.kind === "wrap" ? (edit.placements[0]?.absorbs ?? []) : []) absorbed.add(old.block);
    }
    return proposals;
  },
};

/** Undefined if the block is idle, or if a configuration that uses it could not list its operations. */
export function needsOf(context: RuleContext, block: Block, sites: Site[]): Need[] | undefined {
  const needs: Need[] = [];
  for (const { world, use } of block.instances) {
    const own = operationsByBlock(world)?.get(nodeOf(block) as Node) ?? [];
    if (use.use !== "idle" && own.length === 0) return undefined;
    needs.push(...own);
  }
  return needs.length > 0 ? [...needs, ...sites.flatMap((site) => olderNeeds(context, site))] : undefined;
}

function narrow(context: RuleContext, sites: Site[], groups: Group[]): Proposal | undefined {
  const site = sites[0] as Site;
  const source = sourceOf(site);
  const inside = interior(site.node);
  const isInside = ({ start, end }: Range): boolean => inside.start <= start && end <= inside.end;
  const best = groups.map(({ shapes }) => shapes[0]);
  if (!best.every((shape) => shape !== undefined) || !best.every(isInside)) return undefined;
  const total = codeBytes(source, inside);
  const inner = innerBlocks(site.node);
  const kept = coveredBytes(source, [...best, ...inner]);
  const limit = isWholeBody(site.node)
    ? total - 1
    : safeStatements(site.node, [...best, ...inner]) >= 2
      ? total / 2
      : -1;
  if (kept > limit) return undefined;

  const message = `${Math.round(100 - (100 * kept) / total)}% of this \`unsafe\` block is safe code`;
  const finding: Finding = { rule: "oversized_unsafe", ...headOf(site), status: "fixable", message, related: [] };
  const hold =
    holdOnText(context, site.mount.file, site.node) ??
    (isDocumented(site)
      ? DOCUMENTED
      : holdOnDoubts(
          context,
          sites.flatMap((each) => doubtsAbout(context.survey, each, "gain")),
        ));
  if (hold) return { finding: held(finding, hold), edits: [] };
  // A wider fallback must still be worth it, or the next run would narrow the block to itself.
  const isWorthIt = (shape: Range, first: Range): boolean =>
    isInside(shape) && kept + codeBytes(source, shape) - codeBytes(source, first) <= limit;
  const wraps = groups.map((group) =>
    wrapOf({ ...group, shapes: group.shapes.filter((shape) => isWorthIt(shape, group.shapes[0] as Range)) }),
  );
  return { finding, edits: [removalOf(sites, true, () => true), ...wraps] };
}

const DOCUMENTED: Hold = {
  reason: "documented",
  why: "its SAFETY comment speaks for the whole block",
  help: "narrow it by hand, and move the comment with it",
};

/** A comment that opens a whole-body block was written for the first statement, before there was a block. */
function isDocumented(site: Site): boolean {
  return safetyComments(sourceOf(site), site.node).some(
    ({ start }) => start < site.node.start || !isWholeBody(site.node),
  );
}

function isWholeBody(block: Node): boolean {
  const body = block.parent?.kind === "statement" ? block.parent.parent : block.parent;
  return body?.children.length === 1 && body.parent?.kind === "function" && body.parent.qualifiers.includes("unsafe");
}

export function innerBlocks(block: Node): Node[] {
  const blocks: Node[] = [];
  const collect = ({ children }: Node): void =>
    void blocks.push(...children.filter(({ kind }) => kind === "unsafeBlock"));
  walkOwn(block, collect);
  return blocks;
}

function safeStatements(block: Node, covered: Range[]): number {
  let count = 0;
  walkOwn(child(block, "body") ?? block, (node) => {
    if (!isStatementLike(node) || startsBody(node) || node.kind === "arm") return true;
    const isSafe = !covered.some(({ start, end }) => start < node.end && node.start < end);
    if (isSafe) count++;
    return !isSafe;
  });
  return count;
}
