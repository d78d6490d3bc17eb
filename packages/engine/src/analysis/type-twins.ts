import { closest, type Node, walk } from "@rust-unsafe-fix/parser";
import { append, distinctBy, memoize, remember } from "../memo.ts";
import { declarationsNamed, sitesNear } from "../model/declarations.ts";
import { resolve } from "../model/names.ts";
import { at, type Crate, type Site } from "../model/workspace.ts";
import { isValuePath, unsafetyOfItem } from "./safety.ts";
import { signatureOf, type Twin, twin } from "./twin.ts";
import { typeOf } from "./types.ts";

/** Declarations that could make the operand a raw pointer, or an unsafe function, elsewhere. */
export function typeTwins(operand: Site, feared: "pointer" | "function"): Twin[] {
  if (typeOf(operand).kind !== "unknown") return [];
  const { crate } = operand.mount;
  const twins: Twin[] = [];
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
        if (locals.length > 1) twins.push(twin(name ?? "", site, true, when));
        follow(at(site, declaration));
      }
    });
  follow(operand);
  for (const name of names) {
    const declared = remember(declaredTypes(crate), `${feared} ${name}`, () => ofName(crate, name, feared));
    twins.push(...declared.twins);
    // The pointer may hide behind one more name: `fn get() -> Handle`.
    for (const words of declared.words) {
      if (names.size >= 32) break;
      for (const word of words) names.add(word);
    }
  }
  return twins;
}

interface Declared {
  twins: Twin[];
  /** The names of types in each signature. */
  words: string[][];
}

const declaredTypes = memoize((_: Crate) => new Map<string, Declared>());

function ofName(crate: Crate, name: string, feared: "pointer" | "function"): Declared {
  const declarations = [...declarationsNamed(crate, name), ...(conditionalFields(crate).get(name) ?? [])];
  const isFeared = (site: Site): boolean =>
    feared === "pointer"
      ? /\*\s*(?:const|mut)\b/.test(signatureOf(site))
      : /\bunsafe\b/.test(signatureOf(site)) || !!unsafetyOfItem(site.node);
  const twins = declarations.length > 1 ? declarations.map((site) => twin(name, site, isFeared(site))) : [];
  const signatures = new Set(declarations.filter(({ node }) => node.kind !== "struct").map(signatureOf));
  return {
    twins: distinctBy(twins, ({ when, mayBeUnsafe }) => JSON.stringify([when, mayBeUnsafe])),
    words: [...signatures].map((signature) => signature.match(/\b[A-Z]\w*/g) ?? []),
  };
}

const CFG_ON_FIELD =
  /#\[cfg\((?=[^\]]*\]\s*(?:(?:#\[[^\]]*\]|\/\/.*\n)\s*)*(?:pub(?:\([^)]*\))?\s+)?(?:r#)?\w+\s*:[^:])/g;

const conditionalFields = memoize((crate: Crate): Map<string, Site[]> => {
  const fields = new Map<string, Site[]>();
  for (const site of sitesNear(crate, CFG_ON_FIELD)) {
    if (site.node.kind === "fieldDeclaration" && site.node.attributes.length > 0) append(fields, site.node.name, site);
  }
  return fields;
});
