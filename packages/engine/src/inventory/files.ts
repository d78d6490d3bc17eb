// Which files hold the code of the selected packages, whether or not anything compiled them.
import { compilationsOf, type IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { moduleTree, mountsOf, rootMount } from "../crates/module-tree.ts";
import type { Crate, Mount } from "../crates/workspace.ts";
import type { TargetKind } from "../data/project.ts";
import { append, memoize } from "../memo.ts";

/** Each file with its places, those in a library first. */
export const codeFiles = memoize((indexed: IndexedEvidence): Map<string, Mount[]> => {
  const crates = indexed.workspace.crates
    .filter((crate) => crate.package.selected)
    .toSorted((a, b) => rankOf(a) - rankOf(b) || (a.target.name < b.target.name ? -1 : 1));
  const mounts = new Map<string, Mount[]>();
  const add = (crate: Crate, files: Iterable<string>): void => {
    for (const file of files) for (const mount of mountsOf(crate, file)) append(mounts, file, mount);
  };
  for (const crate of crates) add(crate, [...moduleTree(crate).keys(), ...broughtInByMacros(indexed, crate)]);
  // A macro may bring in a file on another platform, in a way that only the compiler sees.
  for (const crate of crates.filter(({ target }) => target.kind === "lib" || target.kind === "bin")) {
    const { folder } = rootMount(crate);
    const beside = folder === crate.package.folder ? [] : (crate.package.files ?? []);
    add(
      crate,
      beside.filter((file) => file.startsWith(`${folder}/`) && !mounts.has(file)),
    );
  }
  return mounts;
});

/** The other `.rs` files, such as the fixtures of a test. */
export function strayFiles(indexed: IndexedEvidence): string[] {
  const listed = indexed.workspace.project.packages.flatMap(({ selected, files = [] }) => (selected ? files : []));
  return listed.filter((file) => !codeFiles(indexed).has(file));
}

export function baseName(file: string): string {
  return file.slice(file.lastIndexOf("/") + 1);
}

const ORDER: TargetKind[] = ["lib", "bin", "build-script", "example", "test", "bench"];

function rankOf({ target }: Crate): number {
  return ORDER.indexOf(target.kind);
}

/** The compiler lists those that were read as data too, as by `include_str!`. */
function broughtInByMacros(indexed: IndexedEvidence, crate: Crate): string[] {
  const tree = moduleTree(crate);
  const read = new Set(compilationsOf(indexed, crate).flatMap(({ unit }) => unit.files));
  const others = [...read].filter((file) => !tree.has(file));
  const includes = (others.length > 0 ? [...tree.keys()] : []).flatMap((file) => [
    ...(indexed.workspace.text(file)?.matchAll(INCLUDE) ?? []),
  ]);
  return others.filter((file) => {
    const naming = includes.filter(([call]) => call.includes(`${baseName(file)}"`));
    const isCode = naming.length > 0 ? naming.some(([, ofData]) => !ofData) : file.endsWith(".rs");
    return isCode || indexed.byFile.has(file);
  });
}

const INCLUDE = /\binclude(_str|_bytes)?\s*![^;]{0,300}/g;
