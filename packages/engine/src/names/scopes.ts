import { child, isItem, type Node, type NodeKind, walk } from "@rust-unsafe-fix/parser";
import { mountsFrom } from "../crates/module-tree.ts";
import { at, type Mount, type Site, siteOfFile } from "../crates/workspace.ts";
import { append, cachePer } from "../memo.ts";
import { macroName } from "./macros.ts";

/** What a module or a block declares. */
export interface Scope {
  named: Map<string, Entry[]>;
  globs: Entry[];
  /** Calls that may declare more. */
  macroCalls: Site[];
  /** `let`s, by the names that they bind. */
  lets: Map<string, Node[]>;
}

/** An item, or an import of `path`. */
export interface Entry {
  site: Site;
  path?: readonly string[];
  isGlob?: boolean;
}

export function scopeOf(owner: Site): Scope {
  return scopes(owner.mount, owner.node, () => {
    const scope = emptyScope();
    collect(scope, { node: owner.node, mount: owner.mount });
    const { named, globs, macroCalls, lets } = scope;
    if (named.size + globs.length + macroCalls.length + lets.size === 0) return EMPTY;
    return named.size > 0 ? scope : { named: EMPTY.named, globs, macroCalls, lets };
  });
}

/** The identifiers that a pattern may bind. */
export function bindingsOf(pattern: Node | undefined): Node[] {
  const bindings: Node[] = [];
  if (!pattern) return bindings;
  walk(pattern, (node) => {
    const isFieldName = node.parent?.kind === "pattern" && node.role === undefined && child(node.parent, "pattern");
    if (node !== pattern && (node.role === "type" || isFieldName)) return false;
    if (node.kind === "path" && node.segments?.length === 1) bindings.push(node);
    return node.kind !== "path";
  });
  return bindings;
}

const scopes = cachePer<Mount, Node, Scope>();

/** Shared by the many blocks that declare nothing, or no item. */
const EMPTY = emptyScope();

function emptyScope(): Scope {
  return { named: new Map(), globs: [], macroCalls: [], lets: new Map() };
}

function collect(scope: Scope, owner: Site, inMacro: boolean = false): void {
  for (const member of owner.node.children) {
    const node = member.kind === "statement" ? (member.children[0] ?? member) : member;
    const site = at(owner, node);
    if (node.kind === "let") {
      for (const binding of bindingsOf(child(node, "pattern"))) append(scope.lets, binding.segments?.[0], node);
    } else if (node.kind === "use") {
      for (const tree of node.children) collectImports(scope, site, tree, []);
    } else if (node.kind === "externCrate") {
      const name = child(node, "alias")?.segments?.[0] ?? node.name;
      append(scope.named, name, { site, path: node.name === "self" ? ["crate"] : ["", "", node.name ?? ""] });
    } else if (node.kind === "macroCall") {
      const included = macroName(node) === "include" ? mountsFrom(site) : [];
      for (const mount of included) collect(scope, siteOfFile(mount));
      if (included.length === 0 && node.children[0]?.kind !== "branch") scope.macroCalls.push(site);
      collect(scope, site, true);
    } else if (node.kind === "externBlock" || node.kind === "branch") {
      collect(scope, site);
    } else if (node.kind === "tokens" || (inMacro && node.kind === "block" && owner.node.kind === "tokens")) {
      if (!inMacro) scope.macroCalls.push(site);
      collect(scope, site, true);
    } else if (isItem(node) && node.name !== undefined) {
      append(scope.named, node.name, { site });
    }
  }
}

function collectImports(scope: Scope, site: Site, tree: Node, prefix: readonly string[]): void {
  const own = tree.kind === "path" ? tree : tree.kind === "useGlob" ? tree.children[0] : child(tree, "path");
  const full = [...prefix, ...(own?.segments ?? [])];
  const path = full.length > 1 && full.at(-1) === "self" ? full.slice(0, -1) : full;
  if (tree.kind === "useGlob") scope.globs.push({ site, path, isGlob: true });
  else if (tree.kind !== "useList")
    append(scope.named, child(tree, "alias")?.segments?.[0] ?? path.at(-1), { site, path });
  else for (const inner of tree.children) if (inner !== own) collectImports(scope, site, inner, path);
}

export const HAS_SCOPE = new Set<NodeKind>(["block", "macroRule", "macroCall", "branch"]);
