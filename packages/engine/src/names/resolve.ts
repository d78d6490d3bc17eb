import { child, childrenOf, isItem, type Node, type NodeKind, topOfChain } from "@rust-unsafe-fix/parser";
import { spend } from "../budget.ts";
import { all, type Cfg } from "../cfg/cfg.ts";
import { cfgKey } from "../cfg/cfg-key.ts";
import { conditionOf, mountsFrom, rootMount } from "../crates/module-tree.ts";
import { at, type Crate, librariesOf, type Mount, type Site, siteOfFile, textOf, up } from "../crates/workspace.ts";
import { append, cachePer, memoize } from "../memo.ts";
import { canCoexist, declarationsUnder } from "./declarations.ts";
import { type Definition, isCertain, type Namespace, shadowed, under, UNKNOWN } from "./definition.ts";
import { followOnce, isFollowingImport } from "./import-cache.ts";
import { isConditional, localsOf } from "./locals.ts";
import { macroMade } from "./macro-made.ts";
import { type Entry, HAS_SCOPE, type Scope, scopeOf } from "./scopes.ts";
import { isCapitalised } from "./spelling.ts";
import { isStandardCrate } from "./std.ts";

/** Everything that the path, by default the node's own, may mean in any configuration. Never empty. */
export function resolve(site: Site, namespace: Namespace, path?: readonly string[]): Definition[] {
  const { segments } = site.node;
  const found =
    namespace === "type" && !path && segments
      ? resolveType(site)
      : resolvePath(site, path ?? segments ?? [], namespace);
  return found.length > 0 ? found : [UNKNOWN];
}

/** The functions and constants of that name in the `impl`s of a struct, enum or union. */
export function associatedItems(type: Site, name: string): Site[] {
  const { crate, condition } = type.mount;
  const byType = associations(crate, `${name} ${cfgKey(crate.workspace, condition)}`, () => {
    const members = new Map<Node, Site[]>();
    for (const member of declarationsUnder(crate, name, condition)) {
      const selfType = member.node.parent?.kind === "impl" ? child(member.node.parent, "type") : undefined;
      const owners = selfType?.segments ? throughAliases(resolveType(at(member, selfType))) : [];
      for (const node of new Set(owners.flatMap((owner) => (owner.kind === "item" ? [owner.site.node] : []))))
        append(members, node, member);
    }
    return members;
  });
  return byType.get(type.node) ?? [];
}

export function throughAliases(definitions: Definition[]): Definition[] {
  return definitions.flatMap((definition): Definition[] => {
    if (definition.kind !== "item" || definition.site.node.kind !== "typeAlias") return [definition];
    const { site, when } = definition;
    const type = child(site.node, "type");
    if (!type?.segments) return [definition];
    if (aliasesUnderWay.has(type)) return [UNKNOWN];
    aliasesUnderWay.add(type);
    try {
      const targets = throughAliases(resolveType(at(site, type)));
      return under(when, targets.length > 0 ? targets : [UNKNOWN]);
    } finally {
      aliasesUnderWay.delete(type);
    }
  });
}

/** The module, inline or a file, that the site is in. */
export function moduleOf(site: Site): Site {
  let current = site;
  for (let next = up(current); next && !isModuleRoot(current); next = up(current)) current = next;
  return current;
}

const associations = cachePer<Crate, string, Map<Node, Site[]>>(new Map());
const types = cachePer<Mount, Node, Definition[]>([UNKNOWN]);
const lookUps = cachePer<Scope, string, Definition[]>();
const aliasesUnderWay = new Set<Node>();

/** The type of an `impl`, a field or a parameter is asked for at each use. */
function resolveType(site: Site): Definition[] {
  const lookUp = (): Definition[] => resolvePath(site, site.node.segments ?? [], "type");
  return isFollowingImport() || site.caller ? lookUp() : types(site.mount, site.node, lookUp);
}

