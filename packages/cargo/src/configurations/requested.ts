// Checks the configurations that the user asked for. Each of them has to compile.
import type { Configuration } from "@rust-unsafe-fix/engine";
import { CargoError } from "../error.ts";
import { cargoCheck, failureOf } from "../evidence/cargo-check.ts";
import { isSelected } from "../evidence/collector.ts";
import { baseRequest, selectionOf, type BuildSetup } from "../evidence/requests.ts";
import type { CargoOptions } from "../options.ts";
import { blamesPackage, firstError } from "../output/cargo-output.ts";
import { ownStdFor, requireRustSrc } from "../platforms/own-std.ts";
import {
  placesOfNamed,
  type Platform,
  refuseUnknownTargets,
  requestedPlaces,
  type Where,
} from "../platforms/platforms.ts";
import type { Session } from "../running/session.ts";
import { announce, type Checking } from "./checking.ts";

/** Returns the platforms that they are for. */
export async function checkRequested(checking: Checking): Promise<Platform[]> {
  const { session, options, toolchains, collector } = checking;
  const { buildStd = false, furtherTargets = [], featureSets = [] } = options;
  await refuseUnknownTargets(session, toolchains, [...furtherTargets, ...(options.targets ?? [])]);
  if (buildStd) await requireRustSrc(session);
  const further = await placesOfNamed(session, toolchains, furtherTargets, buildStd);
  const asked = await requestedPlaces(session, toolchains, buildStd);
  collector.evidence.skipped.push(...further.missing, ...asked.missing);

  const platforms: Platform[] = [];
  const places = [...asked.places, ...further.places];
  const count = places.length * (1 + featureSets.length);
  for (const where of places) {
    const setup = await setupFor(session, where);
    if ("failure" in setup) throw new CargoError(`--target ${where.target} cannot be checked: ${setup.failure}`);
    const { units } = await require(checking, setup, count, options);
    const unit = units.findLast(({ kind, package: owner }) => kind !== "build-script" && isSelected(session, owner));
    const isNightly = collector.units().some((compiled) => compiled.unit === unit && compiled.isNightly);
    platforms.push({ ...where, cfg: unit?.cfg ?? [], isNightly });
    for (const { package: only, features } of featureSets) {
      const selection = only ? { packages: [only], workspace: false, exclude: [] } : {};
      await require(checking, setup, count, {
        ...options,
        ...selection,
        features,
        allFeatures: false,
        noDefaultFeatures: true,
      });
    }
  }
  return platforms;
}

/** Builds the target's standard library, if that is needed. */
export async function setupFor(session: Session, where: Where): Promise<BuildSetup | { failure: string }> {
  const ownStd = where.isCostly && where.target ? await ownStdFor(session, where.target) : undefined;
  if (!ownStd || !("failure" in ownStd)) return { ...where, ...ownStd };
  session.isUnrepeatable = true;
  return ownStd;
}

/** It is one of `count`. */
async function require(
  checking: Checking,
  setup: BuildSetup,
  count: number,
  options: CargoOptions,
): Promise<Configuration> {
  const { session, collector, reruns } = checking;
  const own = { ...session, options };
  let selection = selectionOf(options);
  const request = baseRequest(own, setup, selection);
  announce(checking, request.label, count - checking.begun - 1);
  let checked = await cargoCheck(session, request);
  const failsInMember = (failure: string): boolean =>
    session.workspace.packages.some(({ name, selected }) => selected && blamesPackage(failure, name));
  // Then a dev-dependency may be what failed.
  if (checked.failure !== undefined && selection.includes("--all-targets") && !failsInMember(checked.failure)) {
    const label = `tests, benches and examples (${request.label})`;
    collector.evidence.skipped.push({ label, reason: firstError(checked.failure) });
    selection = [];
    checked = await cargoCheck(session, baseRequest(own, setup, selection));
  }
  const failure = failureOf(checked);
  if (failure !== undefined) {
    const who = setup.toolchain
      ? `the toolchain \`${setup.toolchain}\` could not check the project`
      : "`cargo check` fails before any edit";
    throw new CargoError(`${who}${request.isPlain ? "" : ` (${request.label})`}\n\n${failure}`);
  }
  const configuration = await collector.add(request, checked);
  reruns.set(configuration, { setup, at: (other) => baseRequest(own, other, selection) });
  return configuration;
}
