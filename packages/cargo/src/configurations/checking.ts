import type { Configuration } from "@rust-unsafe-fix/engine";
import type { Collector } from "../evidence/collector.ts";
import type { LabelledRequest, BuildSetup } from "../evidence/requests.ts";
import type { CompilerOptions } from "../options.ts";
import type { Session, Toolchain } from "../running/session.ts";

/** Says that a configuration is next, and that `ahead` more are planned. A run with only one has no need of that. */
export function announce(checking: Checking, label: string, ahead: number): void {
  const index = ++checking.begun;
  const position = { of: "configuration", index, count: index + ahead } as const;
  if (position.count > 1) checking.options.onProgress?.({ kind: "step", verb: "Trying", subject: label, position });
}

/** What the checks of all configurations share. */
export interface Checking {
  /** How many configurations have been announced. */
  begun: number;
  session: Session;
  options: CompilerOptions;
  /** The default one first. */
  toolchains: Toolchain[];
  collector: Collector;
  /** How each configuration was checked, and how to ask for the same somewhere else. */
  reruns: WeakMap<Configuration, { setup: BuildSetup; at(setup: BuildSetup): LabelledRequest }>;
}
