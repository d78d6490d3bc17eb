// A macro can take a `cfg`, or a part of one, from its caller.
import { closest, type Node } from "@rust-unsafe-fix/parser";
import { all, atomsOf, type Cfg, isUnreadable, substitute } from "../cfg/cfg.ts";
import { ownCondition } from "../crates/attributes.ts";
import { conditionOf, isWrittenInReach } from "../crates/module-tree.ts";
import { at, type Crate, type Site, textOf } from "../crates/workspace.ts";
import { memoize } from "../memo.ts";
import { sitesNear } from "./declarations.ts";
import { callsOf } from "./macros.ts";

/**
 * The predicates that one with `feature = $version` in it may stand for. Any string that such a macro is given may be
 * meant. Other atoms that cannot be read stay as they are.
 */
export function readingsOf(crate: Crate, when: Cfg): Cfg[] {
  let readings = [when];
  for (const atom of unreadableAtomsOf(crate, when)) {
    const values = valuesOfAtom(crate, atom);
    if (values.length === 0 || values.length * readings.length > MAX_READINGS) continue;
    readings = readings.flatMap((reading) =>
      values.map((value) => substitute(reading, (other) => (other === atom ? value : undefined))),
    );
  }
  return readings;
}

const MAX_READINGS = 256;

export function unreadableAtomsOf(crate: Crate, when: Cfg): string[] {
  return hasMetavariableInCfg(crate) ? atomsOf(when).filter(isUnreadable) : [];
}

/** The atoms that `key = $value` may be. */
export function valuesOfAtom(crate: Crate, atom: string): string[] {
  const key = atom.endsWith('"') ? /^(.*=)"\$\w+"$/.exec(atom)?.[1] : undefined;
  return key ? stringsGiven(crate).map((string) => key + string) : [];
}

/** The conditions under which the call expands to the code at `inner`, which may take attributes from the call's input. */
export function conditionsOfExpansion(call: Site, inner: Site): Cfg[] {
  const own = all([conditionOf(call), conditionOf({ node: inner.node, mount: inner.mount })]);
  const rule = closest(inner.node, "macroRule");
  const takesAttributes =
    rule !== undefined && /#\s*\[\s*\$/.test(textOf(inner, { start: rule.start, end: inner.node.start }));
  return [own, ...(takesAttributes ? conditionsGiven(call).map((given) => all([own, given])) : [])];
}

/** Those of the `#[cfg]`s in the call's input. */
export const conditionsGiven = memoize((call: Site): Cfg[] => {
  const { workspace, package: owner } = call.mount.crate;
  const items = [...new Set(textOf(call).match(/#\[cfg\([^\]]*\)\]/g))].map((attribute) => `${attribute} mod m {}`);
  if (items.length === 0) return [];
  const { root } = workspace.project.sources.parse(items.join("\n"), "the attributes in a macro's input");
  return root.children.map((item) => ownCondition(item, owner.name));
});

const METAVARIABLE_IN_CFG = /\bcfg(?:_attr)?\s*\([^\]]*\$/;

const hasMetavariableInCfg = memoize((crate: Crate): boolean => isWrittenInReach(crate, METAVARIABLE_IN_CFG));

/** To the macros that have such a `cfg`, and to those that call them. */
const stringsGiven = memoize((crate: Crate): string[] => {
  const hasValueCfg = (site: Site): boolean =>
    site.node.kind === "macroDefinition" && /\bcfg(?:_attr)?\s*\([^\]]*=\s*\$/.test(textOf(site));
  const macros = sitesNear(crate, /\bmacro_rules\b/g).filter(hasValueCfg);
  const seen = new Set<Node>(macros.map(({ node }) => node));
  const strings = new Set<string>();
  for (const macro of macros) {
    for (const call of callsOf(macro)) {
      for (const string of textOf(call).match(/"[\w.+-]+"/g) ?? []) strings.add(string);
      const outer = closest(call.node, "macroDefinition");
      if (outer && !seen.has(outer)) macros.push(at(call, outer));
      if (outer) seen.add(outer);
    }
  }
  return [...strings];
});
