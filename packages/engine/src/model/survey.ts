import { type Node, offsetAt } from "@rust-unsafe-fix/parser";
import {
  type BlockUse,
  type Configuration,
  type Evidence,
  type Expansion,
  type Place,
  placeKey,
  type Unit,
} from "../evidence.ts";
import { append, memoize, remember } from "../memo.ts";
import { type Cfg, holds, isBuiltIn, isFileAtom, qualify } from "./cfg.ts";
import type { LevelContext } from "./lint-levels.ts";
import { conditionOf, mountsOf } from "./module-tree.ts";
import { type Crate, nodeAtPlace, type Site, type Workspace } from "./workspace.ts";

/** The evidence, sorted by block and tied to the source. */
export interface Survey {
  workspace: Workspace;
  /** Of selected packages only. */
  worlds: World[];
  blocks: Map<string, Block>;
  byFile: Map<string, Block[]>;
}

/** One unit in one configuration. */
export interface World extends LevelContext {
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
  world: World;
  use: BlockUse;
}

export function survey(workspace: Workspace, evidence: Evidence): Survey {
  const crates = new Map(
    workspace.crates.map((crate) => [crateKey(crate.package.name, crate.target.kind, crate.target.name), crate]),
  );
  const result: Survey = { workspace, worlds: [], blocks: new Map(), byFile: new Map() };
  for (const configuration of evidence.configurations) {
    const shared = sharedAtoms(configuration);
    for (const unit of configuration.units) {
      const crate = crates.get(crateKey(unit.package, unit.kind, unit.target));
      if (!crate?.package.selected) continue;
      const world = createWorld(configuration, unit, crate, shared);
      result.worlds.push(world);
      for (const use of unit.blocks) {
        const block = remember(result.blocks, placeKey(use), () => {
          const created: Block = { place: { file: use.file, line: use.line, column: use.column }, instances: [] };
          append(result.byFile, use.file, created);
          return created;
        });
        block.instances.push({ world, use });
      }
    }
  }
  for (const blocks of result.byFile.values())
    blocks.sort((a, b) => a.place.line - b.place.line || a.place.column - b.place.column);
  return result;
}

/** Undefined if no `unsafe { … }` stands there, as when a procedural macro borrowed the position. */
export const nodeOf = memoize(({ place, instances }: Block): Node | undefined => {
  const workspace = instances[0]?.world.crate.workspace;
  return workspace && nodeAtPlace(workspace, place, "unsafeBlock");
});

export function blockAt(found: Survey, { node, mount }: Site): Block | undefined {
  return blocksByOffset(found, mount.file).get(node.start);
}

/** A file's blocks by where they start, in order. Nothing is parsed for it. */
export function blocksByOffset(found: Survey, file: string): Map<number, Block> {
  return remember(offsetIndexes(found), file, () => {
    const source = found.workspace.source(file);
    return new Map((found.byFile.get(file) ?? []).map((block) => [offsetAt(source, block.place), block]));
  });
}

export function siteOf(block: Block, { world, use }: Instance): Site | undefined {
  const node = nodeOf(block);
  return node && locate(world, use.file, node, use.expansion);
}

/** Puts a node in the context of one unit and one chain of macro calls. */
export function locate(world: World, file: string, node: Node, expansion: Expansion[]): Site {
  const mounts = mountsOf(world.crate, file);
  const mount = (mounts.length > 1 ? mounts.find(({ condition }) => world.holds(condition)) : undefined) ?? mounts[0];
  const index = expansion.findIndex((call) => world.files.has(call.file));
  const call = expansion[index];
  const callNode = call && nodeAtPlace(world.crate.workspace, call, "macroCall");
  const caller = call && callNode ? locate(world, call.file, callNode, expansion.slice(index + 1)) : undefined;
  return { node, mount: mount as Site["mount"], caller };
}

/** The block once for each crate and call that it was compiled in, however many configurations there were. */
export function distinctSites(block: Block): Site[] {
  const seen = new Map<string, Site | undefined>();
  for (const instance of block.instances) {
    const { unit } = instance.world;
    const key = `${crateKey(unit.package, unit.kind, unit.target)} ${expansionKey(instance.use)}`;
    remember(seen, key, () => siteOf(block, instance));
  }
  return [...seen.values()].filter((site) => site !== undefined);
}

export function expansionKey({ expansion }: { expansion: Expansion[] }): string {
  return expansion.map(placeKey).join(" ");
}

export function wasCompiled(found: Survey, site: Site, condition: Cfg = conditionOf(site)): boolean {
  return worldsOf(found, site.mount.crate).some((world) => world.files.has(site.mount.file) && world.holds(condition));
}

export function worldsOf(found: Survey, crate: Crate): World[] {
  return worldsByCrate(found).get(crate) ?? [];
}

/** Whether tests were among the targets asked for. */
export const includesTests = memoize(({ worlds }: Survey): boolean =>
  worlds.some(({ unit, configuration }) => unit.cfg?.includes("test") && !configuration.witnessOnly),
);

export function describeWorld({ configuration, unit }: World): string {
  const isTest = unit.cfg?.includes("test") && (unit.kind === "lib" || unit.kind === "bin");
  return `\`${configuration.label}\`${isTest ? " with cfg(test)" : ""}`;
}

const offsetIndexes = memoize((_: Survey) => new Map<string, Map<number, Block>>());
const worldsByCrate = memoize(({ worlds }: Survey) => {
  const byCrate = new Map<Crate, World[]>();
  for (const world of worlds) append(byCrate, world.crate, world);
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

function createWorld(configuration: Configuration, unit: Unit, crate: Crate, shared: Set<string>): World {
  const own = new Set(unit.cfg?.map((atom) => qualify(atom, unit.package)));
  const isSet = (atom: string): boolean =>
    own.has(atom) || ((isFileAtom(atom) || !atom.startsWith(`${unit.package}/`)) && shared.has(atom));
  return {
    configuration,
    unit,
    crate,
    files: new Set(unit.files),
    commandLine: unit.lints,
    holds: (cfg) => (typeof cfg === "boolean" || unit.cfg ? holds(cfg, isSet) : undefined),
  };
}
