import { spend } from "../budget.ts";
import type { Package } from "../data/project.ts";
import { atomsOf, type Cfg, conjuncts, featureAtom, isUnreadable, substitute } from "./cfg.ts";
import { featureClosure, featureOf, isLiteral } from "./satisfy.ts";

/** Whether some build, on some machine, could make it true. Also if that takes too long to find out. */
export function isPossible(cfg: Cfg, packages: Package[]): boolean {
  if (typeof cfg === "boolean") return cfg;
  const laws = lawsAbout(atomsOf(cfg), packages);
  const chosen = new Map<string, boolean>();
  let guessesLeft = MAX_GUESSES;

  /** Sets the atom and all that follows from it. False if that contradicts what was chosen. */
  const choose = (atom: string, value: boolean): boolean => {
    if (chosen.has(atom)) return chosen.get(atom) === value;
    chosen.set(atom, value);
    return laws(atom, value).every(([other, implied]) => choose(other, implied));
  };
  const search = (start: Cfg): boolean => {
    let rest = start;
    for (;;) {
      rest = substitute(rest, (atom) => chosen.get(atom));
      if (typeof rest === "boolean") return rest;
      const forced = conjuncts(rest).filter(isLiteral);
      if (forced.length === 0) break;
      if (!forced.every((literal) => choose(firstAtomOf(literal), typeof literal === "string"))) return false;
    }
    if (guessesLeft-- <= 0) return true;
    // The shortest condition is the likeliest to fail, and failing early spares the most.
    const atom = firstAtomOf(conjuncts(rest).reduce((a, b) => (sizeOf(b) < sizeOf(a) ? b : a)));
    const count = chosen.size;
    return [true, false].some((value) => {
      if (chosen.size > count) for (const later of [...chosen.keys()].slice(count)) chosen.delete(later);
      return choose(atom, value) && search(rest);
    });
  };
  return search(cfg);
}

const MAX_GUESSES = 500;

function firstAtomOf(cfg: Cfg): string {
  if (typeof cfg !== "object") return String(cfg);
  return firstAtomOf("not" in cfg ? cfg.not : (("all" in cfg ? cfg.all : cfg.any)[0] as Cfg));
}

function sizeOf(cfg: Cfg): number {
  spend(1);
  if (typeof cfg !== "object") return 1;
  return "not" in cfg
    ? sizeOf(cfg.not)
    : ("all" in cfg ? cfg.all : cfg.any).reduce<number>((sum, part) => sum + sizeOf(part), 0);
}

type Consequence = [atom: string, value: boolean];

/** What follows for the other atoms once one has a value. */
function lawsAbout(atoms: string[], packages: Package[]): (atom: string, value: boolean) => Consequence[] {
  const impliedBy = (atom: string): string[] => [
    ...platformImpliedBy(atom),
    ...packages.flatMap((owner) => featuresImpliedBy(owner, atom)),
  ];
  const isUndeclared = (atom: string): boolean =>
    packages.some((owner) => {
      const feature = featureOf(owner, atom);
      return feature !== undefined && owner.features !== undefined && !Object.hasOwn(owner.features, feature);
    });
  // What an atom that is off rules out needs no law: choosing such an atom later turns this one on, and fails.
  return (atom, value) => {
    if (!value || isUnreadable(atom)) return [];
    if (isUndeclared(atom)) return [[atom, false]];
    const key = ONE_VALUE.exec(atom)?.[0];
    const isRival = (other: string): boolean => other !== atom && other.startsWith(key ?? "") && !isUnreadable(other);
    const rivals = key ? atoms.filter(isRival) : (RIVALS.get(atom) ?? []);
    return [
      ...impliedBy(atom).map((other): Consequence => [other, true]),
      ...rivals.map((other): Consequence => [other, false]),
    ];
  };
}

function featuresImpliedBy(owner: Package, atom: string): string[] {
  const feature = featureOf(owner, atom);
  return feature === undefined
    ? []
    : Array.from(featureClosure(owner, [feature]), (name) => featureAtom(owner.name, name));
}

function platformImpliedBy(atom: string): string[] {
  return SYNONYMS.find((names) => names.includes(atom)) ?? (UNIX.test(atom) ? ["unix"] : []);
}

const RIVALS = new Map([
  ["unix", ["windows"]],
  ["windows", ["unix"]],
]);
const SYNONYMS = [
  ["windows", 'target_os="windows"', 'target_family="windows"'],
  ["unix", 'target_family="unix"'],
];
const ONE_VALUE = /^(?:target_(?:os|arch|env|abi|vendor|endian|pointer_width)|panic)=/;
const UNIX = /^target_os="(?:linux|android|macos|ios|tvos|watchos|\w+bsd|dragonfly|solaris|illumos|haiku|aix)"$/;
