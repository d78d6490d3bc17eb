// Which packages have code that is to be edited.
import type { IndexedEvidence } from "../compiled/indexed-evidence.ts";
import type { Crate } from "../crates/workspace.ts";
import type { Proposal } from "../data/edits.ts";
import { placeKey } from "../data/evidence.ts";
import type { Package } from "../data/project.ts";
import { append } from "../memo.ts";

/** Asks the matrix for the covering set of a package. */
export interface CoverRequest {
  /** Its library, or else any of its crates. */
  crate: Crate;
  /** Whether the compiler has met each of the findings in the library, outside its tests. */
  isLibraryEnough: boolean;
}

export function coverRequests({ compilations }: IndexedEvidence, proposals: Proposal[]): CoverRequest[] {
  const findings = proposals
    .filter(({ edits, textEdits = [], silence }) => edits.length + textEdits.length > 0 || silence)
    .map(({ finding }) => finding);
  const byPackage = new Map<Package, typeof compilations>();
  for (const compilation of findings.length > 0 ? compilations : [])
    append(byPackage, compilation.crate.package, compilation);

  return [...byPackage.values()].flatMap((all) => {
    const files = new Set(all.flatMap(({ unit }) => unit.files));
    const own = findings.filter(({ file }) => files.has(file));
    const library = all.filter(({ unit }) => unit.kind === "lib" && !unit.cfg?.includes("test"));
    const crate = (library[0] ?? all.find(({ unit }) => unit.kind !== "build-script") ?? all[0])?.crate;
    if (!crate || own.length === 0) return [];
    const met = new Set<string>();
    for (const { blocks, bare, warnings = {} } of new Set(library.map(({ unit }) => unit))) {
      const calls = bare.flatMap(({ expansion }) => expansion);
      for (const place of [...blocks, ...bare, ...calls, ...Object.values(warnings).flat()]) met.add(placeKey(place));
    }
    return [{ crate, isLibraryEnough: own.every((finding) => met.has(placeKey(finding))) }];
  });
}
