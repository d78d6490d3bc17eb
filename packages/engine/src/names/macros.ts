import { closest, type Node, walk } from "@rust-unsafe-fix/parser";
import { hasAttribute } from "../crates/attributes.ts";
import { textsOf } from "../crates/module-tree.ts";
import { type Crate, librariesOf, type Site, textOf } from "../crates/workspace.ts";
import { append, memoize } from "../memo.ts";
import { declarationsNamed } from "./declarations.ts";
import { createIndex } from "./name-index.ts";
import { isStandardCrate } from "./std.ts";

export function macroName(call: Node): string {
  return call.segments?.at(-1) ?? "";
}

/** The `macro_rules!` of the workspace that the call may mean. */
export function definitionsOf(call: Site): Site[] {
  const { crate } = call.mount;
  if (isStandardCrate(call.node.segments?.at(-2))) return [];
  const named = (owner: Crate): Site[] =>
    declarationsNamed(owner, macroName(call.node)).filter(({ node }) => node.kind === "macroDefinition");
  const own = named(crate);
  if (own.length > 0 || STANDARD.test(macroName(call.node))) return own;
  return [...librariesOf(crate).values()].flatMap(named).filter(({ node }) => isExported(node));
}

/**
 * Good enough to tell that a call declares no name that other code uses. Whatever decides an edit asks
 * `isStandardMacro`, since another crate may have a macro of the same name.
 */
export function isNamedLikeStandard(call: Site): boolean {
  const { segments = [] } = call.node;
  const isPlain = segments.length === 1 || isStandardCrate(segments.find(Boolean));
  return isPlain && isStandardName(macroName(call.node)) && definitionsOf(call).length === 0;
}

/** Of a macro of the standard library that takes expressions, gives a value and declares nothing. */
export function isStandardName(name: string): boolean {
  return STANDARD.test(name);
}

/** The arguments are never compiled as code. */
export function quotesArguments(call: Node): boolean {
  return /^(?:stringify|quote(?:_spanned)?|parse_quote(?:_spanned)?|cfg)$/.test(macroName(call));
}

export function isExported(definition: Node): boolean {
  const outer = closest(definition, "macroDefinition");
  return hasAttribute(definition, "macro_export") || (outer !== undefined && isExported(outer));
}

/** Every call in the crate with the macro's name, or a name that `use … as` gave it. */
export function callsOf(definition: Site): Site[] {
  const { aliases, callsNamed } = callIndex(definition.mount.crate);
  const name = definition.node.name ?? "";
  return [name, ...(aliases.get(name) ?? [])].flatMap((each) => callsNamed(each));
}

/** Whether a rule of the macro has statements, which `unsafe { call!() }` has no room for without a `;`. */
export function mayGiveStatements(call: Site): boolean {
  return definitionsOf(call).some((definition) =>
    definition.node.children.some((rule) => rule.children.some(({ kind }) => kind === "statement")),
  );
}

/** What the call's macro, and the local macros that it calls, consist of. Undefined if one of them is not local. */
export const expansionText = memoize((call: Site): string | undefined => {
  const seen = new Set<Node>();
  const pending = [call];
  let text = "";
  for (const next of pending) {
    if (isNamedLikeStandard(next) || next.node.children[0]?.kind === "branch" || next.node.name) continue;
    const definitions = definitionsOf(next);
    if (definitions.length === 0 && macroName(next.node) !== "thread_local") return undefined;
    for (const definition of definitions.filter(({ node }) => !seen.has(node))) {
      seen.add(definition.node);
      text += textOf(definition);
      walk(definition.node, (node) => {
        if (node.kind === "macroCall") pending.push({ ...definition, node });
      });
    }
  }
  return text;
});

const STANDARD =
  /^(?:(?:debug_)?assert(?:_eq|_ne)?|e?print(?:ln)?|write(?:ln)?|format(?:_args)?|panic|unreachable|unimplemented|todo|vec|dbg|matches|addr_of(?:_mut)?|asm|stringify|concat|cfg|line|column|file|module_path|env|option_env|include_str|include_bytes|compile_error|offset_of|is_\w+_feature_detected)$/;

const callIndex = memoize((crate: Crate) => {
  const aliases = new Map<string, string[]>();
  for (const text of textsOf(crate)) {
    for (const [, name, alias] of text.matchAll(RENAMING_IMPORT)) append(aliases, name, alias);
  }
  const callsNamed = createIndex(
    crate,
    (text) => Array.from(text.matchAll(CALL), (match) => [match[1] as string, match.index]),
    (node, name) => (node.kind === "macroCall" && macroName(node) === name ? [node] : []),
  );
  return { aliases, callsNamed };
});

const RENAMING_IMPORT = /\buse\s[\w:\s]*?(\w+)\s+as\s+(\w+)/g;
/** The `!` of a macro call, with the name before it. */
const CALL = /!(?=\s*[({[])(?<=([\w\x80-\uffff]+)\s*!)/g;
