import { child, closest, type Node } from "@rust-unsafe-fix/parser";
import { distinctBy, memoize, remember } from "../memo.ts";
import { ownCondition } from "../model/attributes.ts";
import { walkOwn } from "../model/bodies.ts";
import { all, type Cfg, featureAtom, not, outsideTests, withoutFiles } from "../model/cfg.ts";
import { declarationsNamed } from "../model/declarations.ts";
import { callsOf, isExported } from "../model/macros.ts";
import { conditionOf, moduleTree } from "../model/module-tree.ts";
import { isPossible } from "../model/satisfy.ts";
import { includesTests, type Survey, wasCompiled, worldsOf } from "../model/survey.ts";
import { at, type Crate, librariesOf, type Site, textOf, type Workspace } from "../model/workspace.ts";
import { reach } from "./reach.ts";
import { isProvedIdle, isValuePath } from "./safety.ts";
import type { Viewpoint } from "./twin.ts";
import { twinsOf } from "./twins.ts";

/** For a configuration of the crate in which the condition holds. */
export interface Wish {
  crate: Crate;
  when: Cfg;
}

/** A configuration that nobody checked, and the code that could behave differently in it. */
export interface Doubt extends Wish {
  cause: Site;
  /** The code under the block that is in doubt, if it is one piece. */
  use?: Site;
  why: string;
}

/**
 * `gain`: could the block have operations that were not seen? `lose`: could it be without those that were? `change`:
 * could it be other code in any way?
 */
export function doubtsAbout(found: Survey, block: Site, direction: "gain" | "lose" | "change"): Doubt[] {
  const { crate } = block.mount;
  if (!usesCfg(crate)) return [];
  const here = conditionOf(block);
  const doubts: Doubt[] = [];
  for (const site of reach(block)) {
    const { node } = site;
    const own = ownCondition(node, crate.package.name);
    const reached = all([here, conditionOf(site)]);
    if (own !== true && (direction === "change" || hasCode(node))) {
      const conditions = [
        ...(direction === "lose" ? [] : [reached]),
        ...(direction === "gain" ? [] : [all([here, not(own)])]),
      ];
      doubts.push(...conditions.map((when) => ({ crate, when, cause: site, use: site, why: "it contains code" })));
    }
    for (const twin of twinsOf(site, viewpointOf(found, crate, reached))) {
      if (direction === "gain" && !twin.mayBeUnsafe) continue;
      // A trait fixes how its methods take their arguments, in every `impl`.
      if (direction === "change" && child(twin.site.node.parent, "trait")) continue;
      const why = `\`${twin.name}\` has a twin${direction === "gain" ? " that may be unsafe," : ""}`;
      doubts.push({ crate, when: all([reached, twin.when]), cause: twin.site, use: site, why });
    }
  }
  return doubts.filter((doubt) => isOpen(found, doubt, here));
}

/** Calls of the macro around the node that no configuration compiled, or an exported macro that calls it. */
export function doubtsAboutCalls(found: Survey, inner: Site, seen: Set<Node> = new Set()): Doubt[] | "exported" {
  const definition = closest(inner.node, "macroDefinition");
  if (!definition || seen.has(definition)) return [];
  if (isExported(definition)) return "exported";
  seen.add(definition);
  const { crate } = inner.mount;
  const doubts: Doubt[] = [];
  for (const call of callsOf(at(inner, definition))) {
    const further = doubtsAboutCalls(found, call, seen);
    if (further === "exported") return further;
    const when = all([conditionOf(call), conditionOf({ node: inner.node, mount: inner.mount })]);
    doubts.push(...further, { crate, when, cause: call, why: `\`${definition.name}!\` has a call` });
  }
  return doubts.filter((doubt) => isOpen(found, doubt, true));
}

/** Other crates that have the block's file as a module, and did not compile the block. */
export function doubtsAboutSharing(found: Survey, block: Site): Doubt[] {
  const doubts = sharingCrates(found.workspace).flatMap((crate) =>
    (crate === block.mount.crate ? [] : (moduleTree(crate).get(block.mount.file) ?? [])).flatMap((mount): Doubt[] => {
      const site = { node: block.node, mount };
      if (!mount.via || wasCompiled(found, site) || isProvedIdle(site)) return [];
      return [
        { crate, when: conditionOf(site), cause: mount.via, why: `\`${crate.target.name}\` includes this file too,` },
      ];
    }),
  );
  return doubts.filter((doubt) => isOpen(found, doubt, true));
}

