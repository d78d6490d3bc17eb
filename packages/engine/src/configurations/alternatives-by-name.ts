import { child, type Node } from "@rust-unsafe-fix/parser";
import { all, any, type Cfg, not, outsideTests } from "../cfg/cfg.ts";
import { cfgKey } from "../cfg/cfg-key.ts";
import { isPossible } from "../cfg/possible.ts";
import { conditionOf } from "../crates/module-tree.ts";
import { type Crate, type Site, withLibraries } from "../crates/workspace.ts";
import { cachePer, distinctBy, remember } from "../memo.ts";
import { declarationsNamed, declarationsUnder, importsMentioning } from "../names/declarations.ts";
import { itemsNamedByCalls } from "../names/macro-named.ts";
import { unsafetyOfItem } from "../safety/operations.ts";
import { type Alternative, alternative, type CheckedCfgs } from "./alternative.ts";

/**
 * For a call whose receiver or path cannot be resolved, so that any function of that name may be meant. Most are
 * unrelated. One counts only if it can take the place of a function that was compiled: `#[cfg(windows)] unsafe fn sync`
 * beside `#[cfg(unix)] fn sync`.
 */
export function alternativesByName(checked: CheckedCfgs, name: string): Alternative[] {
  return byName(checked, name, () => find(checked, name));
}

const byName = cachePer<CheckedCfgs, string, Alternative[]>();

/** The items of that name that exist under one condition. A generated crate has thousands of `get`, and few conditions. */
interface SameCondition {
  crate: Crate;
  when: Cfg;
  owners: Set<string | undefined>;
}

function find({ crate, reached, isCompiled }: CheckedCfgs, name: string): Alternative[] {
  const conditionIn = (site: Site): Cfg =>
    site.mount.crate === crate ? conditionOf(site) : outsideTests(conditionOf(site));
  const candidates = withLibraries(crate)
    .flatMap((each) => {
      const condition = each === crate ? reached : true;
      return [...declarationsUnder(each, name, condition), ...itemsNamedByCalls(each, name, condition)];
    })
    .filter(({ node }) => node.kind === "function" || node.kind === "static" || isImportByMacro(node));
  const groups = new Map<string, SameCondition>();
  for (const candidate of candidates) {
    const group: SameCondition = { crate: candidate.mount.crate, when: conditionIn(candidate), owners: new Set() };
    const key = `${group.crate.target.root} ${cfgKey(crate.workspace, group.when)}`;
    remember(groups, key, () => group).owners.add(ownerOf(candidate));
  }
  const compiled = [...groups.values()].filter(({ when }) => isCompiled(when));

  return candidates.flatMap((candidate) => {
    const own = conditionIn(candidate);
    const isUnsafe = !!unsafetyOfItem(candidate.node) || isImportByMacro(candidate.node);
    const owner = ownerOf(candidate);
    const { binders, aliases } = isUnsafe && owner ? typeNames(candidate.mount.crate, owner) : NO_NAMES;
    const isWithoutIt = (when: Cfg): boolean => !isCompiled(all([own, when]));
    // Two items of one name in one type could not both be there, whatever their conditions say.
    const excludesIt = (group: SameCondition): boolean =>
      group.owners.has(owner) || !isPossible(all([own, group.when]), [group.crate.package]);
    const rivals = [
      ...compiled.filter((group) => isWithoutIt(group.when) && excludesIt(group)).map(({ when }) => when),
      ...binders.map(conditionIn).filter((when) => isCompiled(when) && isWithoutIt(when)),
    ];
    return [any(rivals.map(not)), ...aliases.map(conditionIn)]
      .filter((when) => when !== false)
      .map((when) => alternative(name, candidate, isUnsafe, all([own, when])));
  });
}

/** `use sys::read as $name` is not followed, so it may be anything. */
function isImportByMacro(node: Node): boolean {
  return node.kind === "useAlias" && !!child(node, "alias")?.segments?.[0]?.startsWith("$");
}

function ownerOf({ node: { parent } }: Site): string | undefined {
  return parent?.kind === "trait" ? parent.name : child(parent, "type")?.segments?.at(-1);
}

interface TypeNames {
  binders: Site[];
  aliases: Site[];
}

const NO_NAMES: TypeNames = { binders: [], aliases: [] };
const typeNameCache = cachePer<Crate, string, TypeNames>();

/**
 * `binders` are the declarations and imports of the type's name. `aliases` stand for the type and are declared more than
 * once, as in `#[cfg(windows)] type File = WinFile;`. One site for each condition is enough.
 */
function typeNames(crate: Crate, name: string): TypeNames {
  return typeNameCache(crate, name, () => {
    const mentions = importsMentioning(crate, name);
    const isRedeclaredAlias = ({ node }: Site): boolean => {
      const alias = node.name ?? child(node, "alias")?.segments?.[0];
      return alias !== undefined && declarationsNamed(crate, alias).length > 1;
    };
    const distinct = (sites: Site[]): Site[] => distinctBy(sites, (site) => cfgKey(crate.workspace, conditionOf(site)));
    return {
      binders: distinct([...declarationsNamed(crate, name), ...mentions.filter(({ node }) => node.kind === "use")]),
      aliases: distinct(mentions.filter(isRedeclaredAlias)),
    };
  });
}
