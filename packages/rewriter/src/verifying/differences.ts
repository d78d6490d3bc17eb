// Finds the edits that made a body another program.
import type { Candidate, Change, Difference, Place, TextEdit } from "@rust-unsafe-fix/engine";
import { isKind, lastAtMost, type Node, nodeAt, offsetAt, type Range, type SourceFile } from "@rust-unsafe-fix/parser";
import { hasNextForm, isRisky, overlapping, whyProofIsNeeded } from "./candidates.ts";
import { quotedAmong } from "./quotations.ts";
import type { Trial } from "./trial.ts";

/** Edits that share a body which differs, and of which nothing shows which is the cause. */
export interface Untraced {
  /** In an order in which each beginning of the list compiles. */
  suspects: Candidate[];
  /** Those of them that the spans pointed at, in form after form. */
  accused?: Candidate[];
  /** What changed, if it is about one of these. */
  messageIn(differences: Difference[]): string | undefined;
}

export interface Traces {
  /** With what each would change. */
  culprits: Map<Candidate, string>;
  untraced: Untraced[];
}

export function traceDifferences(
  differences: Difference[],
  trial: Trial,
  sourceOf: (file: string) => SourceFile,
): Traces {
  const inEffect = new Map([...trial.drafts].map(([file, { made }]) => [file, made]));
  const unargued = new Map([...inEffect].map(([file, candidates]) => [file, candidates.filter(whyProofIsNeeded)]));
  const itemsOf = itemFinder(inEffect, sourceOf);
  const traces: Traces = { culprits: new Map(), untraced: [] };

  for (const { items, members } of clusters(differences, itemsOf)) {
    const suspects = [...items].flatMap((item) => item.candidates);
    const changes = members.flatMap((difference) => difference.changes);
    const found = changes.flatMap((change) => {
      const culprit = culpritOf(change, unargued, sourceOf);
      return culprit ? [[culprit, change.message] as const] : [];
    });
    const likely = likeliestOf(suspects);
    found.push(...quotedAmong(likely, changes, sourceOf));
    if (found.length === 0 && likely.length === 1) found.push([likely[0] as Candidate, changes[0]?.message ?? ""]);
    // Spans can mislead: a value whose end an outer edit moves may be written in an inner one. That may cost an
    // edit a form, but it is not held while a riskier one beside it is still in play.
    const pointedAt = found.map(([culprit]) => culprit);
    const hasOtherSuspect = suspects.some(isRisky);
    const accepted = found.filter(([culprit]) => !hasOtherSuspect || hasNextForm(culprit));
    for (const [culprit, message] of accepted) if (!traces.culprits.has(culprit)) traces.culprits.set(culprit, message);
    if (accepted.length > 0 || suspects.length === 0) continue;
    const isHere = (difference: Difference): boolean => itemsOf(difference).some((item) => items.has(item));
    traces.untraced.push({
      suspects: inOrder(suspects),
      accused: pointedAt,
      messageIn: (all) => all.find(isHere)?.changes[0]?.message,
    });
  }
  // What is left has no code from any edited item.
  if (traces.culprits.size + traces.untraced.length === 0 && differences.length > 0)
    traces.untraced.push({
      suspects: inOrder([...trial.candidates.values()].flat()),
      messageIn: (all) => all[0]?.changes[0]?.message,
    });
  return traces;
}

/**
 * Bisects all of them in the same compiles: for each, the first suspect that differs together with those before it.
 * `compareWithout` leaves out some edits, and gives undefined if the rest do not compile.
 */
export async function bisectUntraced(
  untraced: Untraced[],
  differences: Difference[],
  compareWithout: (edits: Set<TextEdit>) => Promise<Difference[] | undefined>,
): Promise<Map<Candidate, string>> {
  let searches = untraced.map((each) => ({
    ...each,
    passing: 0,
    failing: each.suspects.length,
    message: each.messageIn(differences) ?? "",
  }));
  for (;;) {
    const open = searches
      .filter(({ passing, failing }) => failing - passing > 1)
      .map((search) => ({ search, cut: cutOf(search) }));
    if (open.length === 0) break;
    const left = open.flatMap(({ search, cut }) => search.suspects.slice(cut).map(({ edit }) => edit));
    const found = await compareWithout(new Set(left));
    // An error does not say whose it is, so go on with one alone. The others come up again.
    if (!found && open.length > 1) searches = open.slice(0, 1).map(({ search }) => search);
    for (const { search, cut } of found || open.length === 1 ? open : []) {
      const message = found ? search.messageIn(found) : search.message;
      if (message === undefined) search.passing = cut;
      else Object.assign(search, { failing: cut, message });
    }
  }
  return new Map(searches.map(({ suspects, passing, message }) => [suspects[passing] as Candidate, message]));
}

/** Blames every likely suspect, guilty or not. */
export function blameAllSuspects(untraced: Untraced[], differences: Difference[]): Map<Candidate, string> {
  return new Map(
    untraced.flatMap((each) => {
      const message = `${each.messageIn(differences)}, by this edit or one near it`;
      return likeliestOf(each.suspects).map((candidate) => [candidate, message] as const);
    }),
  );
}

/** An edit that syntax could not vouch for is far likelier to be the cause than one that it could. */
function likeliestOf(suspects: Candidate[]): Candidate[] {
  return suspects.some(whyProofIsNeeded) ? suspects.filter(whyProofIsNeeded) : suspects;
}

