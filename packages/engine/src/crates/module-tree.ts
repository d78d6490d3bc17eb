import { closest, type Node, topOfChain } from "@rust-unsafe-fix/parser";
import { all, any, type Cfg, featureAtom, not, outsideTests } from "../cfg/cfg.ts";
import { append, cachePer, memoize } from "../memo.ts";
import { attributesOf, ownCondition } from "./attributes.ts";
import { nodesNear } from "./search.ts";
import { type Crate, type Mount, type Site, textOf, withLibraries } from "./workspace.ts";

export const rootMount = memoize((crate: Crate): Mount => {
  const { root, requiredFeatures = [] } = crate.target;
  const features = requiredFeatures.filter((name) => !name.includes("/"));
  const condition = all(features.map((name) => featureAtom(crate.package.name, name)));
  const file = crate.workspace.project.sources.realPath(root) ?? root;
  return { crate, file, via: undefined, condition, folder: folderOf(root), moduleFolder: folderOf(root) };
});

const MODULE_NAMED_BY_MACRO = /\bmod\s+\$\w+\s*;/;
const BRINGS_IN_FILE = /\bmod(?=\s+[^\s;{]+\s*;)|\binclude(?=\s*!)/g;

/** Every file that any configuration could bring into the crate. */
export const moduleTree = memoize((crate: Crate): Map<string, Mount[]> => {
  const tree = new Map<string, Mount[]>();
  const pending = [rootMount(crate)];
  let hasMacroModules = false;
  for (const mount of pending) {
    append(tree, mount.file, mount);
    const text = crate.workspace.text(mount.file) ?? "";
    hasMacroModules ||= MODULE_NAMED_BY_MACRO.test(text);
    for (const node of nodesNear(crate.workspace, mount.file, BRINGS_IN_FILE)) {
      if (node.kind === "module" || node.kind === "macroCall") pending.push(...mountsFrom({ node, mount }));
    }
  }
  // `mod $name;` can stand for any file, so those beside the root that nothing else claims may belong to the crate.
  for (const file of hasMacroModules ? (crate.package.files ?? []) : []) {
    const isBeside = rootMount(crate).folder === "." || file.startsWith(`${rootMount(crate).folder}/`);
    const isRoot = crate.package.targets.some(({ root }) => root === file);
    if (isBeside && !isRoot && !tree.has(file)) tree.set(file, [looseMount(crate, file)]);
  }
  return tree;
});

/** The text of each of those files. */
export function textsOf(crate: Crate): string[] {
  return Array.from(moduleTree(crate).keys(), (file) => crate.workspace.text(file) ?? "");
}

/** Whether the pattern matches in the crate, or in a library of the workspace that it can name. It has no `g` flag. */
export function isWrittenInReach(crate: Crate, pattern: RegExp): boolean {
  return withLibraries(crate).some((owner) => textsOf(owner).some((text) => pattern.test(text)));
}

/** Never empty: a file that the compiler read belongs to the crate, however it got there. */
export function mountsOf(crate: Crate, file: string): Mount[] {
  if (file === rootMount(crate).file) return [rootMount(crate)];
  return moduleTree(crate).get(file) ?? [looseMount(crate, file)];
}

/** The files that a `mod name;` or an `include!` brings in. */
export function mountsFrom(site: Site): Mount[] {
  return childMounts(site.mount, site.node, () => {
    const { node, mount } = site;
    if (mount.crate.target.isFragment) return [];
    if (node.kind === "macroCall") {
      const path = node.segments?.at(-1) === "include" ? includedPath(site) : undefined;
      return path ? mountAt(site, path, true, folderOf(path)) : [];
    }
    if (!node.qualifiers.includes("semicolon")) return [];
    const inline = inlineFolder(site);
    const folder = join(mount.moduleFolder, inline);
    const mounts: Mount[] = [];
    const earlier: Cfg[] = [];
    for (const { meta, when } of attributesOf(node, mount.crate.package.name)) {
      if (meta.name !== "path" || meta.value === undefined) continue;
      const path = join(inline ? folder : mount.folder, meta.value);
      mounts.push(...mountAt(site, path, all([when, not(any(earlier))]), folderOf(path)));
      earlier.push(when);
    }
    const own = join(folder, node.name ?? "");
    const usual = earlier.includes(true) ? [] : [`${own}.rs`, `${own}/mod.rs`];
    return [...mounts, ...usual.flatMap((path) => mountAt(site, path, not(any(earlier)), own))];
  });
}

/** What a configuration must be like for the site to be compiled. */
export function conditionOf(site: Site): Cfg {
  const { crate } = site.mount;
  const parts = [site.mount.condition];
  for (let node: Node | undefined = site.node; node; node = topOfChain(node).parent) {
    if (node.attributes.length > 0) parts.push(ownCondition(node, crate.package.name));
    if (node.kind === "macroCall" && node !== site.node) parts.push(wrapperCondition(crate, node));
  }
  return all(site.caller ? [...parts, conditionOf(site.caller)] : parts);
}

/** Under `cfg(test)` or `#[test]`. */
export function isOnlyInTests(site: Site): boolean {
  return outsideTests(conditionOf(site)) === false;
}

const childMounts = cachePer<Mount, Node, Mount[]>();
const looseMounts = cachePer<Crate, string, Mount>();

function looseMount(crate: Crate, file: string): Mount {
  const folder = folderOf(file);
  const moduleFolder = file.endsWith("/mod.rs") ? folder : file.replace(/\.rs$/, "");
  const condition = `file:${file}`;
  return looseMounts(crate, file, () => ({ crate, file, via: undefined, condition, folder, moduleFolder }));
}

function mountAt(via: Site, path: string, when: Cfg, moduleFolder: string): Mount[] {
  const { crate } = via.mount;
  const file = crate.workspace.project.sources.realPath(path);
  if (file === undefined) return [];
  for (let outer: Mount | undefined = via.mount; outer; outer = outer.via?.mount) if (outer.file === file) return [];
  // A macro around the `mod` can drop it in ways that its attributes do not show.
  const compiled = closest(via.node, "macroCall") || closest(via.node, "macroDefinition") ? `file:${file}` : true;
  const condition = all([conditionOf(via), when, compiled]);
  return [{ crate, file, via, condition, folder: folderOf(path), moduleFolder }];
}

const LITERAL_ARGUMENT = /^[\w:]+\s*!\s*[({[]\s*"([^"]+)"/;
/** `concat!(env!("CARGO_MANIFEST_DIR"), "/src/x.rs")` */
const PATH_FROM_MANIFEST_FOLDER = /"CARGO_MANIFEST_DIR"\s*\)\s*,\s*"\/([^"]+)"\s*\)/;

