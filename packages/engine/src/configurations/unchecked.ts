import { child, closest, isKind, KINDS, type Node } from "@rust-unsafe-fix/parser";
import { all, type Cfg, featureAtom, not, outsideTests, substitute, withoutFiles } from "../cfg/cfg.ts";
import { cfgKey } from "../cfg/cfg-key.ts";
import { isPossible } from "../cfg/possible.ts";
import {
  type Compilation,
  compilationsOf,
  includesTests,
  type IndexedEvidence,
  wasCompiled,
} from "../compiled/indexed-evidence.ts";
import { ownCondition } from "../crates/attributes.ts";
import { conditionOf, isWrittenInReach, moduleTree } from "../crates/module-tree.ts";
import { at, type Crate, type Site, textOf, withLibraries, type Workspace } from "../crates/workspace.ts";
import { cachePer, distinctBy, memoize } from "../memo.ts";
import { walkOwn } from "../names/bodies.ts";
import { declarationsNamed } from "../names/declarations.ts";
import { conditionsOfExpansion, readingsOf, unreadableAtomsOf } from "../names/macro-cfgs.ts";
import { callsOf, isExported } from "../names/macros.ts";
import { reach } from "../names/reach.ts";
import { isIdleBySyntax, isValuePath, mayBeOperation, unsafetyOfItem } from "../safety/operations.ts";
import type { Alternative, CheckedCfgs } from "./alternative.ts";
import { alternativesOf, mayHaveAlternatives } from "./alternatives.ts";
import { conditionalFeaturesAround, splitByFeatures } from "./target-features.ts";

/** Asks the matrix for a configuration of the crate in which the condition holds. */
export interface CfgRequest {
  crate: Crate;
  when: Cfg;
  /** It is worth a compile, but nothing is held or left unseen without one. */
  isOptional?: boolean;
}

/** A configuration that nobody checked, and the code that could behave differently in it. */
export interface UncheckedCase extends CfgRequest {
  cause: Site;
  /** The code under the block that may behave differently, if it is one piece. */
  use?: Site;
  why: string;
}

/**
 * The unchecked configurations in which the block may be different. `direction` says in what way:
 * - `gain`: it may have operations that no compiler saw.
 * - `lose`: it may lack those that a compiler saw.
 * - `change`: it may be other code in any way.
 */
export function uncheckedCasesIn(indexed: IndexedEvidence, block: Site, direction: Direction): UncheckedCase[] {
  const here = conditionOf(block);
  return [...casesIn(indexed, block, direction)].filter((each) => isUnchecked(indexed, each, here));
}

/** The same, where one is enough. */
export function hasUncheckedCase(indexed: IndexedEvidence, block: Site, direction: Direction): boolean {
  const here = conditionOf(block);
  for (const each of casesIn(indexed, block, direction)) if (isUnchecked(indexed, each, here)) return true;
  return false;
}

type Direction = "gain" | "lose" | "change";

function* casesIn(indexed: IndexedEvidence, block: Site, direction: Direction): Generator<UncheckedCase> {
  const { crate } = block.mount;
  if (!usesCfg(crate)) return;
  const here = conditionOf(block);
  // Without one of its features, a call in the function may become unsafe. With one more, it may become safe.
  const features = direction === "change" ? [] : conditionalFeaturesAround(block);
  const otherFeatures = direction === "gain" ? features.map(not) : features;
  for (const site of reach(block)) {
    const { node } = site;
    const own = ownCondition(node, crate.package.name);
    if (own === true && !mayHaveAlternatives(node)) continue;
    const reached = all([here, conditionOf(site)]);
    const caseOf = (when: Cfg, cause: Site, why: string): UncheckedCase => ({ crate, when, cause, use: site, why });
    if (own !== true && (direction === "change" || hasCode(node))) {
      if (direction !== "lose") yield caseOf(reached, site, "it contains code");
      if (direction !== "gain") yield caseOf(all([here, not(own)]), site, "it contains code");
    }
    if (otherFeatures.length > 0 && isKind(node, ["call", "methodCall", "macroCall"]) && mayBeOperation(site))
      for (const other of otherFeatures) yield caseOf(all([reached, other]), site, OTHER_FEATURES);
    for (const alternative of alternativesOf(site, checkedCfgsOf(indexed, crate, reached)).flatMap(splitByFeatures)) {
      if (!matters(alternative, site, direction)) continue;
      const why = `\`${alternative.name}\` has another definition${direction === "gain" ? " that may be unsafe," : ""}`;
      const when = all([reached, alternative.when]);
      yield caseOf(when, alternative.site, why);
      for (const other of otherFeatures) yield caseOf(all([when, other]), alternative.site, OTHER_FEATURES);
    }
  }
}

