// A proof speaks for the code that was compiled here. These tell whether that is all the code that an edit concerns.
import { closest, isItem, type Node, walk } from "@rust-unsafe-fix/parser";
import { all } from "../cfg/cfg.ts";
import type { IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { alternativesByType } from "../configurations/alternatives-by-type.ts";
import { hasUncheckedCase, isUnchecked, uncheckedCallsOf, uncheckedSharersOf } from "../configurations/unchecked.ts";
import { mayHaveUnseenDestructor } from "../configurations/unseen-destructors.ts";
import { conditionOf } from "../crates/module-tree.ts";
import { at, type Mount, type Site } from "../crates/workspace.ts";
import { cachePer, memoize, remember } from "../memo.ts";
import { bodyOf, startsBody, statementOf } from "../names/bodies.ts";
import { definitionsOf } from "../names/macros.ts";
import { reach } from "../names/reach.ts";
import { mayDependOnFeatures, mayEndInFuture } from "./hidden-ends.ts";
import { callMayQuote, mayDeclare, type Reader, valueOfStatement } from "./macro-input.ts";

/** Whether each configuration that is known to compile the site, and each call of its macro, is compiled here. */
export function isSeenWhole(indexed: IndexedEvidence, site: Site): boolean {
  const isCompiledElsewhere = compilationsElsewhere(indexed).some(
    (compilation) =>
      compilation.files.has(site.mount.file) &&
      (compilation.crate !== site.mount.crate || compilation.holds(conditionOf(site)) !== false),
  );
  if (isCompiledElsewhere) return false;
  const calls = uncheckedCallsOf(indexed, site);
  return calls !== "exported" && calls.length === 0;
}

/** Whether a proof shows all that a macro makes of an edit in its input. */
export function canProveInside(indexed: IndexedEvidence, site: Site, reader: Reader): boolean {
  if (!isSeenWhole(indexed, site)) return false;
  const { crate } = site.mount;
  const here = conditionOf(site);
  const isUnseenQuote = (part: Site): boolean =>
    part.node.kind === "macroCall" &&
    callMayQuote(part) &&
    isUnchecked(indexed, { crate, when: all([here, conditionOf(part)]) }, here);
  return reader.site.node.kind !== "macroCall" || !expansionOf(reader.site).some(isUnseenQuote);
}

/**
 * Whether a proof can overrule syntax on where the braces around the site go. It cannot where the code beside them may
 * be different under a `cfg` that was not compiled, or with other features of a dependency.
 */
export function canProveBraces(indexed: IndexedEvidence, site: Site): boolean {
  if (!isSeenWhole(indexed, site) || uncheckedSharersOf(indexed, site).length > 0) return false;
  if (mayDependOnFeatures(site) || mayEndInFuture(site)) return false;
  const statement = statementOf(site.node);
  const value = valueOfStatement(statement);
  const mayEndScope = value?.kind === "macroCall" || (value === site.node && value.kind === "unsafeBlock");
  const region = at(site, mayEndScope ? (statement.parent ?? statement) : statement);
  return !mayHaveUnseenDestructor(indexed, site) && !mayVary(indexed, region);
}

/** The same for a place that braces copy: its type decides what the copy does. */
export function canProveCopy(indexed: IndexedEvidence, place: Site): boolean {
  const { crate } = place.mount;
  const here = conditionOf(place);
  return !alternativesByType(place, "pointer").some(({ when }) =>
    isUnchecked(indexed, { crate, when: all([here, when]) }, here),
  );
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

const compilationsElsewhere = memoize(({ compilations }: IndexedEvidence) =>
  compilations.filter(({ configuration }) => configuration.origin !== "compiler"),
);

/** The rules of the call's macro, and of those that these call. */
function expansionOf(call: Site): Site[] {
  return definitionsOf(call).flatMap(({ node, mount }) =>
    node.children.flatMap((rule) => reach({ node: rule, mount })),
  );
}

function mayHaveItems(block: Site): boolean {
  return blocksWithItems(block.mount, block.node, () =>
    block.node.children.some((node) => {
      const value = node.kind === "statement" ? node.children[0] : undefined;
      return value
        ? value.kind === "macroCall" && mayDeclare(at(block, value))
        : isItem(node) && node.kind !== "use" && node.kind !== "macroDefinition";
    }),
  );
}

const blocksWithItems = cachePer<Mount, Node, boolean>();
const regions = cachePer<IndexedEvidence, Mount, Map<Node, boolean>>();

function mayVary(indexed: IndexedEvidence, region: Site): boolean {
  const inMount = regions(indexed, region.mount, () => new Map<Node, boolean>());
  return remember(inMount, region.node, () => {
    const parts = [region.node];
    walk(region.node, (node) => {
      if (node.kind === "unsafeBlock") parts.push(node);
      return node === region.node || !startsBody(node);
    });
    return parts.some((node) => hasUncheckedCase(indexed, { node, mount: region.mount }, "change"));
  });
}
