// Turns counted examples into an answer. The numbers were tuned on the style corpus.
import type { Habit } from "./style.ts";

export interface Tally {
  yes: number;
  no: number;
}

/** The examples at one distance from a question: in its file or anywhere, and with its detail or with any. */
export interface Circle {
  inUnsafeFunctions: Tally;
  inOtherCode: Tally;
}

/** The examples that settle a question, or undefined if none do. The circles go from the nearest to the farthest. */
export function decidingTally(habit: Habit, circles: Circle[]): Tally | undefined {
  const inUnsafeFunctions = circles.map((circle) => circle.inUnsafeFunctions);
  const anywhere = circles.map(total);
  const usualShare = USUAL_SHARES[habit];
  if (usualShare !== undefined) {
    const isFollowed = weighedShare(usualShare, circles) > 0.5;
    return [...inUnsafeFunctions, ...anywhere].find(({ yes, no }) => (isFollowed ? yes > no : no > yes));
  }
  // Many who put a whole paragraph into one block in a safe function do not in an unsafe one.
  const lead = habit === "lets" ? 2 * MIN_LEAD : MIN_LEAD;
  return inUnsafeFunctions.find((tally) => isClear(tally, MIN_LEAD)) ?? anywhere.find((tally) => isClear(tally, lead));
}

function total({ inUnsafeFunctions, inOtherCode }: Circle): Tally {
  return { yes: inUnsafeFunctions.yes + inOtherCode.yes, no: inUnsafeFunctions.no + inOtherCode.no };
}

/** By how many examples one answer has to lead, and which share of them it must have. */
const MIN_LEAD = 2;
const MIN_SHARE = 0.8;

function isClear({ yes, no }: Tally, lead: number): boolean {
  return Math.abs(yes - no) >= lead && Math.max(yes, no) >= MIN_SHARE * (yes + no);
}

/** Few packages are of one mind about these habits, so the likelier answer wins. This is the chance of a yes before any example. */
const USUAL_SHARES: Partial<Record<Habit, number>> = {
  method: 0.8,
  try: 0.7,
  field: 0.6,
  statements: 0.55,
  cast: 0.35,
  call: 0.2,
  literal: 0.2,
};
/** For how many examples the share from farther away counts. */
const WEIGHT_OF_FARTHER = 2;
/** People write wider blocks in safe functions, so a wide one there says little, and a narrow one more. */
const WEIGHT_IN_OTHER_CODE: Tally = { yes: 0.25, no: 0.5 };
/** However many they are, the blocks in safe functions count for no more examples than this. */
const MAX_WEIGHT_OF_OTHER_CODE = 4;

/** Each circle, from the farthest inwards, corrects the share that the one before it gave. */
function weighedShare(usualShare: number, circles: Circle[]): number {
  let share = usualShare;
  for (const { inUnsafeFunctions, inOtherCode } of circles.toReversed()) {
    const { yes, no } = total({ inUnsafeFunctions, inOtherCode: discounted(inOtherCode) });
    share = (yes + WEIGHT_OF_FARTHER * share) / (yes + no + WEIGHT_OF_FARTHER);
  }
  return share;
}

function discounted(tally: Tally): Tally {
  const [yes, no] = [tally.yes * WEIGHT_IN_OTHER_CODE.yes, tally.no * WEIGHT_IN_OTHER_CODE.no];
  const excess = Math.max(1, (yes + no) / MAX_WEIGHT_OF_OTHER_CODE);
  return { yes: yes / excess, no: no / excess };
}