const OTHER_FEATURES = "the target features around a call differ";

function matters({ site: { node }, mayBeUnsafe }: Alternative, use: Site, direction: Direction): boolean {
  if (direction === "gain") return mayBeUnsafe;
  // A trait fixes how its methods take their arguments, in every `impl`.
  if (direction === "change") return !child(node.parent, "trait");
  const isCalled = use.node.kind === "methodCall" || use.node.role === "callee";
  return !(isCalled && unsafetyOfItem(node) === "call");
}

/** Calls of the macro around the node that no configuration compiled, or an exported macro that calls it. */
export function uncheckedCallsOf(
  indexed: IndexedEvidence,
  inner: Site,
  seen: Set<Node> = new Set(),
): UncheckedCase[] | "exported" {
  const definition = closest(inner.node, "macroDefinition");
  if (!definition || seen.has(definition)) return [];
  if (isExported(definition)) return "exported";
  seen.add(definition);
  const { crate } = inner.mount;
  const cases: UncheckedCase[] = [];
  for (const call of callsOf(at(inner, definition))) {
    const further = uncheckedCallsOf(indexed, call, seen);
    if (further === "exported") return further;
    const why = `\`${definition.name}!\` has a call`;
    cases.push(...further, ...conditionsOfExpansion(call, inner).map((when) => ({ crate, when, cause: call, why })));
  }
  return cases.filter((unchecked) => isUnchecked(indexed, unchecked, true));
}

/** Other crates that have the block's file as a module, and did not compile the block. */
export function uncheckedSharersOf(indexed: IndexedEvidence, block: Site): UncheckedCase[] {
  const cases = sharingCrates(indexed.workspace).flatMap((crate) =>
    (crate === block.mount.crate ? [] : (moduleTree(crate).get(block.mount.file) ?? [])).flatMap(
      (mount): UncheckedCase[] => {
        const site = { node: block.node, mount };
        if (!mount.via || wasCompiled(indexed, site) || isIdleBySyntax(site)) return [];
        return [
          { crate, when: conditionOf(site), cause: mount.via, why: `\`${crate.target.name}\` includes this file too,` },
        ];
      },
    ),
  );
  return cases.filter((unchecked) => isUnchecked(indexed, unchecked, true));
}

/** Conditions under which the types around the block may differ. They do not hold it, but are worth a compile. */
export function conditionsWorthChecking(indexed: IndexedEvidence, block: Site, dependencies: string[]): Cfg[] {
  const { crate } = block.mount;
  const { name, features = {} } = crate.package;
  const forwarding = Object.keys(features).filter((feature) =>
    features[feature]?.some((entry) => dependencies.includes(dependencyOfFeatureEntry(entry))),
  );
  const body = closest(block.node, "function");
  const nearby = body && usesCfg(crate) && !isIdleBySyntax(block) ? conditionsNear(at(block, body)) : [];
  const here = conditionOf(block);
  return [...nearby, ...forwarding.map((feature) => featureAtom(name, feature))]
    .map((when) => all([here, when]))
    .filter((when) => isUnchecked(indexed, { crate, when }, here));
}

/** `serde_json` for `serde-json?/std`. Empty for an entry that turns on no feature of a dependency. */
function dependencyOfFeatureEntry(entry: string): string {
  return /^([\w-]+)\??\//.exec(entry)?.[1]?.replaceAll("-", "_") ?? "";
}

/** Asks to see code that may hold findings. Tests yield none unless they were asked for, so they are not worth a compile. */
export function requestToSee(indexed: IndexedEvidence, { crate, when }: CfgRequest): CfgRequest[] {
  const request = { crate, when: includesTests(indexed) ? when : outsideTests(when) };
  return isUnchecked(indexed, request, true) ? [request] : [];
}

/** Whether some build could meet the condition, and no checked one did. `given` is known to have held in one. */
export function isUnchecked(indexed: IndexedEvidence, { crate, when }: CfgRequest, given: Cfg): boolean {
  return readingsOf(crate, when).some((reading) => isReadingUnchecked(indexed, crate, reading, given));
}

/** The request with each value in the place of a metavariable that is still worth a compile. */
export function spelledOut(indexed: IndexedEvidence, request: CfgRequest): CfgRequest[] {
  const readings = readingsOf(request.crate, request.when);
  if (readings[0] === request.when) return [request];
  return readings.map((when) => ({ ...request, when })).filter((each) => isUnchecked(indexed, each, true));
}

