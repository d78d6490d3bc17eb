import { child, isKind, KINDS, type Node, type SourceFile, walk } from "@rust-unsafe-fix/parser";
import { isWrittenInReach, textsOf } from "../crates/module-tree.ts";
import { at, type Crate, type Site, sourceOf, textOf, withLibraries } from "../crates/workspace.ts";
import { memoize } from "../memo.ts";
import { anyNamed, unionFieldsNamed } from "../names/declarations.ts";
import type { Definition } from "../names/definition.ts";
import { valuesOfLocal } from "../names/locals.ts";
import { macroName } from "../names/macros.ts";
import { resolve } from "../names/resolve.ts";
import { isStandardCrate } from "../names/std.ts";
import { fieldOf, typeOf } from "../names/types.ts";
import { isOlder } from "../versions.ts";
import { isValuePath, mayBeOperation, unsafetyOfItem } from "./operations.ts";

/** Code that takes `unsafe` on compilers before `version`. */
export interface VersionNeed {
  site: Site;
  version: string;
  what: string;
}

const SAFE_SINCE = {
  unionAssignment: { version: "1.50", what: "assigning to a `ManuallyDrop` union field" },
  staticAddress: { version: "1.82", what: "taking the address of a `static mut` or extern static" },
  pointeeAddress: { version: "1.84", what: "taking the address of `*pointer`" },
  unionAddress: { version: "1.92", what: "taking the address of a union field" },
};

/** The first row that matches counts. */
const INTRINSICS_SAFE_SINCE: { version: string; names: RegExp }[] = [
  { version: "1.94", names: /^(?:__cpuid(?:_count)?|__get_cpuid_max)$/ },
  {
    version: "1.93",
    names:
      /^(?:_addcarryx?_u\d+|_subborrow_u\d+|_bswap(?:64)?|_mm_pause|_rd(?:rand|seed)\d+_step|_mm_[lms]fence|_mm_prefetch|_(?:bextri|blcfill|blci|blcic|blcmsk|blcs|blsfill|blsic|t1mskc|tzmsk)_u\d+)$/,
  },
  { version: "1.90", names: /^_mm(?:256)?_broadcast_(?:ss|sd|ps|pd)$/ },
  {
    version: "1.87",
    names:
      /^(?:_mm\d*_\w+|_MM_TRANSPOSE4_PS|_k\w+_mask\d+|_cvt\w+|_(?:lzcnt|tzcnt|pdep|pext|bzhi|andn|bextr2?|blsi|blsr|blsmsk|mulx)_u\d+|_popcnt\d+|__crc32\w+|v[a-z\d]+(?:_[a-z\d]+)*_(?:[suf]|p|bf)\d+(?:_x\d)?)$/,
  },
];

const SAFE_ONLY_IN_1_87 = /\bvext_[su]64\b/;

export function versionNeed(site: Site): VersionNeed | undefined {
  const { node } = site;
  const addressed =
    node.kind === "borrow" && node.qualifiers.includes("raw")
      ? child(node, "value")
      : node.kind === "macroCall" && isAddressOf(site)
        ? node.children[0]
        : undefined;
  const row = addressed
    ? ofAddress(at(site, addressed))
    : node.kind === "assignment"
      ? ofAssignment(site)
      : (ofIntrinsic(site, node.role === "callee") ?? ofCallThroughLocal(site));
  return row && { site: node.role === "callee" && node.parent ? at(site, node.parent) : site, ...row };
}

/** The last version that `neededFrom` gives. */
export const LAST_NEW_NEED = "1.88";

