// Whether an old form that no compiler has objected to is Rust, or only some macro's own syntax.
import { closest, type Node, walk } from "@rust-unsafe-fix/parser";
import { attributesOf } from "../crates/attributes.ts";
import { at, type Site, textOf } from "../crates/workspace.ts";
import { isCfgChoice, isStandardMacro, knownDefinitionsOf } from "../names/macro-resolution.ts";
import { macroName } from "../names/macros.ts";
import { INERT_ATTRIBUTES } from "../names/std.ts";
import type { OldForm, Syntax } from "./old-forms.ts";

export type Reading =
  /** No macro stands between it and the compiler, or only one that hands on whatever it gets. */
  | { kind: "rust" }
  /** It is a matcher, or the input that one asks for. */
  | { kind: "own-syntax" }
  /** It goes to macros of the workspace, none of which spells it out. */
  | { kind: "handed-on" }
  /** Only a compiler can tell. `why` follows "…, but". */
  | { kind: "unknown"; why: string };

/** `site` is the form's item, or else the nearest node around it. */
export function readingOf(site: Site, form: OldForm, syntax: Syntax): Reading {
  if (site.node.kind === "macroMatcher") return { kind: "own-syntax" };
  const readings: Reading[] = [];
  for (let node: Node | undefined = site.node; node; node = node.parent) {
    const attribute = attributeMacroOn(node);
    if (attribute) readings.push({ kind: "unknown", why: `\`#[${attribute}]\` may take it for syntax of its own` });
    const isInside = node.kind === "macroCall" && node.start < form.start;
    if (isInside) readings.push(readingByCall(at(site, node), form, syntax, new Set()));
  }
  if (mayFollowUnsafe(site, form)) readings.push({ kind: "unknown", why: `\`${form.after}\` may be an \`unsafe\`` });
  return mostDoubtful(readings);
}

/** The name of an attribute that may be a macro. */
export function attributeMacroOn(node: Node): string | undefined {
  if (node.kind === "file") return undefined;
  const names = attributesOf(node, "").map(({ meta }) => meta.name);
  return names.find((name) => !INERT_ATTRIBUTES.test(name) && !FURTHER_BUILT_IN.test(name));
}

/** A `$meta` stands for the docs and `cfg`s that a macro hands on. */
const FURTHER_BUILT_IN =
  /^(?:\$.*|linkage|link_ordinal|thread_local|alloc_error_handler|lang|start|optimize|coverage|no_sanitize|sanitize|ffi_\w+|(?:un)?stable|rustc_\w+)$/;

function mostDoubtful(readings: Reading[]): Reading {
  const order = ["own-syntax", "unknown", "handed-on"];
  return order.flatMap((kind) => readings.filter((each) => each.kind === kind))[0] ?? { kind: "rust" };
}

function readingByCall(call: Site, form: OldForm, syntax: Syntax, entered: Set<Node>): Reading {
  const name = macroName(call.node);
  // `paste!` only joins names. The parser spells an `$item` as a call.
  if (isCfgChoice(call) || isStandardMacro(call) || name === "paste" || call.node.name) return { kind: "rust" };
  const definitions = knownDefinitionsOf(call);
  if (definitions.length === 0) return { kind: "unknown", why: `\`${name}!\` may take it for syntax of its own` };
  const readings: Reading[] = [{ kind: "handed-on" }];
  for (const definition of definitions.filter(({ node }) => !entered.has(node))) {
    entered.add(definition.node);
    walk(definition.node, (node) => {
      const inner = at(definition, node);
      if (node.kind === "macroMatcher" && syntax.isSpelledIn(textOf(inner), form.name))
        readings.push({ kind: "own-syntax" });
      if (node.kind === "macroCall" && textOf(inner).includes("$"))
        readings.push(readingByCall(inner, form, syntax, entered));
    });
  }
  return mostDoubtful(readings);
}

/** In `$($keyword)? extern "C" { … }`, the caller may give the `unsafe`. */
function mayFollowUnsafe(site: Site, { after }: OldForm): boolean {
  const rule = site.node.kind === "macroRule" ? site.node : closest(site.node, "macroRule");
  if (after === undefined || !rule) return false;
  const last = /\$(\w+)(?:\s*\)\s*[*+?])?$/.exec(after)?.[1];
  const isAnyWord = new RegExp(`\\$${last}\\s*:\\s*(?:ident|tt)\\b`).test(textOf(site, rule.children[0]));
  return /\bunsafe\b[^{};]*$/.test(after) || (last !== undefined && isAnyWord);
}
