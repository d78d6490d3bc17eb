// Finds the features and the profile under which a package meets some predicates on a given platform.
import { all, any, atomsOf, type Cfg, featureAtom, isBuiltIn, qualify, substitute } from "../cfg/cfg.ts";
import { featureClosure, featureLaws, featureOf, solve } from "../cfg/satisfy.ts";
import type { CfgRequest } from "../configurations/unchecked.ts";
import { type Crate, withLibraries } from "../crates/workspace.ts";
import type { Configuration } from "../data/evidence.ts";
import type { Package } from "../data/project.ts";
import { cachePer, memoize } from "../memo.ts";
import { constraintsOf } from "./constraints.ts";
import type { Platform, Variation } from "./exploration.ts";

export type Features = Pick<Variation<Platform>, "defaultFeatures" | "features">;

export interface Planner {
  /** Undefined if there is no such configuration. A `minimal` one has no feature that it can do without. */
  plan<Where extends Platform>(requests: CfgRequest[], platform: Where, minimal: boolean): Variation<Where> | undefined;
  /** Whether the atom holds in what the user asked for. */
  isInBase(atom: string): boolean;
  featuresInBase(crate: Crate): Features;
  /** How many units of the package the user asked for, without its build script. */
  unitsInBase: number;
  /** Whether it is a `cfg` such as `loom`, which no feature, profile or platform changes. */
  isCustom(crate: Crate, atom: string): boolean;
  /** What has to hold for the crate to compile: on a nightly Rust, and on a stable one. */
  constraintsFor(crate: Crate): Cfg[];
}

/** `toBuiltIn` spells out the `cfg`s of the package's build script, as far as their meaning is known. */
export function createPlanner(base: Configuration, owner: Package, toBuiltIn: (cfg: Cfg) => Cfg): Planner {
  const start = startOf(base, owner);
  const { inBase } = start;
  const onPlatform = (crate: Crate, platform: Platform, when: Cfg): Cfg => {
    const valueOf = (atom: string): boolean | undefined => {
      if (isBuiltIn(atom)) return atom === "debug_assertions" ? undefined : atomsOfPlatform(platform).has(atom);
      return isFeature(crate, atom) ? undefined : inBase.has(atom);
    };
    // One run compiles a crate both with and without `cfg(test)`.
    const either = substitute(when, (atom) => (atom === "test" ? undefined : valueOf(atom)));
    const withTest = (isTest: boolean): Cfg => substitute(either, (atom) => (atom === "test" ? isTest : undefined));
    return atomsOf(either).includes("test") ? any([withTest(false), withTest(true)]) : either;
  };
  const constraints = cachePer<Platform, Crate, Cfg>();
  const constraintsOn = (platform: Platform, crate: Crate): Cfg =>
    constraints(platform, crate, () => {
      const { always, onStable } = constraintsOf(crate);
      return onPlatform(crate, platform, toBuiltIn(platform.isNightly ? always : onStable));
    });

  return {
    isInBase: (atom) => inBase.has(atom),
    featuresInBase: (crate) => featuresFor(crate, start, new Map(), false),
    unitsInBase: base.units.filter((unit) => unit.package === owner.name && unit.kind !== "build-script").length,
    isCustom: (crate, atom) => !isBuiltIn(atom) && !isFeature(crate, atom),
    constraintsFor: (crate) =>
      [constraintsOf(crate).always, constraintsOf(crate).onStable].map((cfg) => toBuiltIn(cfg)),
    plan(requests, platform, minimal) {
      const { crate } = requests[0] as CfgRequest;
      const own = all(requests.map(({ when }) => onPlatform(crate, platform, when)));
      if (own === false) return undefined;
      const wanted = all([own, constraintsOn(platform, crate)]);
      const atoms = atomsOf(wanted);
      const laws = packagesOf(crate).flatMap((other) => featureLaws(other, atoms));
      // A dependency's feature can be turned on from here, but not off.
      const stayOn = atoms.filter((atom) => isFeature(crate, atom) && !featureOf(owner, atom) && inBase.has(atom));
      const prefer = (atom: string): boolean => inBase.has(atom) && !(minimal && isFeature(crate, atom));
      const values = solve(all([wanted, ...laws, ...stayOn]), prefer);
      if (typeof values === "string") return undefined;

      const debug = values.get("debug_assertions");
      return {
        package: owner.name,
        platform,
        ...featuresFor(crate, start, values, minimal),
        debugAssertions: debug === inBase.has("debug_assertions") ? undefined : debug,
        allTargets: requests.some((each) => atomsOf(each.when).includes("test") || each.crate.target.kind !== "lib"),
      };
    },
  };
}

/** The package as the user's own configuration has it. */
interface Start {
  inBase: Set<string>;
  enabled: string[];
}

function startOf(base: Configuration, owner: Package): Start {
  const units = base.units.filter(({ kind, cfg }) => kind !== "build-script" && cfg);
  const own = units.find((unit) => unit.package === owner.name) ?? units[0];
  const inBase = new Set(
    units.flatMap((unit) =>
      (unit.cfg ?? []).filter((atom) => unit === own || !isBuiltIn(atom)).map((atom) => qualify(atom, unit.package)),
    ),
  );
  const declared = Object.keys(owner.features ?? {});
  const byDefault = featureClosure(owner, declared.includes("default") ? ["default"] : []);
  const isEnabled = (feature: string): boolean =>
    own?.package === owner.name ? inBase.has(featureAtom(owner.name, feature)) : byDefault.has(feature);
  return { inBase, enabled: declared.filter(isEnabled) };
}

/** The flags for cargo that give the atoms these values, and keep as much of the start as they can. */
function featuresFor(
  crate: Crate,
  { inBase, enabled }: Start,
  values: Map<string, boolean>,
  minimal: boolean,
): Features {
  const [owner = crate.package, ...libraries] = packagesOf(crate);
  const hasDefault = Object.hasOwn(owner.features ?? {}, "default");
  const chosen = (value: boolean): string[] =>
    [...values].flatMap(([atom, is]) => (is === value ? (featureOf(owner, atom) ?? []) : []));
  const off = chosen(false);
  const kept = minimal
    ? []
    : enabled.filter((feature) => !off.some((other) => featureClosure(owner, [feature]).has(other)));
  const keepsDefault = kept.includes("default");
  const implied = featureClosure(owner, keepsDefault ? ["default"] : []);
  const foreign = libraries.flatMap((other) =>
    [...values].flatMap(([atom, is]) =>
      is && !inBase.has(atom) && featureOf(other, atom) ? `${other.name}/${featureOf(other, atom)}` : [],
    ),
  );
  const features = [...new Set([...kept, ...chosen(true), ...foreign])].filter((feature) => !implied.has(feature));
  return { defaultFeatures: keepsDefault || !hasDefault, features: features.sort() };
}

/** The crate's own package, and then those whose features it can turn on. */
export const packagesOf = memoize((crate: Crate): Package[] => [
  ...new Set(withLibraries(crate).map((each) => each.package)),
]);

const featureAtoms = cachePer<Crate, string, boolean>();

function isFeature(crate: Crate, atom: string): boolean {
  return featureAtoms(crate, atom, () => packagesOf(crate).some((other) => featureOf(other, atom) !== undefined));
}

export const atomsOfPlatform = memoize(({ cfg }: Platform) => new Set(cfg));
