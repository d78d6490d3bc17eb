// Translated C has an operation in nearly every statement. Small blocks show a reader nothing there.
import { child, isItem, isKind, lastAtMost, type Node, type Range, walk } from "@rust-unsafe-fix/parser";
import { at, type Site, sourceOf, textOf } from "../crates/workspace.ts";
import { bodyOf, isStatementLike, startsBody, statementOf } from "../names/bodies.ts";
import { covers } from "../ranges.ts";
import { safetyComments } from "../safety/safety-comments.ts";
import { hasInnerSafetyComment } from "../style/surroundings.ts";
import { type Known, ON_FIXED_PLACES } from "./contents.ts";
import { extentOf, type Group } from "./group.ts";
import { valueOfStatement } from "./macro-input.ts";
import { reachesIn, spanning } from "./spans.ts";

/** A run is long if this many statements in it need a block. Maintainers give their own code small blocks for longer. */
const MIN_NEEDING = { likeC: 5, other: 12 };

/** The style `whole`. The items and `use`s that open the body stay outside. */
export function joinWholeBody(groups: Group[], known: Known): Group[] {
  const statements = bodyOfUnsafeFunction(groups)?.children ?? [];
  const first = statements.findIndex((statement) => !isItem(statement));
  const whole = first < 0 ? undefined : spanning(statements.slice(first), groups, known);
  return whole ? [whole] : groups;
}

/** One block for each long run in which most statements need one. The groups are in source order, and none lies in another. */
export function joinDenseRuns(groups: Group[], known: Known): Group[] {
  const body = bodyOfUnsafeFunction(groups);
  const needing = statementsThatNeed(groups);
  const minNeeding = isLikeC(groups) ? MIN_NEEDING.likeC : MIN_NEEDING.other;
  if (!body || needing.size < minNeeding) return groups;
  const search: Search = { site: (groups[0] as Group).site, groups, needing, minNeeding, known };
  const joined = new Map<Group, Group>();
  walk(body, (node) => {
    const own = groupsIn(groups, node).filter((group) => !joined.has(group));
    if (statementsThatNeed(own).size < minNeeding) return false;
    for (const { dense, members } of node.kind === "block" ? denseRunsIn(node.children, search) : [])
      for (const member of members) joined.set(member, dense);
    return true;
  });
  return [...new Set(groups.map((group) => joined.get(group) ?? group))];
}

/** The statements, at any depth, that have an operation of their own. A tall condition counts too, since a block reads worst there. */
function statementsThatNeed(groups: Group[]): Set<Node> {
  const isTallCondition = (site: Site): boolean => site.node.role === "condition" && textOf(site).includes("\n");
  return new Set(
    groups.flatMap(({ site, needs }) => [
      ...needs.map((need) => statementOf(need.site.node)),
      ...(isTallCondition(site) ? [site.node] : []),
    ]),
  );
}

/** C reaches everything through pointers and globals. Code that was written as Rust mostly calls functions. */
function isLikeC(groups: Group[]): boolean {
  const kinds = groups.flatMap(({ needs }) => needs.flatMap(({ operation }) => operation?.kind ?? []));
  return 3 * kinds.filter((kind) => ON_FIXED_PLACES.includes(kind)).length >= kinds.length;
}

function bodyOfUnsafeFunction([first]: Group[]): Node | undefined {
  const owner = first && bodyOf(first.site.node);
  return owner?.kind === "function" && owner.qualifiers.includes("unsafe") ? child(owner, "body") : undefined;
}

interface Search {
  site: Site;
  groups: Group[];
  needing: Set<Node>;
  minNeeding: number;
  known: Known;
}

/** What one statement of a list brings to a run. */
interface Weight {
  /** How many statements in it need a block, itself included, and how many do not. */
  needing: number;
  safe: number;
  /** The index of the last statement that has to be in a run with it. */
  reach: number;
  staysOutside: boolean;
}

