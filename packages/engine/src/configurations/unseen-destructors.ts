// A type that has no destructor here may have one under a `cfg` that was not compiled.
import { child, closest, isKind, type Node, nodeAt, walk } from "@rust-unsafe-fix/parser";
import { all, type Cfg, not } from "../cfg/cfg.ts";
import { compilationsOf, type IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { attributesOf, type Conditional } from "../crates/attributes.ts";
import { conditionOf, moduleTree } from "../crates/module-tree.ts";
import { endOfItem } from "../crates/search.ts";
import { at, type Crate, type Mount, type Site, textOf, withLibraries } from "../crates/workspace.ts";
import { append, cachePer } from "../memo.ts";
import { carriersOf, isAtWorkAround } from "../names/carriers.ts";
import { declarationsNamed, sitesNear } from "../names/declarations.ts";
import { conditionsOfExpansion } from "../names/macro-cfgs.ts";
import { itemsNamedByCalls } from "../names/macro-named.ts";
import { callsOf } from "../names/macros.ts";
import { isCapitalised, mentions, wordsIn } from "../names/spelling.ts";
import { INERT_ATTRIBUTES, SCALARS } from "../names/std.ts";
import { isUnchecked } from "./unchecked.ts";

/** Whether the function around the site may have a value of such a type. */
export function mayHaveUnseenDestructor(indexed: IndexedEvidence, site: Site): boolean {
  const { crate } = site.mount;
  return isAtWorkAround(
    site,
    carriers(indexed, crate, () => findCarriers(indexed, crate)),
  );
}

const carriers = cachePer<IndexedEvidence, Crate, Set<string>>();

type IsUnseen = (when: Cfg) => boolean;

function findCarriers(indexed: IndexedEvidence, crate: Crate): Set<string> {
  const crates = withLibraries(crate);
  const compiled = new Set(
    compilationsOf(indexed, crate).flatMap(({ configuration }) => configuration.units.flatMap(({ files }) => files)),
  );
  const names = crates.flatMap((owner) => {
    // A library's tests are no part of the crates that use it.
    const isUnseen: IsUnseen = (when) =>
      isUnchecked(indexed, { crate, when: owner === crate ? when : all([when, not("test")]) }, true);
    return [
      ...withUnseenDeclaration(owner, compiled, isUnseen),
      ...withUnseenImpl(owner, isUnseen),
      ...madeByMacros(owner, isUnseen),
    ];
  });
  const files = crates.flatMap((owner) => [...moduleTree(owner).keys()]).filter((file) => compiled.has(file));
  return carriersOf(crate.workspace, files, names);
}

const TYPE_DECLARATION = /\b(?:struct|enum|union|type)\s+([\w\x80-\uffff]+)/g;

interface Declaration {
  mounts: Mount[];
  offset: number;
  text: string;
  isInCompiledFile: boolean;
}

/** The types that were compiled, and have a field, a derive or a whole other declaration that was not. */
function withUnseenDeclaration(crate: Crate, compiled: Set<string>, isUnseen: IsUnseen): string[] {
  const byName = new Map<string, Declaration[]>();
  for (const [file, mounts] of moduleTree(crate)) {
    const text = crate.workspace.text(file) ?? "";
    for (const { 1: name = "", index: offset } of text.matchAll(TYPE_DECLARATION))
      append(byName, name.normalize(), { mounts, offset, text, isInCompiledFile: compiled.has(file) });
  }
  const varies = (declaration: Declaration, hasTwin: boolean): boolean => {
    const { mounts, offset, text, isInCompiledFile } = declaration;
    const written = text.slice(offset, endOfItem(text, offset));
    const aliased = /^type[^=]*=\s*([^]*?)\s*;$/.exec(written)?.[1] ?? "";
    if (derivesCopy(declaration) || isPlain(aliased) || byName.get(aliased)?.every(derivesCopy)) return false;
    // A file of another platform can be large, and is not parsed for this.
    if (!isInCompiledFile) return hasTwin && mounts.some(({ condition }) => isUnseen(condition));
    if (!hasTwin && !/\bcfg/.test(attributesBefore(declaration) + written)) return false;
    return mounts.some((mount) => {
      const node = nodeAt(crate.workspace.source(mount.file).root, offset);
      const isType = isKind(node, ["struct", "enum", "union", "typeAlias"]);
      return isType && (isUnseen(conditionOf({ node, mount })) ? hasTwin : hasUnseenPart({ node, mount }, isUnseen));
    });
  };
  return [...byName]
    .filter(([, each]) => each.some(({ isInCompiledFile }) => isInCompiledFile))
    .filter(([name, each]) =>
      each.some((declaration) => varies(declaration, each.length > 1 && !ASSOCIATED.test(name))),
    )
    .map(([name]) => name);
}

/** The text since the item before. */
function attributesBefore({ text, offset }: Declaration): string {
  const before = text.slice(Math.max(0, offset - MAX_ATTRIBUTES), offset).replace(/\/\/.*/g, "");
  return before.slice(Math.max(before.lastIndexOf(";"), before.lastIndexOf("}")) + 1);
}

const MAX_ATTRIBUTES = 10_000;

/** Then it has no destructor wherever it compiles. */
function derivesCopy(declaration: Declaration): boolean {
  return /#\[derive\([^)]*\bCopy\b/.test(attributesBefore(declaration));
}

/** Each `impl` has its own, so two of them are no twins. */
const ASSOCIATED = /^(?:Item|Target|Output|IntoIter)$/;

/** A number or a pointer. */
function isPlain(type: string): boolean {
  return /^[*&]/.test(type) || SCALARS.has(type);
}

function hasUnseenPart(type: Site, isUnseen: IsUnseen): boolean {
  const here = conditionOf(type);
  const mayAddImpl = ({ meta, when }: Conditional): boolean =>
    (meta.name === "derive" || !INERT_ATTRIBUTES.test(meta.name)) &&
    [when, not(when)].some((either) => isUnseen(all([here, either])));
  const mayHoldValue = (part: Node): boolean => {
    const own = part.kind === "fieldDeclaration" ? child(part, "type") : undefined;
    const isBareVariant = part.kind === "variant" && part.children.every(({ role }) => role === "value");
    return part.attributes.length > 0 && !isBareVariant && !(own && isPlain(textOf(type, own)));
  };
  let found = attributesOf(type.node, type.mount.crate.package.name).some(mayAddImpl);
  walk(type.node, (node) => !(found ||= mayHoldValue(node) && isUnseen(conditionOf(at(type, node)))));
  return found;
}

/** `#[cfg(windows)] impl Drop for Handle`, where `Handle` was compiled. */
function withUnseenImpl(crate: Crate, isUnseen: IsUnseen): string[] {
  const isCompiled = (name: string): boolean =>
    [...declarationsNamed(crate, name), ...itemsNamedByCalls(crate, name)].some((type) => !isUnseen(conditionOf(type)));
  return sitesNear(crate, /\bDrop\s+for\b/g)
    .filter((impl) => isDropImpl(impl.node) && isUnseen(conditionOf(impl)))
    .flatMap(({ node }) => child(node, "type")?.segments?.at(-1) ?? [])
    .filter(isCompiled);
}

function isDropImpl(node: Node): boolean {
  return node.kind === "impl" && child(node, "trait")?.segments?.at(-1) === "Drop";
}

/** The same in a macro, where any name in a call may be the type's. */
function madeByMacros(crate: Crate, isUnseen: IsUnseen): string[] {
  return sitesNear(crate, /\b(?:Drop\s+for|struct|enum|type)\s+\$/g).flatMap((site) => {
    const { node } = site;
    const definition = closest(node, "macroDefinition");
    const isType = isKind(node, ["struct", "enum", "typeAlias"]) && node.name?.startsWith("$");
    if (!definition || !(isDropImpl(node) || (isType && mentions(textOf(site, definition), "cfg")))) return [];
    const isUnseenIn = (caller: Site): boolean =>
      conditionsOfExpansion(caller, site).some(isUnseen) || (!!isType && hasUnseenPart({ ...site, caller }, isUnseen));
    return callsOf(at(site, definition))
      .filter(isUnseenIn)
      .flatMap((call) => wordsIn(textOf(call)).filter(isCapitalised));
  });
}
