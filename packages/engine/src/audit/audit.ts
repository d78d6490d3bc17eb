import { offsetAt, positionAt, type Range } from "@rust-unsafe-fix/parser";
import {
  type Block,
  blocksByOffset,
  cratesInScope,
  distinctSites,
  type IndexedEvidence,
  indexEvidence,
} from "../compiled/indexed-evidence.ts";
import { type Site, sourceOf, workspaceOf } from "../crates/workspace.ts";
import type { Audit, AuditedBlock, AuditedExpansion, AuditedFile, AuditedItem, RunsIn } from "../data/audit.ts";
import type { Identity } from "../data/baseline.ts";
import type { Evidence, ExpandedUnit } from "../data/evidence.ts";
import type { Project, Target } from "../data/project.ts";
import { byPosition } from "../data/report.ts";
import { noteOnStrayFiles } from "../inventory/findings.ts";
import { identitiesAt, identitiesOf, sitesAt } from "../inventory/identity.ts";
import { inventoryOf, type UnsafeCode } from "../inventory/inventory.ts";
import { remember } from "../memo.ts";
import { describeOrUnknown, describeUnparsed } from "./blocks.ts";
import { expansionsIn } from "./expansions.ts";
import { dereferencedArgument, functionsAround } from "./functions.ts";
import { itemDescriber } from "./items.ts";
import { type PlaceDescriber, placeDescriber } from "./places.ts";
import { totalsOf } from "./totals.ts";

export interface AuditOptions {
  /** Shows what the macros of other crates add. */
  expanded?: ExpandedUnit[] | undefined;
  /** The targets to list even if they were not compiled. */
  isTargetListed?: ((target: Target) => boolean) | undefined;
  /** What the packages are in the build for. Default: `program`. */
  usedIn?: RunsIn | undefined;
  isDependency?: boolean | undefined;
}

/** All unsafe code, and what it is for. The evidence should have the operations. */
export function audit(
  project: Project,
  evidence: Evidence,
  isIgnored: (file: string) => boolean = () => false,
  { expanded = [], isTargetListed, usedIn = "program", isDependency = false }: AuditOptions = {},
): Audit {
  const indexed = indexEvidence(workspaceOf(project), evidence);
  const places = placeDescriber(indexed, usedIn, isDependency);
  const byFile = new Map<string, Found>();
  const foundAt = ({ mount: { file, crate } }: Site): Found => {
    const { name, version } = crate.package;
    return remember(byFile, file, () => ({ file, package: name, version, blocks: [], items: [], expanded: [] }));
  };

  const inScope = new Set(cratesInScope(indexed));
  const written = inventoryOf(
    indexed,
    ({ crate, file }) => !isIgnored(file) && (isTargetListed?.(crate.target) ?? inScope.has(crate)),
  );
  const unlisted = new Set(indexed.blocks.values());
  const describeItem = itemDescriber(indexed, isDependency);
  for (const code of written) {
    const [site] = code.sites;
    const block = code.kind === "block" ? blocksByOffset(indexed, site.mount.file).get(code.start) : undefined;
    // It becomes code where the macro is called, and is listed there.
    if (code.isQuoted && !block) continue;
    const place = places.describe(identitiesOf(indexed, code)[0] as Identity, code.sites, withAttributes(code));
    if (code.kind !== "block") foundAt(site).items.push({ ...describeItem(code, code.kind), ...place });
    else
      foundAt(site).blocks.push([site, { ...describeBlockAt(indexed, site, code, block, place.isPublic), ...place }]);
    if (block) unlisted.delete(block);
  }
  for (const block of [...unlisted].filter(({ place }) => !isIgnored(place.file))) {
    const pair = describeUnwritten(indexed, block, places);
    foundAt(pair[0]).blocks.push(pair);
  }
  const expansions = expansionsIn(indexed, expanded, places);
  for (const [site, expansion] of expansions.found)
    if (!isIgnored(expansion.file)) foundAt(site).expanded.push(expansion);

  const files = [...byFile.values()].sort((a, b) => (a.file < b.file ? -1 : 1)).map(fileOf);
  const packages = project.packages
    .filter(({ selected }) => selected)
    .map(({ name, version }) => ({ name, version, totals: totalsOf(files.filter((file) => file.package === name)) }));
  const configurations = { checked: evidence.configurations.map(({ label }) => label), skipped: evidence.skipped };
  const notes = [...new Set(expansions.notes), ...noteOnStrayFiles(indexed, isIgnored)];
  return { version: 1, configurations, totals: totalsOf(files), packages, files, notes };
}

interface Found extends Pick<AuditedFile, "file" | "package" | "version"> {
  blocks: [Site, AuditedBlock][];
  items: AuditedItem[];
  expanded: AuditedExpansion[];
}

function fileOf({ blocks, items, expanded, ...file }: Found): AuditedFile {
  const contents = {
    blocks: blocks.map(([, block]) => block).sort(byPosition),
    items: items.sort(byPosition),
    expanded: expanded.sort(byPosition),
  };
  return { ...file, totals: totalsOf([contents]), ...contents, functions: functionsAround(blocks) };
}

/** An item's attributes count for its identity. */
function withAttributes({ kind, start, end, attributes }: UnsafeCode): Range {
  return { start: kind === "attribute" ? start : (attributes[0]?.start ?? start), end };
}

function describeBlockAt(
  indexed: IndexedEvidence,
  site: Site,
  range: Range,
  block: Block | undefined,
  isPublic: boolean | undefined,
): AuditedBlock {
  if (site.node.kind !== "unsafeBlock" || site.node.start !== range.start) return describeUnparsed(site, range, block);
  const described = describeOrUnknown(indexed, (block && distinctSites(block)[0]) ?? site, block);
  return { ...described, dereferencesArgument: isPublic ? dereferencedArgument(site) : undefined };
}

/** A block that the compiler reports in a target that was not asked for, or at some word that a procedural macro was given. */
function describeUnwritten(indexed: IndexedEvidence, block: Block, places: PlaceDescriber): [Site, AuditedBlock] {
  const { file } = block.place;
  const [parsed] = distinctSites(block);
  const start = offsetAt(indexed.workspace.source(file), block.place);
  const sites = parsed ? [parsed] : sitesAt(indexed, file, { start, end: start + 1 });
  const site = sites[0] as Site;
  const [word = ""] = /^\S*/.exec(indexed.workspace.source(file).text.slice(start, start + 80)) ?? [];
  const range = parsed?.node ?? { start, end: start + word.length };
  const end = positionAt(sourceOf(site), parsed ? start + "unsafe".length : range.end);
  const [identity] = identitiesAt(indexed, { ...block.place, endLine: end.line, endColumn: end.column });
  const place = places.describe(identity as Identity, sites, range);
  return [site, { ...describeBlockAt(indexed, site, range, block, place.isPublic), ...place }];
}
