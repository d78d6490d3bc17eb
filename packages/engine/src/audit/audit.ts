import { type Block, blockAt, cratesInScope, distinctSites, indexEvidence } from "../compiled/indexed-evidence.ts";
import { type Site, workspaceOf } from "../crates/workspace.ts";
import type { Audit, AuditedBlock, AuditedFile, AuditedItem, AuditTotals } from "../data/audit.ts";
import type { Evidence } from "../data/evidence.ts";
import type { Project } from "../data/project.ts";
import { byPosition } from "../data/report.ts";
import { inventoryOf } from "../inventory/inventory.ts";
import { remember } from "../memo.ts";
import { describeOrUnknown } from "./blocks.ts";
import { auditedItems } from "./items.ts";

/** All unsafe code, and what it is for. The evidence should have the operations. */
export function audit(project: Project, evidence: Evidence, isIgnored: (file: string) => boolean = () => false): Audit {
  const indexed = indexEvidence(workspaceOf(project), evidence);
  const byFile = new Map<string, Contents & Pick<AuditedFile, "file" | "package">>();
  const contentsAt = ({ mount: { file, crate } }: Site): Contents =>
    remember(byFile, file, () => ({ file, package: crate.package.name, blocks: [], items: [] }));
  const addBlock = (site: Site | undefined, block?: Block): void => {
    if (site && !isIgnored(site.mount.file)) contentsAt(site).blocks.push(describeOrUnknown(indexed, site, block));
  };
  for (const block of indexed.blocks.values()) addBlock(distinctSites(block)[0], block);
  const inScope = new Set(cratesInScope(indexed));
  const written = inventoryOf(indexed, ({ crate }) => inScope.has(crate)).filter(({ isQuoted }) => !isQuoted);
  for (const {
    kind,
    sites: [site],
  } of written)
    if (kind === "block" && site.node.kind === "unsafeBlock" && !blockAt(indexed, site)) addBlock(site);
  for (const [site, item] of auditedItems(indexed, written))
    if (!isIgnored(item.file)) contentsAt(site).items.push(item);

  const files = [...byFile.values()]
    .sort((a, b) => (a.file < b.file ? -1 : 1))
    .map(({ blocks, items, ...file }) => ({
      ...file,
      totals: totalsOf([{ blocks, items }]),
      blocks: blocks.sort(byPosition),
      items: items.sort(byPosition),
    }));
  const packages = project.packages
    .filter(({ selected }) => selected)
    .map(({ name }) => ({ name, totals: totalsOf(files.filter((file) => file.package === name)) }));
  const configurations = { checked: evidence.configurations.map(({ label }) => label), skipped: evidence.skipped };
  return { version: 1, configurations, totals: totalsOf(files), packages, files, notes: [] };
}

interface Contents {
  blocks: AuditedBlock[];
  items: AuditedItem[];
}

function totalsOf(files: Contents[]): AuditTotals {
  const [blocks, items] = [files.flatMap((file) => file.blocks), files.flatMap((file) => file.items)];
  const sum = (of: (block: AuditedBlock) => number | boolean): number =>
    blocks.reduce((total, block) => total + Number(of(block)), 0);
  const count = (wanted: AuditedItem["kind"]): number => items.filter(({ kind }) => kind === wanted).length;
  return {
    blocks: blocks.length,
    documented: sum((block) => block.safetyComment),
    uncompiled: sum((block) => block.status === "uncompiled"),
    operations: sum((block) => block.operations.length),
    bytes: sum((block) => (block.status === "needed" || block.status === "unused" ? block.bytes : 0)),
    safeBytes: sum((block) => block.safeBytes),
    items: {
      function: count("function"),
      impl: count("impl"),
      trait: count("trait"),
      extern: count("extern"),
      attribute: count("attribute"),
      safe: count("safe"),
      asm: count("asm"),
    },
    bareOperations: items.reduce((total, { operations }) => total + operations.length, 0),
    unknown: sum((block) => block.status === "unknown") + items.filter(({ status }) => status !== "seen").length,
  };
}
