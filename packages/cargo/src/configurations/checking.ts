import type { Configuration } from "@rust-unsafe-fix/engine";
import type { Collector } from "../evidence/collector.ts";
import type { LabelledRequest, BuildSetup } from "../evidence/requests.ts";
import type { CompilerOptions } from "../options.ts";
import type { Session, Toolchain } from "../running/session.ts";

/** What the checks of all configurations share. */
export interface Checking {
  session: Session;
  options: CompilerOptions;
  /** The default one first. */
  toolchains: Toolchain[];
  collector: Collector;
  /** How each configuration was checked, and how to ask for the same somewhere else. */
  reruns: WeakMap<Configuration, { setup: BuildSetup; at(setup: BuildSetup): LabelledRequest }>;
}
