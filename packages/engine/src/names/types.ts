import { child, childrenOf, type Node } from "@rust-unsafe-fix/parser";
import { spend } from "../budget.ts";
import { at, type Site, textOf, up } from "../crates/workspace.ts";
import { remember } from "../memo.ts";
import { anyNamed } from "./declarations.ts";
import type { Definition } from "./definition.ts";
import { isStandardMacro } from "./macro-resolution.ts";
import { macroName } from "./macros.ts";
import { associatedItems, resolve, throughAliases } from "./resolve.ts";
import { isStandardCrate, PLAIN_TYPES, SCALAR_METHODS, SCALARS } from "./std.ts";

/** As much of a type as declarations show. It is the same in every configuration, or it is unknown. */
export type Type =
  | { kind: "unknown" | "scalar" | "plain" | "safeFunction" | "unsafeFunction" }
  | { kind: "reference" | "pointer" | "box" | "array"; of: Type }
  | { kind: "item"; site: Site };

export function typeOf(site: Site, depth: number = 0): Type {
  const { node } = site;
  if (depth > MAX_DEPTH) return UNKNOWN;
  if (depth === 0 && typesOfLocals.size > 0) typesOfLocals.clear();
  spend(2);
  const inner = (part: Node | undefined): Type => (part ? typeOf(at(site, part), depth + 1) : UNKNOWN);
  const value = child(node, "value");
  switch (node.kind) {
    case "literal":
      return STRING_LITERAL.test(textOf(site)) ? { kind: "reference", of: PLAIN } : SCALAR;
    case "parentheses":
      return inner(value);
    case "unsafeBlock":
      return inner(child(child(node, "body"), "tail"));
    case "closure":
      return { kind: "safeFunction" };
    case "array":
      return { kind: "array", of: UNKNOWN };
    case "borrow":
      return { kind: node.qualifiers.includes("raw") ? "pointer" : "reference", of: inner(value) };
    case "cast":
    case "structLiteral":
      return declaredType(site, child(node, "type"), depth);
    case "unary": {
      const operand = inner(value);
      if (node.name !== "*") return operand.kind === "scalar" ? SCALAR : UNKNOWN;
      return "of" in operand ? operand.of : UNKNOWN;
    }
    case "binary":
      if (GIVES_BOOL.test(node.name ?? "")) return SCALAR;
      return node.children.every((operand) => inner(operand).kind === "scalar") ? SCALAR : UNKNOWN;
    case "index": {
      const base = dereferenced(inner(value));
      return base.kind === "array" && inner(child(node, "argument")).kind === "scalar" ? base.of : UNKNOWN;
    }
    case "field": {
      const field = fieldOf(inner(value), node.name);
      return field ? declaredType(field, child(field.node, "type"), depth) : UNKNOWN;
    }
    case "path":
      return agreed(resolve(site, "value").map((definition) => typeOfDefinition(definition, depth + 1)));
    case "call": {
      const callee = child(node, "callee");
      const callees = callee?.kind === "path" ? resolve(at(site, callee), "value") : [];
      return agreed(callees.map((definition) => resultOf(definition, depth + 1)));
    }
    case "methodCall":
      return methodResult(site, inner(child(node, "receiver")), depth + 1);
    case "macroCall":
      if (!isStandardMacro(site)) return UNKNOWN;
      if (/^(?:vec|format)$/.test(macroName(node))) return PLAIN;
      if (macroName(node).startsWith("addr_of")) return { kind: "pointer", of: inner(node.children[0]) };
      return /print|assert|^matches$/.test(macroName(node)) ? SCALAR : UNKNOWN;
    default:
      return UNKNOWN;
  }
}

