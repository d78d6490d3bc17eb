import { isAboutPlatform } from "../cfg/cfg.ts";
import { describeOnce } from "../cfg/describe.ts";
import type { CfgRequest } from "../configurations/unchecked.ts";
import type { Remedy, Skipped } from "../data/evidence.ts";
import type { Package } from "../data/project.ts";
import { append, remember } from "../memo.ts";
import { checkCoveringSet } from "./covering-set.ts";
import type { Exploration, Platform } from "./exploration.ts";
import { MATRIX_CAP, PackageSearch } from "./package-search.ts";
import { featuresMatter, remediesFor } from "./remedies.ts";

/**
 * Checks few configurations that together meet the requests, and the covering set of each package that is to be edited.
 * Returns what it could not check.
 */
export async function exploreMatrix<Where extends Platform>(exploration: Exploration<Where>): Promise<Skipped[]> {
  const searches = new Map<Package, PackageSearch<Where>>();
  const openRequests = (): Map<PackageSearch<Where>, CfgRequest[]> => {
    const open = new Map<PackageSearch<Where>, CfgRequest[]>();
    for (const request of exploration.wishes().filter(({ crate }) => crate.package.selected)) {
      const { crate } = request;
      append(
        open,
        remember(searches, crate.package, () => new PackageSearch(exploration, crate)),
        request,
      );
    }
    return open;
  };

  /** By package: whether its library was enough. */
  const covered = new Map<Package, boolean>();
  const uncovered: Skipped[] = [];
  const cover = async (): Promise<boolean> => {
    const due = (exploration.toCover?.() ?? []).filter(({ crate, isLibraryEnough }) =>
      isLibraryEnough ? !covered.has(crate.package) : covered.get(crate.package) !== false,
    );
    for (const request of due) {
      covered.set(request.crate.package, request.isLibraryEnough);
      uncovered.push(...(await checkCoveringSet(exploration, request)));
    }
    return due.length > 0;
  };

  // What one configuration shows may call for another. The requests come first: they name just the feature that needs a
  // block, and may leave nothing to edit.
  for (;;) {
    const open = openRequests();
    let hasNews = false;
    for (const [search, requests] of open) hasNews = (await search.meet(requests)) || hasNews;
    if (!hasNews && !(await cover())) return [...uncovered, ...(await listSkipped(exploration, open))];
  }
}

async function listSkipped<Where extends Platform>(
  exploration: Exploration<Where>,
  open: Map<PackageSearch<Where>, CfgRequest[]>,
): Promise<Skipped[]> {
  const skipped = new Map<string, Skipped>();
  const skip = ({ crate, when, isOptional }: CfgRequest, remedy: Remedy | undefined): void => {
    const predicate = describeOnce(crate.workspace, when);
    if (skipped.get(predicate)?.remedy) return;
    const entry = { label: `cfg(${predicate})`, reason: reasonFor(remedy), predicate };
    skipped.set(predicate, isOptional ? { ...entry, isOptional } : { ...entry, remedy });
  };
  const advised = new Set<string>();
  for (const [search, requests] of open) {
    const unmet = requests.filter((request) => search.fateOf(request) === "no-configuration" && !request.isOptional);
    const spelled = new Map(unmet.map((request) => [request, search.spelledOut(request)]));
    const needsTargets = [...spelled.values()].some(({ when }) => isAboutPlatform(when));
    const { planner, script } = search;
    const needsFeatures = featuresMatter([...spelled.values()], planner);
    const targets = (needsTargets && (await exploration.knownTargets?.(needsFeatures))) || [];
    const [base = { cfg: [] }] = await exploration.platforms(false);
    const remedies = remediesFor([...spelled.values()], { planner, script, base, targets, advised });
    for (const request of requests) {
      const fate = search.fateOf(request);
      if (fate === "no-configuration") skip(request, remedies.get(spelled.get(request) ?? request));
      else if (fate !== "checked") skip(request, { kind: fate });
    }
  }
  return [...skipped.values()];
}

function reasonFor(remedy: Remedy | undefined): string {
  if (remedy?.kind === "over-the-cap") return `over the cap of ${MATRIX_CAP} further configurations for a package`;
  if (remedy?.kind === "does-not-build") return "no configuration that gives it compiles here";
  return "no feature set, profile or installed target gives it";
}
