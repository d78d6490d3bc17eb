import { type Node, nodeAt, type NodeKind, type SourceFile } from "@rust-unsafe-fix/parser";
import { append, memoize, remember } from "../memo.ts";
import { moduleTree } from "./module-tree.ts";
import { isInComment, nodesNear } from "./search.ts";
import type { Crate, Site } from "./workspace.ts";

/** Everything in the crate that is declared under that name, in any module and configuration. */
export function declarationsNamed(crate: Crate, name: string): Site[] {
  const { places, sites } = index(crate);
  return remember(sites, name, () => {
    const files = new Map<Node, string>();
    for (const { file, offset } of places.get(name) ?? []) {
      const node = declarationAt(crate.workspace.source(file), offset, name);
      if (node) files.set(node, file);
    }
    return [...files].flatMap(([node, file]) => (moduleTree(crate).get(file) ?? []).map((mount) => ({ node, mount })));
  });
}

/** `nodesNear`, in each of the crate's files. */
export function sitesNear(crate: Crate, pattern: RegExp): Site[] {
  return [...moduleTree(crate)].flatMap(([file, mounts]) => {
    const nodes = nodesNear(crate.workspace, file, pattern);
    return mounts.flatMap((mount) => nodes.map((node) => ({ node, mount })));
  });
}

export const unionFields = memoize((crate: Crate): Map<string, Site[]> => {
  const fields = new Map<string, Site[]>();
  for (const site of sitesNear(crate, /\bunion(?=\s+[\w$]+\s*[<{])/g)) {
    if (site.node.kind === "fieldDeclaration" && site.node.parent?.kind === "union")
      append(fields, site.node.name, site);
  }
  return fields;
});

// The name is only looked ahead at: after a comment that ends in "type", it is the `fn` of the next match.
const DECLARES =
  /\b(?:fn|static(?:\s+(?:mut|ref))?|const|macro_rules\s*!|type|struct|union|enum|trait|as)\s*(?:r#)?(?<=[\s!#])(?=([\w\x80-\uffff]+))/g;
const KINDS = new Set<NodeKind>([
  "function",
  "static",
  "const",
  "macroDefinition",
  "typeAlias",
  "struct",
  "union",
  "enum",
  "trait",
] as const);

/** A search of the text says which places are worth parsing for a name. */
const index = memoize((crate: Crate) => {
  const places = new Map<string, { file: string; offset: number }[]>();
  for (const file of moduleTree(crate).keys()) {
    for (const match of crate.workspace.text(file)?.matchAll(DECLARES) ?? [])
      append(places, match[1], { file, offset: match.index + match[0].length });
  }
  return { places, sites: new Map<string, Site[]>() };
});

function declarationAt(source: SourceFile, offset: number, name: string): Node | undefined {
  if (isInComment(source, offset)) return undefined;
  const node = nodeAt(source.root, offset);
  if (node.role === "alias" && node.parent?.kind === "useAlias") return node.parent;
  return KINDS.has(node.kind) && node.name === name ? node : undefined;
}
