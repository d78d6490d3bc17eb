// What `*p`, `(table.callback)()` or `either.a` takes depends on a type that the code need not name. So this follows the
// operand through variables, fields, results and aliases, by their names alone, to each that has several declarations.
import { child, closest, isKind, type Node, walk } from "@rust-unsafe-fix/parser";
import { spend } from "../budget.ts";
import { cfgKey } from "../cfg/cfg-key.ts";
import { at, type Crate, type Site, textOf, withLibraries } from "../crates/workspace.ts";
import { cachePer, distinctBy } from "../memo.ts";
import { statementOf } from "../names/bodies.ts";
import { declarationsNamed, fieldsNamed } from "../names/declarations.ts";
import { itemsNamedByCalls } from "../names/macro-named.ts";
import { resolve } from "../names/resolve.ts";
import { hasMetavariable, mentions, wordsIn } from "../names/spelling.ts";
import { typeOf } from "../names/types.ts";
import { isValuePath, unsafetyOfItem } from "../safety/operations.ts";
import { type Alternative, alternative, signatureOf } from "./alternative.ts";

type Feared = "pointer" | "function" | "union";

/** Declarations that could make the operand a raw pointer, an unsafe function or a union elsewhere. */
export function alternativesByType(operand: Site, feared: Feared): Alternative[] {
  if (typeOf(operand).kind !== "unknown") return [];
  const { crate } = operand.mount;
  const { names, alternatives } = namesBehind(operand);
  for (const name of names) {
    spend(1);
    const declared = declaredTypes(crate, `${feared} ${name}`, () => ofName(crate, name, feared));
    alternatives.push(...declared.alternatives);
    for (const type of declared.types) names.add(type);
  }
  return alternatives;
}

/** The names in the operand and in what gives its variables their values. A variable may have several declarations too. */
function namesBehind(operand: Site): { names: Set<string>; alternatives: Alternative[] } {
  const alternatives: Alternative[] = [];
  const names = new Set<string>();
  const visited = new Set<Node>();
  const follow = (root: Site): void => {
    if (root.caller && hasMetavariable(textOf(root))) for (const word of wordsIn(textOf(root.caller))) names.add(word);
    walk(root.node, (node) => {
      const name = node.segments?.at(-1) ?? node.name;
      const locals = isValuePath(node)
        ? resolve(at(root, node), "value").filter((found) => found.kind === "local")
        : [];
      if (name && locals.length === 0 && node.role !== "pattern") names.add(name);
      for (const { site, when } of locals) {
        if (visited.has(site.node)) continue;
        visited.add(site.node);
        if (locals.length > 1) alternatives.push(alternative(name ?? "", site, true, when));
        // In `let Table { callback } = table;` it is also the name of a field.
        if (name && closest(site.node, "structPattern")) names.add(name);
        for (const source of sourcesOf(site.node)) follow(at(site, source));
      }
    });
  };
  follow(operand);
  return { names, alternatives };
}

/** What tells the type of a variable, given the name in its pattern. */
function sourcesOf(binding: Node): Node[] {
  let owner = binding;
  while (owner.parent && !isKind(owner, ["selfParameter", "parameter", "let", "letCondition", "for", "arm", "closure"]))
    owner = owner.parent;
  const parts = (node: Node | undefined, ...roles: NonNullable<Node["role"]>[]): Node[] =>
    roles.flatMap((role) => child(node, role) ?? []);
  if (owner.kind === "selfParameter") return parts(closest(owner, "impl"), "type");
  if (owner.kind === "arm") return [...parts(owner, "pattern"), ...parts(owner.parent, "value")];
  // A closure gets its arguments from the call that it is given to.
  const isOfClosure = owner.kind === "closure" || (owner.parent?.kind === "closure" && !child(owner, "type"));
  return isOfClosure ? [statementOf(owner)] : parts(owner, "pattern", "type", "value");
}

interface Declared {
  alternatives: Alternative[];
  /** The names of the types that it is declared with. */
  types: string[];
}

const declaredTypes = cachePer<Crate, string, Declared>();

function ofName(crate: Crate, name: string, feared: Feared): Declared {
  const items = itemsOf(crate, name);
  const fields = withLibraries(crate).flatMap((each) => fieldsNamed(each, name));
  const isFeared = (site: Site): boolean => isFearedType(site, feared);
  // Many structs have a field of one name, so those count only for what they are feared to be.
  const twins = [
    ...(items.length > 1 ? items : []),
    ...(fields.length > 1 ? fields.filter((field) => field.node.attributes.length > 0 || isFeared(field)) : []),
    ...items.flatMap(conditionalPartsOf).filter(isFeared),
  ];
  const types = [...items, ...fields].flatMap((site) => (hasNamedFields(site) ? [] : typesIn(site)));
  return {
    alternatives: distinctBy(
      twins.map((site) => alternative(name, site, isFeared(site))),
      ({ when, mayBeUnsafe }) => `${cfgKey(crate.workspace, when)} ${mayBeUnsafe}`,
    ),
    types: [...new Set(types)],
  };
}

function itemsOf(crate: Crate, name: string): Site[] {
  return withLibraries(crate).flatMap((each) => [...declarationsNamed(each, name), ...itemsNamedByCalls(each, name)]);
}

/** Its fields are followed by their own names. */
function hasNamedFields(site: Site): boolean {
  return isKind(site.node, ["struct", "union"]) && textOf(site).endsWith("}");
}

/** The variants and unnamed fields that have an attribute. */
function conditionalPartsOf(type: Site): Site[] {
  const parts: Site[] = [];
  if (!isKind(type.node, ["struct", "enum"]) || hasNamedFields(type) || !mentions(textOf(type), "cfg")) return parts;
  walk(type.node, (node) => {
    if (node !== type.node && node.attributes.length > 0) parts.push(at(type, node));
  });
  return parts;
}

/** The words of its type that name a type, or a macro that gives one. A trait or a module is not followed into. */
function typesIn(site: Site): string[] {
  if (site.node.kind === "trait") return [];
  const givesType = ({ node }: Site): boolean => !isKind(node, ["function", "static", "const", "trait"]);
  const words = new Set(wordsIn(signatureOf(site).replace(/\/\/.*/g, "")));
  return [...words].filter((word) => word !== site.node.name && itemsOf(site.mount.crate, word).some(givesType));
}

const FEARED_TYPE = { pointer: /\*\s*(?:const|mut)\b|\bNonNull\b/, function: /\bunsafe\b/ };

/** Also through aliases. */
function isFearedType(site: Site, feared: Feared, followed: Set<Node> = new Set()): boolean {
  if (feared === "function" && unsafetyOfItem(site.node)) return true;
  if (feared === "union" ? site.node.kind === "union" : FEARED_TYPE[feared].test(signatureOf(site))) return true;
  if (followed.has(site.node) || isKind(site.node, ["struct", "enum", "union"])) return false;
  followed.add(site.node);
  const isAlias = ({ node }: Site): boolean =>
    isKind(node, ["typeAlias", "useAlias"]) || (feared === "union" && node.kind === "union");
  const meanings = typesIn(site).map((type) => itemsOf(site.mount.crate, type).filter(isAlias));
  // An alias that is feared in only some of its declarations has alternatives of its own.
  return meanings.some((all) => all.length > 0 && all.every((each) => isFearedType(each, feared, followed)));
}