/** One name that is looked for. */
interface Wanted {
  name: string;
  namespace: Namespace;
  /** The import whose path has the name, if it is in one. */
  import?: Entry | undefined;
}

function resolvePath(site: Site, path: readonly string[], namespace: Namespace, entry?: Entry): Definition[] {
  const { crate } = site.mount;
  const isOld = crate.target.edition === 2015;
  // A leading `::` is one empty segment, and the path of an `extern crate` has two.
  const skip = path[0] !== "" ? 0 : path[1] === "" ? 2 : 1;
  const names = path.slice(skip);
  const [first = { name: "", namespace }, ...rest] = names.map((name, index): Wanted => ({
    name,
    namespace: index === names.length - 1 ? namespace : "type",
    import: entry,
  }));
  const { name } = first;
  const startsAtRoot = skip === 1 || (isOld && site.node.kind === "use");
  let found: Definition[];
  if (skip === 2 || (skip === 1 && !isOld)) found = [externalCrate(crate, name)];
  else if (name === "crate" || name === "$crate")
    found = [crate.target.isFragment ? UNKNOWN : item(siteOfFile(rootMount(crate)), true)];
  else if (name === "super" || (name === "self" && first.namespace === "type"))
    found = member(item(moduleOf(site), true), first);
  else if (name === "<>" || name.startsWith("$") || (startsAtRoot && crate.target.isFragment)) found = [UNKNOWN];
  else found = lexical(startsAtRoot ? siteOfFile(rootMount(crate)) : site, first);
  for (const wanted of rest) found = found.flatMap((owner) => member(owner, wanted));
  return found;
}

function lexical(start: Site, wanted: Wanted): Definition[] {
  const { name, namespace } = wanted;
  const found: Definition[] = [];
  // In an import, a glob that had the name of a crate too would be an error.
  const skipsGlobs = wanted.import !== undefined && namespace === "type" && isCrateName(start.mount.crate, name);
  let seesLocals = namespace === "value";
  let from: Node | undefined;
  for (let site: Site | undefined = start; site; from = topOfChain(site.node), site = up(site)) {
    const { node } = site;
    if (seesLocals && from) {
      for (const binding of localsOf(site, from, name)) {
        found.push({ kind: "local", site: at(site, binding), when: conditionOf(at(site, binding)) });
        // A capital name in a pattern is more likely a constant or a variant.
        if (isCapitalised(name) || isConditional(binding)) continue;
        return HAS_SCOPE.has(node.kind) ? [...found, ...macroMade(scopeOf(site), name)] : found;
      }
    }
    if (name === "Self" && node.kind === "impl") {
      const type = child(node, "type");
      return type?.segments && type !== from ? resolveType(at(site, type)) : [UNKNOWN];
    }
    if (isItem(node) && childrenOf(node, "generics").some((generic) => generic.name === name)) return [UNKNOWN];
    if (isItem(node) || node.kind === "macroRule") seesLocals = false;
    if (node.kind === "macroRule" && !site.caller) found.push(UNKNOWN);
    if (HAS_SCOPE.has(node.kind) || isModuleRoot(site)) {
      const inScope = skipsGlobs ? declaredIn(site, wanted) : inModule(site, wanted);
      found.push(...shadowed(inScope, found));
      if (settles(inScope, site, wanted)) return found;
    }
    if (isModuleRoot(site)) break;
  }
  return [...found, ...shadowed(outsideModules(start.mount.crate, wanted, found), found)];
}

/** The preludes: other crates, and what the standard library brings into every module. */
function outsideModules(crate: Crate, { name, namespace }: Wanted, found: Definition[]): Definition[] {
  const atRoot = namespace === "type" ? (scopeOf(siteOfFile(rootMount(crate))).named.get(name) ?? []) : [];
  const renamed = atRoot.filter((entry) => entry.site.node.kind === "externCrate");
  if (renamed.length > 0) return renamed.flatMap((entry) => follow(entry, namespace));
  if (PRELUDE.test(name)) return [{ kind: "external", path: ["std", "prelude", name], guessed: true, when: true }];
  const mayBeCrate = namespace === "type" && /^[a-z]/.test(name) && !found.some(({ kind }) => kind === "item");
  return mayBeCrate ? [externalCrate(crate, name)] : [];
}

