import { type Node, walk } from "@rust-unsafe-fix/parser";
import type { Group, Need } from "../analysis/placement.ts";
import { reach } from "../analysis/reach.ts";
import { isOlder, latest, versionNeed } from "../analysis/rust-versions.ts";
import type { Wrap } from "../edits.ts";
import { bodyOf, startsBody } from "../model/bodies.ts";
import { lintAttributes } from "../model/lint-levels.ts";
import { quotesArguments } from "../model/macros.ts";
import { wasCompiled } from "../model/survey.ts";
import { at, type Site } from "../model/workspace.ts";
import { removalOf } from "./removal.ts";
import { supportedRust } from "./removal-holds.ts";
import type { RuleContext } from "./rule.ts";

export function wrapOf({ site, needs, shapes }: Group): Wrap {
  const older = needs.some(({ operation }) => operation)
    ? undefined
    : latest(needs.flatMap((need) => need.older ?? []));
  const placements = shapes.map(({ start, end, shape, nodes }) => {
    const blocks = oldBlocksIn(site, nodes);
    const absorbs = blocks.map((node) => removalOf([at(site, node)], true, (inner) => blocks.includes(inner)));
    return { start, end, shape, nodes, absorbs };
  });
  const [level] = lintAttributes(site, "unused_unsafe");
  const isQuiet = level?.level === "allow" && level.when === true;
  return {
    kind: "wrap",
    file: site.mount.file,
    body: bodyOf(site.node),
    placements,
    allowBecause: older && !isQuiet ? `Needed before Rust ${older.version}.` : undefined,
  };
}

/** What the oldest supported compiler takes for an operation under `root`, where today's does not. */
export function olderNeeds(context: RuleContext, root: Site): Need[] {
  const oldest = supportedRust(context, root.mount.crate);
  return (oldest ? reach(root) : []).flatMap((inner): Need[] => {
    const older = versionNeed(inner);
    if (!older || !isOlder(oldest as string, older.version) || !wasCompiled(context.survey, inner)) return [];
    if (older.site.node.kind === "path" && older.site.node.parent?.kind !== "macroCall") return [];
    let { site } = older;
    while (site.caller && site.caller !== root.caller) site = site.caller;
    const isUnder = site.mount === root.mount && root.node.start <= site.node.start && site.node.end <= root.node.end;
    return isUnder ? [{ site, older }] : [];
  });
}

function oldBlocksIn(site: Site, roots: Node[]): Node[] {
  const blocks: Node[] = [];
  for (const root of roots) {
    walk(root, (node) => {
      if (startsBody(node)) return false;
      const [level] = node.kind === "unsafeBlock" ? lintAttributes(at(site, node), "unused_unsafe") : [];
      if (node.kind === "unsafeBlock" && level?.level !== "expect") blocks.push(node);
      return !(node.kind === "macroCall" && quotesArguments(node));
    });
  }
  return blocks;
}