function denseRunsIn(statements: Node[], search: Search): { dense: Group; members: Group[] }[] {
  const weights = weightsOf(statements, search);
  const runs: { dense: Group; members: Group[] }[] = [];
  for (let first = 0; first < statements.length; first++) {
    const opening = statements[first] as Node;
    // A block whose only statement is `cfg`'d out would be unnecessary.
    if (groupsIn(search.groups, opening).length === 0 || opening.attributes.length > 0) continue;
    const run = statements.slice(first, endOfDenseRun(weights, first, search.minNeeding));
    const members = groupsIn(search.groups, { start: opening.start, end: run.at(-1)?.end ?? opening.start });
    const dense = members.length > 1 ? spanning(run, members, search.known) : members[0];
    if (!dense) continue;
    runs.push({ dense: { ...dense, isDense: true }, members });
    const end = extentOf(dense).end;
    while ((statements[first + 1]?.start ?? Infinity) < end) first++;
  }
  return runs;
}

/** The index after the run: one that takes in all that is left to cover, or else the densest. `first` if there is none. */
function endOfDenseRun(weights: Weight[], first: number, minNeeding: number): number {
  const lastNeeding = weights.findLastIndex(({ needing }) => needing > 0);
  let [end, best, needing, surplus, reach] = [first, 0, 0, 0, first];
  for (let index = first; index < weights.length; index++) {
    const weight = weights[index] as Weight;
    if (weight.staysOutside) break;
    needing += weight.needing;
    surplus += weight.needing - weight.safe;
    reach = Math.max(reach, weight.reach);
    if (reach > index || needing < minNeeding || surplus <= 0) continue;
    if (index >= lastNeeding) return index + 1;
    if (surplus >= best) [end, best] = [index + 1, surplus];
  }
  return end;
}

function weightsOf(statements: Node[], search: Search): Weight[] {
  const { site, groups } = search;
  const reaches = reachesIn(site, statements);
  return statements.map((statement, index): Weight => {
    const own = groupsIn(groups, { start: statement.attributes[0]?.start ?? statement.start, end: statement.end });
    const end = Math.max(statement.end, own.length > 0 ? extentOf(own.at(-1) as Group).end : 0);
    const lastShared = lastAtMost(statements, end - 1, ({ start }) => start);
    const { needing, safe } = countStatements(statement, search.needing);
    const withLinesAbove = { start: statements[index - 1]?.end ?? statement.start, end: statement.end };
    return {
      needing,
      safe: safe + (textOf(site, withLinesAbove).match(COMMENT_LINE)?.length ?? 0),
      reach: Math.max(reaches[index] as number, lastShared),
      staysOutside: isSpokenFor(at(site, statement)) || hasSafeClosure(statement, groups),
    };
  });
}

/** Each weighs as much as a safe statement. Where a person explains the steps, a reader can follow small blocks. */
const COMMENT_LINE = /^[ \t]*\/\//gm;

/** Those that start in the range. */
function groupsIn(groups: Group[], { start, end }: Range): Group[] {
  const firstFrom = (offset: number): number => lastAtMost(groups, offset - 1, (group) => extentOf(group).start) + 1;
  return groups.slice(firstFrom(start), firstFrom(end));
}

function countStatements(root: Node, needing: Set<Node>): Pick<Weight, "needing" | "safe"> {
  const counts = { needing: 0, safe: 0 };
  walk(root, (node) => {
    if (startsBody(node)) return false;
    if (needing.has(node)) counts.needing++;
    else if (isStatementLike(node) && !onlyHoldsOthers(node)) counts.safe++;
    return true;
  });
  return counts;
}

function onlyHoldsOthers(statement: Node): boolean {
  const value = statement.kind === "arm" ? child(statement, "value") : valueOfStatement(statement);
  return isKind(value, ["block", "unsafeBlock", "loop"]);
}

/** A SAFETY comment wants a block of its own under it. */
function isSpokenFor(statement: Site): boolean {
  return safetyComments(sourceOf(statement), statement.node).length > 0 || hasInnerSafetyComment(statement);
}

function hasSafeClosure(root: Node, groups: Group[]): boolean {
  let found = false;
  walk(root, (node) => {
    const isClosure = node.kind === "closure" && child(node, "body")?.kind === "block";
    found ||= isClosure && !groups.some((group) => covers(node, extentOf(group)) || covers(extentOf(group), node));
    return !found;
  });
  return found;
}
