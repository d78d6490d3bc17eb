import { child } from "@rust-unsafe-fix/parser";
import { distinctBy, memoize, remember } from "../memo.ts";
import { all, any, type Cfg, not, outsideTests } from "../model/cfg.ts";
import { declarationsNamed, importsMentioning } from "../model/declarations.ts";
import { conditionOf } from "../model/module-tree.ts";
import { isPossible } from "../model/satisfy.ts";
import { type Crate, librariesOf, type Site } from "../model/workspace.ts";
import { unsafetyOfItem } from "./safety.ts";
import { type Twin, twin, type Viewpoint } from "./twin.ts";

/** Without types, a namesake is a twin where something that was compiled makes way for it. */
export function namesakeTwins(viewpoint: Viewpoint, name: string): Twin[] {
  return remember(byName(viewpoint), name, () => find(viewpoint, name));
}

const byName = memoize((_: Viewpoint) => new Map<string, Twin[]>());

/** Namesakes that exist under one condition. A generated crate has thousands of `get`, and few conditions. */
interface Group {
  crate: Crate;
  when: Cfg;
  owners: Set<string | undefined>;
}

function find({ crate, isCompiled }: Viewpoint, name: string): Twin[] {
  const conditionIn = (site: Site): Cfg =>
    site.mount.crate === crate ? conditionOf(site) : outsideTests(conditionOf(site));
  const namesakes = [crate, ...librariesOf(crate).values()]
    .flatMap((each) => declarationsNamed(each, name))
    .filter(({ node }) => node.kind === "function" || node.kind === "static");
  const groups = new Map<string, Group>();
  for (const namesake of namesakes) {
    const group: Group = { crate: namesake.mount.crate, when: conditionIn(namesake), owners: new Set() };
    const key = `${group.crate.target.root} ${JSON.stringify(group.when)}`;
    remember(groups, key, () => group).owners.add(ownerOf(namesake));
  }
  const compiled = [...groups.values()].filter(({ when }) => isCompiled(when));

  return namesakes.flatMap((namesake) => {
    const own = conditionIn(namesake);
    const isUnsafe = !!unsafetyOfItem(namesake.node);
    const owner = ownerOf(namesake);
    const { binders, aliases } = isUnsafe && owner ? typeNames(namesake.mount.crate, owner) : NO_NAMES;
    const isWithoutIt = (when: Cfg): boolean => !isCompiled(all([own, when]));
    // Two items of one name in one type could not both be there, whatever their conditions say.
    const excludesIt = (group: Group): boolean =>
      group.owners.has(owner) || !isPossible(all([own, group.when]), [group.crate.package]);
    const rivals = [
      ...compiled.filter((group) => isWithoutIt(group.when) && excludesIt(group)).map(({ when }) => when),
      ...binders.map(conditionIn).filter((when) => isCompiled(when) && isWithoutIt(when)),
    ];
    return [any(rivals.map(not)), ...aliases.map(conditionIn)]
      .filter((when) => when !== false)
      .map((when) => twin(name, namesake, isUnsafe, all([own, when])));
  });
}

function ownerOf({ node: { parent } }: Site): string | undefined {
  return parent?.kind === "trait" ? parent.name : child(parent, "type")?.segments?.at(-1);
}

interface TypeNames {
  binders: Site[];
  aliases: Site[];
}

const NO_NAMES: TypeNames = { binders: [], aliases: [] };
const typeNameCache = memoize((_: Crate) => new Map<string, TypeNames>());

/** What else is called like a type, and the twin aliases that stand for it. One site for each condition will do. */
function typeNames(crate: Crate, name: string): TypeNames {
  return remember(typeNameCache(crate), name, () => {
    const mentions = importsMentioning(crate, name);
    const isTwinAlias = ({ node }: Site): boolean => {
      const alias = node.name ?? child(node, "alias")?.segments?.[0];
      return alias !== undefined && declarationsNamed(crate, alias).length > 1;
    };
    const distinct = (sites: Site[]): Site[] => distinctBy(sites, (site) => JSON.stringify(conditionOf(site)));
    return {
      binders: distinct([...declarationsNamed(crate, name), ...mentions.filter(({ node }) => node.kind === "use")]),
      aliases: distinct(mentions.filter(isTwinAlias)),
    };
  });
}