const PRELUDE =
  /^(?:Some|None|Ok|Err|drop|(?:size|align)_of(?:_val)?|Option|Result|Vec|String|Box|Default|Clone|From|Into|[iu](?:8|16|32|64|128|size)|f32|f64|bool|char|str)$/;

function inModule(owner: Site, wanted: Wanted): Definition[] {
  const lookUp = (): Definition[] => search(owner, wanted, new Set());
  const isCached = isModuleRoot(owner) && !isFollowingImport();
  return isCached ? lookUps(scopeOf(owner), `${wanted.namespace} ${wanted.name}`, lookUp) : lookUp();
}

/** In the module itself, and then through its globs. `importer` is the module whose glob led here. */
function search(owner: Site, wanted: Wanted, visited: Set<Scope>, importer?: Site): Definition[] {
  const scope = scopeOf(owner);
  const found = declaredIn(owner, wanted, importer);
  if (scope.globs.length === 0 || visited.has(scope) || settles(found, owner, wanted)) return found;
  visited.add(scope);
  const throughGlobs: Definition[] = [];
  const sure: Definition[] = [];
  for (const glob of scope.globs.filter((each) => !importer || isVisible(each, owner, importer))) {
    spend(5);
    if (wanted.import && !mayLeadThrough(wanted.import, glob)) continue;
    const brought = follow(glob, "type").flatMap((module) => fromGlob(module, wanted, visited, owner));
    const items = brought.filter((definition) => definition.kind === "item" && !isRestricted(definition.site));
    throughGlobs.push(...brought);
    sure.push(...items);
    if (wanted.import && items.length > 0 && settles(sure, owner, wanted)) break;
  }
  // Two globs that both had the name would be an error.
  return [...found, ...shadowed(settles(sure, owner, wanted) ? sure : throughGlobs, found)];
}

/** By an item, by an import of that name, or else perhaps by a macro. */
function declaredIn(owner: Site, wanted: Wanted, importer?: Site): Definition[] {
  spend(10);
  const scope = scopeOf(owner);
  const entries = (scope.named.get(wanted.name) ?? []).filter(
    (entry) => !importer || isVisible(entry, owner, importer),
  );
  const found = entries.flatMap((entry) => follow(entry, wanted.namespace));
  const mayHaveMacros = HAS_SCOPE.has(owner.node.kind) || isModuleRoot(owner);
  if (!mayHaveMacros || settles(found, owner, wanted)) return found;
  // A macro that cannot be read already makes every name in the importer unknown. Its other globs can add nothing to that.
  const needsUnreadable = !(importer && wanted.import?.isGlob);
  return [...found, ...macroMade(scope, wanted.name, needsUnreadable)];
}

function fromGlob(module: Definition, wanted: Wanted, visited: Set<Scope>, importer: Site): Definition[] {
  if (module.kind === "external") {
    // With `use a::*; use b::*; use c::*;`, `c` may be `a::c`. Guessing at `a::b::c` too would try them in every order.
    if (module.guessed && wanted.import?.isGlob) return [];
    return [{ ...module, path: [...module.path, wanted.name], guessed: true }];
  }
  if (module.kind !== "item") return wanted.import?.isGlob ? [] : [module];
  return under(
    module.when,
    contentsOf(module.site).flatMap((owner) => search(owner, wanted, visited, importer)),
  );
}

