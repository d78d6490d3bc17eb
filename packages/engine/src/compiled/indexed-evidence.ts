import { type Node, offsetAt } from "@rust-unsafe-fix/parser";
import { type Cfg, holds, isBuiltIn, isFileAtom, qualify } from "../cfg/cfg.ts";
import type { LevelContext } from "../crates/lint-levels.ts";
import { conditionOf, mountsOf } from "../crates/module-tree.ts";
import { type Crate, nodeAtPlace, type Site, type Workspace } from "../crates/workspace.ts";
import {
  type BlockUse,
  type Configuration,
  type Evidence,
  type Expansion,
  type LowerBound,
  type Place,
  placeKey,
  type Unit,
} from "../data/evidence.ts";
import { append, cachePer, memoize, remember } from "../memo.ts";
import { valuesOfAtom } from "../names/macro-cfgs.ts";

/** The evidence, sorted by block and tied to the source. */
export interface IndexedEvidence {
  workspace: Workspace;
  /** Of selected packages only. */
  compilations: Compilation[];
  blocks: Map<string, Block>;
  byFile: Map<string, Block[]>;
  lowerBounds: LowerBound[];
}

/** One unit in one configuration. */
export interface Compilation extends LevelContext {
  configuration: Configuration;
  unit: Unit;
  crate: Crate;
  files: Set<string>;
}

/** One place in the source, with every compilation and expansion of it. */
export interface Block {
  place: Place;
  instances: Instance[];
}

export interface Instance {
  compilation: Compilation;
  use: BlockUse;
}

export function indexEvidence(workspace: Workspace, evidence: Evidence): IndexedEvidence {
  const crates = new Map(
    workspace.crates.map((crate) => [crateKey(crate.package.name, crate.target.kind, crate.target.name), crate]),
  );
  const { lowerBounds = [] } = evidence;
  const result: IndexedEvidence = { workspace, compilations: [], blocks: new Map(), byFile: new Map(), lowerBounds };
  for (const configuration of evidence.configurations) {
    const shared = sharedAtoms(configuration);
    for (const unit of configuration.units) {
      const crate = crates.get(crateKey(unit.package, unit.kind, unit.target));
      if (!crate?.package.selected) continue;
      const compilation = createCompilation(configuration, unit, crate, shared);
      result.compilations.push(compilation);
      for (const use of unit.blocks) {
        const { file, line, column } = use;
        const known = result.blocks.get(placeKey(use));
        if (known) known.instances.push({ compilation, use });
        else {
          const block: Block = { place: { file, line, column }, instances: [{ compilation, use }] };
          result.blocks.set(placeKey(use), block);
          append(result.byFile, file, block);
        }
      }
    }
  }
  for (const blocks of result.byFile.values())
    blocks.sort((a, b) => a.place.line - b.place.line || a.place.column - b.place.column);
  return result;
}

/** Undefined if no `unsafe { … }` stands there, as when a procedural macro borrowed the position. */
export const nodeOf = memoize(({ place, instances }: Block): Node | undefined => {
  const workspace = instances[0]?.compilation.crate.workspace;
  return workspace && nodeAtPlace(workspace, place, "unsafeBlock");
});

export function blockAt(indexed: IndexedEvidence, { node, mount }: Site): Block | undefined {
  return blocksByOffset(indexed, mount.file).get(node.start);
}

/** A file's blocks by where they start, in order. Nothing is parsed for it. */
export function blocksByOffset(indexed: IndexedEvidence, file: string): Map<number, Block> {
  return offsetIndexes(indexed, file, () => {
    const source = indexed.workspace.source(file);
    return new Map((indexed.byFile.get(file) ?? []).map((block) => [offsetAt(source, block.place), block]));
  });
}

export function siteOf(block: Block, { compilation, use }: Instance): Site | undefined {
  const node = nodeOf(block);
  return node && locate(compilation, use.file, node, use.expansion);
}

/** Puts a node in the context of one unit and one chain of macro calls. */
export function locate(compilation: Compilation, file: string, node: Node, expansion: Expansion[]): Site {
  const mounts = mountsOf(compilation.crate, file);
  const mount =
    (mounts.length > 1 ? mounts.find(({ condition }) => compilation.holds(condition)) : undefined) ?? mounts[0];
  const index = expansion.findIndex((call) => compilation.files.has(call.file));
  const call = expansion[index];
  const callNode = call && nodeAtPlace(compilation.crate.workspace, call, "macroCall");
  const caller = call && callNode ? locate(compilation, call.file, callNode, expansion.slice(index + 1)) : undefined;
  return { node, mount: mount as Site["mount"], caller };
}

