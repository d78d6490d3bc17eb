// The calls that take `unsafe` from edition 2024, as far as syntax can find them.
import { child, closest, type Node, walk } from "@rust-unsafe-fix/parser";
import { textsOf } from "../crates/module-tree.ts";
import { type Crate, type Site, sourceOf } from "../crates/workspace.ts";
import { bodyOf } from "../names/bodies.ts";
import { sitesNear } from "../names/declarations.ts";
import { isSure } from "../names/definition.ts";
import { resolve } from "../names/resolve.ts";
import { isStandardCrate } from "../names/std.ts";

const FUNCTIONS = ["set_var", "remove_var"];
const METHOD = "before_exec";
const ALIAS = /\b(?:set_var|remove_var)\s+as\s+(\w+)/g;

/** Those outside any block that have such a name, also by `use … as`. Each site is the call, or a path among tokens. */
export function suspectedCallsIn(crate: Crate): Site[] {
  const names = [...FUNCTIONS, ...textsOf(crate).flatMap(aliasesIn)];
  const pattern = new RegExp(`\\b(?:${[...names, METHOD].join("|")})\\b`, "g");
  return sitesNear(crate, pattern).filter((site) => isSuspected(site.node, names, sourceOf(site).text));
}

/** The same in a text that is no part of a crate. */
export function suspectedCallsUnder(root: Node, text: string): Node[] {
  const names = [...FUNCTIONS, ...aliasesIn(text)];
  const calls: Node[] = [];
  walk(root, (node) => {
    if (isSuspected(node, names, text)) calls.push(node);
  });
  return calls;
}

/** Whether its name leads to the standard library's function, or to nothing that is known. */
export function mayCallStandard(call: Site): boolean {
  if (call.node.kind === "methodCall") return true;
  const found = resolve({ ...call, node: child(call.node, "callee") ?? call.node }, "value");
  const isStandard = (path: string[]): boolean => isStandardCrate(path[0]) && FUNCTIONS.includes(path.at(-1) ?? "");
  return !found.some(isSure) || found.some((each) => each.kind === "external" && isStandard(each.path));
}

export function calleeName(call: Node): string {
  return (call.kind === "methodCall" ? call.name : (child(call, "callee") ?? call).segments?.at(-1)) ?? "";
}

function aliasesIn(text: string): string[] {
  return Array.from(text.matchAll(ALIAS), ([, alias]) => alias as string);
}

function isSuspected(node: Node, names: string[], text: string): boolean {
  const isAmongTokens = node.kind === "path" && node.parent?.kind === "tokens" && text[node.end] === "(";
  const isCall =
    node.kind === "methodCall"
      ? node.name === METHOD
      : (node.kind === "call" || isAmongTokens) && [...names, METHOD].includes(calleeName(node));
  return isCall && (closest(node, "unsafeBlock")?.start ?? -1) < bodyOf(node).start;
}
