// An `allow(unsafe_code)` that outlived its block would let the next one in unreviewed. So it goes with the last block
// under it, as does an `allow` or `expect` of one of clippy's lints about blocks.
import { closest, type Meta, type Node, walk } from "@rust-unsafe-fix/parser";
import { orNothing } from "../budget.ts";
import { type LintAttribute, lintAttributes } from "../crates/lint-levels.ts";
import { mountsFrom } from "../crates/module-tree.ts";
import { at, type Site, siteOfFile, sourceOf, textOf } from "../crates/workspace.ts";
import type { Disallowance } from "../data/edits.ts";
import { readerOf } from "../forms/macro-input.ts";
import { isSeenWhole } from "../forms/proof-reach.ts";
import { holdOnReader, holdOnText } from "../holds/holds.ts";
import { remember } from "../memo.ts";
import { expansionText } from "../names/macros.ts";
import { hasMetavariable } from "../names/spelling.ts";
import type { RuleContext } from "../rule-context.ts";
import { commentsIn } from "../safety/safety-comments.ts";

export interface Waiver {
  edit: Disallowance;
  /** All those under it, in the order in which they were given. */
  blocks: Node[];
}

/** The waivers that have nothing left to waive once these blocks have gone. */
export function spentWaivers(context: RuleContext, going: Site[]): Waiver[] {
  const found = new Map<Meta, { waiver: LintAttribute; blocks: Node[] }>();
  for (const { node, mount } of going)
    for (const waiver of waiversAbove({ node, mount }))
      remember(found, waiver.lint, () => ({ waiver, blocks: [] })).blocks.push(node);
  return [...found.values()].flatMap(({ waiver, blocks }) =>
    orNothing(context.indexed, () =>
      mayEdit(context, waiver.site) && !mayStillBeNeeded(context, waiver, blocks)
        ? [{ edit: disallowanceOf(context, waiver), blocks }]
        : [],
    ),
  );
}

const LINTS = ["unsafe_code", "clippy::undocumented_unsafe_blocks", "clippy::multiple_unsafe_ops_per_block"] as const;

/** A group of lints is there for other reasons too. */
function waiversAbove(block: Site): LintAttribute[] {
  return LINTS.flatMap((name) =>
    [...lintAttributes(block, name)].filter(
      ({ level, lint }) => (level === "allow" || level === "expect") && lint.name === name,
    ),
  );
}

function mayEdit(context: RuleContext, owner: Site): boolean {
  const { file } = owner.mount;
  return !context.options.isIgnored?.(file) && !holdOnText(context, file, owner.node) && !holdOnReader(context, owner);
}

function disallowanceOf({ indexed }: RuleContext, { site, attribute, lint }: LintAttribute): Disallowance {
  const [needsProof, isPartlyUnseen] = [readerOf(site)?.why, !isSeenWhole(indexed, site)];
  return { kind: "disallow", file: site.mount.file, owner: site.node, attribute, lint, needsProof, isPartlyUnseen };
}

/** What the lint may object to, or what another rule may give a block. */
const FOR_UNSAFE_CODE = /\b(?:unsafe|no_mangle|export_name|link_section|global_asm|set_var|remove_var|before_exec)\b/g;
const FOR_CLIPPY = /\bunsafe\b(?!\s*(?:fn|extern|trait)\b|\s*\()|\b(?:set_var|remove_var|before_exec)\b/g;

/** By the text, so that the answer holds for the code that was not compiled too. */
function mayStillBeNeeded(context: RuleContext, { site: owner, lint }: LintAttribute, going: Node[]): boolean {
  // The rule that wraps operations may give any `unsafe fn` a block.
  const mayGainBlocks = context.planned.coversOlderNeeds;
  const pattern = lint.name === "unsafe_code" || mayGainBlocks ? FOR_UNSAFE_CODE : FOR_CLIPPY;
  const goingNodes = new Set(going);
  const hasOwn = (part: Site): boolean => {
    const source = sourceOf(part);
    const start = Math.min(part.node.start, part.node.attributes[0]?.start ?? Infinity);
    const range = { start, end: part.node.end };
    const text = textOf(part, range);
    const isInComment = (offset: number): boolean =>
      commentsIn(source, range).some((comment) => comment.start <= offset && offset < comment.end);
    const goingStarts = new Set(
      source.unsafeBlocks.filter((block) => goingNodes.has(block)).map((block) => block.start),
    );
    for (const { index } of text.matchAll(pattern))
      if (!goingStarts.has(start + index) && !isInComment(start + index)) return true;
    return false;
  };
  const mayExpandToOne = (call: Site): boolean => (expansionText(call) ?? "unsafe").search(pattern) >= 0;

  const parts = [owner];
  for (const part of parts) {
    if (hasOwn(part)) return true;
    let found = false;
    walk(part.node, (node) => {
      const site = at(part, node);
      if (node.kind === "module") for (const mount of mountsFrom(site)) parts.push(siteOfFile(mount));
      found ||= node.kind === "macroCall" && mayExpandToOne(site);
      return !found;
    });
    if (found) return true;
  }
  // In a macro's body, the attribute also covers what the callers hand in.
  return closest(owner.node, "macroRule") !== undefined && hasMetavariable(textOf(owner));
}