/** The block once for each crate and call that it was compiled in, however many configurations there were. */
export function distinctSites(block: Block): Site[] {
  const seen = new Map<string, Site | undefined>();
  for (const instance of block.instances) {
    const { unit } = instance.compilation;
    const key = `${crateKey(unit.package, unit.kind, unit.target)} ${expansionKey(instance.use)}`;
    remember(seen, key, () => siteOf(block, instance));
  }
  return [...seen.values()].filter((site) => site !== undefined);
}

/** Such a block is in code that the user did not select, and yields no finding. */
export function isOnlyInWitnesses({ instances }: Block): boolean {
  return instances.every(({ compilation }) => compilation.configuration.witnessOnly);
}

export function expansionKey({ expansion }: { expansion: Expansion[] }): string {
  return expansion.map(placeKey).join(" ");
}

export function wasCompiled(indexed: IndexedEvidence, site: Site, condition: Cfg = conditionOf(site)): boolean {
  return compilationsOf(indexed, site.mount.crate).some(
    (compilation) => compilation.files.has(site.mount.file) && compilation.holds(condition),
  );
}

export function compilationsOf(indexed: IndexedEvidence, crate: Crate): Compilation[] {
  return compilationsByCrate(indexed).get(crate) ?? [];
}

/** Whether tests were among the targets asked for. */
export const includesTests = memoize(({ compilations }: IndexedEvidence): boolean =>
  compilations.some(({ unit, configuration }) => unit.cfg?.includes("test") && !configuration.witnessOnly),
);

/** Those that a build script wrote. */
export const generatedFiles = memoize(
  ({ compilations }: IndexedEvidence) => new Set(compilations.flatMap(({ unit }) => unit.generated ?? [])),
);

/** The crates that were asked for: those that were compiled, and their like that wait for a feature. */
export const cratesInScope = memoize((indexed: IndexedEvidence): Crate[] => {
  const { workspace, compilations } = indexed;
  const compiled = new Set(
    compilations.filter(({ configuration }) => !configuration.witnessOnly).map(({ crate }) => crate),
  );
  return workspace.crates.filter(
    (crate) =>
      compiled.has(crate) ||
      (crate.package.selected && includesTests(indexed) && (crate.target.requiredFeatures?.length ?? 0) > 0),
  );
});

export function describeCompilation({ configuration, unit }: Compilation): string {
  const isTest = unit.cfg?.includes("test") && (unit.kind === "lib" || unit.kind === "bin");
  return `\`${configuration.label}\`${isTest ? " with cfg(test)" : ""}`;
}

const offsetIndexes = cachePer<IndexedEvidence, string, Map<number, Block>>();
const compilationsByCrate = memoize(({ compilations }: IndexedEvidence) => {
  const byCrate = new Map<Crate, Compilation[]>();
  for (const compilation of compilations) append(byCrate, compilation.crate, compilation);
  return byCrate;
});

function crateKey(packageName: string, kind: string, target: string): string {
  return `${packageName} ${kind} ${target}`;
}

/** What one unit can see of the others: the files they read, and how the libraries were configured. */
function sharedAtoms({ units }: Configuration): Set<string> {
  const atoms = new Set<string>();
  for (const unit of units) {
    for (const file of unit.files) atoms.add(`file:${file}`);
    for (const atom of unit.kind === "lib" ? (unit.cfg ?? []) : [])
      if (!isBuiltIn(atom)) atoms.add(qualify(atom, unit.package));
  }
  return atoms;
}

function createCompilation(configuration: Configuration, unit: Unit, crate: Crate, shared: Set<string>): Compilation {
  const own = new Set(unit.cfg?.map((atom) => qualify(atom, unit.package)));
  const isSet = (atom: string): boolean =>
    own.has(atom) ||
    ((isFileAtom(atom) || !atom.startsWith(`${unit.package}/`)) && shared.has(atom)) ||
    // `feature = $version` holds for some call of its macro. Whether it does for each is for `isUnchecked` to say.
    (atom.includes("$") && valuesOfAtom(crate, atom).some((value) => own.has(value)));
  return {
    configuration,
    unit,
    crate,
    files: new Set(unit.files),
    commandLine: unit.lints,
    holds: (cfg) => (typeof cfg === "boolean" || unit.cfg ? holds(cfg, isSet) : undefined),
  };
}
