// The lints that rules ask for. A compiler refuses one that it does not know, so each is forced only from its `since`.
import type { Lint, Unit } from "@rust-unsafe-fix/engine";
import { type Diagnostic, warningsOf } from "../output/diagnostics.ts";

/** Such as `77:name_of_lint`. Only the wrapper sees which compiler cargo runs, so it compares the versions itself. */
export function listForWrapper(lints: Lint[]): string {
  return lints.map(({ name, since }) => `${minorOf(since)}:${name}`).join(" ");
}

/** Has an entry for each lint that the wrapper forced with this compiler. */
export function warningsByLint(lints: Lint[], rustc: string, diagnostics: Diagnostic[]): Unit["warnings"] {
  const forced = lints.filter(({ since }) => minorOf(since) <= minorOf(rustc));
  return forced.length > 0
    ? Object.fromEntries(forced.map(({ name }) => [name, warningsOf(name, diagnostics)]))
    : undefined;
}

/** The flags that the wrapper added for the unit. */
export function furtherLintFlags({ warnings = {} }: Unit): string[] {
  return Object.keys(warnings).map((name) => `--force-warn=${name}`);
}

function minorOf(version: string | undefined): number {
  return Number(version?.split(".")[1] ?? 0);
}
