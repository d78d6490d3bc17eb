import type { Meta } from "@rust-unsafe-fix/parser";
import { remember } from "../memo.ts";
import { type Block, blocksByOffset, nodeOf, type Survey, type World } from "../model/survey.ts";
import type { Hold } from "./holds.ts";
import { type Redundancy, redundancy, type Standing } from "./redundancy.ts";
import { holdOnRemoval } from "./removal-holds.ts";
import type { RuleContext } from "./rule.ts";

/** A block that can go, or that has to stay although a compiler warns about it. */
export interface Verdict {
  block: Block;
  standings: Standing[];
  /** The instance that a finding speaks of. */
  shown: Standing;
  hold: Hold | undefined;
}

export function verdicts(context: RuleContext, ignored: ReadonlySet<Meta>): { rule: Redundancy; all: Verdict[] } {
  const rule = redundancy(context, ignored);
  const all: Verdict[] = [];
  /** Where a block will have operations because an inner block goes. */
  const inherits = new Map<Block, Set<World>>();
  for (const block of candidates(context.survey, context.options.trustUnsafeFn ?? false)) {
    const standings = rule.standings(block);
    const shown = standings.find(isReported);
    if (!shown || standings.some(({ level }) => level?.level === "expect")) continue;
    if (
      context.options.isIgnored?.(block.place.file) ||
      block.instances.every(({ world }) => world.configuration.witnessOnly)
    )
      continue;
    const hold = holdOnRemoval(context, rule, block);
    all.push({ block, standings, shown, hold });
    for (const standing of hold ? [] : standings) {
      if (standing.kind === "nested" && standing.outer)
        remember(inherits, standing.outer, () => new Set()).add(standing.instance.world);
    }
  }
  const willWarn = ({ block, standings }: Verdict): boolean =>
    standings.some(
      (standing) =>
        isReported(standing) && !(standing.kind === "idle" && inherits.get(block)?.has(standing.instance.world)),
    );
  return { rule, all: all.filter((verdict) => !verdict.hold || willWarn(verdict)) };
}

function isReported({ kind, level }: Standing): boolean {
  return kind !== "needed" && kind !== "unknown" && level?.level !== "allow";
}

/** Only a block that some compile found idle or nested can be reported, or one under it. The rest need no parse. */
function candidates(found: Survey, everything: boolean): Block[] {
  const isSuspect = ({ instances }: Block): boolean =>
    everything ||
    instances.some(
      ({ use, world }) => use.use === "idle" || use.nestedUnder || world.configuration.origin === "syntax",
    );
  const files = new Set([...found.byFile].filter(([, blocks]) => blocks.some(isSuspect)).map(([file]) => file));
  const isCalledFromSuspect = ({ instances }: Block): boolean =>
    instances.some(({ use }) => use.expansion.some(({ file }) => files.has(file)));
  return [...found.byFile].flatMap(([file, blocks]) => {
    if (!files.has(file)) return blocks.filter(isCalledFromSuspect);
    let suspectEnd = 0;
    return [...blocksByOffset(found, file)].flatMap(([start, block]) => {
      if (isSuspect(block)) suspectEnd = Math.max(suspectEnd, nodeOf(block)?.end ?? start + 1);
      return start < suspectEnd || isCalledFromSuspect(block) ? [block] : [];
    });
  });
}
