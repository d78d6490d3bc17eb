import { child } from "@rust-unsafe-fix/parser";
import type { Cfg } from "../model/cfg.ts";
import { conditionOf } from "../model/module-tree.ts";
import { type Site, textOf } from "../model/workspace.ts";

/** Another meaning that a name has under another `cfg`. */
export interface Twin {
  name: string;
  site: Site;
  when: Cfg;
  mayBeUnsafe: boolean;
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
