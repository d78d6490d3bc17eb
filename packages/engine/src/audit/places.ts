// What an audit says of any place: how it is recognised, its text, and who can run it.
import { closest, positionAt, type Range } from "@rust-unsafe-fix/parser";
import { createHash } from "node:crypto";
import { attempt } from "../budget.ts";
import type { IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { at, type Site, sourceOf, textOf } from "../crates/workspace.ts";
import type { AuditedPlace, Code, RunsIn } from "../data/audit.ts";
import type { Identity } from "../data/baseline.ts";
import { isTestCode } from "../inventory/test-code.ts";
import { isPublic } from "../inventory/visibility.ts";

export interface PlaceDescriber {
  /** Equal places are counted in the order of the calls. */
  describe(identity: Identity, sites: Site[], range: Range): Required<Omit<AuditedPlace, "isPublic">> & AuditedPlace;
  runsIn(sites: Site[]): RunsIn;
}

/** `usedIn` says what the package is in the build for, if it is a dependency or is audited with those. */
export function placeDescriber(indexed: IndexedEvidence, usedIn: RunsIn, isDependency: boolean): PlaceDescriber {
  const copies = new Map<string, number>();
  const runsInOne = (site: Site): RunsIn => {
    const { kind } = site.mount.crate.target;
    // Nobody who depends on a package builds its programs.
    if (usedIn === "tests" || kind === "example" || (kind === "bin" && isDependency) || isTestCode(site))
      return "tests";
    return kind === "build-script" ? "build" : usedIn;
  };
  const runsIn = (sites: Site[]): RunsIn => ORDER.find((use) => sites.map(runsInOne).includes(use)) ?? usedIn;
  return {
    runsIn,
    describe({ package: name, owner, kind, hash }, sites, range) {
      const site = sites[0] as Site;
      const id = createHash("sha256").update([name, owner, kind, hash].join(" ")).digest("hex").slice(0, 32);
      copies.set(id, (copies.get(id) ?? 0) + 1);
      const named = attempt(indexed, () => sites.some(isInPublicItem));
      const mayBeNamed = named.failure !== undefined || named.value;
      const code = codeAt(site, range);
      return { id: `${id}-${copies.get(id)}`, owner, code, runsIn: runsIn(sites), isPublic: mayBeNamed || undefined };
    },
  };
}

const ORDER: RunsIn[] = ["program", "build", "tests"];

export function codeAt(site: Site, range: Range): Code {
  const source = sourceOf(site);
  const { line } = positionAt(source, range.start);
  const lineStart = source.lineStarts[line - 1] ?? 0;
  const [indentation = ""] = /^[ \t]*/.exec(source.text.slice(lineStart, Math.min(range.start, lineStart + 200))) ?? [];
  const text = textOf(site, range).replaceAll("\r\n", "\n").replaceAll(`\n${indentation}`, "\n");
  // A slice would keep the whole file in memory.
  return { line, text: structuredClone(text) };
}

function isInPublicItem(site: Site): boolean {
  const { node, mount } = site;
  const item = node.kind === "function" || node.kind === "trait" ? node : closest(node, "function");
  return mount.crate.target.kind === "lib" && item !== undefined && isPublic(at(site, item));
}
