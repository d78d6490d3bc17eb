import { isKind, type Node, type NodeKind } from "@rust-unsafe-fix/parser";
import { all, type Cfg } from "../cfg/cfg.ts";
import { cfgKey } from "../cfg/cfg-key.ts";
import { isPossible } from "../cfg/possible.ts";
import { moduleTree } from "../crates/module-tree.ts";
import { endOfItem, nodesNear } from "../crates/search.ts";
import type { Crate, Site } from "../crates/workspace.ts";
import { cachePer, memoize } from "../memo.ts";
import { createIndex, type Mention } from "./name-index.ts";

/** Everything in the crate that is declared under that name, in any module and configuration. */
export function declarationsNamed(crate: Crate, name: string): Site[] {
  return declarations(crate)(name);
}

/** The same in the files that can be compiled where the condition holds. The others are not parsed, and nothing is cached. */
export function declarationsUnder(crate: Crate, name: string, condition: Cfg): Site[] {
  if (condition === true) return declarationsNamed(crate, name);
  return declarations(crate)(name, (mount) => canCoexist(crate, condition, mount.condition));
}

/** Whether some build of the crate meets both conditions. */
export function canCoexist(crate: Crate, a: Cfg, b: Cfg): boolean {
  if (a === true || b === true) return true;
  const key = cfgKey(crate.workspace, { all: [a, b] });
  return coexisting(crate, key, () => isPossible(all([a, b]), [crate.package]));
}

const coexisting = cachePer<Crate, string, boolean>();

/**
 * Makes a function that tells whether any declaration of a name passes the test. Its answers are cached, since a
 * generated crate can declare `get` thousands of times and call it as often.
 */
export function anyNamed(test: (declaration: Node) => boolean): (crate: Crate, name: string) => boolean {
  const answers = cachePer<Crate, string, boolean>();
  return (crate, name) => answers(crate, name, () => declarationsNamed(crate, name).some(({ node }) => test(node)));
}

/** The `use` declarations, the `… as …` in them and the type aliases that have the word in them. */
export function importsMentioning(crate: Crate, word: string): Site[] {
  return imports(crate)(word);
}

/** `nodesNear`, in each of the crate's files. */
export function sitesNear(crate: Crate, pattern: RegExp, isSkipped?: (file: string) => boolean): Site[] {
  return [...moduleTree(crate)].flatMap(([file, mounts]) => {
    const nodes = isSkipped?.(file) ? [] : nodesNear(crate.workspace, file, pattern);
    return mounts.flatMap((mount) => nodes.map((node) => ({ node, mount })));
  });
}

export function unionFieldsNamed(crate: Crate, name: string): Site[] {
  return unionFields(crate)(name);
}

/** Of any struct, union or variant. */
export function fieldsNamed(crate: Crate, name: string): Site[] {
  return fields(crate)(name);
}

const UNION_KEYWORD = /\bunion(?=\s+[\w$]+\s*[<{])/g;
const unionFields = fieldIndex(UNION_KEYWORD);
const fields = fieldIndex(/\b(?:struct|union|enum)(?=\s+[\w$])/g);

/** For the fields of the types that start at a match of the pattern. */
function fieldIndex(pattern: RegExp): (crate: Crate) => (name: string) => Site[] {
  const mentionsIn = (text: string): Mention[] =>
    [...text.matchAll(pattern)].flatMap(({ index: start }) =>
      Array.from(text.slice(start, endOfItem(text, start)).matchAll(FIELD), ({ 1: name = "", index }): Mention => [
        name,
        start + index,
      ]),
    );
  return memoize((crate: Crate) =>
    createIndex(crate, mentionsIn, (node, name) =>
      node.kind === "fieldDeclaration" && node.name === name ? [node] : [],
    ),
  );
}

const FIELD = /(?<![\w\x80-\uffff])([\w\x80-\uffff]+)\s*:(?!:)/g;

// A keyword that declares, and the name after it. The match stops before the name: in `// … any type` followed by
// `fn get`, the word after `type` is `fn`, which has to start a match of its own.
const DECLARES =
  /\b(?:fn|static(?:\s+(?:mut|ref))?|const|macro_rules\s*!|type|struct|union|enum|trait|as)\s*(?:r#)?(?<=[\s!#])(?=([\w\x80-\uffff]+))/g;
const DECLARATIONS = new Set<NodeKind>([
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

const declarations = memoize((crate: Crate) =>
  createIndex(
    crate,
    (text) => Array.from(text.matchAll(DECLARES), (match) => [match[1] as string, match.index + match[0].length]),
    (node, name) => {
      if (node.role === "alias" && node.parent?.kind === "useAlias") return [node.parent];
      return DECLARATIONS.has(node.kind) && node.name === name ? [node] : [];
    },
  ),
);

const imports = memoize((crate: Crate) =>
  createIndex(
    crate,
    (text) =>
      [...text.matchAll(/\b(?:use|type)\s[^;]*/g)].flatMap((statement) =>
        Array.from(statement[0].matchAll(/\w+/g), (word): Mention => [word[0], statement.index + word.index]),
      ),
    (innermost) => {
      const nodes: Node[] = [];
      for (let node: Node | undefined = innermost; node; node = node.parent)
        if (isKind(node, ["use", "useAlias", "typeAlias"])) nodes.unshift(node);
      return nodes;
    },
  ),
);
