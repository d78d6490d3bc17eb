// What stops an edit that is made for the edition.
import { closest } from "@rust-unsafe-fix/parser";
import { compilationsOf } from "../compiled/indexed-evidence.ts";
import type { UncheckedCase } from "../configurations/unchecked.ts";
import { levelAt } from "../crates/lint-levels.ts";
import type { Crate, Site } from "../crates/workspace.ts";
import type { Finding } from "../data/report.ts";
import { exportedHold, type Hold, holdOnUnchecked } from "../holds/holds.ts";
import { isExported } from "../names/macros.ts";
import { type RuleContext, supportedRust } from "../rule-context.ts";
import { DENIED_UNSAFE } from "../text/problem-codes.ts";
import { isOlder } from "../versions.ts";
import { levelsAt } from "./sightings.ts";

/** The Rust that brought `unsafe extern`, `unsafe(…)` and `&raw`. */
const NEW_SYNTAX = "1.82";

/** `syntax` is how the edit is spelled. */
export function holdOnOldRust(context: RuleContext, crates: Crate[], syntax: string): Hold | undefined {
  const needs = `\`${syntax}\` takes Rust ${NEW_SYNTAX}`;
  const supporting = crates.find((crate) => isOlder(supportedRust(context, crate) ?? NEW_SYNTAX, NEW_SYNTAX));
  if (supporting) {
    const { name, rustVersion } = supporting.package;
    return {
      reason: "rust-version",
      why: `${needs}, and \`${name}\` supports ${rustVersion}`,
      help: "raise rust-version to 1.85, which edition 2024 needs anyway, and run again",
    };
  }
  const checked = crates.flatMap((crate) => compilationsOf(context.indexed, crate));
  const old = checked.find(({ configuration }) => isOlder(configuration.rustc ?? NEW_SYNTAX, NEW_SYNTAX));
  return (
    old && {
      reason: "rust-version",
      why: `${needs}, and the package is checked with ${old.configuration.rustc}`,
      help: "use Rust 1.85 or later, which edition 2024 needs anyway",
    }
  );
}

/** Says which Rust the edit takes, unless the package asks for that already. */
export function withNewSyntax(finding: Finding, { package: { rustVersion } }: Crate): Finding {
  return rustVersion && !isOlder(rustVersion, NEW_SYNTAX) ? finding : { ...finding, needsRust: NEW_SYNTAX };
}

/**
 * For a new `unsafe` where `unsafe_code` is on. Where a compiler sees the place, a `deny` is left to it, so that the
 * finding has its words.
 */
export function holdOnUnsafeCode({ indexed }: RuleContext, site: Site, isCompiled: boolean): Hold | undefined {
  const definition = closest(site.node, "macroDefinition");
  // The lint says nothing about another crate's macro.
  if (!isCompiled && definition && isExported(definition)) return undefined;
  const { level } = levelAt(site, "unsafe_code", levelsAt(indexed, site));
  if (level === "allow" || level === "expect" || (isCompiled && level !== "warn")) return undefined;
  return { ...DENIED_UNSAFE.hold, why: `\`${level}(unsafe_code)\` objects to the edit` };
}

export function holdOnUnseen(context: RuleContext, site: Site, unseen: UncheckedCase[] | "exported"): Hold | undefined {
  if (unseen === "exported") return exportedHold(closest(site.node, "macroDefinition"));
  const hold = holdOnUnchecked(context, unseen);
  return hold && unseen[0]?.cause.node === site.node ? { ...hold, related: [] } : hold;
}

export const QUOTED: Hold = {
  reason: "macro",
  why: "it is quoted, and the code that is made of it has this crate's edition",
  help: "change it by hand; the macro's callers then need Rust 1.82",
};
