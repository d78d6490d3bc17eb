// One block for several groups, with the safe code between them.
import { child, closest, isItem, type Node } from "@rust-unsafe-fix/parser";
import { at, type Site } from "../crates/workspace.ts";
import type { Placement } from "../data/edits.ts";
import { distinctBy } from "../memo.ts";
import { covers } from "../ranges.ts";
import { contentFor, type Known } from "./contents.ts";
import { extentOf, type Group, smallestParts } from "./group.ts";
import { valueOfStatement } from "./macro-input.ts";
import { isDeclaringMacro, placementsFor, placementsForClosedRun, placementsForStatements } from "./placements.ts";
import { lastUsesIn } from "./runs.ts";

/** The block around the run, which holds the groups. Undefined if none can stand there. */
export function spanning(run: Node[], groups: Group[], known: Known): Group | undefined {
  const site = at((groups[0] as Group).site, run[0] as Node);
  const holdsAll = (placement: Placement): boolean => groups.every((group) => covers(placement, extentOf(group)));
  const placements = placementsForRun(site, run, known).filter(holdsAll);
  if (placements.length === 0) return undefined;
  return { site, needs: groups.flatMap(({ needs }) => needs), placements, parts: groups.flatMap(smallestParts) };
}

/** From the first of the groups to the last, and on to the last use of what the statements between them declare. */
export function runAround(groups: Group[]): Node[] {
  const { site } = groups[0] as Group;
  const run = statementsAround(site.node, extentOf(groups.at(-1) as Group).end);
  if (run.length < 2) return run;
  const siblings = run[0]?.parent?.children ?? [];
  const rest = siblings.slice(siblings.indexOf(run[0] as Node));
  const reaches = reachesIn(site, rest);
  let last = run.length - 1;
  for (let index = 0; index <= last; index++) last = Math.max(last, reaches[index] as number);
  return rest.slice(0, last + 1);
}

/** The statements from the one with the node to the one that reaches `end`, in the innermost list that has both. */
export function statementsAround(node: Node, end: number): Node[] {
  let list = closest(node, "block");
  while (list && list.end < end) list = closest(list, "block");
  return list?.children.filter((statement) => statement.end > node.start && statement.start < end) ?? [];
}

/** For each statement, the index of the last one that a block has to take in with it, to keep its names in scope. */
export function reachesIn(site: Site, statements: Node[]): number[] {
  return lastUsesIn(site, statements).map((lastUse, index) =>
    declaresUnseenNames(at(site, statements[index] as Node)) ? statements.length - 1 : lastUse,
  );
}

function declaresUnseenNames(statement: Site): boolean {
  return isItem(statement.node) || isDeclaringMacro(statement);
}

function placementsForRun(site: Site, run: Node[], known: Known): Placement[] {
  const { node } = site;
  const value = run.length > 1 ? undefined : node.kind === "let" ? child(node, "value") : valueOfStatement(node);
  if (value) return placementsFor(at(site, contentFor(at(site, value), known)), known);
  const mayEndEarly = !run.some((statement) => declaresUnseenNames(at(site, statement)));
  const closed = mayEndEarly ? placementsForClosedRun(site, run, known) : [];
  return distinctBy([...closed, ...placementsForStatements(site, run, known)], ({ start, end }) => `${start} ${end}`);
}
