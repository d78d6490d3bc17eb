import type { Proposal } from "../data/edits.ts";
import { placeOf } from "../compiled/operations.ts";
import { placeKey } from "../data/evidence.ts";
import type { Finding } from "../data/report.ts";
import type { Group, Need } from "../forms/group.ts";
import { placeBlocks } from "../forms/place-blocks.ts";
import { canProveBraces } from "../forms/proof-reach.ts";
import { wrapOf } from "../forms/wrap.ts";
import { held, type Hold, holdOnReader, holdOnText } from "../holds/holds.ts";
import { distinctBy } from "../memo.ts";
import type { RuleContext } from "../rule-context.ts";
import { styleAt } from "../style/style-at.ts";
import { placeInsideMacros } from "./local-macros.ts";

/** For each of the needs, which are all in one body, a finding with the new block that covers it. */
export function wrapProposals(context: RuleContext, all: Need[], findingFor: (need: Need) => Finding): Proposal[] {
  const needs = context.hasWithdrawn ? all.filter((need) => !context.isWithdrawn(findingFor(need))) : all;
  if (needs.length === 0) return [];
  const reported = new Set<string>();
  const proposalsOf = (group: Group): Proposal[] => {
    const hold =
      holdOnText(context, group.site.mount.file, group.site.node) ??
      holdOnReader(context, group.site) ??
      (group.placements.length > 0 ? undefined : NO_PLACE);
    const edits = hold ? [] : [wrapOf(context.indexed, group)];
    if (group.parts) {
      const apart = group.parts.flatMap(proposalsOf);
      const mayShare = !hold && apart.every((part) => part.edits.length > 0);
      return mayShare ? apart.map((part) => ({ ...part, edits, fallback: part.edits })) : apart;
    }
    return group.needs.flatMap((need): Proposal[] => {
      // In `*p.add(1)` the two operations start apart; in `p.add(1).read()` they are one place.
      if (reported.has(placeKey(placeOf(need)))) return [];
      reported.add(placeKey(placeOf(need)));
      return [{ finding: hold ? held(findingFor(need), hold) : findingFor(need), edits }];
    });
  };
  const style = styleAt(context, (needs[0] as Need).site);
  const place = (some: Need[]): Group[] => placeBlocks(some, (site) => canProveBraces(context.indexed, site), style);
  const usual = place(needs);
  const inMacros = style.grouping === "whole" ? undefined : placeInsideMacros(context, needs, usual, place);
  return (inMacros?.groups ?? usual).flatMap((group) => {
    const edits = inMacros?.insteadOf.get(group);
    const preferInside = (atCall: Proposal): Proposal =>
      edits && atCall.edits.length > 0 ? { ...atCall, edits, fallback: atCall.edits } : atCall;
    return proposalsOf(group).map(preferInside);
  });
}

export function heldProposals(needs: Need[], hold: Hold, findingFor: (need: Need) => Finding): Proposal[] {
  return distinctBy(needs, ({ site }) => site.node.start).map((need) => ({
    finding: held(findingFor(need), hold),
    edits: [],
  }));
}

const NO_PLACE: Hold = {
  reason: "macro",
  why: "it is not written where a block can stand",
  help: "wrap it by hand, or change the macro that made it",
};