function declaredType(context: Site, node: Node | undefined, depth: number = 0): Type {
  if (!node || depth > MAX_DEPTH) return UNKNOWN;
  const site = at(context, node);
  const of = (part: Node | undefined): Type => declaredType(site, part, depth + 1);
  if (node.kind === "referenceType") return { kind: "reference", of: of(child(node, "type")) };
  if (node.kind === "pointerType") return { kind: "pointer", of: of(child(node, "type")) };
  if (node.kind === "arrayType") return { kind: "array", of: of(child(node, "element")) };
  if (node.kind === "functionType")
    return { kind: node.qualifiers.includes("unsafe") ? "unsafeFunction" : "safeFunction" };
  if (node.kind !== "path") return textOf(site) === "()" ? SCALAR : UNKNOWN;
  const meanings = resolve(site, "type").flatMap((written) =>
    throughAliases([written]).map((definition) => ({ definition, isSpelledOut: written.kind === "external" })),
  );
  return agreed(
    meanings.map(({ definition, isSpelledOut }): Type => {
      if (definition.kind === "item") {
        const { kind } = definition.site.node;
        if (kind === "typeAlias") return declaredType(definition.site, child(definition.site.node, "type"), depth + 1);
        return kind === "struct" || kind === "union" || kind === "enum"
          ? { kind: "item", site: definition.site }
          : UNKNOWN;
      }
      const name = standardName(definition) ?? "";
      if (name === "Box" && isSpelledOut) return { kind: "box", of: of(node.children[0]?.children[0]) };
      return SCALARS.has(name) ? SCALAR : PLAIN_TYPES.has(name) ? PLAIN : UNKNOWN;
    }),
  );
}

/** What `.field` and `.method()` see. */
export function dereferenced(type: Type): Type {
  return type.kind === "reference" || type.kind === "box" ? dereferenced(type.of) : type;
}

/** A private field may be passed over for one behind `Deref`, so it counts only in its own file. */
export function fieldOf(type: Type, name: string | undefined): Site | undefined {
  const owner = dereferenced(type);
  if (owner.kind !== "item") return undefined;
  const fields = childrenOf(owner.site.node, "member").filter((field) => field.name === name);
  const [field] = fields;
  const isSure =
    fields.length === 1 &&
    field?.kind === "fieldDeclaration" &&
    !field.attributes.some(({ meta }) => meta.name === "cfg");
  return isSure ? at(owner.site, field) : undefined;
}

/** The methods of that name in the type's own `impl`s. */
export function inherentMethods(type: Type, name: string): Site[] {
  const owner = dereferenced(type);
  if (owner.kind !== "item") return [];
  return associatedItems(owner.site, name).filter(
    ({ node }) => !child(node.parent, "trait") && child(node, "parameter")?.kind === "selfParameter",
  );
}

export const isInTrait = anyNamed(({ parent }) => parent?.kind === "trait");
const isInTraitOrItsImpl = anyNamed(({ parent }) => parent?.kind === "trait" || !!child(parent, "trait"));

