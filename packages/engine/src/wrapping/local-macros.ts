// A macro that a function defines for itself is a part of that function. A block in it does for all its calls.
import { closest, type Node } from "@rust-unsafe-fix/parser";
import { at, type Site, textOf } from "../crates/workspace.ts";
import type { Wrap } from "../data/edits.ts";
import { extentOf, type Group, type Need } from "../forms/group.ts";
import { canProveBraces } from "../forms/proof-reach.ts";
import { wrapOf } from "../forms/wrap.ts";
import { holdOnReader, holdOnText } from "../holds/holds.ts";
import { append, distinctBy } from "../memo.ts";
import { bodyOf, statementOf } from "../names/bodies.ts";
import { callsOf } from "../names/macros.ts";
import { hasMetavariable } from "../names/spelling.ts";
import { covers } from "../ranges.ts";
import type { RuleContext } from "../rule-context.ts";

export interface InsideMacros {
  /** Where the blocks go outside the macros, with those at the calls to fall back on. */
  groups: Group[];
  /** For each of the groups at a call, the blocks in the macros that do instead. */
  insteadOf: Map<Group, Wrap[]>;
}

/** Undefined if the `usual` blocks are better, or if a block in a macro would lie in another. */
export function placeInsideMacros(
  context: RuleContext,
  needs: Need[],
  usual: Group[],
  place: (needs: Need[]) => Group[],
): InsideMacros | undefined {
  const byMacro = new Map<Node, Need[]>();
  for (const need of needs) if (need.inLocalMacro) append(byMacro, bodyOf(need.inLocalMacro.node), need);
  const placed = [...byMacro]
    .filter(([, own]) => new Set(own.map(({ site }) => site.node)).size > 1)
    .map(([definition, own]) => ({ definition, own, inside: place(writtenInMacro(own)) }))
    .filter(({ definition, own, inside }) => suitsAllCalls(context, definition, own, inside, needs));
  if (placed.length === 0) return undefined;

  const taken = new Set(placed.flatMap(({ own }) => own));
  const rest = place(needs.filter((need) => !taken.has(need)));
  const isCovered = ({ site }: Need): boolean => rest.some((group) => covers(extentOf(group), site.node));
  const count = rest.length + placed.flatMap(({ inside }) => inside).length;
  const breaksUpDenseCode = usual.some(({ isDense }) => isDense) && count > usual.length;
  if (breaksUpDenseCode || [...taken].some(isCovered)) return undefined;

  const wraps = new Map(
    placed.map(({ definition, inside }) => [definition, inside.map((each) => wrapIn(context, each))]),
  );
  const atCalls = place([...taken]).flatMap((group) => group.parts ?? [group]);
  const wrapsFor = (group: Group): Wrap[] => [
    ...new Set(group.needs.flatMap(({ inLocalMacro }) => wraps.get(bodyOf((inLocalMacro as Site).node)) ?? [])),
  ];
  return { groups: [...rest, ...atCalls], insteadOf: new Map(atCalls.map((group) => [group, wrapsFor(group)])) };
}

function writtenInMacro(needs: Need[]): Need[] {
  const written = needs.map(({ inLocalMacro, operation }): Need => ({ site: inLocalMacro as Site, operation }));
  return distinctBy(written, ({ site, operation }) => `${site.node.start} ${site.node.end} ${operation?.kind}`);
}

function suitsAllCalls(context: RuleContext, definition: Node, own: Need[], inside: Group[], all: Need[]): boolean {
  const { mount } = (own[0] as Need).site;
  const owner = closest(definition, "function") as Node;
  const calls = callsOf({ node: definition, mount }).filter((call) => call.mount === mount && covers(owner, call.node));
  const canStand = (group: Group): boolean =>
    group.placements.length > 0 &&
    !holdOnText(context, mount.file, group.site.node) &&
    !holdOnReader(context, group.site) &&
    (!isValueOfMacro(group) || canProveBraces(context.indexed, group.site));
  // A block around `$e` would also cover what the calls hand in, and the blocks there would be unnecessary.
  const coversInput = inside.some((group) => hasMetavariable(textOf(at(group.site, definition), extentOf(group))));
  const isHandedIn = ({ site: { node } }: Need): boolean =>
    calls.some((call) => call.node !== node && covers(call.node, node));
  const touchesBlock = (call: Site): boolean =>
    closest(call.node, "unsafeBlock") !== undefined || (coversInput && /\bunsafe\b/.test(textOf(call)));
  return inside.every(canStand) && !calls.some(touchesBlock) && !(coversInput && all.some(isHandedIn));
}

/** Or a part of it. A call may use that as a place, or keep its temporaries. */
function isValueOfMacro({ site }: Group): boolean {
  const statement = statementOf(site.node);
  return statement.role === "tail" && statement.parent?.kind === "macroRule";
}

function wrapIn(context: RuleContext, group: Group): Wrap {
  return Object.assign(wrapOf(context.indexed, group), {
    needsProof: "a call may use the macro's value as a place",
    forbidsAllow: true,
  });
}
