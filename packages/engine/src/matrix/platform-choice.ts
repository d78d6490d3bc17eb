// Shares out requests among as few platforms as can meet them.
import { type Cfg, isSetByTarget } from "../cfg/cfg.ts";
import type { CfgRequest } from "../configurations/unchecked.ts";
import { append, remember } from "../memo.ts";
import type { Platform } from "./exploration.ts";
import type { Planner } from "./planner.ts";

/**
 * The requests that each chosen platform is to serve. One that none can meet is left out. Finding the very fewest is a
 * set cover, so this takes the platform that serves the most, again and again.
 */
export function choosePlatforms<Where extends Platform>(
  requests: CfgRequest[],
  platforms: Where[],
  planner: Planner,
  rankOf: (platform: Where) => number,
): Map<Where, CfgRequest[]> {
  const candidatesFor = candidateFinder(platforms, planner);
  const ranks = platforms.map(rankOf);
  const chosen = new Map<Where, CfgRequest[]>();
  let open = requests.map((request): Open => ({ request, candidates: candidatesFor(request), misses: 0 }));
  for (let best = bestOf(open, ranks); best !== undefined; best = bestOf(open, ranks)) {
    const platform = platforms[best] as Where;
    open = open.filter((each) => {
      if (!each.candidates.delete(best)) return true;
      const isMet = planner.plan([each.request], platform, false) !== undefined;
      if (isMet) append(chosen, platform, each.request);
      return !isMet && ++each.misses < MAX_MISSES;
    });
  }
  return chosen;
}

interface Open {
  request: CfgRequest;
  /** Indexes of the platforms on which it may be met. */
  candidates: Set<number>;
  /** On how many of them it turned out not to be. */
  misses: number;
}

/** What fails on this many platforms that looked right fails for its features, and would on the other hundreds too. */
const MAX_MISSES = 8;

function bestOf(open: Open[], ranks: number[]): number | undefined {
  const counts = ranks.map(() => 0);
  for (const { candidates, request } of open)
    for (const index of candidates) counts[index] = (counts[index] as number) + (request.isOptional ? OPTIONAL : 1);
  let best: number | undefined;
  for (const [index, count] of counts.entries()) {
    if (count === 0) continue;
    const lead = best === undefined ? 1 : (ranks[best] as number) - (ranks[index] as number);
    if (lead > 0 || (lead === 0 && count > (counts[best as number] as number))) best = index;
  }
  return best;
}

/** What an optional request counts for: it only breaks ties. */
const OPTIONAL = 1 / 4096;

/** A predicate on all platforms at once, with one bit for each. A feature may be on or off, so both can be set. */
interface Bits {
  mayHold: bigint;
  mayFail: bigint;
}

/** rustc has hundreds of targets, and a crate can have hundreds of predicates. This spares solving each pair. */
function candidateFinder(platforms: Platform[], planner: Planner): (request: CfgRequest) => Set<number> {
  const everywhere = (1n << BigInt(platforms.length)) - 1n;
  const holders = new Map<string, bigint>();
  for (const [index, { cfg }] of platforms.entries())
    for (const atom of cfg) holders.set(atom, (holders.get(atom) ?? 0n) | (1n << BigInt(index)));
  const exactly = (bits: bigint): Bits => ({ mayHold: bits, mayFail: everywhere ^ bits });
  const free: Bits = { mayHold: everywhere, mayFail: everywhere };
  const known = new Map<Cfg, Bits>();

  return ({ crate, when }) => {
    const ofAtom = (atom: string): Bits => {
      if (planner.isCustom(crate, atom)) return exactly(planner.isInBase(atom) ? everywhere : 0n);
      return isSetByTarget(atom) ? exactly(holders.get(atom) ?? 0n) : free;
    };
    const compute = (cfg: Cfg): Bits => {
      if (typeof cfg !== "object") return typeof cfg === "string" ? ofAtom(cfg) : exactly(cfg ? everywhere : 0n);
      if ("not" in cfg) return negated(bitsOf(cfg.not));
      return "all" in cfg ? both(cfg.all.map(bitsOf)) : negated(both(cfg.any.map(bitsOf).map(negated)));
    };
    const bitsOf = (cfg: Cfg): Bits => remember(known, cfg, () => compute(cfg));
    const digits = bitsOf(when).mayHold.toString(2);
    const indexes = new Set<number>();
    for (let index = 0; index < digits.length; index++)
      if (digits[digits.length - 1 - index] === "1") indexes.add(index);
    return indexes;
  };
}

function negated({ mayHold, mayFail }: Bits): Bits {
  return { mayHold: mayFail, mayFail: mayHold };
}

function both(parts: Bits[]): Bits {
  return parts.reduce((a, b) => ({ mayHold: a.mayHold & b.mayHold, mayFail: a.mayFail | b.mayFail }));
}
