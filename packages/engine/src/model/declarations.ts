import { type Node, type NodeKind, type SourceFile, walk } from "@rust-unsafe-fix/parser";
import { append, memoize, remember } from "../memo.ts";
import { moduleTree } from "./module-tree.ts";
import type { Crate, Mount, Site } from "./workspace.ts";

/** Everything in the crate that is declared under that name, in any module and configuration. */
export function declarationsNamed(crate: Crate, name: string): Site[] {
  const { mounts, sites } = index(crate);
  return remember(sites, name, () =>
    [...(mounts.get(name) ?? [])].flatMap((mount) =>
      (declarationsIn(crate.workspace.source(mount.file)).get(name) ?? []).map((node) => ({ node, mount })),
    ),
  );
}

/** The crate's files whose text matches, parsed. */
export function filesMatching(crate: Crate, pattern: RegExp): { mount: Mount; source: SourceFile }[] {
  return [...moduleTree(crate)]
    .filter(([file]) => pattern.test(crate.workspace.text(file) ?? ""))
    .flatMap(([file, mounts]) => mounts.map((mount) => ({ mount, source: crate.workspace.source(file) })));
}

export const unionFields = memoize((crate: Crate): Map<string, Site[]> => {
  const fields = new Map<string, Site[]>();
  for (const { mount, source } of filesMatching(crate, /\bunion\s+[\w$]+\s*[<{]/)) {
    walk(source.root, (node) => {
      if (node.kind === "fieldDeclaration" && node.parent?.kind === "union") append(fields, node.name, { node, mount });
    });
  }
  return fields;
});

const DECLARES =
  /\b(?:fn|static(?:\s+mut)?|const(?!\s+(?:fn|unsafe)\b)|macro_rules\s*!|type|struct|union|enum|trait|as)\s*(?:r#)?(?<=[\s!#])([\p{L}_][\p{L}\p{N}_]*)/gu;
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

/** A search of the text says which files are worth parsing for a name. */
const index = memoize((crate: Crate) => {
  const mounts = new Map<string, Set<Mount>>();
  for (const [file, fileMounts] of moduleTree(crate)) {
    for (const [, name] of crate.workspace.text(file)?.matchAll(DECLARES) ?? []) {
      const known = remember(mounts, name as string, () => new Set<Mount>());
      for (const mount of fileMounts) known.add(mount);
    }
  }
  return { mounts, sites: new Map<string, Site[]>() };
});

const declarationsIn = memoize((source: SourceFile): Map<string, Node[]> => {
  const byName = new Map<string, Node[]>();
  walk(source.root, (node) => {
    if (KINDS.has(node.kind)) append(byName, node.name, node);
    if (node.kind === "useAlias") append(byName, node.children[1]?.segments?.[0], node);
  });
  return byName;
});