/** Code that old compilers call safe and later ones do not: the version from which it takes `unsafe`. */
export function neededFrom(site: Site): VersionNeed | undefined {
  const { node } = site;
  const intrinsic = ofIntrinsic(site, node.role === "callee");
  if (intrinsic && SAFE_ONLY_IN_1_87.test(intrinsic.what)) return { ...intrinsic, site, version: LAST_NEW_NEED };
  if (node.kind === "path" && /^(?:set_var|remove_var)$/.test(node.segments?.at(-1) ?? "")) {
    const isStandard = resolve(site, "value").some(
      (found) => found.kind === "external" && isStandardCrate(found.path[0]),
    );
    return isStandard ? { site, version: "1.80", what: "changing the environment" } : undefined;
  }
  if (node.kind === "methodCall" && node.name === "before_exec")
    return { site, version: "1.83", what: "`before_exec`" };
  const isPlace = isKind(node, ["path", "field", "unary"]) && !isKind(node.parent, KINDS.callExpressions);
  return isPlace && mayGoUnread(site) && mayBeOperation(site)
    ? { site, version: "1.70", what: "a place that is named and never read" }
    : undefined;
}

/**
 * Before 1.70 the check for `unsafe` saw nothing of `let _ = *p`, `_ = STATE` or `let (_, _) = either.pair`. So this is
 * for any part of a place that goes to a pattern which binds nothing.
 */
function mayGoUnread(part: Site): boolean {
  let place = part.node;
  while (isKind(place.parent, ["parentheses", "field", "index", "unary"]) && place.role !== "argument")
    place = place.parent as Node;
  const { parent, role } = place;
  const isMatched = parent?.kind === "assignment" ? role === "right" : role === "value" && parent?.kind === "let";
  const pattern = isMatched ? (child(parent, "pattern") ?? child(parent, "left")) : undefined;
  return pattern !== undefined && !BINDS_OR_ASSIGNS.test(textOf(part, pattern));
}

/** A name in lower case that is not a field's, a module's or a macro's. */
const BINDS_OR_ASSIGNS = /(?<![\w$])(?:[a-z]|_\w)\w*\b(?!\s*[:!])/;

export function latest(needs: VersionNeed[]): VersionNeed | undefined {
  return needs.reduce<VersionNeed | undefined>(
    (best, need) => (!best || isOlder(best.version, need.version) ? need : best),
    undefined,
  );
}

type Row = Omit<VersionNeed, "site">;

function isAddressOf(call: Site): boolean {
  return addressMacros(sourceOf(call)).includes(macroName(call.node));
}

const addressMacros = memoize(({ text }: SourceFile): string[] => {
  const aliases = Array.from(text.matchAll(/\baddr_of(?:_mut)?\s+as\s+(\w+)/g), ([, alias]) => alias as string);
  return ["addr_of", "addr_of_mut", ...aliases];
});

function ofAddress(place: Site): Row | undefined {
  const { node } = place;
  const base = child(node, "value");
  if (node.kind === "parentheses" && base) return ofAddress(at(place, base));
  if (node.kind === "unary" && base) {
    const { kind } = typeOf(at(place, base));
    return kind === "reference" || kind === "box" ? undefined : SAFE_SINCE.pointeeAddress;
  }
  if (node.kind === "field" || node.kind === "index") {
    for (let part: Node | undefined = node; part && part.kind !== "unary"; part = child(part, "value")) {
      if (part.kind === "field" && mayBeUnionField(at(place, part))) return SAFE_SINCE.unionAddress;
    }
    return undefined;
  }
  // A metavariable or a macro call can stand for any of these places.
  if (node.kind !== "path" || (node.name !== undefined && node.name !== "ident" && node.name !== "path")) {
    const written = textOf(place.caller ?? place);
    if (written.includes(".")) return SAFE_SINCE.unionAddress;
    return written.includes("*") ? SAFE_SINCE.pointeeAddress : SAFE_SINCE.staticAddress;
  }
  const mayBeUnsafe = (found: Definition): boolean =>
    found.kind === "item" ? !!unsafetyOfItem(found.site.node) : found.kind !== "local";
  return resolve(place, "value").some(mayBeUnsafe) ? SAFE_SINCE.staticAddress : undefined;
}

