import { valuesOf } from "../running/records.ts";
import { runOptionsFor, type Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";

/** The variable that makes a stable compiler take `-Z` flags, for this one crate. */
export function unstableFlagsAllowed(session: Session, compiled: CompiledUnit): Record<string, string> {
  const [crate = ""] = valuesOf(compiled.call.args, "--crate-name");
  const own = bootstrapOf(session, compiled);
  return { RUSTC_BOOTSTRAP: own === "1" || own?.split(",").includes(crate) ? own : crate };
}

export function isBootstrapForbidden(session: Session, compiled: CompiledUnit): boolean {
  return bootstrapOf(session, compiled) === "-1";
}

/** From the user's environment, or from what cargo added to it. */
export function bootstrapOf(session: Session, { call, toolchain }: CompiledUnit): string | undefined {
  return call.env.RUSTC_BOOTSTRAP ?? runOptionsFor(session, toolchain).env.RUSTC_BOOTSTRAP;
}
