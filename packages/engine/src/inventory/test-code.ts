import { isOnlyInTests } from "../crates/module-tree.ts";
import type { Site } from "../crates/workspace.ts";

/** In a test or a bench, or under `cfg(test)` or `#[test]`. */
export function isTestCode(site: Site): boolean {
  const { kind } = site.mount.crate.target;
  return kind === "test" || kind === "bench" || isOnlyInTests(site);
}
