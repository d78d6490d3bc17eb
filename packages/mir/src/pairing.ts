// Which local of the edited body stands for which of the unedited one.
import { type Instruction, successorsOf } from "./body.ts";
import { type Local, localsOf, type Operand, shapeOf } from "./places.ts";

export interface Pairing {
  counterparts: Map<Local, Local>;
  pair(was: Local, now: Local): void;
  isPaired(local: Local): boolean;
  isSameText(was: string, now: string): boolean;
  /** Whether the two do the same. If so, their locals stand for each other from now on. */
  match(was: Instruction, now: Instruction): boolean;
}

export function createPairing(mayDiffer: (before: string, after: string) => boolean): Pairing {
  const counterparts = new Map<Local, Local>();
  const taken = new Set<Local>();
  const pair = (was: Local, now: Local): void => {
    counterparts.set(now, was);
    taken.add(was);
  };
  const isSameText = (was: string, now: string): boolean => was === now || mayDiffer(was, now);
  const localsIn = ({ operands }: Instruction): Local[] => operands.flatMap(({ place }) => localsOf(place));

  const match = (was: Instruction, now: Instruction): boolean => {
    const isAlike =
      isSameText(was.text, now.text) &&
      successorsOf(was).length === successorsOf(now).length &&
      was.operands.length === now.operands.length &&
      was.operands.every(({ place }, index) => shapeOf(place) === shapeOf((now.operands[index] as Operand).place));
    if (!isAlike) return false;
    const [old, fresh] = [localsIn(was), localsIn(now)];
    const fits = (local: Local, index: number): boolean => {
      const other = fresh[index] as Local;
      if (counterparts.has(other) || taken.has(local)) return counterparts.get(other) === local;
      return local.type === other.type && old.indexOf(local) === fresh.indexOf(other);
    };
    if (!old.every(fits)) return false;
    for (const [index, local] of old.entries()) pair(local, fresh[index] as Local);
    return true;
  };
  return { counterparts, pair, isPaired: (local) => taken.has(local) || counterparts.has(local), isSameText, match };
}
