// Checks the further configurations that the engine's matrix asks for. One that does not compile is skipped.
import type { Variation } from "@rust-unsafe-fix/engine";
import { cargoCheck, failureOf } from "../evidence/cargo-check.ts";
import type { KnownFailures } from "../evidence/known-failures.ts";
import { variationRequest } from "../evidence/requests.ts";
import { firstError } from "../output/cargo-output.ts";
import { hasTarget, type Platform, type Where } from "../platforms/platforms.ts";
import { jobCount } from "../system/process.ts";
import { announce, type Checking } from "./checking.ts";
import { setupFor } from "./requested.ts";

/** On its own platform, and with each other toolchain that has the target. False if the first does not compile. */
export async function checkVariation(
  checking: Checking,
  failures: KnownFailures,
  variation: Variation<Platform>,
  ahead: number,
): Promise<boolean> {
  const { session, toolchains } = checking;
  const { platform } = variation;
  if (!(await checkAt(checking, failures, variation, platform, ahead))) return false;
  // The matrix turns to a further nightly toolchain only for what the others cannot compile.
  if (platform.isNightly && platform.toolchain !== undefined) return true;
  for (const toolchain of toolchains.filter((other) => other !== platform.toolchain)) {
    const { target } = platform;
    if (target === undefined || (await hasTarget(session, toolchain, target)))
      await checkAt(checking, failures, variation, { toolchain, target }, ahead);
  }
  return true;
}

/**
 * Gives cargo in one call those variations that differ only in their target, so that their compiles share the cores.
 * Each is then asked for by itself, and found up to date. What this call shows is not used: cargo may give a dependency
 * the features of all the targets together, and then builds it again for each.
 */
export async function compileTogether(
  { session, options }: Checking,
  failures: KnownFailures,
  variations: Variation<Platform>[],
): Promise<void> {
  if (jobCount(options.jobs) < 2) return;
  const byFlags = new Map<string, Variation<Platform>[]>();
  for (const variation of variations) {
    const { platform } = variation;
    const isPlain = platform.target !== undefined && platform.toolchain === undefined && !platform.isCostly;
    if (!isPlain || failures.of(variationRequest(session, variation, platform)) !== undefined) continue;
    const key = JSON.stringify({ ...variation, platform: undefined });
    byFlags.set(key, [...(byFlags.get(key) ?? []), variation]);
  }
  for (const [first, ...rest] of byFlags.values()) {
    if (!first || rest.length === 0) continue;
    const request = variationRequest(session, first, first.platform);
    const targets = rest.flatMap(({ platform }) => ["--target", platform.target as string]);
    options.onProgress?.({ kind: "step", verb: "Trying", subject: [request.label, ...targets].join(" ") });
    await cargoCheck(session, { ...request, flags: [...request.flags, ...targets] });
  }
}

async function checkAt(
  checking: Checking,
  failures: KnownFailures,
  variation: Variation<Platform>,
  where: Where,
  ahead: number,
): Promise<boolean> {
  const { session, collector, reruns } = checking;
  const skip = (label: string, reason: string): false => {
    const { skipped } = collector.evidence;
    const earlier = skipped.find((each) => each.label === label);
    if (!earlier) skipped.push(variation.mayFail ? { label, reason, isOptional: true } : { label, reason });
    else if (!variation.mayFail) delete earlier.isOptional;
    return false;
  };
  const setup = await setupFor(session, where);
  if ("failure" in setup) return skip(`--target ${where.target}`, setup.failure);
  const request = variationRequest(session, variation, setup);
  const known = failures.of(request);
  if (known !== undefined) return skip(request.label, `does not compile: ${firstError(known)}`);

  announce(checking, request.label, ahead);
  const checked = await cargoCheck(session, request);
  const failure = failureOf(checked);
  if (checked.failure !== undefined) failures.add(request, checked.failure);
  if (failure !== undefined) skip(request.label, `does not compile: ${firstError(failure)}`);
  if (checked.units.some(({ unit }) => unit.package === variation.package && unit.kind !== "build-script")) {
    const configuration = await collector.add(request, failure === undefined ? checked : { ...checked, broken: [] });
    reruns.set(configuration, { setup, at: (other) => variationRequest(session, variation, other) });
  }
  return failure === undefined;
}
