// Checks the further configurations of one package.
import { all, atomsOf, type Cfg, isAboutPlatform, not, qualify } from "../cfg/cfg.ts";
import { cfgKey } from "../cfg/cfg-key.ts";
import type { CfgRequest } from "../configurations/unchecked.ts";
import type { Crate } from "../crates/workspace.ts";
import type { Configuration } from "../data/evidence.ts";
import { type BuildScript, buildScriptOf } from "./build-script.ts";
import type { Exploration, Platform, Variation } from "./exploration.ts";
import { createPlanner, type Planner } from "./planner.ts";
import { choosePlatforms } from "./platform-choice.ts";

/** Further compiles for each package on each platform, failed ones included. */
export const MATRIX_CAP = 12;

/** What became of a request. */
export type Fate = "checked" | "does-not-build" | "over-the-cap" | "no-configuration";

type IsDue = (group: CfgRequest[]) => boolean;

export class PackageSearch<Where extends Platform> {
  readonly script: BuildScript;
  planner: Planner;
  private readonly exploration: Exploration<Where>;
  private readonly crate: Crate;
  private readonly fates = new Map<string, Fate>();
  /** Each variation that was checked, with its configuration if it compiled and the exploration tells. */
  private readonly tried = new Map<string, { compiles: boolean; configuration?: Configuration | undefined }>();
  private readonly spent = new Map<Where, number>();
  /** Whether the package builds on a platform: as it is, only without its default features, or not at all. */
  private readonly support = new Map<Where, "full" | "minimal" | "none">();
  private readonly guessed = new Set<string>();
  private successes = 0;
  /** How many groups wait behind the one that is being checked. */
  private ahead = 0;

  /** `crate` is any of the package's. */
  constructor(exploration: Exploration<Where>, crate: Crate) {
    this.exploration = exploration;
    this.crate = crate;
    this.script = buildScriptOf(crate);
    this.planner = this.newPlanner();
  }

  /** Tries to meet those of the requests that it has not seen before. Says whether that brought anything new. */
  async meet(given: CfgRequest[]): Promise<boolean> {
    const before = this.successes;
    const requests = given.map((request) => this.spelledOut(request));
    await this.meetNew(requests, (group) => group.some(isNeeded));
    if (this.successes > before) return true;
    const unmet = requests.filter((request) => this.fates.get(keyOf(request)) === "no-configuration");
    if (await this.guessAtBuildScript(unmet)) return true;
    // Only now, so that what would merely confirm a result never uses up the cap.
    await this.meetNew(requests, () => true);
    return this.successes > before;
  }

  /** With what the build script's `cfg`s are known to stand for. */
  spelledOut(request: CfgRequest): CfgRequest {
    return { ...request, when: this.script.toBuiltIn(request.when) };
  }

  fateOf(request: CfgRequest): Fate {
    return this.fates.get(keyOf(this.spelledOut(request))) ?? "no-configuration";
  }

  /** The requests of a group that is not due are left for a later call. */
  private async meetNew(requests: CfgRequest[], isDue: IsDue): Promise<void> {
    let open = requests.filter((request) => !this.fates.has(keyOf(request)));
    if (!isDue(open)) return;
    this.settle(open, "no-configuration");
    const platforms = await this.exploration.platforms(open.some(({ when }) => isAboutPlatform(when)));
    while (open.length > 0) open = await this.meetOn(platforms, open, isDue);
  }

  private newPlanner(): Planner {
    return createPlanner(this.exploration.base, this.crate.package, (cfg) => this.script.toBuiltIn(cfg));
  }

  /** Returns the requests whose platform has turned out not to work, and which another may still meet. */
  private async meetOn(platforms: Where[], requests: CfgRequest[], isDue: IsDue): Promise<CfgRequest[]> {
    const usable = platforms.filter((platform) => this.support.get(platform) !== "none");
    const rankOf = (platform: Where): number => {
      const rank = platform.rank ?? platforms.indexOf(platform);
      return this.support.has(platform) ? rank - ALREADY_IN_USE : rank;
    };
    const shares = [...choosePlatforms(requests, usable, this.planner, rankOf)]
      // Minutes of compiling are too much for a request that holds nothing.
      .filter(([platform, share]) => !platform.isCostly || this.support.has(platform) || share.some(isNeeded))
      .map(([platform, share]) => {
        const groups = this.groupsOf(share, platform);
        for (const request of groups.filter((group) => !isDue(group)).flat()) this.fates.delete(keyOf(request));
        return { platform, groups: groups.filter(isDue) };
      })
      .filter(({ groups }) => groups.length > 0);
    const firsts = shares.flatMap(({ platform, groups }) => this.planner.plan(groups[0] ?? [], platform, false) ?? []);
    await this.exploration.prepare?.(firsts.filter((variation) => !this.tried.has(JSON.stringify(variation))));
    if (platforms[0]) this.support.set(platforms[0], "full");

    const stranded: CfgRequest[] = [];
    for (const [index, { platform, groups }] of shares.entries()) {
      await this.checkGroups(groups, platform, shares.slice(index + 1).flatMap((later) => later.groups).length);
      if (this.support.get(platform) === "none") stranded.push(...groups.flat());
    }
    this.settle(stranded, "does-not-build");
    return stranded;
  }

