import { type Node, nodeAt } from "@rust-unsafe-fix/parser";
import { moduleTree } from "../crates/module-tree.ts";
import { isInComment } from "../crates/search.ts";
import type { Crate, Mount, Site } from "../crates/workspace.ts";
import { append, remember } from "../memo.ts";

export type Mention = [name: string, offset: number];

/** A `search` of the text says which places are worth parsing for a name. `confirm` gets the innermost node at each. */
export function createIndex(
  crate: Crate,
  search: (text: string) => Mention[],
  confirm: (node: Node, name: string) => Node[],
): (name: string, isWanted?: (mount: Mount) => boolean) => Site[] {
  const tree = moduleTree(crate);
  const places = new Map<string, { file: string; offset: number }[]>();
  for (const file of tree.keys())
    for (const [name, offset] of search(crate.workspace.text(file) ?? ""))
      append(places, name.normalize(), { file, offset });
  const sites = new Map<string, Site[]>();
  const lookUp = (name: string, isWanted?: (mount: Mount) => boolean): Site[] => {
    const files = new Map<Node, string>();
    for (const { file, offset } of places.get(name) ?? []) {
      if (isWanted && !tree.get(file)?.some(isWanted)) continue;
      const source = crate.workspace.source(file);
      if (isInComment(source, offset)) continue;
      for (const node of confirm(nodeAt(source.root, offset), name)) files.set(node, file);
    }
    return [...files].flatMap(([node, file]) => (tree.get(file) ?? []).map((mount) => ({ node, mount })));
  };
  return (name, isWanted) => (isWanted ? lookUp(name, isWanted) : remember(sites, name, () => lookUp(name)));
}
