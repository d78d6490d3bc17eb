// An entry of the baseline that no finding matches is stale, unless another run may still need it.
import { isItem, type Node, nodeAt, walk } from "@rust-unsafe-fix/parser";
import type { IndexedEvidence } from "../compiled/indexed-evidence.ts";
import type { Site } from "../crates/workspace.ts";
import type { BaselineEntry, Identity } from "../data/baseline.ts";
import { codeFiles } from "../inventory/files.ts";
import { hashOfRange, identitiesOf, OTHER_CODE } from "../inventory/identity.ts";
import { inventoryOf } from "../inventory/inventory.ts";
import { crateName, isGenerated, ownerOf, packageName } from "../inventory/owners.ts";
import { append } from "../memo.ts";
import type { Run } from "../rule-context.ts";
import { hasLookedAt, hasLookedAtCrate, hasRun } from "./coverage.ts";

export function staleAmong(run: Run, unmatched: BaselineEntry[]): BaselineEntry[] {
  const { indexed, options } = run;
  const members = new Map(indexed.workspace.project.packages.map((member) => [packageName(member), member]));
  const sitesOf = unmatched.length > 0 ? finderOf(indexed, unmatched) : () => [];
  return unmatched.filter((entry) => {
    const { rule, owner } = entry;
    const member = members.get(entry.package);
    if (!member) return options.known?.isOfWholeWorkspace ?? false;
    // A build script may write other code on another platform.
    if (!member.selected || !hasRun(run, rule, `${member.folder}/Cargo.toml`) || isGenerated(owner)) return false;
    const [named] = owner.split("::");
    const crates = indexed.workspace.crates.filter((crate) => crate.package === member && crateName(crate) === named);
    if (crates.length > 0 && !crates.some((crate) => hasLookedAtCrate(run, rule, crate))) return false;
    return sitesOf(entry).every((sites) => sites.some((site) => hasLookedAt(run, rule, site)));
  });
}

/** For an entry, each place that still has its code. */
function finderOf(indexed: IndexedEvidence, entries: BaselineEntry[]): (entry: BaselineEntry) => Site[][] {
  const keyOf = ({ owner, kind, hash }: Pick<Identity, "owner" | "kind" | "hash">): string =>
    `${owner} ${kind} ${hash}`;
  const places = new Map<string, Site[][]>();
  for (const code of inventoryOf(indexed))
    for (const identity of identitiesOf(indexed, code)) append(places, keyOf(identity), code.sites);
  const owners = new Set(entries.filter(({ kind }) => kind === OTHER_CODE).map(({ owner }) => owner));
  visitCodeOf(indexed, owners, (site, owner, hash) => append(places, keyOf({ owner, kind: OTHER_CODE, hash }), [site]));
  return (entry) => places.get(keyOf(entry)) ?? [];
}

/** Each node and attribute that has one of these owners. Other items are not parsed. */
function visitCodeOf(
  indexed: IndexedEvidence,
  owners: Set<string>,
  visit: (site: Site, owner: string, hash: string) => void,
): void {
  const leading = new Set(
    [...owners].flatMap((owner) => owner.split("::").map((_, index, all) => all.slice(0, index + 1).join("::"))),
  );
  for (const mount of owners.size > 0 ? [...codeFiles(indexed).values()].flat() : []) {
    const { root } = indexed.workspace.source(mount.file);
    const ownerAt = (node: Node): string => ownerOf(indexed, { node, mount });
    walk(root, (node) => {
      const site = { node, mount };
      for (const attribute of node.attributes) {
        const around = ownerAt(nodeAt(root, attribute.start, attribute.end));
        if (owners.has(around)) visit(site, around, hashOfRange(site, attribute));
      }
      const owner = ownerAt(node);
      if (owners.has(owner) && node !== root && !isItem(node)) visit(site, owner, hashOfRange(site, node));
      return leading.has(owner);
    });
  }
}
