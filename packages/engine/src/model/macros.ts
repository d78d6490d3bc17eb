import { closest, type Node, walk } from "@rust-unsafe-fix/parser";
import { append, memoize } from "../memo.ts";
import { hasAttribute } from "./attributes.ts";
import { declarationsNamed } from "./declarations.ts";
import { moduleTree } from "./module-tree.ts";
import { createIndex } from "./name-index.ts";
import { type Crate, librariesOf, type Site, textOf } from "./workspace.ts";

export function macroName(call: Node): string {
  return call.segments?.at(-1) ?? "";
}

/** The `macro_rules!` of the workspace that the call may mean. */
export function definitionsOf(call: Site): Site[] {
  const { crate } = call.mount;
  if (/^(?:std|core|alloc)$/.test(call.node.segments?.at(-2) ?? "")) return [];
  const named = (owner: Crate): Site[] =>
    declarationsNamed(owner, macroName(call.node)).filter(({ node }) => node.kind === "macroDefinition");
  const own = named(crate);
  if (own.length > 0 || STANDARD.test(macroName(call.node))) return own;
  return [...librariesOf(crate).values()].flatMap(named).filter(({ node }) => isExported(node));
}

/** A macro of the standard library that takes expressions, gives a value and declares nothing. */
export function isStandardMacro(call: Site): boolean {
  const { segments = [] } = call.node;
  const isPlain = segments.length === 1 || /^(?:std|core|alloc)$/.test(segments.find(Boolean) ?? "");
  return isPlain && STANDARD.test(macroName(call.node)) && definitionsOf(call).length === 0;
}

/** Standard macros, and those of other crates that are called like `println!`. */
export function takesExpressions(call: Site): boolean {
  return isStandardMacro(call) || (LIKE_STANDARD.test(macroName(call.node)) && definitionsOf(call).length === 0);
}

/** The arguments are never compiled as code. */
export function quotesArguments(call: Node): boolean {
  return /^(?:stringify|quote(?:_spanned)?|parse_quote(?:_spanned)?|cfg)$/.test(macroName(call));
}

/** The macro around a node that can do as it likes with the node's tokens. */
export function enclosingOpaqueCall(site: Site): Site | undefined {
  for (let node = closest(site.node, "macroCall"); node; node = closest(node, "macroCall")) {
    const call = { ...site, node };
    if (node.children[0]?.kind !== "branch" && !takesExpressions(call)) return call;
  }
  return undefined;
}

export function isExported(definition: Node): boolean {
  const outer = closest(definition, "macroDefinition");
  return hasAttribute(definition, "macro_export") || (outer !== undefined && isExported(outer));
}

/** Every call in the crate with the macro's name, or a name that `use … as` gave it. */
export function callsOf(definition: Site): Site[] {
  const { aliases, callsNamed } = callIndex(definition.mount.crate);
  const name = definition.node.name ?? "";
  return [name, ...(aliases.get(name) ?? [])].flatMap(callsNamed);
}

/** Whether the call, as a statement, could leave a binding or an item behind. */
export function mayDeclare(call: Site, depth: number = 0): boolean {
  if (takesExpressions(call)) return false;
  const definitions = definitionsOf(call);
  if (definitions.length === 0 || depth > 8) return true;
  const declares = (definition: Site, node: Node): boolean => {
    const value = node.kind === "statement" ? node.children[0] : node.role === "tail" ? node : undefined;
    if (!value) return node.kind !== "macroMatcher" && node.kind !== "statement";
    if (value.kind === "macroCall") return mayDeclare({ ...definition, node: value }, depth + 1);
    return value.name === "tt";
  };
  return definitions.some((definition) =>
    definition.node.children.some(
      (rule) => rule.kind !== "macroRule" || rule.children.some((node) => declares(definition, node)),
    ),
  );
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
    if (isStandardMacro(next) || next.node.children[0]?.kind === "branch" || next.node.name) continue;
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

/** The matchers of the macro's rules, as text. */
export function matchersOf(call: Site): string[] {
  return definitionsOf(call).flatMap((definition) =>
    definition.node.children.map((rule) => textOf(definition, rule.children[0] ?? rule)),
  );
}

const STANDARD =
  /^(?:(?:debug_)?assert(?:_eq|_ne)?|e?print(?:ln)?|write(?:ln)?|format(?:_args)?|panic|unreachable|unimplemented|todo|vec|dbg|matches|addr_of(?:_mut)?|asm|stringify|concat|cfg|line|column|file|module_path|env|option_env|include_str|include_bytes|compile_error|offset_of|is_\w+_feature_detected)$/;
const LIKE_STANDARD = /^(?:trace|debug|info|warn|error|anyhow|bail|ensure|assert_eq|assert_ne)$/;

const callIndex = memoize((crate: Crate) => {
  const aliases = new Map<string, string[]>();
  for (const file of moduleTree(crate).keys()) {
    for (const [, name, alias] of crate.workspace.text(file)?.matchAll(/\buse\s[\w:\s]*?(\w+)\s+as\s+(\w+)/g) ?? [])
      append(aliases, name, alias);
  }
  const callsNamed = createIndex(
    crate,
    (text) => Array.from(text.matchAll(CALL), (match) => [match[1] as string, match.index]),
    (node, name) => (node.kind === "macroCall" && macroName(node) === name ? [node] : []),
  );
  return { aliases, callsNamed };
});

const CALL = /!(?=\s*[({[])(?<=([\w\x80-\uffff]+)\s*!)/g;
