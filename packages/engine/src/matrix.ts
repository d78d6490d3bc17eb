import type { Wish } from "./analysis/doubts.ts";
import type { Configuration, Skipped } from "./evidence.ts";
import { append, memoize } from "./memo.ts";
import { attributesOf } from "./model/attributes.ts";
import {
  all,
  any,
  atomsOf,
  type Cfg,
  featureAtom,
  isAboutPlatform,
  isBuiltIn,
  not,
  qualify,
  substitute,
  withoutFiles,
} from "./model/cfg.ts";
import { sitesNear } from "./model/declarations.ts";
import { describe } from "./model/describe.ts";
import { macroName } from "./model/macros.ts";
import { conditionOf, rootMount } from "./model/module-tree.ts";
import { featureClosure, featureLaws, featureOf, solve } from "./model/satisfy.ts";
import { type Crate, librariesOf } from "./model/workspace.ts";
import type { Package } from "./project.ts";

/** A target that can be compiled for here. */
export interface Platform {
  cfg: string[];
}

/** A further configuration to check, for one package. */
export interface Variation<Where extends Platform> {
  package: string;
  platform: Where;
  defaultFeatures: boolean;
  features: string[];
  /** Absent: as the user's profile has it. */
  debugAssertions?: boolean;
  /** Whether it is of use only if the tests and other targets are compiled too. */
  allTargets: boolean;
}

export interface Exploration<Where extends Platform> {
  /** What the user asked for. Its first unit of each package is the starting point. */
  base: Configuration;
  /** The first is the base's own. Asked for only if a wish is about the platform. */
  platforms(all: boolean): Promise<Where[]>;
  /** Judges the evidence so far. */
  wishes(): Wish[];
  /** Adds the variation to the evidence. False if it does not compile. */
  check(variation: Variation<Where>): Promise<boolean>;
}

/** Further compiles for each package, failed ones included. */
const MATRIX_CAP = 12;

/** Checks few configurations that together grant the wishes, and returns those that it could not grant. */
export async function exploreMatrix<Where extends Platform>(exploration: Exploration<Where>): Promise<Skipped[]> {
  const skipped = new Map<string, Skipped>();
  const handled = new Set<string>();
  const tried = new Map<string, boolean>();
  const spent = new Map<Package, number>();
  const hasTests = exploration.base.units.some(({ cfg }) => cfg?.includes("test"));
  const skip = (wishes: Wish[], reason: string): void => {
    for (const label of wishes.map(({ when }) => `cfg(${describe(when)})`)) skipped.set(label, { label, reason });
  };

  for (let isWorthAnother = true; isWorthAnother;) {
    isWorthAnother = false;
    const byPackage = new Map<Package, Wish[]>();
    for (const wish of exploration.wishes()) {
      const key = `${wish.crate.target.root} ${JSON.stringify(wish.when)}`;
      if (!handled.has(key) && wish.crate.package.selected) append(byPackage, wish.crate.package, wish);
      handled.add(key);
    }
    for (const [owner, wishes] of byPackage) {
      const planner = createPlanner(
        exploration.base,
        owner,
        await exploration.platforms(wishes.some(({ when }) => isAboutPlatform(when))),
      );
      skip(
        wishes.filter((wish) => !planner([wish], false)),
        "no feature set, profile or installed target gives it",
      );
      const grantable = wishes.filter((wish) => planner([wish], false));
      // Tests that were not asked for are compiled as witnesses only, and so is all that shares their configuration.
      const isWitness = (wish: Wish): boolean => !hasTests && atomsOf(wish.when).includes("test");
      const queue = [grantable.filter((wish) => !isWitness(wish)), grantable.filter(isWitness)]
        .flatMap((kind) => gather(kind, planner))
        .map((group) => ({ group, minimal: false }));
      for (const { group, minimal } of queue) {
        const variation = planner(group, minimal) as Variation<Where>;
        const key = JSON.stringify(variation);
        if (!tried.has(key) && (spent.get(owner) ?? 0) >= MATRIX_CAP) {
          skip(group, `over the cap of ${MATRIX_CAP} further configurations for a package`);
          continue;
        }
        if (!tried.has(key)) {
          spent.set(owner, (spent.get(owner) ?? 0) + 1);
          tried.set(key, await exploration.check(variation));
          isWorthAnother ||= tried.get(key) === true;
        }
        if (tried.get(key)) continue;
        // Features may exclude each other: try each half alone, and at last one wish without the default features.
        const half = Math.ceil(group.length / 2);
        if (group.length > 1)
          queue.push({ group: group.slice(0, half), minimal }, { group: group.slice(half), minimal });
        else if (!minimal && planner(group, true)) queue.push({ group, minimal: true });
      }
    }
  }
  return [...skipped.values()];
}

type Planner<Where extends Platform> = (wishes: Wish[], minimal: boolean) => Variation<Where> | undefined;

