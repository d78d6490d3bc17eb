// A proof speaks for the code that was compiled here. These tell whether that is all the code that an edit concerns.
import { child, closest, isItem, type Node, walk } from "@rust-unsafe-fix/parser";
import { all } from "../cfg/cfg.ts";
import type { IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { alternativesByType } from "../configurations/alternatives-by-type.ts";
import { hasUncheckedCase, isUnchecked, uncheckedCallsOf, uncheckedSharersOf } from "../configurations/unchecked.ts";
import { mayHaveUnseenDestructor } from "../configurations/unseen-destructors.ts";
import { conditionOf } from "../crates/module-tree.ts";
import { at, type Mount, type Site, textOf } from "../crates/workspace.ts";
import { cachePer, memoize, remember } from "../memo.ts";
import { bodyOf, startsBody, statementOf } from "../names/bodies.ts";
import { foreignCallsIn, hasDependencies } from "../names/foreign-macros.ts";
import { isStandardMacro } from "../names/macro-resolution.ts";
import { definitionsOf } from "../names/macros.ts";
import { reach } from "../names/reach.ts";
import { bindingsOf } from "../names/scopes.ts";
import { mentions } from "../names/spelling.ts";
import { typeOf } from "../names/types.ts";
import { callMayQuote, mayDeclare, type Reader, valueOfStatement } from "./macro-input.ts";
import { borrowsConstant, hasTemporaries } from "./temporaries.ts";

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
  // `profiling::scope!` is empty in this build, and declares a guard in another.
  const mayDependOnFeatures = (): boolean =>
    foreignCallsIn(site).length > 0 || hidesNameFromForeignMacro(site) || borrowsConstant(site);
  if (hasDependencies(site) && mayDependOnFeatures()) return false;
  const statement = statementOf(site.node);
  // What lives across an `await` is a field of the future, and the MIR does not show where it ends.
  if (mentions(textOf(site, statement), "await")) return false;
  const value = valueOfStatement(statement);
  const mayEndScope = value?.kind === "macroCall" || (value === site.node && value.kind === "unsafeBlock");
  const region = at(site, mayEndScope ? (statement.parent ?? statement) : statement);
  return !mayHaveUnseenDestructor(indexed, site) && !mayVary(indexed, region);
}

/** In `{ let n = 2; } log::trace!("{n}");` the macro may read nothing in this build, and the outer `n` in another. */
function hidesNameFromForeignMacro(block: Site): boolean {
  if (block.node.kind !== "unsafeBlock") return false;
  const names: string[] = [];
  walk(block.node, (node) => {
    if (node.kind === "let") names.push(...bindingsOf(child(node, "pattern")).map((name) => textOf(block, name)));
  });
  const later = (names.length > 0 ? (statementOf(block.node).parent?.children ?? []) : [])
    .filter(({ start }) => start >= block.node.end)
    .flatMap((statement) => foreignCallsIn(at(block, statement)));
  return later.some((call) => names.some((name) => mentions(textOf(call), name)));
}

/**
 * Whether a value that the block ends could, without the braces, be there at a later `await`. Whether the future is
 * `Send` is decided while an `impl Trait` still counts as having a destructor, and the MIR has lost that.
 */
export function mayLingerInFuture(block: Site): boolean {
  const body = bodyOf(block.node);
  if (!mentions(textOf(block, body), "async") && !closest(block.node, "macroRule")) return false;
  let mayAwait = closest(block.node, "macroRule") !== undefined && !closest(block.node, "function");
  walk(body, (node) => {
    const isLater = node.end > block.node.end;
    mayAwait ||= isLater && (node.kind === "await" || (node.kind === "macroCall" && !isStandardMacro(at(block, node))));
    return isLater && !mayAwait;
  });
  if (!mayAwait) return false;
  const isPlain = (value: Node | undefined): boolean =>
    value !== undefined &&
    ["scalar", "pointer", "reference"].includes(typeOf(at(block, value)).kind) &&
    !hasTemporaries(at(block, value));
  const isHarmless = (node: Node): boolean => {
    const value = valueOfStatement(node);
    if (node.kind === "let") return isPlain(child(node, "value"));
    if (value?.kind === "macroCall") return isStandardMacro(at(block, value));
    return node.role === "tail" ? isPlain(node) : value?.kind !== "unsafeBlock";
  };
  return !(child(block.node, "body")?.children ?? []).every(isHarmless);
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
