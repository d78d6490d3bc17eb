// `type Callback = unsafe fn();` beside `type Callback = fn();` decides what `(table.callback)()` takes.
import { moduleTree } from "../crates/module-tree.ts";
import { type Crate, librariesOf, type Site } from "../crates/workspace.ts";
import { append, cachePer, memoize } from "../memo.ts";
import { carriersOf, isAtWorkAround } from "../names/carriers.ts";
import { declarationsNamed } from "../names/declarations.ts";
import { wordsIn } from "../names/spelling.ts";
import { type Alternative, alternative, signatureOf } from "./alternative.ts";

export type Feared = "pointer" | "function";

export const FEARED_TYPE: Record<Feared, RegExp> = { pointer: /\*\s*(?:const|mut)\b/, function: /\bunsafe\b/ };

/** The definitions of each alias that is such a type in only some of them, and that may be at work around the site. */
export function alternativesByAlias(site: Site, feared: Feared): Alternative[] {
  const { crate } = site.mount;
  return mixedAliases(crate, feared, () => findMixed(crate, feared))
    .filter(({ carriers }) => isAtWorkAround(site, carriers))
    .flatMap(({ name, isFeared }) =>
      cratesOf(crate)
        .flatMap((each) => declarationsNamed(each, name))
        .map((declaration) => alternative(name, declaration, isFeared(signatureOf(declaration)))),
    );
}

interface MixedAlias {
  name: string;
  carriers: Set<string>;
  isFeared: (type: string) => boolean;
}

const mixedAliases = cachePer<Crate, Feared, MixedAlias[]>();

function findMixed(crate: Crate, feared: Feared): MixedAlias[] {
  const types = typesByName(crate);
  const fearedNames = new Set<string>();
  const isFeared = (type: string): boolean =>
    FEARED_TYPE[feared].test(type) || wordsIn(type).some((word) => fearedNames.has(word));
  // An alias may stand for another one.
  for (let count = -1; count < fearedNames.size;) {
    count = fearedNames.size;
    for (const [name, all] of types) if (!fearedNames.has(name) && all.some(isFeared)) fearedNames.add(name);
  }
  return [...fearedNames]
    .filter((name) => !types.get(name)?.every(isFeared))
    .map((name) => ({ name, isFeared, carriers: carriersOf(crate.workspace, filesOf(crate), [name], "fields") }));
}

/** What each name of a type is declared to be. That is nothing for a struct, an enum or a union. */
const typesByName = memoize((crate: Crate): Map<string, string[]> => {
  const types = new Map<string, string[]>();
  for (const file of filesOf(crate)) {
    for (const [, alias, type = "", other = ""] of crate.workspace.text(file)?.matchAll(TYPE_DECLARATION) ?? [])
      append(types, (alias ?? other).normalize(), type);
  }
  return types;
});

/** An associated type is left out by its name: each `impl` has its own `Item`. */
const TYPE_DECLARATION =
  /\btype\s+(?!(?:Item|Target|Output|Error|Err)\b)([\w\x80-\uffff]+)[^=;]*=([^;]*)|\b(?:struct|enum|union)\s+(\w+)/g;

function cratesOf(crate: Crate): Crate[] {
  return [crate, ...librariesOf(crate).values()];
}

function filesOf(crate: Crate): string[] {
  return cratesOf(crate).flatMap((each) => [...moduleTree(each).keys()]);
}
