// The configurations that every edit is verified in, whatever the code says. Reading it only decides which features are
// tried together.
import { featureAtom, isBuiltIn } from "../cfg/cfg.ts";
import { featureClosure } from "../cfg/satisfy.ts";
import type { CoverRequest } from "../configurations/cover-requests.ts";
import type { Configuration, Skipped } from "../data/evidence.ts";
import type { Package } from "../data/project.ts";
import { buildScriptOf } from "./build-script.ts";
import type { Exploration, Platform, Variation } from "./exploration.ts";
import { mentionedPlatforms } from "./mentioned-platforms.ts";
import { createPlanner, type Features, type Planner } from "./planner.ts";

/** Compiles of a package that only serve to find feature sets that build. */
const MAX_FEATURE_TRIALS = 32;

/** Checks the default features, none and all, the other profile, and each installed target that the package mentions. */
export async function checkCoveringSet<Where extends Platform>(
  exploration: Exploration<Where>,
  request: CoverRequest,
): Promise<Skipped[]> {
  const { crate, isLibraryEnough } = request;
  const owner = crate.package;
  const script = buildScriptOf(crate);
  const planner = createPlanner(exploration.base, owner, (cfg) => script.toBuiltIn(cfg));
  const [base, ...others] = await exploration.platforms(true);
  if (!base) return [];
  const variationOf = (features: Features, rest: Partial<Variation<Where>> = {}): Variation<Where> => ({
    package: owner.name,
    platform: base,
    ...features,
    allTargets: false,
    selectedTargets: !isLibraryEnough,
    ...rest,
  });
  const isNew = (variation: Variation<Where>): boolean =>
    !exploration.configurations?.().some((configuration) => isSame(configuration, variation, request, planner));

  const asked = planner.featuresInBase(crate);
  const none: Features = { defaultFeatures: !Object.hasOwn(owner.features ?? {}, "default"), features: [] };
  const plain = [variationOf({ defaultFeatures: true, features: [] }), variationOf(none, { mayFail: true })];
  const otherProfile = variationOf(asked, { profile: planner.isInBase("debug_assertions") ? "release" : "dev" });
  const elsewhere = mentionedPlatforms(crate, base, others).map((platform) => variationOf(asked, { platform }));
  const planned = new Set([...plain, otherProfile, ...elsewhere]);
  const builds = async (variation: Variation<Where>): Promise<boolean> => {
    planned.delete(variation);
    return !isNew(variation) || exploration.check(variation, [...planned].filter(isNew).length);
  };

  for (const variation of plain) await builds(variation);
  const untried = await tryEachFeature(request, planner, base, (features, mayFail) =>
    builds(variationOf(features, { mayFail })),
  );
  await builds(otherProfile);
  await exploration.prepare?.(elsewhere.filter(isNew));
  for (const variation of elsewhere) {
    const hasFeatures = featuresOf(owner, variation).size > 0;
    if (!(await builds(variation)) && hasFeatures) await builds({ ...variation, ...none, mayFail: true });
  }
  const reason = `no set that builds was found in ${MAX_FEATURE_TRIALS} compiles of \`${owner.name}\``;
  return untried.length > 0 ? [{ label: `--features ${untried.join(",")}`, reason }] : [];
}

/** All features at once, or else in halves. Returns those that it did not get to. */
async function tryEachFeature(
  { crate }: CoverRequest,
  planner: Planner,
  platform: Platform,
  builds: (features: Features, mayFail: boolean) => Promise<boolean>,
): Promise<string[]> {
  const owner = crate.package;
  const plan = (group: string[], minimal: boolean): Features | undefined => {
    const requests = group.map((feature) => ({ crate, when: featureAtom(owner.name, feature) }));
    const planned = planner.plan(requests, platform, minimal);
    return planned && { defaultFeatures: planned.defaultFeatures, features: planned.features };
  };
  const features = Object.keys(owner.features ?? {}).filter((name) => name !== "default" && !isForStd(owner, name));
  const groups = features.length === 0 ? [] : plan(features, false) ? [features] : compatibleGroups(features, plan);

  let trials = 0;
  const tries = (chosen: Features, mayFail: boolean): Promise<boolean> => (trials++, builds(chosen, mayFail));
  for (const [index, group] of groups.entries()) {
    if (trials >= MAX_FEATURE_TRIALS) return groups.slice(index).flat();
    // Where the source says that it cannot build, the compiler still has the last word.
    const planned = plan(group, false);
    if (await tries(planned ?? { defaultFeatures: true, features: group }, true)) continue;
    const half = Math.ceil(group.length / 2);
    if (group.length > 1) groups.push(group.slice(0, half), group.slice(half));
    else if (planned) await tries(plan(group, true) ?? planned, false);
  }
  return [];
}

/** Keeps apart what a `compile_error!` or a `#![feature]` rules out, which spares the compiles that would show that. */
function compatibleGroups(features: string[], plan: (group: string[], minimal: boolean) => unknown): string[][] {
  const possible = features.filter((feature) => plan([feature], false));
  const groups: string[][] = [];
  if (possible.length > 0 && plan(possible, false)) groups.push(possible);
  else {
    for (const feature of possible) {
      const group = groups.find((others) => plan([...others, feature], false));
      if (group) group.push(feature);
      else groups.push([feature]);
    }
  }
  return [...groups, ...features.filter((feature) => !possible.includes(feature)).map((feature) => [feature])];
}

/** It puts an empty crate in the place of `core` or `alloc`, and builds only as a part of the standard library. */
function isForStd(owner: Package, feature: string): boolean {
  const isStandIn = (entry: string): boolean =>
    /^rustc-std-workspace-|^compiler_builtins$/.test(owner.dependencies?.[entry.replace(/^dep:/, "")] ?? "");
  return [...featureClosure(owner, [feature])].some(
    (name) =>
      name === "rustc-dep-of-std" ||
      owner.features?.[name]?.some((entry) => entry.startsWith("dep:") && isStandIn(entry)),
  );
}

function featuresOf(owner: Package, { defaultFeatures, features }: Features): Set<string> {
  const named = [...(defaultFeatures ? ["default"] : []), ...features];
  return featureClosure(
    owner,
    named.filter((feature) => Object.hasOwn(owner.features ?? {}, feature)),
  );
}

/** Whether the configuration has compiled all that the variation would. */
function isSame(
  { origin, oldDependency, witnessOnly, units }: Configuration,
  variation: Variation<Platform>,
  { crate, isLibraryEnough }: CoverRequest,
  planner: Planner,
): boolean {
  if (origin !== "compiler" || oldDependency || witnessOnly || variation.profile) return false;
  const own = units.filter((unit) => unit.package === crate.package.name && unit.kind !== "build-script");
  const cfg = own[0]?.cfg ?? [];
  const features = featuresOf(crate.package, variation);
  const enabled = cfg.flatMap((atom) => /^feature="(.*)"$/.exec(atom)?.[1] ?? []);
  const isOfPlatform = (atom: string): boolean => isBuiltIn(atom) && /^target_(?!feature)/.test(atom);
  return (
    own.length >= (isLibraryEnough ? 1 : planner.unitsInBase) &&
    enabled.length === features.size &&
    enabled.every((feature) => features.has(feature)) &&
    cfg.includes("debug_assertions") === planner.isInBase("debug_assertions") &&
    variation.platform.cfg.filter(isOfPlatform).every((atom) => cfg.includes(atom))
  );
}
