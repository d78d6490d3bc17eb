import { child, closest, isKind, KINDS, type Node, type NodeKind, topOfChain } from "@rust-unsafe-fix/parser";
import { attributesOf, hasAttribute, ownCondition } from "../crates/attributes.ts";
import { at, type Site, textOf, up } from "../crates/workspace.ts";
import type { OperationKind } from "../data/evidence.ts";
import { memoize } from "../memo.ts";
import { walkOwn } from "../names/bodies.ts";
import { anyNamed } from "../names/declarations.ts";
import type { Definition } from "../names/definition.ts";
import { isCfgChoice, isStandardMacro } from "../names/macro-resolution.ts";
import { macroName, quotesArguments } from "../names/macros.ts";
import { moduleOf, resolve, throughAliases } from "../names/resolve.ts";
import { type Entry, type Scope, scopeOf } from "../names/scopes.ts";
import { isCapitalised } from "../names/spelling.ts";
import * as std from "../names/std.ts";
import { isStandardCrate } from "../names/std.ts";
import { dereferenced, fieldOf, inherentMethods, isInTrait, typeOf } from "../names/types.ts";

/** What the source alone proves about the code that a block covers, in all configurations at once. */
export interface SyntaxOperations {
  operations: { site: Site; kind: OperationKind; callee?: string | undefined }[];
  /** Whether anything else could be an operation too. */
  complete: boolean;
}

export function operationsBySyntax(block: Site): SyntaxOperations {
  const shown: SyntaxOperations = { operations: [], complete: !mayBeRewritten(block) };
  walkOwn(block.node, (node) => {
    if (ownCondition(node, "") === false) return false;
    const site = at(block, node);
    const safety = safetyOf(site);
    const callee = node.kind === "call" ? child(node, "callee")?.segments?.join("::") : node.name;
    if (safety === "unknown") shown.complete = false;
    else if (safety !== "safe")
      shown.operations.push({ site, kind: safety, callee: safety === "call" ? callee : undefined });
    if (node.kind === "macroCall") return safety !== "unknown" && !quotesArguments(node);
    return node.kind !== "tokens" && node.kind !== "path";
  });
  return shown;
}

export function isIdleBySyntax(block: Site): boolean {
  const { operations, complete } = operationsBySyntax(block);
  return complete && operations.length === 0;
}

/** Whether this one node, apart from its children, could be an operation. */
export function mayBeOperation(site: Site): boolean {
  const isMetavariable = site.node.kind === "path" && site.node.name !== undefined;
  return !isMetavariable && safetyOf(site) !== "safe";
}

/** Whether it is one, if its names mean what the declarations in sight say. A macro nearby may still declare others. */
export function isWrittenAsOperation(site: Site): boolean {
  const { node } = site;
  const safety = safetyOf(site);
  if (safety !== "unknown") return safety !== "safe";
  const meaningsOf = (path: Node | undefined): Definition[] =>
    path?.kind === "path" ? resolve(at(site, path), "value") : [];
  const isPointer = (found: Definition): boolean => {
    const declaration = found.kind === "local" ? found.site.node.parent : undefined;
    const pattern = declaration?.kind === "bindingPattern" ? declaration.parent : declaration;
    return child(pattern, "type")?.kind === "pointerType";
  };
  const isUnsafeItem = (found: Definition): boolean => found.kind === "item" && !!unsafetyOfItem(found.site.node);
  if (node.kind === "unary") return meaningsOf(child(node, "value")).some(isPointer);
  if (node.kind === "methodCall")
    return std.UNSAFE_POINTER_METHODS.test(node.name ?? "")
      ? meaningsOf(child(node, "receiver")).some(isPointer)
      : /_unchecked(?:_mut)?$|^assume_init/.test(node.name ?? "");
  const named = meaningsOf(node.kind === "call" ? child(node, "callee") : node).filter(isUnsafeItem);
  return named.some((found) => node.kind === "call" || found.site?.node.kind === "static");
}

/** Whether calling or naming the item could take `unsafe`. */
export function unsafetyOfItem(item: Node): OperationKind | undefined {
  const isForeign = closest(item, "externBlock") !== undefined && !item.qualifiers.includes("safe");
  if (item.kind === "static")
    return item.qualifiers.includes("mut") ? "static-mut" : isForeign ? "extern-static" : undefined;
  if (item.kind !== "function") return undefined;
  if (isForeign || item.qualifiers.includes("unsafe")) return "call";
  return hasAttribute(item, "target_feature") ? "target-feature" : undefined;
}

export function isSafeStandardFunction(path: string[]): boolean {
  const [owner = "", name = ""] = path.slice(-2);
  if (!isStandardCrate(path[0])) return false;
  return (
    std.SAFE_FUNCTIONS.has(`${owner}::${name}`) || (std.SCALARS.has(owner) && std.SAFE_SCALAR_FUNCTIONS.test(name))
  );
}

