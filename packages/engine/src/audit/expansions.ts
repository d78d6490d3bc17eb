// The unsafe code that the macros of other crates add. rustc's lints are silent about it, so it is read from the expanded
// source. What is written in the unit itself has lost its keyword there, so any `unsafe` that is left came from outside.
import { closest, isItem, isKind, type Node, walk } from "@rust-unsafe-fix/parser";
import { type IndexedEvidence, indexEvidence } from "../compiled/indexed-evidence.ts";
import { moduleTree, rootMount } from "../crates/module-tree.ts";
import { at, type Crate, type Site, siteOfFile, spanOf, textOf, workspaceOf } from "../crates/workspace.ts";
import type { AuditedExpansion } from "../data/audit.ts";
import type { Identity } from "../data/baseline.ts";
import type { ExpandedUnit } from "../data/evidence.ts";
import { identitiesOf } from "../inventory/identity.ts";
import { inventoryOf, nameOf, type UnsafeCode } from "../inventory/inventory.ts";
import { ownerOf } from "../inventory/owners.ts";
import { memoize } from "../memo.ts";
import type { PlaceDescriber } from "./places.ts";

export interface Expansions {
  /** Each with the written code that it is listed at. */
  found: [Site, AuditedExpansion][];
  notes: string[];
}

export function expansionsIn(indexed: IndexedEvidence, units: ExpandedUnit[], places: PlaceDescriber): Expansions {
  const result: Expansions = { found: [], notes: [] };
  const mostCopies = new Map<string, number>();
  for (const unit of units) {
    const crate = indexed.workspace.crates.find(
      ({ package: { name }, target }) =>
        name === unit.package && target.kind === unit.kind && target.name === unit.target,
    );
    if (!crate?.package.selected) continue;
    const added = "why" in unit ? unit.why : addedByOthers(indexed, crate, unit.text);
    if (typeof added === "string") {
      result.notes.push(`what the macros of other crates add to \`${unit.package}\` is not known: ${added}`);
      continue;
    }
    // Each unit of a crate has mostly the same.
    const copies = new Map<string, number>();
    for (const { code, identity } of added) {
      const key = `${identity.owner} ${identity.kind} ${identity.hash}`;
      const copy = (copies.get(key) ?? 0) + 1;
      copies.set(key, copy);
      if (copy <= (mostCopies.get(key) ?? 0)) continue;
      mostCopies.set(key, copy);
      const site = nearestWritten(indexed, crate, identity.owner);
      const {
        id,
        owner,
        code: { text },
      } = places.describe(identity, code.sites, code);
      const span = spanOf(site, { start: site.node.start, end: site.node.start });
      const about = { kind: code.kind, name: nameOf(code), runsIn: places.runsIn([site]) };
      result.found.push([site, { ...span, ...about, id, owner, code: { line: span.line, text } }]);
    }
  }
  return result;
}

/** A string says why the text cannot be read. */
function addedByOthers(indexed: IndexedEvidence, crate: Crate, text: string): Added[] | string {
  if (!MAY_HAVE_CODE.test(text.replace(FROM_STANDARD_MACROS, ""))) return [];
  const { sources } = indexed.workspace.project;
  const expanded = indexEvidence(
    workspaceOf({
      packages: [{ name: crate.package.name, folder: ".", selected: true, targets: [{ ...crate.target, root: FILE }] }],
      sources: {
        realPath: (name) => (name === FILE ? name : undefined),
        read: () => text,
        parse: (...given) => sources.parse(...given),
      },
    }),
    { configurations: [], skipped: [] },
  );
  try {
    return inventoryOf(expanded)
      .filter((code) => code.kind !== "keyword" && !closest(code.sites[0].node, "macroDefinition"))
      .filter((code) => textOf(code.sites[0], code).search(FROM_STANDARD_MACROS) !== 0)
      .map((code) => ({ code, identity: identitiesOf(expanded, code)[0] as Identity }))
      .filter((each) => !mayBeWritten(indexed, each));
  } catch (error) {
    return (error as Error).message;
  }
}

interface Added {
  code: UnsafeCode;
  identity: Identity;
}

const FILE = "<expanded source>";
const MAY_HAVE_CODE =
  /\bunsafe\s+(?:\{|fn\s+\w|impl\b|trait\b|extern\b)|\bextern\s+(?:"[^"]*"\s*)?\{|#\[(?:unsafe|no_mangle|export_name|link_section)\b|\bglobal_asm\b/;

/** How the code of derives, `thread_local!`, `pin!` and `global_allocator` starts. The standard library is not under review. */
const FROM_STANDARD_MACROS = new RegExp(
  [
    /unsafe\s+impl(?:<[^{]*?>)?\s+::core::clone::TrivialClone\s+for/,
    /unsafe\s*\{\s*::core::intrinsics::unreachable\(\)\s*\}/,
    /unsafe\s*\{\s*::(?:core|std)::pin::Pin::new_unchecked\(&mut pinned\)\s*\}/,
    /unsafe\s*\{\s*::std::thread::LocalKey::new\(/,
    /unsafe\s+fn\s+__rust_(?:alloc|dealloc|realloc|alloc_zeroed)\(/,
  ]
    .map(({ source }) => source)
    .join("|"),
  "g",
);

/** These kinds need no keyword, or must keep it. So one is taken for the crate's own if that has one there, or in a macro. */
function mayBeWritten(indexed: IndexedEvidence, { code: { kind }, identity }: Added): boolean {
  const written = ["extern", "attribute", "safe", "asm"].includes(kind) ? writtenKinds(indexed) : undefined;
  return written !== undefined && (written.has(`${kind} ${identity.owner}`) || written.has(kind));
}

const writtenKinds = memoize((indexed: IndexedEvidence): Set<string> => {
  const keysOf = ({ kind, sites }: UnsafeCode): string[] => {
    const { node } = sites[0];
    const isInMacro = node.kind === "tokens" || closest(node, "macroDefinition") !== undefined;
    return isInMacro ? [kind] : sites.map((site) => `${kind} ${ownerOf(indexed, site)}`);
  };
  return new Set(inventoryOf(indexed).flatMap(keysOf));
});

/** The innermost written item on the owner's path, or a macro call in it that names the next. */
function nearestWritten(indexed: IndexedEvidence, crate: Crate, owner: string): Site {
  // Derives hide their code in `const _`.
  const path = owner.split("::").filter((segment) => segment !== "_");
  const items = itemsByOwner(indexed)(crate);
  for (let length = path.length; length > 0; length--) {
    const site = items.get(path.slice(0, length).join("::"));
    if (!site) continue;
    const next = path[length];
    const names = (node: Node): boolean => node.kind === "macroCall" && textOf(site, node).includes(next ?? "\0");
    return at(site, site.node.children.find(names) ?? site.node);
  }
  return siteOfFile(rootMount(crate));
}

const itemsByOwner = memoize((indexed: IndexedEvidence) =>
  memoize((crate: Crate): Map<string, Site> => {
    const items = new Map<string, Site>();
    for (const mount of [...moduleTree(crate).values()].flat()) {
      walk(indexed.workspace.source(mount.file).root, (node) => {
        const owner = isItem(node) || node.kind === "file" ? ownerOf(indexed, { node, mount }) : undefined;
        // A module's file says more than its `mod name;`, and a type more than one of its `impl`s.
        const isBetter = isKind(node, ["file", "struct", "enum", "union"]);
        if (owner !== undefined && (isBetter || !items.has(owner))) items.set(owner, { node, mount });
        return !isKind(node, ["function", "const", "static", "macroDefinition", "struct", "enum", "union"]);
      });
    }
    return items;
  }),
);
