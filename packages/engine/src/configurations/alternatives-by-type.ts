import { child, closest, type Node, walk } from "@rust-unsafe-fix/parser";
import { cfgKey } from "../cfg/cfg-key.ts";
import { at, type Crate, type Site, textOf } from "../crates/workspace.ts";
import { cachePer, distinctBy } from "../memo.ts";
import { conditionalFieldsNamed, declarationsNamed } from "../names/declarations.ts";
import { itemsNamedByCalls } from "../names/macro-named.ts";
import { resolve } from "../names/resolve.ts";
import { mentions } from "../names/spelling.ts";
import { typeOf } from "../names/types.ts";
import { isValuePath, unsafetyOfItem } from "../safety/operations.ts";
import { type Alternative, alternative, signatureOf } from "./alternative.ts";
import { alternativesByAlias, type Feared, FEARED_TYPE } from "./alternatives-by-alias.ts";

/** Declarations that could make the operand a raw pointer, or an unsafe function, elsewhere. */
export function alternativesByType(operand: Site, feared: Feared): Alternative[] {
  if (typeOf(operand).kind !== "unknown") return [];
  const { crate } = operand.mount;
  const alternatives = alternativesByAlias(operand, feared);
  const names = new Set<string>();
  const visited = new Set<Node>();
  const follow = (root: Site): void =>
    walk(root.node, (node) => {
      const name = node.segments?.at(-1) ?? node.name;
      const locals = isValuePath(node)
        ? resolve(at(root, node), "value").filter((found) => found.kind === "local")
        : [];
      if (name && /^\w+$/.test(name) && locals.length === 0 && node.role !== "pattern") names.add(name);
      for (const { site, when } of locals) {
        const declaration = closest(site.node, "parameter") ?? closest(site.node, "let");
        if (!declaration || visited.has(declaration) || visited.size > 16) continue;
        visited.add(declaration);
        if (locals.length > 1) alternatives.push(alternative(name ?? "", site, true, when));
        follow(at(site, declaration));
      }
    });
  follow(operand);
  const owner = child(closest(operand.node, "impl"), "type")?.segments?.at(-1);
  if (owner && mentions(textOf(operand), "self")) names.add(owner);
  for (const name of names) {
    const declared = declaredTypes(crate, `${feared} ${name}`, () => ofName(crate, name, feared));
    alternatives.push(...declared.alternatives);
    // The pointer may hide behind one more name: `fn get() -> Handle`.
    for (const words of declared.words) {
      if (names.size >= 32) break;
      for (const word of words) names.add(word);
    }
  }
  return alternatives;
}

interface Declared {
  alternatives: Alternative[];
  /** The names of types in each signature. */
  words: string[][];
}

const declaredTypes = cachePer<Crate, string, Declared>();

function ofName(crate: Crate, name: string, feared: Feared): Declared {
  const declarations = [
    ...declarationsNamed(crate, name),
    ...conditionalFieldsNamed(crate, name),
    ...itemsNamedByCalls(crate, name).filter(({ node }) => node.kind === "typeAlias"),
  ];
  const isFeared = (site: Site): boolean =>
    FEARED_TYPE[feared].test(signatureOf(site)) || (feared === "function" && !!unsafetyOfItem(site.node));
  const alternatives =
    declarations.length > 1 ? declarations.map((site) => alternative(name, site, isFeared(site))) : [];
  const signatures = new Set(declarations.filter(({ node }) => node.kind !== "struct").map(signatureOf));
  return {
    alternatives: distinctBy(
      alternatives,
      ({ when, mayBeUnsafe }) => `${cfgKey(crate.workspace, when)} ${mayBeUnsafe}`,
    ),
    words: [...signatures].map((signature) => signature.match(/\b[A-Z]\w*/g) ?? []),
  };
}
