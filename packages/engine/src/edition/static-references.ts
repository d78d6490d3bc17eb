// What looks like a reference to a `static mut`, for code that no lint has seen.
import { child, isKind, type Node, walk } from "@rust-unsafe-fix/parser";
import { textsOf } from "../crates/module-tree.ts";
import { at, type Crate, type Site, textOf } from "../crates/workspace.ts";
import { sitesNear } from "../names/declarations.ts";
import { isSure } from "../names/definition.ts";
import { macroName } from "../names/macros.ts";
import { resolve } from "../names/resolve.ts";
import { SCALARS } from "../names/std.ts";
import { rootOf } from "./raw-borrows.ts";

/** Each site is a borrow, a method call or an argument of a macro that formats it. */
export function suspectedReferencesIn(crate: Crate): Site[] {
  const types = new Map(textsOf(crate).flatMap(staticsIn));
  if (types.size === 0) return [];
  const pattern = new RegExp(`(?<!\\bstatic\\s+mut\\s+)\\b(?:${[...types.keys()].join("|")})\\b`, "g");
  return sitesNear(crate, pattern).filter((site) => isSuspected(site.node, types));
}

/** The same in a text that is no part of a crate. */
export function suspectedReferencesUnder(root: Node, text: string): Node[] {
  const types = new Map(staticsIn(text));
  const references: Node[] = [];
  walk(root, (node) => {
    if (isSuspected(node, types)) references.push(node);
  });
  return references;
}

/** Whether the name leads to a `static mut`, or to nothing that is known. */
export function mayBeOfStaticMut(reference: Site): boolean {
  const root = rootOf(placeOf(reference.node));
  const found = root ? resolve(at(reference, root), "value") : [];
  const isMutable = (site: Site): boolean => site.node.kind === "static" && /\bstatic\s+mut\b/.test(textOf(site));
  return !found.some(isSure) || found.some((each) => each.kind === "item" && isMutable(each.site));
}

/** Their names, each with the start of its type. */
function staticsIn(text: string): [string, string][] {
  return Array.from(text.matchAll(/\bstatic\s+mut\s+(\w+)\s*:\s*(\*|\w*)/g), ([, name = "", type = ""]) => [
    name,
    type,
  ]);
}

function placeOf(node: Node): Node | undefined {
  if (node.kind === "borrow") return node.qualifiers.includes("raw") ? undefined : child(node, "value");
  if (node.kind === "methodCall") return child(node, "receiver");
  return node.parent?.kind === "macroCall" && BORROWS_ARGUMENTS.test(macroName(node.parent)) ? node : undefined;
}

const BORROWS_ARGUMENTS = /^(?:e?print(?:ln)?|write(?:ln)?|format(?:_args)?|panic|(?:debug_)?assert_(?:eq|ne))$/;
/** The other methods of a number or a pointer take a copy. */
const BORROWS_SCALAR = /^(?:to_string|to_owned|clone|(?:partial_)?cmp|eq|ne|fmt|hash|borrow(?:_mut)?)$/;

function isSuspected(node: Node, types: Map<string, string>): boolean {
  const place = placeOf(node);
  const type = types.get(rootOf(place)?.segments?.at(-1) ?? "");
  if (type === undefined) return false;
  const isCopied = isKind(place, ["path"]) && (type === "*" || SCALARS.has(type));
  return node.kind !== "methodCall" || !isCopied || BORROWS_SCALAR.test(node.name ?? "");
}
