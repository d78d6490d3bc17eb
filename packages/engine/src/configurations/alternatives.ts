import { child, isKind, KINDS, type Node } from "@rust-unsafe-fix/parser";
import { all, any, not, outsideTests } from "../cfg/cfg.ts";
import { at, type Site, textOf, up } from "../crates/workspace.ts";
import { walkOwn } from "../names/bodies.ts";
import { declarationsNamed, unionFieldsNamed } from "../names/declarations.ts";
import type { Definition } from "../names/definition.ts";
import { conditionsGiven } from "../names/macro-cfgs.ts";
import { isGivenName } from "../names/macro-named.ts";
import { definitionsOf, expansionText, macroName } from "../names/macros.ts";
import { associatedItems, resolve } from "../names/resolve.ts";
import { scopeOf } from "../names/scopes.ts";
import { isCapitalised, isUpperCase, mentions } from "../names/spelling.ts";
import { isStandardCrate } from "../names/std.ts";
import { dereferenced, typeOf } from "../names/types.ts";
import {
  capturedNames,
  isSafeStandardFunction,
  isValuePath,
  mayBeOperation,
  unsafetyOfItem,
} from "../safety/operations.ts";
import { type Alternative, alternative, type CheckedCfgs, signatureOf } from "./alternative.ts";
import { alternativesByName } from "./alternatives-by-name.ts";
import { alternativesByType } from "./alternatives-by-type.ts";

/** The meanings of the name used at this node, in all configurations. */
export function alternativesOf(site: Site, checked: CheckedCfgs): Alternative[] {
  const { node } = site;
  const operand = child(node, "value") ?? child(node, "receiver");
  switch (node.kind) {
    case "path":
      if (!isValuePath(node) || node.name !== undefined) return [];
      return ofPath(site, node.segments ?? [], checked);
    case "literal":
      return capturedNames(site).flatMap((name) => ofPath(site, [name], checked));
    case "methodCall": {
      const mayBePointer = LIKE_POINTER_METHOD.test(node.name ?? "");
      return [
        ...ofMethod(site, node.name ?? "", checked),
        ...(mayBePointer && operand ? alternativesByType(at(site, operand), "pointer") : []),
      ];
    }
    case "call": {
      const callee = at(site, child(node, "callee") ?? node);
      const isValue = callee.node.kind !== "path" || resolve(callee, "value").some(({ kind }) => kind === "local");
      return isValue ? alternativesByType(callee, "function") : [];
    }
    case "macroCall":
      return ofMacro(site);
    case "unary":
      return node.name === "*" && operand ? alternativesByType(at(site, operand), "pointer") : [];
    case "field": {
      const isOfUnion = operand && unionFieldsNamed(site.mount.crate, node.name ?? "").length > 0;
      return isOfUnion ? [...ofUnionField(site), ...alternativesByType(at(site, operand), "union")] : [];
    }
    default:
      return [];
  }
}

/** False for the many nodes for which `alternativesOf` is empty whatever is around them. */
export function mayHaveAlternatives(node: Node): boolean {
  return isKind(node, ["path", "literal", "methodCall", "call", "macroCall", "unary", "field"]);
}

const LIKE_POINTER_METHOD = /^(?:read|write|add|sub|offset|as_ref|as_mut|copy_|replace|swap)/;

function ofUnionField({ node, mount }: Site): Alternative[] {
  return unionFieldsNamed(mount.crate, node.name ?? "")
    .filter((field) => declarationsNamed(field.mount.crate, field.node.parent?.name ?? "").length > 1)
    .map((field) => alternative(node.name ?? "", field, true));
}

