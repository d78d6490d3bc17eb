// What an audit says of one block.
import { closest, type Node, type Range } from "@rust-unsafe-fix/parser";
import { attempt } from "../budget.ts";
import { type Block, type IndexedEvidence, wasCompiled } from "../compiled/indexed-evidence.ts";
import { isPartialList, type Located, operationsByBlock } from "../compiled/operations.ts";
import { at, type Site, sourceOf, spanOf, textOf } from "../crates/workspace.ts";
import type { AuditedBlock } from "../data/audit.ts";
import { placeKey } from "../data/evidence.ts";
import { codeBytes, coveredBytes, innerBlocks, interior } from "../forms/measure.ts";
import { placeBlocks } from "../forms/place-blocks.ts";
import { walkOwn } from "../names/bodies.ts";
import { covers } from "../ranges.ts";
import { isJustified } from "../safety/justifications.ts";

export function describeOrUnknown(indexed: IndexedEvidence, site: Site, block: Block | undefined): AuditedBlock {
  const described = attempt(indexed, () => describeBlock(indexed, site, block));
  return described.failure === undefined ? described.value : describeUnparsed(site, site.node, block);
}

/** Such as `unsafe $body`. */
export function describeUnparsed(site: Site, range: Range, block: Block | undefined): AuditedBlock {
  return {
    ...spanOf(site, range),
    status: block ? "unknown" : "uncompiled",
    safetyComment: false,
    operations: [],
    bytes: 0,
    safeBytes: 0,
  };
}

function describeBlock(indexed: IndexedEvidence, site: Site, block: Block | undefined): AuditedBlock {
  const source = sourceOf(site);
  const instances = block?.instances ?? [];
  const lists = instances.map(({ compilation }) => operationsByBlock(compilation)?.get(site.node) ?? []);
  const unique = new Map(
    lists
      .flat()
      .map((located) => [
        `${located.site.node.start} ${located.site.node.end} ${placeKey(located.operation)} ${located.operation.kind}`,
        located,
      ]),
  );
  const located = [...unique.values()];
  const isPartial = instances.some(({ use, compilation }, index) =>
    use.use === "idle" ? false : !lists[index]?.length || isPartialList(compilation, lists[index]),
  );
  const unseen = block ? unseenPartsOf(indexed, site) : [];
  const isIdle = instances.every(({ use }) => use.use === "idle");
  const isUnknown = isPartial || (isIdle && unseen.length > 0);
  const status = !block ? "uncompiled" : isUnknown ? "unknown" : isIdle ? "unused" : "needed";
  const isKnown = status === "needed" || status === "unused";
  // An inner block is listed on its own.
  const bytes = codeBytes(source, interior(site.node)) - coveredBytes(source, innerBlocks(site.node));
  return {
    ...spanOf(site),
    status,
    safetyComment: isJustified(site),
    operations: located
      .filter(({ site: { node } }) => node !== site.node.children[0])
      .map(({ site: where, operation: { kind, callee } }) => ({ ...spanOf(where), kind, callee }))
      .sort((a, b) => a.line - b.line || a.column - b.column),
    bytes,
    safeBytes: isKnown ? safeBytesOf(site, located, unseen) : 0,
    hasUncompiledCode: unseen.length > 0 || undefined,
  };
}

/** The code in it that stands under a `cfg` that no configuration had, with the attributes. */
export function unseenPartsOf(indexed: IndexedEvidence, block: Site): Range[] {
  const parts: Range[] = [];
  if (!/\bcfg/.test(textOf(block))) return parts;
  walkOwn(block.node, (node) => {
    const [attribute] = node.attributes;
    if (!attribute || wasCompiled(indexed, at(block, node))) return true;
    parts.push({ start: Math.min(attribute.start, node.start), end: node.end });
    return false;
  });
  return parts;
}

/** What the smallest blocks around its operations would leave outside. Neither an attribute nor `unseen` code counts. */
function safeBytesOf(site: Site, located: Located[], unseen: Range[]): number {
  const source = sourceOf(site);
  const inside = interior(site.node);
  const isWrittenInside = ({ node, mount }: { node: Node; mount: Site["mount"] }): boolean =>
    mount.file === site.mount.file && covers(inside, node);
  if (closest(site.node, "macroRule") && !located.every((each) => isWrittenInside(each.site))) return 0;
  const needed = placeBlocks(located, () => true).map(({ placements }) => placements[0] ?? inside);
  const attributes: Range[] = [];
  if (textOf(site).includes("#")) walkOwn(site.node, (node) => void attributes.push(...node.attributes));
  const others = [...needed, ...unseen, ...attributes, ...innerBlocks(site.node)];
  return Math.max(0, codeBytes(source, inside) - coveredBytes(source, others));
}
