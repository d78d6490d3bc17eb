// `reader!(read)` declares `read`, if the macro has `fn $name`.
import { child, closest, isKind, type Node, nodeAt, type NodeKind, walk } from "@rust-unsafe-fix/parser";
import type { Cfg } from "../cfg/cfg.ts";
import { isWrittenInReach, moduleTree } from "../crates/module-tree.ts";
import { isInComment, nodesNear } from "../crates/search.ts";
import { type Crate, type Site, sourceOf, textOf, withLibraries } from "../crates/workspace.ts";
import { cachePer, memoize } from "../memo.ts";
import { canCoexist, sitesNear } from "./declarations.ts";
import { definitionsOf, macroName } from "./macros.ts";
import { hasMetavariable, mentions } from "./spelling.ts";

/**
 * The items in macros that may get this name from a call, each with that call, in the files that can be compiled where
 * the condition holds. Which argument a metavariable stands for is not worked out, so it may list too many.
 */
export function itemsNamedByCalls(crate: Crate, name: string, condition: Cfg = true): Site[] {
  const { macros, files } = namingMacros(crate);
  if (files.length === 0 || !/^[\w\x80-\uffff]+$/.test(name)) return [];
  const find = (): Site[] =>
    files.flatMap((file) => {
      const mounts = (moduleTree(crate).get(file) ?? []).filter((mount) =>
        canCoexist(crate, condition, mount.condition),
      );
      if (mounts.length === 0 || !mentions(crate.workspace.text(file) ?? "", name)) return [];
      const calls = callsGiving(crate, `${file} ${name}`, () => {
        const near = nodesNear(crate.workspace, file, new RegExp(`(?<![\\w$])${name}\\b`, "g"));
        const given = near.filter((node) => node.name === name || node.segments?.includes(name));
        return [...new Set(given.flatMap(callsAround))].filter((call) => macros.has(macroName(call)));
      });
      return mounts.flatMap((mount) => calls.flatMap((node) => namedItemsOf({ node, mount }, new Set())));
    });
  return condition === true ? itemsByName(crate, name, find) : find();
}

/** Whether the call's input has the name where it could be that of an item: not in a comment, nor in a function's body. */
export function isGivenName(call: Site, name: string): boolean {
  return givenNames(call.node, name, () => {
    const source = sourceOf(call);
    return [...textOf(call).matchAll(/[\w\x80-\uffff]+/g)].some(({ 0: word, index }) => {
      const offset = call.node.start + index;
      if (word.normalize() !== name || isInComment(source, offset)) return false;
      return !isInFunctionBody(nodeAt(source.root, offset), call.node);
    });
  });
}

function isInFunctionBody(start: Node, call: Node): boolean {
  for (let node: Node | undefined = start; node && node !== call; node = node.parent)
    if (node.role === "body" && node.parent?.kind === "function") return true;
  return false;
}

const givenNames = cachePer<Node, string, boolean>();
const itemsByName = cachePer<Crate, string, Site[]>();
const callsGiving = cachePer<Crate, string, Node[]>();

/** Out to the body of a function: what that mentions is used, and not declared. */
function callsAround(mention: Node): Node[] {
  const calls: Node[] = [];
  for (let node: Node | undefined = mention; node && child(node.parent, "body") !== node; node = node.parent)
    if (node.kind === "macroCall" && node !== mention) calls.push(node);
  return calls;
}

function namedItemsOf(call: Site, entered: Set<Node>): Site[] {
  return definitionsOf(call).flatMap(({ node: definition, mount }) => {
    if (entered.has(definition)) return [];
    const items: Site[] = [];
    walk(definition, (node) => {
      const site = { node, mount, caller: call };
      if (isKind(node, NAMED) && (node.name ?? child(node, "alias")?.segments?.[0])?.startsWith("$")) items.push(site);
      else if (node.kind === "macroCall" && hasMetavariable(textOf(site)))
        items.push(...namedItemsOf(site, entered.add(definition)));
      return node.role !== "body" || !closest(node, "function");
    });
    return items;
  });
}

const NAMED: NodeKind[] = ["function", "static", "const", "typeAlias", "useAlias", "struct", "enum", "union"];
const NAMES_AN_ITEM = /\b(?:fn|static(?:\s+mut)?|const|type|struct|enum|union|use\s[^;]*\bas)\s+\$/;

/** The macros that have such an item or call one that has, and the files that call them. */
const namingMacros = memoize((crate: Crate): { macros: Set<string>; files: string[] } => {
  const { workspace } = crate;
  const definitions = (isWrittenInReach(crate, NAMES_AN_ITEM) ? withLibraries(crate) : [])
    .flatMap((each) => sitesNear(each, /\bmacro_rules\b/g))
    .filter(({ node }) => node.kind === "macroDefinition")
    .map((site) => ({ name: site.node.name ?? "", text: textOf(site) }));
  const macros = new Set(definitions.filter(({ text }) => NAMES_AN_ITEM.test(text)).map(({ name }) => name));
  for (const macro of macros)
    for (const { name, text } of definitions) if (text.includes(`${macro}!`)) macros.add(name);
  const callsOne = (file: string): boolean => [...macros].some((macro) => workspace.text(file)?.includes(`${macro}!`));
  return { macros, files: [...moduleTree(crate).keys()].filter(callsOne) };
});