const STRING_LITERAL = /^[bc]?r?#*"/;
const GIVES_BOOL = /^(?:[=!<>]=|[<>]|&&|\|\|)$/;
const MAKES_PLAIN_TYPE = /^(?:Vec|String)::(?:new|with_capacity|from)$|::Some$/;
const ASYNC_SIGNATURE = /^[^(]*\basync\b/;
const KEEPS_POINTEE = /^(?:(?:wrapping_)?(?:add|sub|offset)|cast_mut|cast_const)$/;

const MAX_DEPTH = 24;
const UNKNOWN: Type = { kind: "unknown" };
const SCALAR: Type = { kind: "scalar" };
const PLAIN: Type = { kind: "plain" };

function standardName(definition: Definition): string | undefined {
  return definition.kind === "external" && isStandardCrate(definition.path[0]) ? definition.path.at(-1) : undefined;
}

function typeOfDefinition(definition: Definition, depth: number): Type {
  if (definition.kind === "external" || definition.kind === "unknown") return UNKNOWN;
  const { site } = definition;
  if (definition.kind === "item") return declaredType(site, child(site.node, "type"), depth);
  const pattern = site.node.parent?.kind === "bindingPattern" ? site.node.parent : site.node;
  const owner = pattern.parent;
  if (!owner || pattern.qualifiers.includes("ref")) return UNKNOWN;
  if (owner.kind === "selfParameter") {
    let outer: Site | undefined = site;
    while (outer && outer.node.kind !== "impl" && outer.node.kind !== "trait") outer = up(outer);
    const type = outer ? declaredType(outer, child(outer.node, "type"), depth) : UNKNOWN;
    return textOf(site, owner).startsWith("&") ? { kind: "reference", of: type } : type;
  }
  if (owner.kind !== "let" && owner.kind !== "parameter") return UNKNOWN;
  const [type, value] = [child(owner, "type"), child(owner, "value")];
  return type ? declaredType(site, type, depth) : value ? typeOfInitialiser(at(site, value), depth) : UNKNOWN;
}

/** After `let b = a + a; let c = b + b;` and so on, the type of `a` would be asked for twice as often with each line. */
function typeOfInitialiser(value: Site, depth: number): Type {
  const byDepth = remember(typesOfLocals, value.node, () => new Map<number, Type>());
  return remember(byDepth, depth, () => typeOf(value, depth));
}

/** For the one question that is being answered. */
const typesOfLocals = new Map<Node, Map<number, Type>>();

function resultOf(definition: Definition, depth: number): Type {
  if (definition.kind === "external") {
    const path = isStandardCrate(definition.path[0]) ? definition.path.slice(-2).join("::") : "";
    if (MAKES_PLAIN_TYPE.test(path)) return PLAIN;
    return /::(?:size|align)_of$/.test(path)
      ? SCALAR
      : path.startsWith("ptr::null")
        ? { kind: "pointer", of: UNKNOWN }
        : UNKNOWN;
  }
  if (definition.kind !== "item") return UNKNOWN;
  const { site } = definition;
  if (site.node.kind === "struct") return { kind: "item", site };
  const isUnparsed = site.node.parent?.kind === "tokens" || site.node.children[0]?.kind === "tokens";
  if (site.node.kind !== "function" || isUnparsed) return UNKNOWN;
  if (ASYNC_SIGNATURE.test(textOf(site, { start: site.node.start, end: site.node.start + 60 }))) return UNKNOWN;
  const result = child(site.node, "returnType");
  return result ? declaredType(site, result, depth) : SCALAR;
}

function methodResult(site: Site, receiver: Type, depth: number): Type {
  const name = site.node.name ?? "";
  const own = inherentMethods(receiver, name);
  if (isInTraitOrItsImpl(site.mount.crate, name)) return UNKNOWN;
  if (own.length > 0) return agreed(own.map((method) => resultOf({ kind: "item", site: method, when: true }, depth)));
  if (receiver.kind === "pointer") {
    if (KEEPS_POINTEE.test(name)) return receiver;
    return name === "cast" ? { kind: "pointer", of: UNKNOWN } : name === "is_null" ? SCALAR : UNKNOWN;
  }
  const { kind } = dereferenced(receiver);
  if (kind !== "scalar" && kind !== "plain" && kind !== "array") return UNKNOWN;
  if (name === "as_ptr" || name === "as_mut_ptr") return { kind: "pointer", of: UNKNOWN };
  return SCALAR_METHODS.has(name) ? SCALAR : name === "to_string" ? PLAIN : UNKNOWN;
}

/** The type that all definitions give, as far as they agree. */
function agreed([first, ...rest]: Type[]): Type {
  if (!first || rest.some((other) => other.kind !== first.kind)) return UNKNOWN;
  if (first.kind === "item")
    return rest.every((other) => "site" in other && other.site.node === first.site.node) ? first : UNKNOWN;
  return "of" in first
    ? { ...first, of: agreed([first, ...rest].map((type) => ("of" in type ? type.of : type))) }
    : first;
}
