// A type can be at work in a function that never names it: as a field's, as a result, or inside another type. This
// follows it by the words of declarations alone, so it may find too much.
import { closest } from "@rust-unsafe-fix/parser";
import { endOfItem } from "../crates/search.ts";
import { type Site, textOf, type Workspace } from "../crates/workspace.ts";
import { append, cachePer } from "../memo.ts";
import { wordsIn } from "./spelling.ts";

/** The names, and those of all that is declared in these files with one of them in its type. */
export function carriersOf(workspace: Workspace, files: string[], names: string[]): Set<string> {
  const carriers = new Set(names);
  const indexes = (carriers.size > 0 ? files : []).map((file) =>
    holdersByFile(workspace, file, () => holdersIn(workspace.text(file) ?? "")),
  );
  for (const name of carriers)
    for (const holder of indexes.flatMap((index) => index.get(name) ?? [])) carriers.add(holder);
  return carriers;
}

/** Whether one of the names stands in the function around the site, in the head of its `impl`, or likewise at its call. */
export function isAtWorkAround(site: Site, names: Set<string>): boolean {
  if (names.size === 0) return false;
  const body = closest(site.node, "function") ?? closest(site.node, "macroRule") ?? site.node;
  const words = wordsByBody(site.mount.crate.workspace, body, () => {
    const owner = body.parent?.kind === "impl" ? body.parent : undefined;
    const head = owner ? (textOf(site, owner).split("{", 1)[0] ?? "") : "";
    return [...new Set(wordsIn(`${head} ${textOf(site, body).replace(COMMENT, "")}`))];
  });
  return words.some((word) => names.has(word)) || (site.caller !== undefined && isAtWorkAround(site.caller, names));
}

const wordsByBody = cachePer<Workspace, Site["node"], string[]>();

const holdersByFile = cachePer<Workspace, string, Map<string, string[]>>();

const COMMENT = /(?<=^|\s)\/\/.*/g;
const WITH_BODY = /\b(?:struct\s|enum\s|union\s|macro_rules\s*!)\s*([\w\x80-\uffff]+)/g;
/** Each gives a name, and the text of its type. `[u8; 4]` does not end one. */
const WITH_TYPE = [
  /\btype\s+([\w\x80-\uffff]+)((?:[^;{]|;[^\];{]*\])*)/g,
  /\b(?:const|static)\s+(?:mut\s+|ref\s+)?([\w\x80-\uffff]+)\s*:([^={]*)/g,
  /\bfn\s+([\w\x80-\uffff]+)(?:[^;{]|;[^\];{]*\])*?->((?:[^;{]|;[^\];{]*\])*)/g,
];

/** For each word, the declarations that have it in their type. */
function holdersIn(written: string): Map<string, string[]> {
  const text = written.replace(COMMENT, "");
  const holders = new Map<string, string[]>();
  const add = (name: string, type: string): void => {
    for (const word of new Set(wordsIn(type))) append(holders, word, name.normalize());
  };
  for (const pattern of WITH_TYPE) for (const [, name = "", type = ""] of text.matchAll(pattern)) add(name, type);
  for (const [statement] of text.matchAll(/\buse\s[^;]*/g))
    for (const [, original = "", name = ""] of statement.matchAll(/(\w+)\s+as\s+(\w+)/g)) add(name, original);
  for (const { 0: head, 1: name = "", index } of text.matchAll(WITH_BODY))
    add(name, text.slice(index + head.length, endOfItem(text, index)));
  return holders;
}