function ofPath(site: Site, path: readonly string[], checked: CheckedCfgs): Alternative[] {
  const name = path.at(-1) ?? "";
  const { crate } = site.mount;
  // A name among a macro's arguments may be called in its body.
  const isCalled = site.node.role === "callee" || isKind(site.node.parent, KINDS.macroInput);
  const definitions = resolve(site, "value", path).map((found) =>
    found.site && found.site.mount.crate !== crate ? { ...found, when: outsideTests(found.when) } : found,
  );
  const seen = definitions.filter(({ when }) => checked.isCompiled(when));
  const isGone = not(any(seen.map(({ when }) => when)));
  const alternatives = definitions.flatMap((found): Alternative[] => {
    if (!found.site) return [];
    if (found.kind === "item") {
      const { node } = found.site;
      const holdsUnsafeFunction = node.kind !== "function" && /\bunsafe\b/.test(signatureOf(found.site));
      const isUnsafe = node.kind === "static" ? !!unsafetyOfItem(node) : isCalled && !!unsafetyOfItem(node);
      return [alternative(name, found.site, isUnsafe || (isCalled && holdsUnsafeFunction), found.when)];
    }
    if (found.kind === "local") return [alternative(name, found.site, site.node.role === "callee", found.when)];
    if (found.kind === "external") {
      const when = found.guessed ? all([found.when, isGone]) : found.when;
      return [alternative(name, found.site, (isCalled || isUpperCase(name)) && !isPlainlySafe(found, seen), when)];
    }
    const expansion = found.site.node.kind === "macroCall" ? expansionText(found.site) : undefined;
    const isNamed = mentions(textOf(found.site), name) || mentions(expansion ?? "", name);
    const { site: call, when } = found;
    // The macro may put the item under a `cfg` of its input.
    const mayDeclare =
      isNamed && call.node.kind === "macroCall" && (isGivenName(call, name) || mentions(expansion ?? "", name));
    const conditions = mayDeclare ? [true, ...conditionsGiven(call)] : [isNamed];
    return conditions
      .map((given) => alternative(name, call, isCalled || isUpperCase(name), all([when, given])))
      .filter(({ when: own }) => own !== false);
  });
  const isUnresolved = definitions.some(({ kind }) => kind === "unknown");
  return isUnresolved && (isCalled || path.length > 1 || isCapitalised(name))
    ? [...alternatives, ...alternativesByName(checked, name)]
    : alternatives;
}

/** `use std::cmp::min` and `use core::cmp::min` are one function. */
function isPlainlySafe({ path }: Definition & { kind: "external" }, seen: Definition[]): boolean {
  const isConstructor = /^[A-Z]\w*::[A-Z]/.test(path.slice(-2).join("::")); // `Enum::Variant`
  if (isConstructor || isSafeStandardFunction(path)) return true;
  // So are those of one name in `arch::x86` and `arch::x86_64`, or in `os::unix` and `os::windows`.
  const tail = (other: string[]): string =>
    /^(?:arch|os)$/.test(other[1] ?? "") ? `${other[1]} ${other.at(-1)}` : other.slice(-2).join("::");
  const isSame = (other: Definition): boolean =>
    other.kind === "external" &&
    (isStandardCrate(path[0])
      ? isStandardCrate(other.path[0]) && tail(other.path) === tail(path)
      : other.path.join() === path.join());
  return seen.some(isSame) || (isStandardCrate(path[0]) && isUpperCase(path.at(-1)));
}

function ofMethod(site: Site, name: string, checked: CheckedCfgs): Alternative[] {
  const receiver = dereferenced(typeOf(at(site, child(site.node, "receiver") ?? site.node)));
  const own = receiver.kind === "item" ? associatedItems(receiver.site, name) : [];
  const inherent = own.map((method) => alternative(name, method, !!unsafetyOfItem(method.node)));
  // One that a macro's argument names is not among the type's `own`.
  const mayApply = ({ node }: Site): boolean =>
    node.parent?.kind === "trait" ||
    (node.name !== name && receiver.kind === "item") ||
    (receiver.kind !== "plain" && receiver.kind !== "scalar" && receiver.kind !== "array" && own.length === 0);
  const hasSelf = ({ node }: Site): boolean =>
    child(node, "parameter")?.kind === "selfParameter" || isKind(node.parent, ["tokens", "block"]);
  return [
    ...inherent,
    ...alternativesByName(checked, name).filter((other) => mayApply(other.site) && hasSelf(other.site)),
  ];
}

function ofMacro(call: Site): Alternative[] {
  const name = macroName(call.node);
  const mayHoldOperation = (root: Site): boolean => {
    let found = false;
    walkOwn(root.node, (node) => !(found ||= mayBeOperation(at(root, node))));
    return found;
  };
  const definitions = definitionsOf(call);
  const imports: Site[] = [];
  for (let site: Site | undefined = call; site; site = up(site)) {
    const entries = isKind(site.node, ["block", "module", "file"]) ? (scopeOf(site).named.get(name) ?? []) : [];
    imports.push(...entries.filter(({ path }) => leadsToDependency(path)).map((entry) => entry.site));
  }
  if (definitions.length + imports.length < 2) return [];
  // A macro that drops its arguments here may evaluate them there.
  const hasRiskyArguments = mayHoldOperation(call);
  const isRisky = (definition: Site): boolean =>
    hasRiskyArguments ||
    definition.node.children.some((node) => mayHoldOperation({ node, mount: definition.mount, caller: call }));
  return [
    ...definitions.map((site) => alternative(name, site, isRisky(site))),
    ...imports.map((site) => alternative(name, site, true)),
  ];
}

function leadsToDependency([first = "", ...rest]: readonly string[] = []): boolean {
  return rest.length > 0 && !isStandardCrate(first) && !["crate", "self", "super"].includes(first);
}
