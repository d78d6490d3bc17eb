// Leaves out the findings that a comment excuses, that the baseline has, or that an earlier revision had.
import { type BaselineEntry, keyOf } from "../data/baseline.ts";
import type { Proposal } from "../data/edits.ts";
import { byPosition } from "../data/report.ts";
import { identitiesAt } from "../inventory/identity.ts";
import { isGenerated } from "../inventory/owners.ts";
import { append, distinctBy, memoize } from "../memo.ts";
import type { Run } from "../rule-context.ts";
import { applyExcuses } from "./excuses.ts";
import { staleAmong } from "./stale-entries.ts";

/** What became of the findings that are not reported. Each is counted once, under the first of these that applies. */
export interface LeftOut {
  excused: number;
  inBaseline: number;
  earlier: number;
  /** How many entries of the baseline are stale, and the entries that it would have with all findings of this run. */
  nextBaseline(): { stale: number; entries: BaselineEntry[] };
}

export interface Sifted {
  reported: Proposal[];
  hidden: Proposal[];
  leftOut: LeftOut;
}

/** The proposals are sorted by position, and stay so. */
export function sift(run: Run, proposals: Proposal[]): Sifted {
  const { baseline = [], earlier = [], acceptsAll = false } = run.options.known ?? {};
  const { excused, faulty } = applyExcuses(run, proposals);
  const rest = proposals.filter((each) => !excused.has(each)).concat(faulty);
  if (faulty.length > 0) rest.sort((a, b) => byPosition(a.finding, b.finding));

  const entriesOf = memoize(({ finding }: Proposal): BaselineEntry[] =>
    identitiesAt(run.indexed, finding).map((identity) => ({ ...identity, rule: finding.rule })),
  );
  const inBaseline = match(rest, baseline, entriesOf);
  const inEarlier = match(rest, earlier, entriesOf);
  const isKnown = (each: Proposal): boolean =>
    acceptsAll || inBaseline.matched.has(each) || inEarlier.matched.has(each);
  const hidden = [...excused, ...rest.filter(isKnown)];
  return {
    reported: rest.filter((each) => !isKnown(each)),
    hidden,
    leftOut: {
      excused: excused.size,
      inBaseline: acceptsAll ? rest.length : inBaseline.matched.size,
      earlier: [...inEarlier.matched.keys()].filter((each) => !inBaseline.matched.has(each)).length,
      nextBaseline() {
        const stale = new Set(staleAmong(run, inBaseline.unmatched));
        const found = rest.flatMap((each) => inBaseline.matched.get(each) ?? entriesOf(each).slice(0, 1));
        const all = found.concat(inBaseline.unmatched.filter((entry) => !stale.has(entry)));
        return {
          stale: stale.size,
          entries: distinctBy(all, (entry) => (isGenerated(entry.owner) ? keyOf(entry) : entry)),
        };
      },
    },
  };
}

/**
 * Each entry stands for one finding. Of more equal findings than entries, the last ones are new. But a build script writes
 * its files once for each configuration, so there one entry stands for any number.
 */
function match(
  proposals: Proposal[],
  entries: BaselineEntry[],
  entriesOf: (proposal: Proposal) => BaselineEntry[],
): { matched: Map<Proposal, BaselineEntry>; unmatched: BaselineEntry[] } {
  const left = new Map<string, BaselineEntry[]>();
  for (const entry of entries) append(left, keyOf(entry), entry);
  const matched = new Map<Proposal, BaselineEntry>();
  for (const proposal of entries.length > 0 ? proposals : []) {
    const equal = entriesOf(proposal)
      .map((own) => left.get(keyOf(own)) ?? [])
      .find(({ length }) => length > 0);
    const entry = equal?.at(-1);
    if (!entry) continue;
    matched.set(proposal, entry);
    if (!isGenerated(entry.owner)) equal?.pop();
  }
  const used = new Set(matched.values());
  return { matched, unmatched: entries.filter((entry) => !used.has(entry)) };
}