function follow(entry: Entry, namespace: Namespace): Definition[] {
  const { site, path } = entry;
  if (!path) return (namespace === "value" ? VALUES : TYPES).has(site.node.kind) ? [item(site, conditionOf(site))] : [];
  return followOnce(entry, namespace, () => {
    const when = conditionOf(site);
    const targets = resolvePath(site, path, namespace, entry);
    const definitions = under(when, entry.isGlob && targets.length === 0 ? [UNKNOWN] : targets).map((found) => ({
      site,
      ...found,
    }));
    const items = definitions.filter(({ kind }) => kind === "item");
    return { definitions, isComplete: isCertain(items, site.mount.crate, () => when) };
  });
}

/** Whether nothing further out can be meant. What an import finds need only exist wherever the import does. */
function settles(found: Definition[], owner: Site, { import: entry }: Wanted): boolean {
  const { crate } = owner.mount;
  return isCertain(found, crate, () =>
    all([conditionOf(owner), entry?.site.mount.crate === crate ? conditionOf(entry.site) : true]),
  );
}

const VALUES = new Set<NodeKind>(["function", "const", "static", "struct", "variant"]);
const TYPES = new Set<NodeKind>(["module", "struct", "union", "enum", "variant", "trait", "typeAlias"]);

function member(owner: Definition, wanted: Wanted): Definition[] {
  const { name } = wanted;
  return throughAliases([owner]).flatMap((target): Definition[] => {
    if (target.kind === "external") return [{ ...target, path: [...target.path, name] }];
    if (target.kind !== "item") return [{ ...target, kind: "unknown" }];
    const { site, when } = target;
    if (name === "self") return [target];
    if (name === "super") {
      const declaration = site.node.kind === "file" ? site.mount.via : site;
      const outer = declaration && up(declaration);
      return under(when, [outer ? item(moduleOf(outer), true) : UNKNOWN]);
    }
    const direct = contentsOf(site).flatMap((contents) => inModule(contents, wanted));
    if (site.node.kind === "module" || site.node.kind === "file")
      return under(when, contentsOf(site).length > 0 ? direct : [UNKNOWN]);
    // An import cannot name an associated item.
    const associated = direct.length > 0 || isFollowingImport() ? [] : associatedItems(site, name);
    const found = [...direct, ...associated.map((declared) => item(declared, conditionOf(declared)))];
    return under(when, found.length > 0 ? found : [UNKNOWN]);
  });
}

/** libc has a glob for each platform, and none can lead to the module that another imports. */
function mayLeadThrough({ site: one }: Entry, { site: glob }: Entry): boolean {
  const { crate } = one.mount;
  if (crate !== glob.mount.crate) return true;
  return coexistingImports(one, glob, () => canCoexist(crate, conditionOfImport(one), conditionOfImport(glob)));
}

const coexistingImports = cachePer<Site, Site, boolean>();
const conditionOfImport = memoize(conditionOf);

function isCrateName({ package: owner }: Crate, name: string): boolean {
  return isStandardCrate(name) || Object.hasOwn(owner.dependencies ?? {}, name);
}

function isVisible({ site }: Entry, owner: Site, importer: Site): boolean {
  if (site.node.qualifiers.includes("pub") || site.node.kind === "variant") return true;
  for (let outer: Site | undefined = importer; outer; outer = up(outer)) if (outer.node === owner.node) return true;
  return false;
}

function isRestricted(site: Site): boolean {
  return site.node.qualifiers.includes("restricted") && !textOf(site).startsWith("pub(crate)");
}

function contentsOf(site: Site): Site[] {
  const isFileModule = site.node.kind === "module" && site.node.qualifiers.includes("semicolon");
  return isFileModule ? mountsFrom(site).map(siteOfFile) : [site];
}

function isModuleRoot({ node, mount }: Site): boolean {
  return node.kind === "file" ? mount.via?.node.kind !== "macroCall" : node.kind === "module";
}

function externalCrate(crate: Crate, name: string): Definition {
  const library = librariesOf(crate).get(name);
  return library
    ? item(siteOfFile(rootMount(library)), true)
    : { kind: "external", path: [name], guessed: false, when: true };
}

function item(site: Site, when: Cfg): Definition {
  return { kind: "item", site, when };
}