  /** Puts each request with the first group that it fits. */
  private groupsOf(requests: CfgRequest[], platform: Where): CfgRequest[][] {
    // Tests that were not asked for are compiled as witnesses only, and so is all that shares their configuration.
    const hasTests = this.exploration.base.units.some(({ cfg }) => cfg?.includes("test"));
    const isWitness = (request: CfgRequest): boolean => !hasTests && atomsOf(request.when).includes("test");
    return [requests.filter((request) => !isWitness(request)), requests.filter(isWitness)].flatMap((kind) => {
      const groups: CfgRequest[][] = [];
      for (const request of kind) {
        const group = groups.find((others) => this.planner.plan([...others, request], platform, false));
        if (group) group.push(request);
        else groups.push([request]);
      }
      return groups;
    });
  }

  private async checkGroups(groups: CfgRequest[][], platform: Where, elsewhere: number): Promise<void> {
    const queue = groups.map((group) => ({ group, minimal: false }));
    for (const [index, { group, minimal: asked }] of queue.entries()) {
      this.ahead = queue.length - index - 1 + elsewhere;
      const minimal = asked || this.support.get(platform) === "minimal";
      const fate = await this.check(this.planner.plan(group, platform, minimal));
      this.settle(group, fate);
      if (fate === "checked" && !this.support.has(platform)) this.support.set(platform, "full");
      if (fate !== "does-not-build") continue;

      if (!this.support.has(platform)) this.support.set(platform, await this.findSupport(platform));
      if (this.support.get(platform) === "none") return;
      // Features may exclude each other: try each half alone, and at last one request without the default features.
      const half = Math.ceil(group.length / 2);
      if (!minimal && (group.length === 1 || this.support.get(platform) === "minimal"))
        queue.push({ group, minimal: true });
      else if (group.length > 1)
        queue.push({ group: group.slice(0, half), minimal }, { group: group.slice(half), minimal });
    }
  }

  /** After a failure: whether it was the features that failed, or the platform itself. */
  private async findSupport(platform: Where): Promise<"full" | "minimal" | "none"> {
    const plain = [{ crate: this.mainCrate(), when: true }];
    if ((await this.check(this.planner.plan(plain, platform, false))) === "checked") return "full";
    return (await this.check(this.planner.plan(plain, platform, true))) === "checked" ? "minimal" : "none";
  }

  private mainCrate(): Crate {
    const { workspace, package: owner } = this.crate;
    return workspace.crates.find((crate) => crate.package === owner && crate.target.kind === "lib") ?? this.crate;
  }

  private async check(variation: Variation<Where> | undefined): Promise<Fate> {
    if (!variation) return "does-not-build";
    const key = JSON.stringify(variation);
    const spent = this.spent.get(variation.platform) ?? 0;
    if (!this.tried.has(key)) {
      if (spent >= MATRIX_CAP) return "over-the-cap";
      this.spent.set(variation.platform, spent + 1);
      const count = this.exploration.configurations?.().length ?? 0;
      const compiles = await this.exploration.check(variation, this.ahead);
      this.tried.set(key, { compiles, configuration: this.exploration.configurations?.()[count] });
      if (compiles) this.successes++;
    }
    return this.tried.get(key)?.compiles ? "checked" : "does-not-build";
  }

  private settle(requests: CfgRequest[], fate: Fate): void {
    for (const request of requests) this.fates.set(keyOf(request), fate);
  }

  /** Only running a build script shows what it sets. This runs it with one thing changed that it reads. */
  private async guessAtBuildScript(requests: CfgRequest[]): Promise<boolean> {
    const atoms = [...new Set(requests.filter(isNeeded).flatMap(({ when }) => atomsOf(when)))].filter((atom) =>
      this.script.maySet(atom),
    );
    if (atoms.length === 0 || !this.exploration.configurations) return false;
    const [base, ...others] = await this.exploration.platforms(this.script.readsTarget);
    const guesses = [
      ...this.script.featuresNear(atoms).map((atom) => ({
        platform: base as Where,
        when: this.planner.isInBase(atom) ? not(atom) : atom,
      })),
      ...(this.script.readsTarget ? others : [])
        .filter(
          (platform) => this.support.get(platform) !== "none" && (!platform.isCostly || this.support.has(platform)),
        )
        .map((platform) => ({ platform, when: identityOf(platform) })),
    ];
    for (const { platform, when } of guesses) {
      const key = cfgKey(this.crate.workspace, when);
      const minimal = this.support.get(platform) === "minimal";
      const variation =
        !this.guessed.has(key) && this.planner.plan([{ crate: this.mainCrate(), when }], platform, minimal);
      this.guessed.add(key);
      if (!variation || (await this.check(variation)) !== "checked") continue;
      this.learnFrom(this.tried.get(JSON.stringify(variation))?.configuration, atoms, when);
      return true;
    }
    return false;
  }

  private learnFrom(configuration: Configuration | undefined, atoms: string[], condition: Cfg): void {
    const { name } = this.crate.package;
    const cfg = configuration?.units.find((unit) => unit.package === name && unit.kind !== "build-script")?.cfg;
    const set = new Set(cfg?.map((atom) => qualify(atom, name)));
    for (const atom of cfg ? atoms : []) {
      const usual = this.planner.isInBase(atom);
      if (set.has(atom) !== usual) this.script.learn(atom, usual, condition);
    }
    this.planner = this.newPlanner();
  }
}

/** Puts a platform before the others of its rank, and before no other. */
const ALREADY_IN_USE = 0.5;

function keyOf({ crate, when }: CfgRequest): string {
  return `${crate.target.root} ${cfgKey(crate.workspace, when)}`;
}

function isNeeded({ isOptional }: CfgRequest): boolean {
  return !isOptional;
}

function identityOf({ cfg }: Platform): Cfg {
  return all(cfg.filter((atom) => /^target_(?:os|arch|env)=/.test(atom)));
}
