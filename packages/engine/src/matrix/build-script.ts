// A build script can set `cfg`s of its own, from features and from the target. This works out what they stand for.
import { any, atomsOf, type Cfg, featureAtom, fromMeta, isBuiltIn, not, substitute } from "../cfg/cfg.ts";
import { textsOf } from "../crates/module-tree.ts";
import type { Crate } from "../crates/workspace.ts";
import { append } from "../memo.ts";

export interface BuildScript {
  /** Whether the script names this atom, and so may set it. */
  maySet(atom: string): boolean;
  /** Atoms of the features that it reads, the nearest to a mention of one of `atoms` first. */
  featuresNear(atoms: string[]): string[];
  readsTarget: boolean;
  /** Notes that the atom has the opposite of its `usual` value where `condition` holds. */
  learn(atom: string, usual: boolean, condition: Cfg): void;
  /** Replaces the script's atoms by what they are known to stand for. */
  toBuiltIn(cfg: Cfg): Cfg;
}

export function buildScriptOf({ workspace, package: owner }: Crate): BuildScript {
  const script = workspace.crates.find((crate) => crate.package === owner && crate.target.kind === "build-script");
  const text = script ? textsOf(script).join("\n") : "";
  const words = new Map<string, number[]>();
  for (const { 0: word, index } of text.matchAll(/\w+/g)) append(words, word, index);
  const mentionsOf = (atom: string): number[] => {
    const [packageName, name = ""] = atom.split(/[/=]/);
    if (packageName !== owner.name || name === "feature") return [];
    return (words.get(name) ?? []).filter((offset) => {
      const value = SPELLED_VALUE.exec(text.slice(offset + name.length, offset + 200))?.[1];
      return value === undefined || atom.endsWith(`="${value}"`);
    });
  };
  const meanings = script ? aliasesIn(script, text) : new Map<string, Cfg>();
  const exceptions = new Map<string, Cfg[]>();

  return {
    maySet: (atom) => mentionsOf(atom).length > 0,
    readsTarget: /"(?:CARGO_CFG_(?!FEATURE)\w+|TARGET)"/.test(text),
    featuresNear(atoms) {
      const mentions = atoms.flatMap(mentionsOf);
      const distances = Object.keys(owner.features ?? {}).flatMap((feature) => {
        const reads = readsOf(feature, text, words);
        const distance = Math.min(...reads.flatMap((read) => mentions.map((mention) => Math.abs(mention - read))));
        return reads.length > 0 ? [{ feature, distance }] : [];
      });
      return distances.sort((a, b) => a.distance - b.distance).map(({ feature }) => featureAtom(owner.name, feature));
    },
    learn(atom, usual, condition) {
      // An alias is known exactly.
      if (meanings.has(atom) && !exceptions.has(atom)) return;
      append(exceptions, atom, condition);
      const differs = any(exceptions.get(atom) ?? []);
      meanings.set(atom, usual ? not(differs) : differs);
    },
    toBuiltIn: (cfg) => (meanings.size === 0 ? cfg : substitute(cfg, (atom) => meanings.get(atom))),
  };
}

/** After the name of a `cfg`, as in `"cargo:rustc-cfg=backend=\"old\""`. The other values are up to the user. */
const SPELLED_VALUE = /^=\\?"([\w.-]+)\\?"/;

/** Where the script asks for a feature: by cargo's variable, or by its name in a string, as in `cfg!(feature = "std")`. */
function readsOf(feature: string, text: string, words: Map<string, number[]>): number[] {
  const variable = `CARGO_FEATURE_${feature.toUpperCase().replaceAll("-", "_")}`;
  const strings = TAKES_ANY_FEATURE.test(text)
    ? [`"${feature}"`, `"${variable.slice("CARGO_FEATURE_".length)}"`]
    : [`feature = "${feature}"`, `feature="${feature}"`];
  const quoted = strings.map((name) => text.indexOf(name));
  return [...(words.get(variable) ?? []), ...quoted.filter((offset) => offset >= 0)];
}

/** It puts a variable's name together, reads the list of features, or has a macro that is given one. */
const TAKES_ANY_FEATURE = /CARGO_FEATURE_(?!\w)|CARGO_CFG_FEATURE|\bfeature\s*=\s*\$/;

/** `apple: { any(ios, macos) }` in the macro of the crate cfg_aliases. */
const ALIAS = /\b(\w+)\s*:\s*\{([^{}]*)\}/g;

function aliasesIn({ workspace, package: owner }: Crate, text: string): Map<string, Cfg> {
  const meanings = new Map<string, Cfg>();
  const start = text.search(/\bcfg_aliases\s*!/);
  const aliases = start < 0 ? [] : [...text.slice(start).matchAll(ALIAS)];
  if (aliases.length === 0) return meanings;
  const items = aliases.map(([, name, predicate]) => `#[cfg(${predicate}\n)] mod ${name} {}`).join("\n");
  for (const { name, attributes } of workspace.project.sources.parse(items, "cfg_aliases!").root.children) {
    const written = fromMeta(attributes[0]?.meta.list?.[0], owner.name);
    const meaning = substitute(written, (atom) => meanings.get(atom));
    const isKnown = atomsOf(meaning).every((atom) => isBuiltIn(atom) || atom.includes('/feature="'));
    if (name && isKnown) meanings.set(`${owner.name}/${name}`, meaning);
  }
  return meanings;
}
