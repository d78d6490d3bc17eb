// Says how the code that the matrix could not reach may be seen.
import { all, atomsOf, type Cfg, isBuiltIn, isSetByTarget, isTargetFeature, substitute } from "../cfg/cfg.ts";
import { isPossible } from "../cfg/possible.ts";
import { featureLaws, solve } from "../cfg/satisfy.ts";
import type { CfgRequest } from "../configurations/unchecked.ts";
import type { Remedy } from "../data/evidence.ts";
import { memoize, remember } from "../memo.ts";
import type { Crate } from "../crates/workspace.ts";
import type { BuildScript } from "./build-script.ts";
import type { KnownTarget, Platform } from "./exploration.ts";
import { atomsOfPlatform, packagesOf, type Planner } from "./planner.ts";
import { choosePlatforms } from "./platform-choice.ts";

export interface Surroundings {
  planner: Planner;
  script: BuildScript;
  /** The platform that the user asked for. */
  base: Platform;
  targets: KnownTarget[];
  /** The targets that other packages need already. It grows. */
  advised: Set<string>;
}

/** For requests that no configuration meets here. */
export function remediesFor(requests: CfgRequest[], around: Surroundings): Map<CfgRequest, Remedy> {
  const { planner, base, targets, advised } = around;
  const remedies = new Map<CfgRequest, Remedy>();
  const rankOf = ({ name, isShipped }: KnownTarget): number => (advised.has(name) ? 0 : 1) + (isShipped ? 0 : 2);
  const platforms = targets.map((target) => ({ ...target, isNightly: base.isNightly }));
  // For `target_feature = "avx2"` a flag is less trouble than the one target that has it.
  const takesFlags = (request: CfgRequest): boolean =>
    atomsOf(request.when).some((atom) => isTargetFeature(atom) && !atom.includes("crt-static")) &&
    bySettings(request, { ...around, targets: [] }).kind === "compiler-flags";
  const forTargets = requests.filter((request) => !takesFlags(request));
  for (const [{ name, isShipped }, share] of choosePlatforms(forTargets, platforms, planner, rankOf)) {
    advised.add(name);
    for (const request of share) remedies.set(request, { kind: isShipped ? "add-target" : "build-std", target: name });
  }
  const unsolved = (among: CfgRequest[]): CfgRequest[] => among.filter((request) => !remedies.has(request));
  const onNightly = [base, ...targets].map(({ cfg }) => ({ cfg, isNightly: true }));
  for (const share of choosePlatforms(unsolved(forTargets), onNightly, planner, () => 0).values())
    for (const request of share) remedies.set(request, { kind: "nightly" });
  for (const request of unsolved(requests)) remedies.set(request, bySettings(request, around));
  return remedies;
}

/**
 * Picks the targets on which some request still depends on a `target_feature`, given the target's other `cfg`s. It may do
 * so through its crate, which can have a `compile_error!` for want of one.
 */
export function featuresMatter(requests: CfgRequest[], planner: Planner): (target: KnownTarget) => boolean {
  const constraintsFor = memoize((crate: Crate) => planner.constraintsFor(crate).filter(hasFeature).map(decidedBy));
  const affected = requests
    .filter(({ crate, when }) => hasFeature(when) || constraintsFor(crate).length > 0)
    .map(({ crate, when }) => ({ own: decidedBy(when), constraints: constraintsFor(crate) }));
  return (target) =>
    affected.some(({ own, constraints }) => {
      const deciding = own(target);
      if (deciding !== "other-things") return deciding === "features";
      return constraints.some((constraint) => constraint(target) === "features");
    });
}

/** What a predicate still depends on, once a target's `cfg`s other than its features are filled in. */
type Deciding = "never-holds" | "features" | "other-things";

function decidedBy(when: Cfg): (target: KnownTarget) => Deciding {
  const atoms = atomsOf(when).filter(isFixedByTarget);
  const answers = new Map<string, Deciding>();
  return (target) => {
    const own = atomsOfPlatform(target);
    return remember(answers, atoms.filter((atom) => own.has(atom)).join(), () => {
      const rest = substitute(when, (atom) => (isFixedByTarget(atom) ? own.has(atom) : undefined));
      if (rest === false) return "never-holds";
      return hasFeature(rest) ? "features" : "other-things";
    });
  };
}

function hasFeature(cfg: Cfg): boolean {
  return atomsOf(cfg).some(isTargetFeature);
}

function isFixedByTarget(atom: string): boolean {
  return isSetByTarget(atom) && !isTargetFeature(atom);
}

/** The `cfg`s and target features that would have to be otherwise, on this platform if that is enough. */
function bySettings({ crate, when }: CfgRequest, { planner, script, base, targets }: Surroundings): Remedy {
  const isSetting = (atom: string): boolean => planner.isCustom(crate, atom) || isTargetFeature(atom);
  const packages = packagesOf(crate);
  const solveOn = (platform: Platform): string[] | undefined => {
    const own = atomsOfPlatform(platform);
    const wanted = substitute(when, (atom) => (isFixedByTarget(atom) ? own.has(atom) : undefined));
    if (wanted === false) return undefined;
    const usual = (atom: string): boolean => (isBuiltIn(atom) ? own.has(atom) : planner.isInBase(atom));
    const values = solve(all([wanted, ...packages.flatMap((owner) => featureLaws(owner, atomsOf(wanted)))]), usual);
    if (typeof values === "string") return undefined;
    return [...values].flatMap(([atom, value]) => (isSetting(atom) && value !== usual(atom) ? [atom] : []));
  };
  if (!atomsOf(when).some(isSetting) || !isPossible(when, packages)) return { kind: "none" };

  const changed = solveOn(base) ?? firstOf(distinctFor(when, targets), solveOn) ?? [];
  // `cfg(else)` is some macro's own syntax, and nobody can set it.
  if (changed.some((atom) => withoutPackage(atom) === "else")) return { kind: "none" };
  const scripted = changed.filter((atom) => script.maySet(atom));
  if (scripted.length > 0) return { kind: "build-script", cfgs: scripted.map(withoutPackage) };
  const flags = changed.filter((atom) => !planner.isInBase(atom)).map(flagFor);
  return flags.length > 0 && flags.length === changed.length ? { kind: "compiler-flags", flags } : { kind: "none" };
}

/** One target for each way in which the predicate's atoms can be set. */
function* distinctFor(when: Cfg, targets: KnownTarget[]): Generator<KnownTarget> {
  const atoms = atomsOf(when).filter(isBuiltIn);
  const seen = new Set<string>();
  for (const target of targets) {
    const own = atomsOfPlatform(target);
    const key = atoms.filter((atom) => own.has(atom)).join();
    if (!seen.has(key)) yield target;
    seen.add(key);
  }
}

function firstOf<Item, Answer>(items: Iterable<Item>, ask: (item: Item) => Answer | undefined): Answer | undefined {
  for (const item of items) {
    const answer = ask(item);
    if (answer !== undefined) return answer;
  }
  return undefined;
}

function flagFor(atom: string): string {
  const feature = /^target_feature="(.*)"$/.exec(atom)?.[1];
  return feature ? `-C target-feature=+${feature}` : `--cfg ${withoutPackage(atom)}`;
}

function withoutPackage(atom: string): string {
  return atom.replace(/^[^"]*\//, "");
}
