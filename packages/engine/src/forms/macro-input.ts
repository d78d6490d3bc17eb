// A macro gets tokens, not code. It may quote them, or choose a rule by them, and so notice any edit at all.
import { type Node, type Range, topOfChain, walk } from "@rust-unsafe-fix/parser";
import { attributesOf } from "../crates/attributes.ts";
import { at, type Mount, type Site, textOf } from "../crates/workspace.ts";
import { cachePer } from "../memo.ts";
import { bodyOf } from "../names/bodies.ts";
import { importsOf, isCfgChoice, isStandardMacro, knownDefinitionsOf } from "../names/macro-resolution.ts";
import { macroName } from "../names/macros.ts";
import { hasMetavariable } from "../names/spelling.ts";
import { hasActiveAttribute } from "../safety/operations.ts";

/** A macro call, or an item under an attribute macro, that may notice an edit in its input. */
export interface Reader {
  site: Site;
  why: string;
}

/** The innermost one around the site. */
export function readerOf(site: Site): Reader | undefined {
  return readersOf(site).next().value;
}

/** Whether one of those around the site may count the token trees there. One that is given the whole function does not. */
export function isReadPiecemeal(site: Site): boolean {
  const body = bodyOf(site.node);
  const isGivenFunction = (call: Node): boolean => body.kind === "function" && call.start < body.start;
  return [...readersOf(site)].some(({ site: { node } }) => node.kind === "macroCall" && !isGivenFunction(node));
}

/** The outermost call that is a reader and that one block could still cover, together with the site. */
export function readerInBody(site: Site): Site | undefined {
  const end = bodyOf(site.node);
  const isInBody = ({ node }: Site): boolean => node.kind === "macroCall" && node.start > end.start;
  return [...readersOf(site)].findLast((reader) => isInBody(reader.site))?.site;
}

/** Whether the call, as a statement, could leave a binding or an item behind. */
export function mayDeclare(call: Site, depth: number = 0): boolean {
  if (isStandardMacro(call)) return false;
  const definitions = knownDefinitionsOf(call);
  if (definitions.length === 0 || depth > MAX_DEPTH) return true;
  const declares = (definition: Site, node: Node): boolean => {
    const value = valueOfStatement(node);
    if (!value) return node.kind !== "macroMatcher" && node.kind !== "statement";
    if (value.kind === "macroCall") return mayDeclare({ ...definition, node: value }, depth + 1);
    return value.name === "tt" || value.name === "stmt" || value.name === "item";
  };
  return definitions.some((definition) =>
    definition.node.children.some(
      (rule) => rule.kind !== "macroRule" || rule.children.some((node) => declares(definition, node)),
    ),
  );
}

/** The expression of a statement or a tail. A `let` or an item has none. */
export function valueOfStatement(node: Node): Node | undefined {
  return node.kind === "statement" ? node.children[0] : node.role === "tail" ? node : undefined;
}

const MAX_DEPTH = 8;

function* readersOf(start: Site): Generator<Reader, undefined> {
  let isInBraces = false;
  for (
    let inner = topOfChain(start.node), outer = inner.parent;
    outer;
    inner = topOfChain(outer), outer = inner.parent
  ) {
    const site = at(start, outer);
    isInBraces ||= outer.kind === "block";
    if (outer.kind === "macroCall" && mayRead(site, inner, isInBraces))
      yield { site, why: `\`${macroName(outer)}!\` may quote its input or match on it` };
    if (outer.attributes.length > 0 && hasAttributeMacro(site))
      yield { site, why: "an attribute macro may quote the code or match on it" };
  }
}

