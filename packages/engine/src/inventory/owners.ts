// The path of the item around some code, from the crate's name: `lists::Cursor::next`. It has no spaces.
import { child, isItem, type Node, tokensOf, topOfChain } from "@rust-unsafe-fix/parser";
import { generatedFiles, type IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { rootMount } from "../crates/module-tree.ts";
import { type Crate, type Mount, type Site, textOf } from "../crates/workspace.ts";
import type { Package } from "../data/project.ts";
import { baseName } from "./files.ts";

/** An item is its own owner. */
export function ownerOf(indexed: IndexedEvidence, site: Site): string {
  const names: string[] = [];
  for (let node: Node | undefined = site.node; node; node = topOfChain(node).parent) {
    const name = isItem(node) ? segmentOf(site, node) : undefined;
    if (name) names.unshift(name);
  }
  const { mount } = site;
  const outside = mount.via ? ownerOf(indexed, mount.via) : ownerOfFile(indexed, mount);
  return [outside, ...names].join("::").replace(/\s/g, "");
}

export function crateName({ target }: Crate): string {
  return target.name.replaceAll("-", "_").replace(/\s/g, "");
}

/** A lone file is a package of its own, under its path. */
export function packageName({ name }: Package): string {
  return name.replace(/\s|^#/g, "_");
}

/** Whether the code is in a file that a build script wrote. */
export function isGenerated(owner: string): boolean {
  return owner.includes("::{OUT_DIR}::");
}

/** A file that no `mod` leads to is taken for the module that its path suggests. */
function ownerOfFile(indexed: IndexedEvidence, { crate, file }: Mount): string {
  const root = rootMount(crate);
  if (file === root.file) return crateName(crate);
  const folder = root.folder === "." ? "" : `${root.folder}/`;
  const below = file.startsWith(folder) ? file.slice(folder.length) : baseName(file);
  const path = generatedFiles(indexed).has(file) ? `{OUT_DIR}/${baseName(file)}` : below;
  return [crateName(crate), ...path.replace(/(?:\/mod)?\.rs$/, "").split("/")].join("::");
}

function segmentOf(site: Site, item: Node): string | undefined {
  if (item.kind === "macroDefinition") return `${item.name}!`;
  const type = item.kind === "impl" ? child(item, "type") : undefined;
  return type ? nameOfType(textOf(site, type)) : item.name;
}

/** `Cursor` for `&'a mut lists::Cursor<T>`, and `[u8]` for that. */
export function nameOfType(type: string): string {
  const tokens = tokensOf(type);
  const all = Array.from({ length: tokens.length }, (_, index) => tokens.at(index));
  const words = all.filter(({ kind, text }) => kind !== "lifetime" && !/^(?:[&*,]|mut|const|dyn)$/.test(text));
  const spelled = words.map(({ start, end }) => type.slice(start, end)).join("");
  return /^(?:[$\w]*::)*([$#\w\x80-\uffff]+)/.exec(spelled)?.[1] ?? spelled;
}
