// What the matrix needs from whoever can run a compiler.
import type { CoverRequest } from "../configurations/cover-requests.ts";
import type { CfgRequest } from "../configurations/unchecked.ts";
import type { Configuration } from "../data/evidence.ts";

/** A target that can be compiled for here. */
export interface Platform {
  cfg: string[];
  /** Such as `x86_64-pc-windows-msvc`, if it is not the default. */
  target?: string | undefined;
  /**
   * One of a lower rank is used wherever it can serve. Within a rank, as few as possible are used, and the earlier of
   * two that serve equally well. Default: its place in the list.
   */
  rank?: number;
  /** Its compiler takes `#![feature]`. */
  isNightly?: boolean;
  /** The first check takes minutes, so it is not tried on a guess. */
  isCostly?: boolean;
}

/** A target that the compiler knows, whether it is installed or not. */
export interface KnownTarget {
  name: string;
  cfg: string[];
  /** Whether `rustup target add` has it. */
  isShipped: boolean;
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
  /** Otherwise: whether it is for all the targets that the user selected, though those include more than the library. */
  selectedTargets?: boolean;
  /** Absent: the user's. */
  profile?: "dev" | "release";
  /** That it does not compile is no news, so a summary need not say so. */
  mayFail?: boolean;
}

export interface Exploration<Where extends Platform> {
  /** What the user asked for. Its first unit of each package is the starting point. */
  base: Configuration;
  /** The first is the base's own. Asked for only if a request is about the platform. */
  platforms(all: boolean): Promise<Where[]>;
  /** Judges the evidence so far, and gives the conditions that are still worth a compile. */
  wishes(): CfgRequest[];
  /** The packages that the latest judgement would edit. Without this, only the `wishes` are compiled. */
  toCover?(): CoverRequest[];
  /**
   * Adds the variation to the evidence. False if it does not compile. `ahead` is how many more are planned by now, for a
   * sign of progress. What this one shows may call for others.
   */
  check(variation: Variation<Where>, ahead?: number): Promise<boolean>;
  /** These are about to be checked one by one, and may be compiled together first. */
  prepare?(variations: Variation<Where>[]): Promise<void>;
  /** All that have been checked. Without this, the `cfg`s that a build script sets are taken never to change. */
  configurations?(): Configuration[];
  /**
   * Asked for only if some code needs a platform that is not there. The commonest come first. A target may lack its
   * `target_feature`s unless `needsFeatures`, which goes by its other `cfg`s, picks it.
   */
  knownTargets?(needsFeatures?: (target: KnownTarget) => boolean): Promise<KnownTarget[]>;
}
