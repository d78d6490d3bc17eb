// What a macro call certainly means. A name alone proves nothing: any crate can have a `println!` or a `trace!`.
import { closest, type Node } from "@rust-unsafe-fix/parser";
import { attributesOf, hasAttribute } from "../crates/attributes.ts";
import { rootMount } from "../crates/module-tree.ts";
import { type Crate, librariesOf, type Mount, type Site, siteOfFile, textOf, up } from "../crates/workspace.ts";
import { cachePer, memoize } from "../memo.ts";
import { declarationsNamed, importsMentioning } from "./declarations.ts";
import { type Definition, isSure } from "./definition.ts";
import { definitionsOf, isStandardName, macroName } from "./macros.ts";
import { moduleOf, resolve } from "./resolve.ts";
import { type Entry, scopeOf } from "./scopes.ts";
import { isStandardCrate } from "./std.ts";

/** A macro of the standard library that takes expressions, gives a value and declares nothing. */
export function isStandardMacro(call: Site): boolean {
  return isStandardName(macroName(call.node)) && standardCalls(call.mount, call.node, () => resolvesToStandard(call));
}

/** `cfg_select!`, or the `cfg_if!` of the crate of that name or of this workspace. They only put a `cfg` on their input. */
export function isCfgChoice(call: Site): boolean {
  if (call.node.children[0]?.kind !== "branch") return false;
  const isChoiceCrate = (name: string | undefined): boolean => name === "cfg_if" || isStandardCrate(name);
  return (
    foreignCratesOf(call).every(isChoiceCrate) &&
    !definitionsOf(call).some((each) => /\bstringify\b/.test(textOf(each)))
  );
}

/** The `macro_rules!` of the workspace that the call may mean. Empty if it could also mean one of another crate. */
export function knownDefinitionsOf(call: Site): Site[] {
  const definitions = definitionsOf(call);
  if (definitions.length === 0 || foreignCratesOf(call).length > 0) return [];
  const isNamedByPath = (call.node.segments?.length ?? 0) > 1 || importsOf(call, macroName(call.node)).length > 0;
  const { crate } = call.mount;
  const couldBeForeign = mayComeByMacroUse(crate, macroName(call.node)) || hasForeignGlob(call);
  return isNamedByPath || !couldBeForeign || definitions.some((each) => isInTextualScope(each, call))
    ? definitions
    : [];
}

/** The macro around a node that can do as it likes with the node's tokens. */
export function enclosingOpaqueCall(site: Site): Site | undefined {
  for (let node = closest(site.node, "macroCall"); node; node = closest(node, "macroCall")) {
    const call = { ...site, node };
    if (!isCfgChoice(call) && !isStandardMacro(call)) return call;
  }
  return undefined;
}

/** The `use` declarations of that name that are in scope. */
export function importsOf(start: Site, name: string): Entry[] {
  return scopesAround(start).flatMap(
    (owner) =>
      scopeOf(owner)
        .named.get(name)
        ?.filter(({ path }) => path) ?? [],
  );
}

const standardCalls = cachePer<Mount, Node, boolean>();
const NOT_IN_PRELUDE = /^(?:addr_of|addr_of_mut|asm|offset_of)$/;

