// What an audit lists besides blocks.
import { child, type Node } from "@rust-unsafe-fix/parser";
import { attempt } from "../budget.ts";
import { compilationsOf, type IndexedEvidence, wasCompiled } from "../compiled/indexed-evidence.ts";
import { type Located, placeOf, trail } from "../compiled/operations.ts";
import { unseenOperations } from "../configurations/unsafe-bodies.ts";
import { at, type Site, spanOf } from "../crates/workspace.ts";
import type { AuditedItem } from "../data/audit.ts";
import { placeKey } from "../data/evidence.ts";
import { isDocumented } from "../inventory/documented.ts";
import { implementsTrait, nameOf, type UnsafeCode } from "../inventory/inventory.ts";
import { append, distinctBy } from "../memo.ts";
import { unsafeFunctionOf } from "../names/bodies.ts";
import { covers } from "../ranges.ts";
import { unseenPartsOf } from "./blocks.ts";

/** In a dependency only this build counts, so nobody asks what the names in a function mean in others. */
export function itemDescriber(
  indexed: IndexedEvidence,
  isDependency: boolean,
): (code: UnsafeCode, kind: AuditedItem["kind"]) => AuditedItem {
  const bare = bareOperations(indexed);
  return (code, kind) => {
    const { sites, start, headEnd, attributes } = code;
    const [site] = sites;
    const attribute =
      kind === "attribute" ? attributes.find((each) => covers(each, { start, end: headEnd })) : undefined;
    const operations = distinctBy(
      (kind === "function" ? (bare.get(site.node) ?? []) : []).map((located) => ({
        ...placeOf(located),
        kind: located.operation.kind,
        callee: located.operation.callee,
      })),
      (operation) => `${placeKey(operation)} ${operation.kind} ${operation.callee}`,
    );
    return {
      ...spanOf(site, attribute ?? { start, end: headEnd }),
      kind,
      name: nameOf(code),
      status: statusOf(indexed, code, isDependency),
      documented: isDocumented(code),
      implementsTrait: implementsTrait(code) || undefined,
      operations: operations.sort((a, b) => a.line - b.line || a.column - b.column),
    };
  };
}

function statusOf(indexed: IndexedEvidence, { kind, sites }: UnsafeCode, isDependency: boolean): AuditedItem["status"] {
  const [{ node, mount }] = sites;
  if (!sites.some((site) => wasCompiled(indexed, site))) return "uncompiled";
  // A macro's input or body may not be Rust on its own.
  if (node.kind === "tokens" || kind === "keyword") return "unknown";
  const body = kind === "function" ? child(node, "body") : undefined;
  if (!body) return "seen";
  if (compilationsOf(indexed, mount.crate).every(({ configuration }) => configuration.origin === "syntax"))
    return "unknown";
  const bodies = sites.map((site) => at(site, body));
  const unseen = attempt(indexed, (): unknown[] =>
    isDependency ? unseenPartsOf(indexed, at(sites[0], body)) : unseenOperations(indexed, bodies, []),
  );
  return unseen.failure !== undefined || unseen.value.length > 0 ? "unknown" : "seen";
}

/** By the function that they are in. */
function bareOperations(indexed: IndexedEvidence): Map<Node, Located[]> {
  const byFunction = new Map<Node, Located[]>();
  for (const compilation of indexed.compilations) {
    for (const operation of compilation.unit.bare) {
      const sites = trail(compilation, operation);
      const site = sites.find(({ node, mount }) => unsafeFunctionOf({ node, mount })) ?? sites[0];
      const owner = site && (unsafeFunctionOf(site)?.node ?? functionAfter(site, operation));
      if (site && owner) append(byFunction, owner, { site, operation });
    }
  }
  return byFunction;
}

/** For an operation in the argument of an attribute macro. */
function functionAfter(site: Site, { line }: Located["operation"]): Node | undefined {
  return site.node.children.find((node) => node.kind === "function" && spanOf(site, node).line >= line);
}