function isReadingUnchecked(indexed: IndexedEvidence, crate: Crate, when: Cfg, given: Cfg): boolean {
  if (when === false || wasChecked(indexed, crate, when)) return false;
  const knowsCfg = compilationsOf(indexed, crate).some(({ unit }) => unit.cfg);
  // With no `cfg` in the evidence, what must hold for the block itself is all that is known to have held.
  if (!knowsCfg && given !== true && !isPossibleIn(crate, all([withoutFiles(given), not(withoutFiles(when))])))
    return false;
  return isPossibleIn(crate, crate.target.kind === "build-script" ? all([when, not("test")]) : when);
}

function wasChecked(indexed: IndexedEvidence, crate: Crate, when: Cfg): boolean {
  // Neither `cfg($meta)` nor `cfg(not($meta))` is ever known to have held.
  const unread = unreadableAtomsOf(crate, when);
  const withUnread = (value: boolean): Cfg => substitute(when, (atom) => (unread.includes(atom) ? value : undefined));
  const needed = unread.length === 0 ? when : all([withUnread(true), withUnread(false)]);
  return compilationsOf(indexed, crate).some((compilation) => compilation.holds(needed));
}

function isPossibleIn(crate: Crate, when: Cfg): boolean {
  return possibilities(crate, cfgKey(crate.workspace, when), () =>
    isPossible(
      when,
      withLibraries(crate).map((each) => each.package),
    ),
  );
}

const possibilities = cachePer<Crate, string, boolean>();
const checkedCfgs = cachePer<IndexedEvidence, string, CheckedCfgs>();

function checkedCfgsOf(indexed: IndexedEvidence, crate: Crate, reached: Cfg): CheckedCfgs {
  const { name, kind } = crate.target;
  let reaching: Compilation[] | undefined;
  const compiled = (): Compilation[] =>
    (reaching ??= compilationsOf(indexed, crate).filter((each) => each.holds(reached)));
  return checkedCfgs(indexed, `${crate.package.name} ${kind} ${name} ${cfgKey(crate.workspace, reached)}`, () => ({
    crate,
    reached,
    isCompiled: (when) => compiled().some((compilation) => compilation.holds(when)),
  }));
}

/** `#[cfg(windows)] unsafe { … }` needs nothing of the block around it. */
function hasCode(root: Node): boolean {
  let found = false;
  const isCode = (node: Node): boolean =>
    isValuePath(node) || isKind(node, [...KINDS.macroInput, "methodCall", "structPattern"]);
  if (root.kind !== "unsafeBlock") walkOwn(root, (node) => !(found ||= isCode(node)));
  return found || isCode(root);
}

const MENTIONS_CFG = /\bcfg(?:_attr|_select)?\s*[(!]/;
const MAY_NAME_OUTSIDE_FILE = /\bpath\s*=\s*"|\binclude\s*!/;

const usesCfg = memoize((crate: Crate): boolean => isWrittenInReach(crate, MENTIONS_CFG));

/** Two crates can share a file only within one package, or by `#[path]` or `include!`. */
const sharingCrates = memoize((workspace: Workspace): Crate[] => {
  const reachesOut = memoize(({ files = [] }: Crate["package"]) =>
    files.some((file) => MAY_NAME_OUTSIDE_FILE.test(workspace.text(file) ?? "")),
  );
  return workspace.crates.filter((crate) => crate.package.targets.length > 1 || reachesOut(crate.package));
});

const conditionsByBody = cachePer<Crate, Node, Cfg[]>();
const conditionsByName = cachePer<Crate, string, Cfg[]>();

/** The conditions of the items that a function names, where the crate has several items of that name. */
function conditionsNear(body: Site): Cfg[] {
  const { crate } = body.mount;
  const ofName = (name: string): Cfg[] => {
    const declarations = declarationsNamed(crate, name);
    const alternatives = declarations.filter(({ node }) => node.attributes.length > 0 || node.kind !== "function");
    return declarations.length > 1
      ? distinctBy(alternatives.map(conditionOf), (when) => cfgKey(crate.workspace, when))
      : [];
  };
  return conditionsByBody(crate, body.node, () =>
    [...new Set(textOf(body).match(/\w+/g))]
      .flatMap((name) => conditionsByName(crate, name, () => ofName(name)))
      .filter((when) => when !== true),
  );
}
