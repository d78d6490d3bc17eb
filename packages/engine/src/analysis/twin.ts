import { child } from "@rust-unsafe-fix/parser";
import type { Cfg } from "../model/cfg.ts";
import { conditionOf } from "../model/module-tree.ts";
import { type Crate, type Site, textOf } from "../model/workspace.ts";

/** Another meaning that a name has under another `cfg`. */
export interface Twin {
  name: string;
  site: Site;
  when: Cfg;
  mayBeUnsafe: boolean;
}

/** The checked configurations in which some place of a crate was compiled. */
export interface Viewpoint {
  crate: Crate;
  /** Whether the condition held in one of them. */
  isCompiled: (when: Cfg) => boolean;
}

export function twin(name: string, site: Site, mayBeUnsafe: boolean, when: Cfg = conditionOf(site)): Twin {
  return { name, site, when, mayBeUnsafe };
}

/** The type that an item gives those who use it. */
export function signatureOf(site: Site): string {
  const { node } = site;
  const type = node.kind === "function" ? child(node, "returnType") : (child(node, "type") ?? node);
  return type ? textOf(site, type) : "";
}
