// A proof speaks for the code that was compiled here. These tell whether that is all the code that an edit concerns.
import { child, closest, isItem, type Node, walk } from "@rust-unsafe-fix/parser";
import { memoize, remember } from "../memo.ts";
import { bodyOf, startsBody, statementOf } from "../model/bodies.ts";
import { sitesNear } from "../model/declarations.ts";
import { all } from "../model/cfg.ts";
import { definitionsOf } from "../model/macros.ts";
import { conditionOf } from "../model/module-tree.ts";
import { resolve } from "../model/names.ts";
import { type Survey, wasCompiled, worldsOf } from "../model/survey.ts";
import { at, type Crate, librariesOf, type Mount, type Site } from "../model/workspace.ts";
import { doubtsAbout, doubtsAboutCalls, doubtsAboutSharing, isOpen } from "./doubts.ts";
import { callMayQuote, mayDeclare, type Reader, valueOfStatement } from "./macro-input.ts";
import { reach } from "./reach.ts";
import { typeTwins } from "./type-twins.ts";

/** Whether each configuration that is known to compile the site, and each call of its macro, is compiled here. */
export function isSeenWhole(found: Survey, site: Site): boolean {
  const isCompiledElsewhere = otherWorlds(found).some(
    (world) =>
      world.files.has(site.mount.file) &&
      (world.crate !== site.mount.crate || world.holds(conditionOf(site)) !== false),
  );
  if (isCompiledElsewhere) return false;
  const calls = doubtsAboutCalls(found, site);
  return calls !== "exported" && calls.length === 0;
}

/** Whether a proof shows all that a macro makes of an edit in its input. */
export function canProveInside(found: Survey, site: Site, reader: Reader): boolean {
  if (!isSeenWhole(found, site)) return false;
  const { crate } = site.mount;
  const here = conditionOf(site);
  const isUnseenQuote = (part: Site): boolean =>
    part.node.kind === "macroCall" &&
    callMayQuote(part) &&
    isOpen(found, { crate, when: all([here, conditionOf(part)]) }, here);
  return reader.site.node.kind !== "macroCall" || !expansionOf(reader.site).some(isUnseenQuote);
}

/**
 * Whether a proof can overrule syntax on where the braces around the site go. It cannot where the code beside them may
 * be different under a `cfg` that was not compiled, since a type may have a destructor only there.
 */
export function canProveShape(found: Survey, site: Site): boolean {
  if (!isSeenWhole(found, site) || doubtsAboutSharing(found, site).length > 0) return false;
  const statement = statementOf(site.node);
  const value = valueOfStatement(statement);
  const mayEndScope = value?.kind === "macroCall" || (value === site.node && value.kind === "unsafeBlock");
  const region = at(site, mayEndScope ? (statement.parent ?? statement) : statement);
  return !hasUnseenDestructor(found, site.mount.crate) && !mayVary(found, region);
}

/** The same for a place that braces copy: its type decides what the copy does. */
export function canProveCopy(found: Survey, place: Site): boolean {
  const { crate } = place.mount;
  const here = conditionOf(place);
  return !typeTwins(place, "pointer").some(({ when }) => isOpen(found, { crate, when: all([here, when]) }, here));
}

/**
 * MIR names an item in a function by that function, whichever of its blocks the item is in. So a proof cannot tell that
 * an item which a macro in this statement declares has come to hide one of the same name, or has ceased to.
 */
export function mayConfuseItems(statement: Site): boolean {
  const body = bodyOf(statement.node);
  for (
    let block = closest(statement.node.parent ?? body, "block");
    block && block.start > body.start;
    block = closest(block, "block")
  )
    if (mayHaveItems(at(statement, block))) return true;
  return false;
}

const otherWorlds = memoize(({ worlds }: Survey) =>
  worlds.filter(({ configuration }) => configuration.origin !== "compiler"),
);

/** The rules of the call's macro, and of those that these call. */
function expansionOf(call: Site): Site[] {
  return definitionsOf(call).flatMap(({ node, mount }) =>
    node.children.flatMap((rule) => reach({ node: rule, mount })),
  );
}

function mayHaveItems(block: Site): boolean {
  return remember(blocksWithItems(block.mount), block.node, () =>
    block.node.children.some((node) => {
      const value = node.kind === "statement" ? node.children[0] : undefined;
      return value
        ? value.kind === "macroCall" && mayDeclare(at(block, value))
        : isItem(node) && node.kind !== "use" && node.kind !== "macroDefinition";
    }),
  );
}

const blocksWithItems = memoize((_: Mount) => new Map<Node, boolean>());
const regions = memoize((_: Survey) => new WeakMap<Mount, Map<Node, boolean>>());

function mayVary(found: Survey, region: Site): boolean {
  const inMount = remember(regions(found), region.mount, () => new Map<Node, boolean>());
  return remember(inMount, region.node, () => {
    const parts = [region.node];
    walk(region.node, (node) => {
      if (node.kind === "unsafeBlock") parts.push(node);
      return node === region.node || !startsBody(node);
    });
    return parts.some((node) => doubtsAbout(found, { node, mount: region.mount }, "change").length > 0);
  });
}

const destructors = memoize((_: Survey) => new Map<Crate, boolean>());

/** `#[cfg(windows)] impl Drop for Handle`, where `Handle` was compiled, and had no destructor. */
function hasUnseenDestructor(found: Survey, crate: Crate): boolean {
  const isCompiled = (site: Site): boolean =>
    wasCompiled(found, site) || worldsOf(found, crate).some((world) => world.holds(conditionOf(site)));
  const typesOf = (impl: Site): Site[] => {
    const type = child(impl.node, "type");
    return type
      ? resolve(at(impl, type), "type").flatMap((meaning) => (meaning.kind === "item" ? meaning.site : []))
      : [];
  };
  return remember(destructors(found), crate, () => {
    const impls = [crate, ...librariesOf(crate).values()]
      .flatMap((owner) => sitesNear(owner, /\bDrop\s+for\b/g))
      .filter(({ node }) => node.kind === "impl" && child(node, "trait")?.segments?.at(-1) === "Drop");
    const unseen = impls
      .filter((impl) => !isCompiled(impl))
      .flatMap(typesOf)
      .filter(isCompiled);
    const seen = new Set((unseen.length > 0 ? impls.filter(isCompiled) : []).flatMap(typesOf).map(({ node }) => node));
    return unseen.some(({ node }) => !seen.has(node));
  });
}