function resolvesToStandard(call: Site): boolean {
  const name = macroName(call.node);
  const module = call.node.segments?.slice(0, -1) ?? [];
  const isStandard = (found: Definition): boolean => found.kind === "external" && isStandardCrate(found.path[0]);
  if (module.length > 0) {
    // A glob or a macro that brought in another `std` would be an error.
    const isSpelledOut = isStandardCrate(module.find(Boolean));
    const modules = resolve(call, "type", module).filter((found) => !isSpelledOut || isSure(found));
    return modules.length > 0 ? modules.every(isStandard) : isSpelledOut;
  }
  if (definitionsOf(call).length > 0) return false;
  const isThatMacro = (found: Definition): boolean =>
    found.kind === "external" && isStandard(found) && found.path.at(-1) === name;
  // `use crate::format;` may import a module or a function, which is no macro.
  const isOwnItem = (found: Definition): boolean =>
    found.kind === "item" && found.site.mount.crate === call.mount.crate;
  const imported = importsOf(call, name).map(meaningsOf);
  if (imported.some((found) => found.length === 0 || !found.every((each) => isThatMacro(each) || isOwnItem(each))))
    return false;
  if (NOT_IN_PRELUDE.test(name)) return imported.length > 0 || resolve(call, "value", [name]).every(isThatMacro);
  // A glob that has the name too is an error, but `#[macro_use] extern crate` replaces the prelude's without a word.
  return !mayComeByMacroUse(call.mount.crate, name);
}

function meaningsOf({ site, path }: Entry): Definition[] {
  return [...resolve(site, "value", path), ...resolve(site, "type", path)].filter(({ kind }) => kind !== "unknown");
}

/** The crates outside the workspace that the call's path, or an import of its name, leads to. */
function foreignCratesOf(call: Site): (string | undefined)[] {
  const segments = call.node.segments ?? [];
  const meanings =
    segments.length > 1 ? resolve(call, "value", segments) : importsOf(call, macroName(call.node)).flatMap(meaningsOf);
  return meanings.flatMap((found) => (found.kind === "external" && !found.guessed ? [found.path[0]] : []));
}

function mayComeByMacroUse(crate: Crate, name: string): boolean {
  return macroUses(crate).some(({ from, names }) => {
    if (names && !names.includes(name)) return false;
    const library = librariesOf(crate).get(from);
    if (!library) return true;
    return (
      isStandardName(name) && declarationsNamed(library, name).length + importsMentioning(library, name).length > 0
    );
  });
}

/** `#[macro_use] extern crate from;`, or `#[macro_use(names)]`. */
const macroUses = memoize((crate: Crate): { from: string; names: string[] | undefined }[] => {
  const { file } = rootMount(crate);
  if (!crate.workspace.text(file)?.includes("macro_use")) return [];
  const entries = [...scopeOf(siteOfFile(rootMount(crate))).named.values()];
  return entries.flat().flatMap(({ site: { node } }) => {
    if (node.kind !== "externCrate" || isStandardCrate(node.name)) return [];
    return attributesOf(node, crate.package.name)
      .filter(({ meta }) => meta.name === "macro_use")
      .map(({ meta }) => ({ from: node.name ?? "", names: meta.list?.map(({ name }) => name) }));
  });
});

function hasForeignGlob(call: Site): boolean {
  const { dependencies } = call.mount.crate.package;
  const isForeign = ({ path }: Entry): boolean => {
    const first = path?.find(Boolean) ?? "";
    return dependencies ? Object.hasOwn(dependencies, first) : !isStandardCrate(first);
  };
  return scopesAround(call).some((owner) => scopeOf(owner).globs.some(isForeign));
}

/** A `macro_rules!` holds to the end of its block or module, and beyond if that module has `#[macro_use]`. */
function isInTextualScope(definition: Site, call: Site): boolean {
  const isPassedOn = ({ node, mount }: Site): boolean =>
    hasAttribute(node, "macro_use") ||
    (node.kind === "file" ? mount.via !== undefined : node.kind !== "block" && node.kind !== "module");
  let scope = up(definition);
  while (scope && isPassedOn(scope) && up(scope)) scope = up(scope);
  for (let site: Site | undefined = call; site; site = up(site)) if (site.node === scope?.node) return true;
  return false;
}

/** The blocks around the site, and its module. */
function scopesAround(start: Site): Site[] {
  const module = moduleOf(start);
  const scopes: Site[] = [];
  for (let site: Site | undefined = start; site && site.node !== module.node; site = up(site))
    if (site.node.kind === "block") scopes.push(site);
  return [...scopes, module];
}
