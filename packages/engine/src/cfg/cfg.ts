import type { Meta } from "@rust-unsafe-fix/parser";
import { spend } from "../budget.ts";

/**
 * A `cfg` predicate. An atom is spelled as rustc prints it. Those that differ from package to package start with the
 * package's name (`app/feature="std"`), and `file:PATH` stands for "this file was compiled".
 */
export type Cfg = boolean | string | { not: Cfg } | { all: Cfg[] } | { any: Cfg[] };

export function all(parts: Cfg[]): Cfg {
  const open: Cfg[] = [];
  for (const part of parts) {
    if (part === false) return false;
    if (part === true) continue;
    for (const inner of conjuncts(part)) if (!open.includes(inner)) open.push(inner);
  }
  return open.length > 1 ? { all: open } : (open[0] ?? true);
}

export function conjuncts(cfg: Cfg): Cfg[] {
  return typeof cfg === "object" && "all" in cfg ? cfg.all : cfg === true ? [] : [cfg];
}

export function any(parts: Cfg[]): Cfg {
  const open = parts.filter((part) => part !== false);
  return open.includes(true) ? true : open.length > 1 ? { any: open } : (open[0] ?? false);
}

export function not(part: Cfg): Cfg {
  if (typeof part === "boolean") return !part;
  return typeof part === "object" && "not" in part ? part.not : { not: part };
}

export function fromMeta(meta: Meta | undefined, packageName: string): Cfg {
  if (!meta) return true;
  const parts = meta.list?.map((part) => fromMeta(part, packageName)) ?? [];
  if (meta.name === "all") return all(parts);
  if (meta.name === "any") return any(parts);
  if (meta.name === "not") return not(all(parts));
  if (meta.name === "true") return true;
  // rustdoc does not check bodies, so no block can be needed under these.
  if (meta.name === "false" || meta.name === "doc" || meta.name === "doctest") return false;
  return qualify(meta.value === undefined ? meta.name : `${meta.name}="${meta.value}"`, packageName);
}

export function qualify(atom: string, packageName: string): string {
  return isBuiltIn(atom) ? atom : `${packageName}/${atom}`;
}

export function isBuiltIn(atom: string): boolean {
  return /^(?:target_\w+(?:=|$)|panic=|(?:unix|windows|test|debug_assertions)$)/.test(atom);
}

/** Whether the choice of a target sets it. Its `target_feature`s count, though flags can change them. */
export function isSetByTarget(atom: string): boolean {
  return isBuiltIn(atom) && atom !== "test" && atom !== "debug_assertions";
}

export function featureAtom(packageName: string, feature: string): string {
  return `${packageName}/feature="${feature}"`;
}

export function isFileAtom(atom: string): boolean {
  return atom.startsWith("file:");
}

/** It has a metavariable in it, or is the `*` of a repetition. So it may stand for any predicate. */
export function isUnreadable(atom: string): boolean {
  return /\$|\/[*+?]$/.test(atom);
}

/** Replaces the atoms that `valueOf` knows, and simplifies. */
export function substitute(cfg: Cfg, valueOf: (atom: string) => Cfg | undefined): Cfg {
  spend(1);
  if (typeof cfg === "boolean") return cfg;
  if (typeof cfg === "string") return valueOf(cfg) ?? cfg;
  if ("not" in cfg) return not(substitute(cfg.not, valueOf));
  if ("all" in cfg) return all(cfg.all.map((part) => substitute(part, valueOf)));
  return any(cfg.any.map((part) => substitute(part, valueOf)));
}

export function withoutFiles(cfg: Cfg): Cfg {
  return substitute(cfg, (atom) => (isFileAtom(atom) ? true : undefined));
}

export function holds(cfg: Cfg, isSet: (atom: string) => boolean): boolean {
  spend(1);
  if (typeof cfg === "boolean") return cfg;
  if (typeof cfg === "string") return isSet(cfg);
  if ("not" in cfg) return !holds(cfg.not, isSet);
  return "all" in cfg ? cfg.all.every((part) => holds(part, isSet)) : cfg.any.some((part) => holds(part, isSet));
}

export function atomsOf(cfg: Cfg): string[] {
  const atoms = new Set<string>();
  const visit = (part: Cfg): void => {
    spend(1);
    if (typeof part === "string") atoms.add(part);
    else if (typeof part === "object")
      ("not" in part ? [part.not] : "all" in part ? part.all : part.any).forEach(visit);
  };
  visit(cfg);
  return [...atoms];
}

export function isAboutPlatform(cfg: Cfg): boolean {
  return atomsOf(cfg).some(isPlatformAtom);
}

export function isTargetFeature(atom: string): boolean {
  return atom.startsWith("target_feature=");
}

function isPlatformAtom(atom: string): boolean {
  return /^(?:target_|unix$|windows$)/.test(atom);
}

/** With `cfg(test)` off, as it is in a library for the crates that use it. */
export function outsideTests(cfg: Cfg): Cfg {
  return mentionsTest(cfg) ? substitute(cfg, (atom) => (atom === "test" ? false : undefined)) : cfg;
}

function mentionsTest(cfg: Cfg): boolean {
  spend(1);
  if (typeof cfg !== "object") return cfg === "test";
  return "not" in cfg ? mentionsTest(cfg.not) : ("all" in cfg ? cfg.all : cfg.any).some(mentionsTest);
}