/** `piece` is the part of the input that holds the edit, and `isInBraces` says that it lies deeper, in a block. */
function mayRead(call: Site, piece: Node, isInBraces: boolean): boolean {
  if (isCfgChoice(call)) return false;
  // In `m! { *p }` and `m!(a; *p)`, what parses as a statement may be an operand.
  const isMisparsed = !isInBraces && (valueOfStatement(piece) !== undefined || piece.kind === "let");
  if (isStandardMacro(call)) return isMisparsed || QUOTING.has(macroName(call.node));
  const rules = knownDefinitionsOf(call).flatMap((definition) =>
    definition.node.children.map((rule) => at(definition, rule)),
  );
  if (rules.length === 0 || isMisparsed || rules.some((rule) => mayQuote(rule, 0))) return true;
  const matchers = rules.map((rule) => textOf(rule, rule.node.children[0]).slice(1, -1));
  // Only a fragment such as `$body:block` can then have matched those braces, and it takes whatever is in them.
  if (isInBraces && !matchers.some((matcher) => LOOKS_INTO_BRACES.test(matcher))) return false;
  const fragment = rules.length > 1 ? OF_ANY_CODE : OF_ONE_KIND;
  return (
    piece.kind === "tokens" || !matchers.every((matcher) => ONLY_SEPARATORS.test(withoutFragments(matcher, fragment)))
  );
}

const QUOTING = new Set(["stringify", "dbg"]);
/** With several rules, `$name:ident` takes `n` and leaves `{ n }` to the next rule. */
const OF_ANY_CODE = /\$\w+\s*:\s*(?:expr\w*|item)\b/g;
const OF_ONE_KIND = /\$\w+\s*:\s*(?!tt\b|block\b)\w+/g;
const LOOKS_INTO_BRACES = /:\s*tt\b|\{/;
const REPETITION_MARKS = /\$\(|\)\s*[,;]?\s*[*+?]/g;
const ONLY_SEPARATORS = /^(?:[\s,;]|=>)*$/;

function withoutFragments(matcher: string, fragment: RegExp): string {
  return matcher.replace(fragment, "").replace(REPETITION_MARKS, "");
}

/** Whether a rule hands a metavariable to `stringify!`, or to a macro that might. */
function mayQuote(rule: Site, depth: number): boolean {
  if (rule.node.kind !== "macroRule" || depth > MAX_DEPTH) return true;
  return quotingRules(rule.mount, rule.node, () => {
    let quotes = false;
    walk(rule.node, (node) => {
      const site = at(rule, node);
      const getsInput = (): boolean => hasMetavariable(textOf(site));
      // As in `#[export_name = stringify!($name)]`. A doc comment is no part of the program.
      const callsMacro = (attribute: Range): boolean =>
        /^(?!#!?\[\s*doc\b)[^]*\w!\s*[([{][^]*\$/.test(textOf(rule, attribute));
      if (node.attributes.length > 0) quotes ||= hasAttributeMacro(site) || node.attributes.some(callsMacro);
      if (node.kind === "macroCall" && getsInput()) quotes ||= callMayQuote(site, depth);
      return !quotes;
    });
    return quotes;
  });
}

/** That a rule calls itself is no sign that it quotes. */
const quotingRules = cachePer<Mount, Node, boolean>(false);

/** Whether the call could turn its input into a string. */
export function callMayQuote(call: Site, depth: number = 0): boolean {
  // The parser spells an `$item` as a call.
  if (call.node.name === "item" || isCfgChoice(call)) return false;
  if (isStandardMacro(call)) return QUOTING.has(macroName(call.node));
  const definitions = knownDefinitionsOf(call);
  return (
    definitions.length === 0 ||
    definitions.some((definition) => definition.node.children.some((rule) => mayQuote(at(definition, rule), depth + 1)))
  );
}

function hasAttributeMacro(site: Site): boolean {
  const isMacro = ({ name, list = [] }: { name: string; list?: { name: string }[] }): boolean => {
    if (name === "derive") return !list.every((trait) => STANDARD_DERIVES.test(trait.name));
    // As after `use tokio::test;`.
    return (name === "test" || name === "bench") && importsOf(site, name).length > 0;
  };
  return hasActiveAttribute(site) || attributesOf(site.node, "").some(({ meta }) => isMacro(meta));
}

const STANDARD_DERIVES = /^(?:Clone|Copy|Debug|Default|Eq|Hash|Ord|PartialEq|PartialOrd)$/;
