import type {
  Checker,
  Evidence,
  ExpandedUnit,
  KnownTarget,
  LowerBoundRequest,
  Variation,
} from "@rust-unsafe-fix/engine";
import type { Checking } from "./configurations/checking.ts";
import { checkRequested } from "./configurations/requested.ts";
import { checkVariation, compileTogether } from "./configurations/variations.ts";
import { type Basis, basisOf } from "./evidence/basis.ts";
import { createCollector, isSelected } from "./evidence/collector.ts";
import { knownFailures } from "./evidence/known-failures.ts";
import type { CompilerOptions } from "./options.ts";
import { knownTargets } from "./platforms/known-targets.ts";
import { furtherPlatforms, type Platform } from "./platforms/platforms.ts";
import { openSession } from "./running/session.ts";
import { compilerChecker } from "./verifying/compiler-checker.ts";
import type { Workspace } from "./workspace/workspace.ts";

/** Holds a lock under the target folder until it is closed. */
export interface Compiler {
  /** Grows with each check. */
  evidence: Evidence;
  notes: string[];
  /** Checks what the options ask for. Throws a `CargoError` if a library or binary does not compile. */
  checkRequested(): Promise<void>;
  /** Forgets all but what `checkRequested` found. */
  dropVariations(): void;
  /** These four are for the engine's `exploreMatrix`. */
  platforms(all: boolean): Promise<Platform[]>;
  checkVariation(variation: Variation<Platform>, ahead?: number): Promise<boolean>;
  prepareVariations(variations: Variation<Platform>[]): Promise<void>;
  knownTargets(needsFeatures?: (target: KnownTarget) => boolean): Promise<KnownTarget[]>;
  /** For a judgement's `lowerBounds`. Adds to the evidence, and returns why the bound could not be checked, if so. */
  checkLowerBound(request: LowerBoundRequest): Promise<string | undefined>;
  /** For the engine's `audit`: the units of the selected packages that have been checked so far. */
  expand(): Promise<ExpandedUnit[]>;
  /** For a run that is going to wrap the bare operations and prove that. Begins the compiles that need no edit. */
  prepareWrapping(): Promise<void>;
  /** Verifies edits in every configuration checked so far. */
  checker(options?: { trustUnsafeFn?: boolean }): Checker;
  /** The same as long as no unit has been compiled anew, and none has come or gone. */
  fingerprint(): string;
  /**
   * What all this rests on, for `isUnchanged` of `@rust-unsafe-fix/cargo/unchanged`. It covers every file that was asked of
   * the workspace's `files`. Undefined if one has changed since `start`, a time as of `Date.now()` before any was read, or
   * if no later run could tell that the result stands.
   */
  basis(start: number): Basis | undefined;
  close(): void;
}

export async function openCompiler(workspace: Workspace, options: CompilerOptions = {}): Promise<Compiler> {
  const { session, close } = await openSession(workspace, options);
  const toolchains = [undefined, ...new Set(options.toolchains)];
  const collector = createCollector(session, options.operations ?? false);
  const checking: Checking = { begun: 0, session, options, toolchains, collector, reruns: new WeakMap() };
  const closing = new AbortController();
  let requested: Platform[] = [];
  let further: Promise<Platform[]> | undefined;
  let failures = knownFailures(session, "");
  let forgetVariations = (): void => {};

  const findFurther = async (): Promise<Platform[]> => {
    const { platforms, missing } = await furtherPlatforms(session, toolchains, requested, options.buildStd ?? false);
    collector.evidence.skipped.push(...missing);
    return [...requested, ...platforms];
  };

  return {
    evidence: collector.evidence,
    notes: collector.notes,
    close() {
      closing.abort();
      close();
    },
    async expand() {
      const { expandUnits } = await import("./evidence/expansions.ts");
      return expandUnits(
        session,
        collector.units().filter(({ unit }) => isSelected(session, unit.package)),
      );
    },
    async prepareWrapping() {
      const { beginOriginals } = await import("./verifying/head-start.ts");
      if (session.headStarts.size === 0) await beginOriginals(session, collector.units(), closing.signal);
    },
    fingerprint: () => collector.fingerprint(),
    basis: (start) => basisOf(session, start),
    async checkRequested() {
      requested = await checkRequested(checking);
      failures = knownFailures(session, collector.fingerprint());
      const [forget, { begun }] = [collector.mark(), checking];
      forgetVariations = () => {
        forget();
        checking.begun = begun;
      };
      session.areTextsInUse = true;
    },
    dropVariations() {
      forgetVariations();
      further = undefined;
    },
    platforms: (all) => (all ? (further ??= findFurther()) : Promise.resolve(requested)),
    checkVariation: (variation, ahead = 0) => checkVariation(checking, failures, variation, ahead),
    prepareVariations: (variations) => compileTogether(checking, failures, variations),
    knownTargets: (needsFeatures = () => true) => knownTargets(session, needsFeatures),
    async checkLowerBound(request) {
      const { checkLowerBound } = await import("./configurations/lower-bounds.ts");
      const gap = await checkLowerBound(checking, failures, request);
      collector.evidence.lowerBounds?.push({ package: request.package, dependency: request.dependency, gap });
      return gap;
    },
    checker: ({ trustUnsafeFn = false } = {}) => compilerChecker(session, collector.units(), trustUnsafeFn),
  };
}