/** Whether a path is an expression, not a pattern, type or field name. */
export function isValuePath(node: Node): boolean {
  if (node.kind !== "path") return false;
  for (let part: Node | undefined = node; part; part = part.parent) {
    if (NOT_VALUE_ROLES.has(part.role)) return false;
    if (!isKind(part.parent, PATTERNS_AND_TYPES)) break;
  }
  return !isKind(node.parent, PATTERNS_AND_TYPES);
}

/** The names that a format string captures: `"{total:width$}"`. */
export function capturedNames(literal: Site): string[] {
  if (literal.node.kind !== "literal" || literal.node.parent?.kind !== "macroCall") return [];
  const names = textOf(literal).replaceAll("{{", "").matchAll(CAPTURED_ARGUMENT_OR_WIDTH);
  return [...names].map(([, argument, width]) => (argument ?? width) as string);
}

const CAPTURED_ARGUMENT_OR_WIDTH = /\{([\p{L}_][\p{L}\p{N}_]*)(?=\s*[:}])|([\p{L}_][\p{L}\p{N}_]*)\$/gu;

type Safety = "safe" | "unknown" | OperationKind;

const NOT_VALUE_ROLES = new Set<Node["role"]>(["pattern", "type", "returnType", "parameter", "element", "trait"]);
const PATTERNS_AND_TYPES: NodeKind[] = [...KINDS.patterns, ...KINDS.types];

function safetyOf(site: Site): Safety {
  const { node } = site;
  if (node.attributes.length > 0 && hasActiveAttribute(site)) return "unknown";
  const operand = child(node, "value");
  switch (node.kind) {
    case "tokens":
      return "unknown";
    case "literal":
      return capturedNames(site).every((name) => ofName(resolve(site, "value", [name])) === "safe")
        ? "safe"
        : "unknown";
    case "macroCall":
      return ofMacro(site);
    case "path":
      return !isValuePath(node) || node.role === "callee"
        ? "safe"
        : unlessOnlyAddressed(node, ofName(resolve(site, "value")));
    case "call":
      return ofCall(at(site, child(node, "callee") ?? node));
    case "methodCall":
      return ofMethod(site);
    case "unary": {
      if (node.name !== "*" || !operand) return "safe";
      const { kind } = typeOf(at(site, operand));
      return kind === "pointer" ? unlessOnlyAddressed(node, "raw-dereference") : kind === "unknown" ? kind : "safe";
    }
    case "field": {
      if (/^\d/.test(node.name ?? "")) return "safe";
      const field = operand && fieldOf(typeOf(at(site, operand)), node.name);
      if (!field || (field.mount.file !== site.mount.file && !field.node.qualifiers.includes("pub"))) return "unknown";
      if (field.node.parent?.kind !== "union") return "safe";
      return node.role === "left" || node.parent?.kind === "field"
        ? "unknown"
        : unlessOnlyAddressed(node, "union-field");
    }
    case "structPattern": {
      const types = throughAliases(resolve(at(site, child(node, "type") ?? node), "type"));
      const isPlain = (type: Definition): boolean =>
        type.kind === "item" && isKind(type.site.node, ["struct", "variant"]);
      return types.every(isPlain) ? "safe" : "unknown";
    }
    default:
      return "safe";
  }
}

/** Whether `&raw const PLACE` needs a block depends on the compiler's version. */
function unlessOnlyAddressed(node: Node, safety: Safety): Safety {
  let user = node.parent;
  while (user?.kind === "parentheses") user = user.parent;
  const isAddressed = user?.qualifiers.includes("raw") || (user && macroName(user).startsWith("addr_of"));
  return isAddressed && safety !== "safe" ? "unknown" : safety;
}

function ofName(definitions: Definition[]): Safety {
  return agreed(
    definitions.map((definition) => {
      if (definition.kind === "local") return "safe";
      if (definition.kind === "external") return isStandardCrate(definition.path[0]) ? "safe" : "unknown";
      if (definition.kind === "unknown" || mayBeRewritten(definition.site)) return "unknown";
      return (definition.site.node.kind === "static" && unsafetyOfItem(definition.site.node)) || "safe";
    }),
  );
}

function ofCall(callee: Site): Safety {
  const byType = (): Safety => {
    const { kind } = dereferenced(typeOf(callee));
    return kind === "safeFunction" ? "safe" : kind === "unsafeFunction" ? "call" : "unknown";
  };
  if (callee.node.kind !== "path") return byType();
  return agreed(
    resolve(callee, "value").map((definition) => {
      if (definition.kind === "external") return isSafeStandardFunction(definition.path) ? "safe" : "unknown";
      if (definition.kind === "unknown") return "unknown";
      if (definition.kind === "local" || definition.site.node.kind === "const") return byType();
      return definition.site.node.kind === "static" ? "unknown" : ofFunction(definition.site);
    }),
  );
}

