// The final program chooses the features of a dependency, and with them what its macros expand to.
import { type Node, walk } from "@rust-unsafe-fix/parser";
import { at, type Site } from "../crates/workspace.ts";
import { isCfgChoice, isStandardMacro, knownDefinitionsOf } from "./macro-resolution.ts";

/** The calls under the site whose macro is neither the standard library's nor wholly the package's own. */
export function foreignCallsIn(root: Site, entered: Set<Node> = new Set()): Site[] {
  const calls: Site[] = [];
  if (!hasDependencies(root)) return calls;
  walk(root.node, (node) => {
    if (node.kind === "macroCall" && isForeign(at(root, node), entered)) calls.push(at(root, node));
  });
  return calls;
}

/** A lone file may have any. */
export function hasDependencies({ mount }: Site): boolean {
  const { dependencies } = mount.crate.package;
  return dependencies === undefined || Object.keys(dependencies).length > 0;
}

/** Whether the macro itself is another package's, whatever it calls. */
export function isDefinedElsewhere(call: Site): boolean {
  // The parser spells an `$item` as a call.
  if (call.node.name === "item" || isStandardMacro(call) || isCfgChoice(call)) return false;
  const definitions = knownDefinitionsOf(call);
  return definitions.length === 0 || definitions.some(({ mount }) => mount.crate.package !== call.mount.crate.package);
}

function isForeign(call: Site, entered: Set<Node>): boolean {
  if (isDefinedElsewhere(call)) return true;
  const definitions = isStandardMacro(call) || isCfgChoice(call) ? [] : knownDefinitionsOf(call);
  return definitions.some(
    (definition) =>
      !entered.has(definition.node) && foreignCallsIn(definition, entered.add(definition.node)).length > 0,
  );
}
