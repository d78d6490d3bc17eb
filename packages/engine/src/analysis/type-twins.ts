import { closest, type Node, walk } from "@rust-unsafe-fix/parser";
import { append, memoize } from "../memo.ts";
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
    const declarations = [...declarationsNamed(crate, name), ...(conditionalFields(crate).get(name) ?? [])];
    for (const site of declarations) {
      const signature = signatureOf(site);
      if (declarations.length > 1)
        twins.push(
          twin(
            name,
            site,
            feared === "pointer"
              ? /\*\s*(?:const|mut)\b/.test(signature)
              : /\bunsafe\b/.test(signature) || !!unsafetyOfItem(site.node),
          ),
        );
      // The pointer may hide behind one more name: `fn get() -> Handle`.
      if (names.size < 32 && site.node.kind !== "struct")
        for (const [word] of signature.matchAll(/\b[A-Z]\w*/g)) names.add(word);
    }
  }
  return twins;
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