/** Halves the suspects that need a proof, as long as there are any. */
function cutOf({ suspects, passing, failing }: Untraced & { passing: number; failing: number }): number {
  const likely = suspects.flatMap((candidate, index) =>
    passing <= index && index < failing && whyProofIsNeeded(candidate) ? index : [],
  );
  const middle = likely[likely.length >> 1] ?? (passing + failing) >> 1;
  return middle > passing ? middle : middle + 1;
}

function inOrder(candidates: Candidate[]): Candidate[] {
  const rank = (candidate: Candidate): number =>
    (candidate.edit.goesLast ? 2 : 0) + (whyProofIsNeeded(candidate) ? 1 : 0);
  return candidates.toSorted((a, b) => rank(a) - rank(b) || a.form.start - b.form.start);
}

/** The one edit that all spans of the change point at. */
function culpritOf(
  { spans, isLifetime }: Change,
  candidates: Map<string, Candidate[]>,
  sourceOf: (file: string) => SourceFile,
): Candidate | undefined {
  const pointedAt = spans.flatMap(({ file, endLine, endColumn, ...from }) => {
    if (!candidates.has(file)) return [];
    const [start, end] = [
      offsetAt(sourceOf(file), from),
      offsetAt(sourceOf(file), { line: endLine, column: endColumn }),
    ];
    const near = overlapping(candidates.get(file), start, Math.max(end, start + 1));
    const size = (candidate: Candidate): number => candidate.form.end - candidate.form.start;
    // An edit can move the end of what is inside it, and not of its own value.
    const isAround = (candidate: Candidate): boolean =>
      candidate.form.start <= start && end <= candidate.form.end && !(isLifetime && size(candidate) === end - start);
    const innermost = near
      .filter(isAround)
      .sort((a, b) => size(a) - size(b))
      .slice(0, 1);
    return isLifetime || near.every(isAround) ? innermost : near;
  });
  return new Set(pointedAt).size === 1 ? pointedAt[0] : undefined;
}

/** A function or constant with edits in it. Its closures and inner functions count to it. */
interface Item extends Range {
  candidates: Candidate[];
}

function itemFinder(
  candidates: Map<string, Candidate[]>,
  sourceOf: (file: string) => SourceFile,
): (difference: Difference) => Item[] {
  const byFile = new Map<string, Item[]>();
  const itemAt = (place: Place): Item[] => {
    if (!byFile.has(place.file)) byFile.set(place.file, itemsWith(candidates.get(place.file) ?? [], sourceOf));
    const items = byFile.get(place.file) as Item[];
    const offset = items.length > 0 ? offsetAt(sourceOf(place.file), place) : 0;
    const item = items[lastAtMost(items, offset, ({ start }) => start)];
    return item && offset < item.end ? [item] : [];
  };
  return ({ lines }) => [...new Set(lines.flatMap(itemAt))];
}

function itemsWith(candidates: Candidate[], sourceOf: (file: string) => SourceFile): Item[] {
  const located = candidates.map((candidate) => ({ candidate, range: itemAround(candidate, sourceOf) }));
  const items: Item[] = [];
  for (const { candidate, range } of located.sort(
    (a, b) => a.range.start - b.range.start || b.range.end - a.range.end,
  )) {
    const last = items.at(-1);
    if (last && range.start < last.end) last.candidates.push(candidate);
    else items.push({ start: range.start, end: range.end, candidates: [candidate] });
  }
  return items;
}

/** The same for one change in one function, whichever edit is blamed for it. */
export function keyOfChange(candidate: Candidate, message: string, sourceOf: (file: string) => SourceFile): string {
  return `${candidate.edit.file} ${itemAround(candidate, sourceOf).start} ${message}`;
}

/** An edit outside any item stands for itself. */
function itemAround({ edit, form }: Candidate, sourceOf: (file: string) => SourceFile): Range {
  const { start, end } = edit.affects ?? form;
  let item: Node | undefined;
  let macro: Node | undefined;
  for (let node: Node | undefined = nodeAt(sourceOf(edit.file).root, start, end); node; node = node.parent) {
    if (isKind(node, ["function", "const", "static"])) item = node;
    if (isKind(node, ["macroDefinition", "macroCall"])) macro ??= node;
  }
  return item ?? macro ?? { start, end };
}

/** Differences belong together if they have an item in common. */
function clusters(
  differences: Difference[],
  itemsOf: (difference: Difference) => Item[],
): { items: Set<Item>; members: Difference[] }[] {
  type Cluster = ReturnType<typeof clusters>[number];
  const byItem = new Map<Item, Cluster>();
  const all = new Set<Cluster>();
  for (const difference of differences) {
    const items = itemsOf(difference);
    const [cluster = { items: new Set<Item>(), members: [] }, ...others] = new Set(
      items.flatMap((item) => byItem.get(item) ?? []),
    );
    cluster.members.push(difference, ...others.flatMap(({ members }) => members));
    for (const item of [...items, ...others.flatMap((other) => [...other.items])]) {
      cluster.items.add(item);
      byItem.set(item, cluster);
    }
    for (const other of others) all.delete(other);
    all.add(cluster);
  }
  return [...all];
}
