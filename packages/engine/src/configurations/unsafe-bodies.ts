// The bodies of `unsafe fn`s, and the bare operations that they may have where no compiler has looked.
import { child, closest, type Range } from "@rust-unsafe-fix/parser";
import { includesTests, type IndexedEvidence, wasCompiled } from "../compiled/indexed-evidence.ts";
import { isQuoted } from "../compiled/uncompiled.ts";
import { conditionOf } from "../crates/module-tree.ts";
import { at, type Crate, type Site } from "../crates/workspace.ts";
import { append, memoize } from "../memo.ts";
import { walkOwn } from "../names/bodies.ts";
import { sitesNear } from "../names/declarations.ts";
import { conditionsOfExpansion } from "../names/macro-cfgs.ts";
import { callsOf } from "../names/macros.ts";
import { covers } from "../ranges.ts";
import { mayBeOperation } from "../safety/operations.ts";
import { type CfgRequest, isUnchecked, requestToSee, type UncheckedCase, uncheckedCasesIn } from "./unchecked.ts";

const FN_AFTER_UNSAFE = /\bfn(?<=\bunsafe\s+(?:extern\s+(?:"[^"]*"\s*|\$\w+\s+)?)?fn)(?=\s+[\w$])/g;

/** Each body with every place that it has in these crates. */
export function unsafeBodies(crates: Crate[]): Site[][] {
  const byNode = new Map<Site["node"], Site[]>();
  for (const body of crates.flatMap(bodiesIn)) append(byNode, body.node, body);
  return [...byNode.values()];
}

const bodiesIn = memoize((crate: Crate): Site[] =>
  sitesNear(crate, FN_AFTER_UNSAFE).flatMap((site) => {
    const { node } = site;
    const body = node.kind === "function" && node.qualifiers.includes("unsafe") ? child(node, "body") : undefined;
    return body && !isQuoted(node) ? [at(site, body)] : [];
  }),
);

/** Where the body may have bare operations that no compiler saw. What lies in the ranges is `covered` anyway. */
export function unseenOperations(indexed: IndexedEvidence, sites: Site[], covered: Range[]): UncheckedCase[] {
  const compiled = sites.filter((site) => wasCompiled(indexed, site));
  const whole = (compiled.length > 0 ? compiled : sites).flatMap((site) => wholeBodyUnseen(indexed, site));
  const parts = compiled
    .flatMap((site) => uncheckedCasesIn(indexed, site, "gain"))
    .filter(({ use }) => !use || !isWrittenIn(use, covered));
  const cases = [...(whole.length > 0 && sites[0] && mayHaveOperation(sites[0]) ? whole : []), ...parts];
  return includesTests(indexed)
    ? cases
    : cases.flatMap((unchecked) => requestToSee(indexed, unchecked).map(({ when }) => ({ ...unchecked, when })));
}

/** The configurations in which new blocks over these ranges may be unnecessary, and so draw a warning. */
export function whereBlocksMayBeIdle(indexed: IndexedEvidence, around: Site, ranges: Range[]): CfgRequest[] {
  return uncheckedCasesIn(indexed, around, "lose")
    .filter(({ use }) => use && isWrittenIn(use, ranges))
    .flatMap((unchecked) => requestToSee(indexed, unchecked))
    .map((request) => ({ ...request, isOptional: true }));
}

/** Whether the code, or the macro call that leads to it, stands in one of the ranges. */
export function isWrittenIn(use: Site, ranges: Range[]): boolean {
  let written = use;
  while (written.caller) written = written.caller;
  return ranges.some((range) => covers(range, written.node));
}

/** A function in a macro is compiled once for each call. */
function wholeBodyUnseen(indexed: IndexedEvidence, body: Site): UncheckedCase[] {
  const { crate } = body.mount;
  const definition = closest(body.node, "macroDefinition");
  const why = `\`${definition?.name}!\` has a call`;
  const cases = definition
    ? callsOf(at(body, definition)).flatMap((call) =>
        conditionsOfExpansion(call, body).map((when) => ({ crate, when, cause: call, why })),
      )
    : [{ crate, when: conditionOf(body), cause: at(body, body.node.parent ?? body.node), why: "it stands" }];
  return cases.filter((unchecked) => isUnchecked(indexed, unchecked, true));
}

export function mayHaveOperation(body: Site): boolean {
  // In a macro, the body can be a metavariable.
  let found = body.node.kind !== "block";
  walkOwn(body.node, (node) => {
    const isMetavariable = node.kind === "path" && node.name !== undefined && node.name !== "ident";
    found ||= isMetavariable || mayBeOperation(at(body, node));
    return !found;
  });
  return found;
}