/** Puts each wish with the first group that it fits. */
function gather<Where extends Platform>(wishes: Wish[], planner: Planner<Where>): Wish[][] {
  const groups: Wish[][] = [];
  for (const wish of wishes) {
    const alone = planner([wish], false);
    const fits = (group: Wish[]): boolean => {
      const together = planner([...group, wish], false);
      return (
        together?.platform === alone?.platform && together?.platform === planner(group.slice(0, 1), false)?.platform
      );
    };
    const group = groups.find(fits);
    if (group) group.push(wish);
    else groups.push([wish]);
  }
  return groups;
}

function createPlanner<Where extends Platform>(
  base: Configuration,
  owner: Package,
  platforms: Where[],
): Planner<Where> {
  const units = base.units.filter(({ kind, cfg }) => kind !== "build-script" && cfg);
  const own = units.find((unit) => unit.package === owner.name) ?? units[0];
  const inBase = new Set(
    units.flatMap((unit) =>
      (unit.cfg ?? []).filter((atom) => unit === own || !isBuiltIn(atom)).map((atom) => qualify(atom, unit.package)),
    ),
  );
  const declared = Object.keys(owner.features ?? {});
  const enabled =
    own?.package === owner.name
      ? declared.filter((feature) => inBase.has(featureAtom(owner.name, feature)))
      : [
          ...featureClosure(
            owner,
            declared.filter((name) => name === "default"),
          ),
        ];

  return (wishes, minimal) => {
    const { crate } = wishes[0] as Wish;
    const libraries = [...new Set(librariesOf(crate).values())]
      .map((library) => library.package)
      .filter((other) => other !== owner);
    const isFeature = (atom: string): boolean =>
      [owner, ...libraries].some((other) => featureOf(other, atom) !== undefined);
    for (const platform of platforms) {
      const fixed = new Set(platform.cfg);
      const valueOf = (atom: string): boolean | undefined =>
        atom === "debug_assertions" || isFeature(atom)
          ? undefined
          : isBuiltIn(atom)
            ? fixed.has(atom)
            : inBase.has(atom);
      // One run compiles a crate both with and without `cfg(test)`.
      const inEitherUnit = (when: Cfg): Cfg =>
        any([false, true].map((isTest) => substitute(when, (atom) => (atom === "test" ? isTest : valueOf(atom)))));
      const wanted = all([...wishes.map(({ when }) => when), ...constraintsOf(crate)].map(inEitherUnit));
      const laws = [owner, ...libraries].flatMap((other) => featureLaws(other, atomsOf(wanted)));
      // A dependency's feature can be turned on from here, but not off.
      const stayOn = atomsOf(wanted).filter((atom) => isFeature(atom) && !featureOf(owner, atom) && inBase.has(atom));
      const values = solve(
        all([wanted, ...laws, ...stayOn]),
        (atom) => inBase.has(atom) && !(minimal && isFeature(atom)),
      );
      if (typeof values === "string") continue;

      const chosen = (value: boolean): string[] =>
        [...values].flatMap(([atom, is]) => (is === value ? (featureOf(owner, atom) ?? []) : []));
      const off = chosen(false);
      const kept = minimal
        ? []
        : enabled.filter((feature) => !off.some((other) => featureClosure(owner, [feature]).has(other)));
      const defaultFeatures =
        !minimal && (kept.includes("default") || (!declared.includes("default") && kept.length === enabled.length));
      const implied = featureClosure(owner, defaultFeatures ? ["default"] : []);
      const foreign = libraries.flatMap((other) =>
        [...values].flatMap(([atom, is]) =>
          is && !inBase.has(atom) && featureOf(other, atom) ? `${other.name}/${featureOf(other, atom)}` : [],
        ),
      );
      const features = [...new Set([...kept, ...chosen(true), ...foreign])]
        .filter((feature) => !implied.has(feature))
        .sort();
      const debug = values.get("debug_assertions");
      const allTargets = wishes.some((wish) => atomsOf(wish.when).includes("test") || wish.crate.target.kind !== "lib");
      const debugAssertions = debug === inBase.has("debug_assertions") ? undefined : debug;
      return {
        package: owner.name,
        platform,
        defaultFeatures: defaultFeatures || !declared.includes("default"),
        features,
        debugAssertions,
        allTargets,
      };
    }
    return undefined;
  };
}

/** What the source says cannot compile: `compile_error!`, and `#![feature]`, which takes a nightly compiler. */
const constraintsOf = memoize((wished: Crate): Cfg[] => {
  const crate =
    wished.workspace.crates.find((other) => other.package === wished.package && other.target.kind === "lib") ?? wished;
  const refusals = sitesNear(crate, /\bcompile_error\b/g)
    .filter(
      ({ node }) =>
        node.kind === "macroCall" &&
        macroName(node) === "compile_error" &&
        /^(?:file|module|branch)$/.test((node.parent?.kind === "statement" ? node.parent : node).parent?.kind ?? ""),
    )
    .map(conditionOf);
  const nightly = attributesOf(crate.workspace.source(rootMount(crate).file).root, crate.package.name)
    .filter(({ meta }) => meta.name === "feature")
    .map(({ when }) => when);
  // This one is for building the standard library, and compiles nowhere else.
  const internal = featureAtom(crate.package.name, "rustc-dep-of-std");
  return [...refusals, ...nightly, internal]
    .map((when) => not(withoutFiles(when)))
    .filter((constraint) => constraint !== false);
});
