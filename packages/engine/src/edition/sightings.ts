// Where the rules for the edition look, and what the compilers have seen of it.
import { closest, type Node } from "@rust-unsafe-fix/parser";
import { all, type Cfg, not } from "../cfg/cfg.ts";
import { type Compilation, compilationsOf, cratesInScope, type IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { requestToSee, uncheckedCallsOf, type UncheckedCase } from "../configurations/unchecked.ts";
import type { LevelContext } from "../crates/lint-levels.ts";
import { conditionOf, isOnlyInTests, moduleTree, mountsOf, rootMount } from "../crates/module-tree.ts";
import type { Crate, Mount, Site } from "../crates/workspace.ts";
import type { Warning } from "../data/evidence.ts";
import { append, memoize } from "../memo.ts";
import { canCoexist } from "../names/declarations.ts";
import { macroName } from "../names/macros.ts";

export interface Sighting {
  warning: Warning;
  compilation: Compilation;
}

/** What the lint said in the targets that were asked for. */
export function sightingsOf({ compilations }: IndexedEvidence, lint: string): Sighting[] {
  return compilations
    .filter(({ configuration }) => !configuration.witnessOnly)
    .flatMap((compilation) => (compilation.unit.warnings?.[lint] ?? []).map((warning) => ({ warning, compilation })));
}

/** Each Rust file that any configuration could bring into the crates that were asked for, or that a compiler did. */
export const filesInScope = memoize((indexed: IndexedEvidence): Map<string, Mount[]> => {
  const mounts = new Map<string, Mount[]>();
  for (const crate of cratesInScope(indexed)) {
    const read = compilationsOf(indexed, crate).flatMap(({ unit }) => {
      const warned = new Set(Object.values(unit.warnings ?? {}).flatMap((all) => all.map(({ file }) => file)));
      return unit.files.filter((file) => file.endsWith(".rs") || warned.has(file));
    });
    for (const file of new Set([...moduleTree(crate).keys(), ...read]))
      for (const mount of mountsOf(crate, file)) append(mounts, file, mount);
  }
  return mounts;
});

/**
 * The configurations that would compile the code, if none that was checked did. `sites` are its places in the crates that
 * have its file. In a macro, it counts as compiled only if every call was.
 */
export function whereUnseen(indexed: IndexedEvidence, sites: Site[], when: Cfg = true): UncheckedCase[] | "exported" {
  const bySite: UncheckedCase[][] = [];
  for (const site of sites) {
    const calls = uncheckedCallsOf(indexed, site);
    if (calls === "exported") return calls;
    const own = { crate: site.mount.crate, when: all([conditionOf(site), when]), cause: site, why: "it stands" };
    const cases = [own, ...calls];
    bySite.push(cases.flatMap((each) => requestToSee(indexed, each).map((request) => ({ ...each, ...request }))));
  }
  return bySite.some((cases) => cases.length === 0) ? [] : bySite.flat();
}

/** For the lint levels at a site that no compiler may have seen. */
export function levelsAt(indexed: IndexedEvidence, site: Site): LevelContext {
  const { crate } = site.mount;
  const here = conditionOf(site);
  return {
    commandLine: compilationsOf(indexed, crate)[0]?.commandLine ?? crate.package.lints ?? [],
    holds(cfg) {
      if (typeof cfg === "boolean") return cfg;
      if (!canCoexist(crate, here, cfg)) return false;
      return canCoexist(crate, here, not(cfg)) ? undefined : true;
    },
  };
}

/** The `quote!` around the node, or its like. Those tokens are not code here. */
export function quoteAround(node: Node): Node | undefined {
  for (
    let call = node.kind === "macroCall" ? node : closest(node, "macroCall");
    call;
    call = closest(call, "macroCall")
  )
    if (/^(?:stringify|(?:parse_)?quote(?:_spanned)?)$/.test(macroName(call))) return call;
  return undefined;
}

/** Whether what the site quotes may become code in other crates, where it has this crate's edition. */
export function isQuotedForCallers(site: Site): boolean {
  const quote = quoteAround(site.node);
  const { crate } = site.mount;
  if (!quote || crate.target.kind !== "lib" || isOnlyInTests(site)) return false;
  return macroName(quote) !== "stringify" || isProceduralMacro(crate);
}

export function isProceduralMacro(crate: Crate): boolean {
  return crate.target.kind === "lib" && /#\[proc_macro/.test(crate.workspace.text(rootMount(crate).file) ?? "");
}
