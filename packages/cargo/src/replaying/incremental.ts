// rustc reuses what it learned in an earlier compile only if that had the same flags. So a unit has a cache for each kind
// of compile. rustc keeps one session in each, so they do not grow with the number of runs.
import path from "node:path";
import { type Call, valuesOf } from "../running/records.ts";
import type { Session } from "../running/session.ts";
import { USES_LINKS } from "../system/mirror.ts";

/** Whether cargo has one for this unit that a check can use. It has none in a release build, nor without links. */
export function hasCacheForChecks({ args }: Call): boolean {
  const isIncremental = valuesOf(args, "-C").some((value) => value.startsWith("incremental="));
  return USES_LINKS && isIncremental && valuesOf(args, "--emit").join() === "dep-info,metadata";
}

/** Undefined if the user has turned such caches off, as CI often does. */
export function incrementalFolder({ runOptions }: Session, { record }: Call, kind: string): string | undefined {
  if (runOptions.env.CARGO_INCREMENTAL === "0") return undefined;
  return path.join(`${record}.incremental`, kind);
}