/** No cause to hold a block, but worth a compile: the types around it may differ there. */
export function hunchesAbout(found: Survey, block: Site, dependencies: string[]): Cfg[] {
  const { crate } = block.mount;
  const { name, features = {} } = crate.package;
  const forwarding = Object.keys(features).filter((feature) =>
    features[feature]?.some((entry) =>
      dependencies.includes(/^([\w-]+)\??\//.exec(entry)?.[1]?.replaceAll("-", "_") ?? ""),
    ),
  );
  const body = closest(block.node, "function");
  const nearby = body && usesCfg(crate) && !isProvedIdle(block) ? conditionsNear(at(block, body)) : [];
  const here = conditionOf(block);
  return [...nearby, ...forwarding.map((feature) => featureAtom(name, feature))]
    .map((when) => all([here, when]))
    .filter((when) => isOpen(found, { crate, when }, here));
}

/** Asks to see code that may hold findings. Tests yield none unless they were asked for, so they are not worth a compile. */
export function wishToSee(found: Survey, { crate, when }: Wish): Wish[] {
  const wish = { crate, when: includesTests(found) ? when : outsideTests(when) };
  return isOpen(found, wish, true) ? [wish] : [];
}

export function isOpen(found: Survey, { crate, when }: Wish, given: Cfg): boolean {
  if (when === false || worldsOf(found, crate).some((world) => world.holds(when))) return false;
  const packages = [crate.package, ...[...librariesOf(crate).values()].map((library) => library.package)];
  const isKnownWorld = worldsOf(found, crate).some(({ unit }) => unit.cfg);
  // With no `cfg` in the evidence, what must hold for the block itself is all that is known to have held.
  if (!isKnownWorld && given !== true && !isPossible(all([withoutFiles(given), not(withoutFiles(when))]), packages))
    return false;
  return isPossible(crate.target.kind === "build-script" ? all([when, not("test")]) : when, packages);
}

const viewpoints = memoize((_: Survey) => new Map<string, Viewpoint>());

function viewpointOf(found: Survey, crate: Crate, reached: Cfg): Viewpoint {
  const { name, kind } = crate.target;
  return remember(viewpoints(found), `${crate.package.name} ${kind} ${name} ${JSON.stringify(reached)}`, () => ({
    crate,
    isCompiled: (when) => worldsOf(found, crate).some((world) => world.holds(all([reached, when]))),
  }));
}

/** `#[cfg(windows)] unsafe { … }` needs nothing of the block around it. */
function hasCode(root: Node): boolean {
  let found = false;
  const isCode = (node: Node): boolean =>
    isValuePath(node) || /^(?:macroCall|tokens|methodCall|structPattern)$/.test(node.kind);
  if (root.kind !== "unsafeBlock") walkOwn(root, (node) => !(found ||= isCode(node)));
  return found || isCode(root);
}

const usesCfg = memoize((crate: Crate): boolean =>
  [crate, ...librariesOf(crate).values()].some((owner) =>
    [...moduleTree(owner).keys()].some((file) =>
      /\bcfg(?:_attr|_select)?\s*[(!]/.test(owner.workspace.text(file) ?? ""),
    ),
  ),
);

/** Two crates can share a file only within one package, or by `#[path]` or `include!`. */
const sharingCrates = memoize((workspace: Workspace): Crate[] => {
  const reachesOut = memoize(({ files = [] }: Crate["package"]) =>
    files.some((file) => /\bpath\s*=\s*"|\binclude\s*!/.test(workspace.text(file) ?? "")),
  );
  return workspace.crates.filter((crate) => crate.package.targets.length > 1 || reachesOut(crate.package));
});

const conditionsByBody = memoize((_: Crate) => new Map<Node, Cfg[]>());
const conditionsByName = memoize((_: Crate) => new Map<string, Cfg[]>());

/** Those of the things that a function names, and that are declared more than once. */
function conditionsNear(body: Site): Cfg[] {
  const { crate } = body.mount;
  const ofName = (name: string): Cfg[] => {
    const declarations = declarationsNamed(crate, name);
    const twins = declarations.filter(({ node }) => node.attributes.length > 0 || node.kind !== "function");
    return declarations.length > 1 ? distinctBy(twins.map(conditionOf), (when) => JSON.stringify(when)) : [];
  };
  return remember(conditionsByBody(crate), body.node, () =>
    [...new Set(textOf(body).match(/\w+/g))]
      .flatMap((name) => remember(conditionsByName(crate), name, () => ofName(name)))
      .filter((when) => when !== true),
  );
}