function includedPath(site: Site): string | undefined {
  const text = textOf(site);
  const plain = LITERAL_ARGUMENT.exec(text)?.[1];
  if (plain) return join(site.mount.folder, plain);
  const inPackage = PATH_FROM_MANIFEST_FOLDER.exec(text)?.[1];
  return inPackage && join(site.mount.crate.package.folder, inPackage);
}

/** `a/b` for a `mod` inside `mod a { mod b { … } }`. */
function inlineFolder({ node }: Site): string {
  const names: string[] = [];
  for (let module = closest(node, "module"); module; module = closest(module, "module")) {
    names.unshift(module.attributes.find(({ meta }) => meta.name === "path")?.meta.value ?? module.name ?? "");
  }
  return names.join("/");
}

/** `cfg_net! { mod tcp; }`, where the macro's body is `$( #[cfg(feature = "net")] $item )*`. */
function wrapperCondition(crate: Crate, call: Node): Cfg {
  const name = call.segments?.at(-1) ?? "";
  if (!call.children.some(({ role }) => role === undefined)) return true;
  return wrappers(crate, name, () => {
    const file = macroFiles(crate).get(name);
    let condition: Cfg = true;
    if (file === undefined) return condition;
    for (const node of nodesNear(crate.workspace, file, WRAPPER)) {
      if (node.kind !== "macroDefinition" || node.name !== name || closest(node, "macroDefinition")) continue;
      const [, only, extra] = node.children[0]?.children ?? [];
      const isWrapper = node.children.length === 1 && only && !extra;
      if (isWrapper && (only.name ?? only.children[0]?.name) === "item")
        condition = ownCondition(only, crate.package.name);
    }
    return condition;
  });
}

/** A macro whose first rule takes items. */
const WRAPPER = /macro_rules!\s*(\w+)\s*\{\s*\(\s*\$\(?\s*\$?\w+\s*:\s*item/g;
const wrappers = cachePer<Crate, string, Cfg>();

/** Found without the module tree, which depends on it. */
const macroFiles = memoize((crate: Crate): Map<string, string> => {
  const files = new Map<string, string>();
  for (const file of crate.package.files ?? []) {
    for (const [, name] of crate.workspace.text(file)?.matchAll(WRAPPER) ?? []) files.set(name as string, file);
  }
  return files;
});

function folderOf(path: string): string {
  return path.includes("/") ? path.slice(0, path.lastIndexOf("/")) : ".";
}

/** Keeps `..`: behind a symlink it does not undo the step before. */
function join(folder: string, path: string): string {
  if (path === "") return folder;
  return folder === "." || /^(?:\/|[A-Za-z]:)/.test(path) ? path : `${folder}/${path}`;
}