function mayBeUnionField(field: Site): boolean {
  const name = field.node.name ?? "";
  if (/^\d/.test(name)) return false;
  const known = fieldOf(typeOf(at(field, child(field.node, "value") ?? field.node)), name);
  if (known) return known.node.parent?.kind === "union";
  const crates = withLibraries(field.mount.crate);
  if (name.startsWith("$") || crates.some((crate) => unionFieldsNamed(crate, name).length > 0)) return true;
  // A field that no struct here declares is another crate's, and may be a union's.
  const declares = new RegExp(`\\b${name}\\s*:[^:]`);
  return !crates.some(({ package: owner, workspace }) =>
    owner.files?.some((file) => declares.test(workspace.text(file) ?? "")),
  );
}

function ofAssignment(site: Site): Row | undefined {
  const left = child(site.node, "left");
  const fields = left?.kind === "field" ? unionFieldsNamed(site.mount.crate, left.name ?? "") : undefined;
  return fields?.some((field) => textOf(field).includes("ManuallyDrop")) ? SAFE_SINCE.unionAssignment : undefined;
}

/** `let query = __cpuid; query(0)`. The function's type goes along with it, also into a tuple or a branch. */
function ofCallThroughLocal(callee: Site): Row | undefined {
  if (callee.node.role !== "callee" || !mentionsIntrinsics(callee.mount.crate)) return undefined;
  const rows: Row[] = [];
  const followed = new Set<Node>();
  const follow = (root: Site): void =>
    walk(root.node, (node) => {
      // What a call returns has a type of its own.
      if (isKind(node, ["call", "methodCall", "closure"])) return false;
      const site = at(root, node);
      if (!isValuePath(node)) return true;
      const row = ofIntrinsic(site, true);
      if (row) rows.push(row);
      for (const found of node.segments?.length === 1 ? resolve(site, "value") : []) {
        if (found.kind !== "local" || followed.has(found.site.node)) continue;
        followed.add(found.site.node);
        for (const value of valuesOfLocal(found.site)) follow(value);
      }
      return false;
    });
  follow(callee);
  return rows.sort((a, b) => (isOlder(a.version, b.version) ? 1 : -1))[0];
}

const mentionsIntrinsics = memoize((crate: Crate): boolean => isWrittenInReach(crate, /\barch\b/));

function ofIntrinsic(site: Site, isCalled: boolean): Row | undefined {
  const { node } = site;
  if (!isValuePath(node) || node.name !== undefined) return undefined;
  const written = node.segments?.at(-1) ?? "";
  if (!rowFor(written) && !node.segments?.includes("arch") && !isAlias(site.mount.crate, written)) return undefined;
  for (const found of resolve(site, "value")) {
    if (found.kind === "item" || found.kind === "local") continue;
    const path = found.kind === "external" ? found.path : [written];
    const name = path.at(-1) ?? "";
    const isInArch = found.kind === "external" && !found.guessed && path[1] === "arch" && /^[a-z_]+[a-z]/.test(name);
    const version = rowFor(name) ?? (isInArch && isCalled ? "1.87" : undefined);
    if (version && !path.some((segment) => segment.startsWith("wasm"))) return { version, what: `calling \`${name}\`` };
  }
  return undefined;
}

/** The text is searched first, since looking at the declarations of a name has their files parsed. */
function isAlias(crate: Crate, name: string): boolean {
  return wordsAfterAs(crate).has(name) && isDeclaredAsAlias(crate, name);
}

const isDeclaredAsAlias = anyNamed(({ kind }) => kind === "useAlias");
const wordsAfterAs = memoize((crate: Crate): Set<string> => {
  return new Set(
    textsOf(crate).flatMap((text) =>
      Array.from(text.matchAll(/\bas\s+(?:r#)?([^\s,;}]+)/g), ([, word]) => word as string),
    ),
  );
});

function rowFor(name: string): string | undefined {
  return INTRINSICS_SAFE_SINCE.find(({ names }) => names.test(name))?.version;
}
