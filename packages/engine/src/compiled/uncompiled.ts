import { closest, type Node, nodeStartingAt } from "@rust-unsafe-fix/parser";
import { type Cfg, isAboutPlatform } from "../cfg/cfg.ts";
import { conditionOf, moduleTree } from "../crates/module-tree.ts";
import { countBlockKeywords } from "../crates/search.ts";
import { at, type Crate, type Mount, type Site } from "../crates/workspace.ts";
import { append, memoize } from "../memo.ts";
import { conditionsOfExpansion } from "../names/macro-cfgs.ts";
import { callsOf, quotesArguments } from "../names/macros.ts";
import { blocksByOffset, type IndexedEvidence } from "./indexed-evidence.ts";

/**
 * The blocks of the given crates that no configuration compiled, each with every place it has in a module tree. The code
 * around a block is parsed only when its places are asked for.
 */
export function uncompiledBlocks(
  indexed: IndexedEvidence,
  crates: Crate[],
  isIgnored: (file: string) => boolean,
): (() => Site[])[] {
  const mountsByFile = new Map<string, Mount[]>();
  for (const crate of crates)
    for (const [file, mounts] of moduleTree(crate)) for (const mount of mounts) append(mountsByFile, file, mount);
  return [...mountsByFile].flatMap(([file, mounts]) => (isIgnored(file) ? [] : uncompiledIn(indexed, file, mounts)));
}

function uncompiledIn(indexed: IndexedEvidence, file: string, mounts: Mount[]): (() => Site[])[] {
  const text = indexed.workspace.text(file) ?? "";
  const written = countBlockKeywords(indexed.workspace, file);
  const seen = indexed.byFile.get(file) ?? [];
  // Counting spares even lexing a file whose blocks were all compiled.
  if (written === seen.length && seen.every(({ instances }) => instances[0]?.use.expansion.length === 0)) return [];
  const { root, unsafeRanges } = indexed.workspace.source(file);
  const compiled = blocksByOffset(indexed, file);
  const sitesAt = (start: number): Site[] => {
    const node = nodeStartingAt(root, start, "unsafeBlock");
    return node && !isQuoted(node) ? mounts.map((mount) => ({ node, mount })) : [];
  };
  const firstMacro = text.search(MAY_HOLD_FALSE_BLOCKS);
  const isBlock = (start: number): boolean => firstMacro < 0 || start < firstMacro || sitesAt(start).length > 0;
  return unsafeRanges.flatMap(({ start }) => (!compiled.has(start) && isBlock(start) ? () => sitesAt(start) : []));
}

/**
 * The large files that only another platform compiles, such as its bindings. They can be most of a crate, so they are not
 * parsed: their blocks are counted from the tokens, and the matrix is asked for the whole file.
 */
export const foreignFiles = memoize((indexed: IndexedEvidence): Map<string, Mount[]> => {
  const { compilations, workspace } = indexed;
  const mounts = new Map<string, Mount[]>();
  for (const crate of new Set(compilations.map((compilation) => compilation.crate)))
    for (const [file, own] of moduleTree(crate)) for (const mount of own) append(mounts, file, mount);
  const isForeign = ([file, own]: [string, Mount[]]): boolean => {
    const text = workspace.text(file) ?? "";
    if (text.length < LARGE || compilations.some(({ files }) => files.has(file))) return false;
    return own.every(({ condition }) => isAboutPlatform(condition)) && !MAY_HOLD_FALSE_BLOCKS.test(text);
  };
  return new Map([...mounts].filter(isForeign));
});

const LARGE = 20_000;
/** Only the tree tells whether an `unsafe {` is quoted, or stands in a macro's matcher. */
const MAY_HOLD_FALSE_BLOCKS = /!(?<=\b(?:stringify|quote\w*|parse_quote\w*|macro_rules)\s*!)/;

/** The conditions under which the block would be compiled: its own, or with each call of its macro. */
export function conditionsToCompile(site: Site): Cfg[] {
  const definition = closest(site.node, "macroDefinition");
  if (!definition) return [conditionOf(site)];
  return callsOf(at(site, definition)).flatMap((call) => conditionsOfExpansion(call, site));
}

export function isQuoted(node: Node): boolean {
  const call = closest(node, "macroCall");
  return call !== undefined && (quotesArguments(call) || isQuoted(call));
}
