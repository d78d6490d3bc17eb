// A type can be at work in a function that never names it: as a field's, as a result, or inside another type. This
// follows it by the words of declarations alone, so it may find too much.
import { closest } from "@rust-unsafe-fix/parser";
import { type Site, textOf, type Workspace } from "../crates/workspace.ts";
import { append, cachePer } from "../memo.ts";
import { wordsIn } from "./spelling.ts";

/**
 * The names, and those of all that is declared in these files with one of them in its type. A struct is dropped with its
 * fields, so for that question it is itself a carrier. To use a field, the code has to name it.
 */
export function carriersOf(
  workspace: Workspace,
  files: Iterable<string>,
  names: Iterable<string>,
  through: "structs" | "fields",
): Set<string> {
  const carriers = new Set(names);
  const indexes = (carriers.size > 0 ? [...files] : []).map((file) =>
    holdersByFile(workspace, file, () => holdersIn(workspace.text(file) ?? "")),
  );
  for (const name of carriers)
    for (const holder of indexes.flatMap((index) => index.get(name) ?? []))
      if ((holder.only ?? through) === through) carriers.add(holder.name);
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

interface Holder {
  name: string;
  only?: "structs" | "fields";
}

const holdersByFile = cachePer<Workspace, string, Map<string, Holder[]>>();

const COMMENT = /(?<=^|\s)\/\/.*/g;
const WITH_BODY = /\b(struct\s|enum\s|union\s|macro_rules\s*!)\s*([\w\x80-\uffff]+)/g;
/** Each gives a name, and the text of its type. `[u8; 4]` does not end one. */
const WITH_TYPE = [
  /\btype\s+([\w\x80-\uffff]+)((?:[^;{]|;[^\];{]*\])*)/g,
  /\b(?:const|static)\s+(?:mut\s+|ref\s+)?([\w\x80-\uffff]+)\s*:([^={]*)/g,
  /\bfn\s+([\w\x80-\uffff]+)(?:[^;{]|;[^\];{]*\])*?->((?:[^;{]|;[^\];{]*\])*)/g,
];
const FIELD = /([\w\x80-\uffff]+)\s*:(?!:)((?:(?!,\s*(?:pub\b|#|\w+\s*:(?!:)))[^])*)/g;

/** For each word, the declarations that have it in their type. */
function holdersIn(written: string): Map<string, Holder[]> {
  const text = written.replace(COMMENT, "");
  const holders = new Map<string, Holder[]>();
  const add = (name: string, type: string, only?: Holder["only"]): void => {
    const holder = { name: name.normalize(), only };
    for (const word of new Set(wordsIn(type))) append(holders, word, holder);
  };
  for (const pattern of WITH_TYPE) for (const [, name = "", type = ""] of text.matchAll(pattern)) add(name, type);
  for (const [statement] of text.matchAll(/\buse\s[^;]*/g))
    for (const [, original = "", name = ""] of statement.matchAll(/(\w+)\s+as\s+(\w+)/g)) add(name, original);
  for (const { 0: head, 1: keyword = "", 2: name = "", index } of text.matchAll(WITH_BODY)) {
    const body = text.slice(index + head.length, endOfItem(text, index));
    const hasNamedFields = /^(?:struct|union)/.test(keyword) && body.endsWith("}");
    add(name, body, hasNamedFields ? "structs" : undefined);
    for (const [, field = "", type = ""] of hasNamedFields ? body.matchAll(FIELD) : []) add(field, type, "fields");
  }
  return holders;
}

/** After its `;`, or after the brace that closes it. */
export function endOfItem(text: string, start: number): number {
  const marks = /[;()[\]{}]/g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    if (mark[0] !== ";") depth += "([{".includes(mark[0]) ? 1 : -1;
    if (depth < 0 || (depth === 0 && ";}".includes(mark[0]))) return marks.lastIndex;
  }
  return text.length;
}