function ofFunction(site: Site): Safety {
  // It is the trait's signature that counts, not the `impl`'s.
  if (mayBeRewritten(site) || child(site.node.parent, "trait")) return "unknown";
  const unsafety = unsafetyOfItem(site.node);
  const isPassedOver =
    site.node.parent?.kind === "impl" && hasUnsafeMemberNamed(site.mount.crate, site.node.name ?? "");
  return unsafety === "target-feature" ? "unknown" : (unsafety ?? (isPassedOver ? "unknown" : "safe"));
}

function ofMethod(site: Site): Safety {
  const name = site.node.name ?? "";
  const isPointerCall = std.UNSAFE_POINTER_METHODS.test(name);
  const isPointerMethod = isPointerCall || std.SAFE_POINTER_METHODS.test(name);
  // A trait's method that takes `self` is tried before an inherent one that takes `&self`.
  if (!isPointerMethod && seesForeignTraits(site)) return "unknown";
  const receiver = typeOf(at(site, child(site.node, "receiver") ?? site.node));
  if (receiver.kind === "pointer")
    return isPointerCall
      ? "call"
      : isPointerMethod && !hasUnsafeMemberNamed(site.mount.crate, name)
        ? "safe"
        : "unknown";
  if (isPointerMethod && seesForeignTraits(site)) return "unknown";
  const own = inherentMethods(receiver, name);
  if (own.length > 0) return isInTrait(site.mount.crate, name) ? "unknown" : agreed(own.map(ofFunction));
  const { kind } = dereferenced(receiver);
  const isListed = std.SAFE_METHODS.has(name) || std.SCALAR_METHODS.has(name);
  const isPlain = kind === "scalar" || kind === "plain" || kind === "array";
  return isListed && isPlain && !hasUnsafeMemberNamed(site.mount.crate, name) ? "safe" : "unknown";
}

export const hasUnsafeMemberNamed = anyNamed((node) => node.parent?.kind !== "file" && !!unsafetyOfItem(node));

function seesForeignTraits(start: Site): boolean {
  const { crate } = start.mount;
  const isAlone = Object.keys(crate.package.dependencies ?? { unknown: "" }).length === 0;
  if (isAlone && (crate.target.kind === "lib" || crate.package.targets.length === 1)) return false;
  const module = moduleOf(start).node;
  for (let site: Site | undefined = start; site; site = site.node === module ? undefined : up(site)) {
    if (site.node.kind !== "block" && site.node !== module) continue;
    if (importsForeignTraits(scopeOf(site))) return true;
  }
  return false;
}

const importsForeignTraits = memoize(({ named, globs }: Scope): boolean => {
  const isForeign = ({ site, path }: Entry): boolean =>
    resolve(site, "type", path).some((found) =>
      found.kind === "item"
        ? found.site.mount.crate !== site.mount.crate
        : found.kind !== "external" || !isStandardCrate(found.path[0]),
    );
  const imports = [...named.values()].flat().filter(({ path }) => isCapitalised(path?.at(-1)));
  return globs.some(({ path }) => !isStandardCrate(path?.[0])) || imports.some(isForeign);
});

function ofMacro(site: Site): Safety {
  if (isCfgChoice(site)) return "safe";
  if (!isStandardMacro(site)) return "unknown";
  const name = macroName(site.node);
  // `write!` calls whatever `write_fmt` its first argument has, and the pattern in `matches!` is read as an expression.
  if (name.startsWith("write") && hasUnsafeMemberNamed(site.mount.crate, "write_fmt")) return "unknown";
  return name === "asm" ? "asm" : name === "matches" && textOf(site).includes("{") ? "unknown" : "safe";
}

/** Whether a macro around the site, function-like or attribute, could turn it into something else. */
function mayBeRewritten(start: Site): boolean {
  for (let site: Site | undefined = start; site; site = upInFile(site)) {
    const { kind } = site.node;
    if (kind === "tokens" || kind === "macroRule" || hasActiveAttribute(site)) return true;
    if (kind === "macroCall" && !isCfgChoice(site) && !isStandardMacro(site)) return true;
  }
  return false;
}

function upInFile(site: Site): Site | undefined {
  const { parent } = topOfChain(site.node);
  return parent && at(site, parent);
}

/** An attribute that may be a macro. */
export function hasActiveAttribute({ node }: Site): boolean {
  if (node.attributes.length === 0 || isKind(node, ["file", "struct", "enum", "variant", "externBlock"])) return false;
  return attributesOf(node, "").some(({ meta }) => !std.INERT_ATTRIBUTES.test(meta.name));
}

/** The one answer that all definitions give, or else `unknown`. */
function agreed(verdicts: Safety[]): Safety {
  return verdicts.every((verdict) => verdict === verdicts[0]) ? (verdicts[0] ?? "unknown") : "unknown";
}
