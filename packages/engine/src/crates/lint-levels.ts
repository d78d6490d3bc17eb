import type { Meta } from "@rust-unsafe-fix/parser";
import type { Cfg } from "../cfg/cfg.ts";
import type { LintLevel, LintSetting } from "../data/project.ts";
import { cachePer } from "../memo.ts";
import { attributesOf, type Conditional } from "./attributes.ts";
import { rootMount } from "./module-tree.ts";
import { type Mount, type Site, siteOfFile, up } from "./workspace.ts";

export type TrackedLint = "unused_unsafe" | "unsafe_op_in_unsafe_fn" | "unsafe_code" | "static_mut_refs";

/** All of them are off by default, in clippy's group `restriction`. */
export type ClippyLint = `clippy::${
  | "multiple_unsafe_ops_per_block"
  | "undocumented_unsafe_blocks"
  | "semicolon_inside_block"
  | "semicolon_outside_block"}`;
type AnyLint = TrackedLint | ClippyLint | "warnings";

export interface Level {
  level: LintLevel;
  source: "default" | "command line" | LintAttribute;
}

export interface LintAttribute extends Conditional {
  site: Site;
  level: LintLevel;
  /** The lint or group in the attribute's list. */
  lint: Meta;
}

export interface LevelContext {
  commandLine: LintSetting[];
  /** Undefined when the configuration is not known. */
  holds(cfg: Cfg): boolean | undefined;
  ignored?: ReadonlySet<Meta> | undefined;
}

export function levelAt(site: Site, lint: TrackedLint, context: LevelContext): Level {
  const isOn2024 = (site.mount.crate.target.edition ?? 2021) >= 2024;
  const isOnByDefault = lint === "unsafe_op_in_unsafe_fn" ? isOn2024 : lint !== "unsafe_code";
  const level = explicitLevel(site, lint, context) ?? { level: isOnByDefault ? "warn" : "allow", source: "default" };
  if (level.level !== "warn") return level;
  // `-A warnings` speaks for one build, not for the code, so only the attribute counts.
  const warnings = explicitLevel(site, "warnings", { ...context, commandLine: [] });
  return warnings?.level === "allow" ? warnings : level;
}

/** Whether the lint itself, or a group of it, is allowed or expected. `allow(warnings)` says nothing about this lint. */
export function isWaived(site: Site, lint: TrackedLint, context: LevelContext): boolean {
  const { level } = explicitLevel(site, lint, context) ?? {};
  return level === "allow" || level === "expect";
}

/** An attribute counts whatever its `cfg_attr`, which may well be for clippy's runs alone. */
export function isClippyLintOn(site: Site, lint: ClippyLint, commandLine: LintSetting[]): boolean {
  const [attribute] = lintAttributes(site, lint);
  const { level = "allow" } = attribute ?? commandLine.findLast(({ name }) => namesOf(lint).includes(name)) ?? {};
  return level !== "allow" && level !== "expect";
}

/** The attributes that set the lint or a group of it, from the innermost outwards, whatever their `cfg_attr`. */
export function* lintAttributes(start: Site, lint: AnyLint): Generator<LintAttribute> {
  for (let site: Site | undefined = start; site; site = up(site) ?? crateRootAbove(site)) {
    if (site.node.attributes.length > 0) yield* innermostFirst(site, lint);
  }
}

/** A crate's root may allow dozens of lints, and every walk ends there. */
function innermostFirst(site: Site, lint: AnyLint): LintAttribute[] {
  const find = (): LintAttribute[] => ownLintAttributes(site, lint).reverse();
  return site.node.kind === "file" && !site.caller ? ofFiles(site.mount, lint, find) : find();
}

const ofFiles = cachePer<Mount, AnyLint, LintAttribute[]>();

export function ownLintAttributes(site: Site, lint: AnyLint): LintAttribute[] {
  if (site.node.attributes.length === 0) return [];
  // rustc ignores a lint attribute on a macro call.
  if ((site.node.kind === "statement" ? site.node.children[0] : site.node)?.kind === "macroCall") return [];
  return attributesOf(site.node, site.mount.crate.package.name).flatMap((conditional) => {
    const level = LEVELS.find((name) => name === conditional.meta.name);
    const named = conditional.meta.list?.filter(({ name }) => namesOf(lint).includes(name)) ?? [];
    return level ? named.map((meta) => ({ ...conditional, site, level, lint: meta })) : [];
  });
}

const LEVELS = ["allow", "expect", "warn", "deny", "forbid"] as const;
const NAMES: Partial<Record<AnyLint, string[]>> = {
  unused_unsafe: ["unused_unsafe", "unused"],
  unsafe_op_in_unsafe_fn: ["unsafe_op_in_unsafe_fn", "rust_2024_compatibility"],
  unsafe_code: ["unsafe_code"],
  static_mut_refs: ["static_mut_refs", "static_mut_ref", "rust_2024_compatibility"],
  warnings: ["warnings"],
};

function namesOf(lint: AnyLint): string[] {
  return NAMES[lint] ?? [lint, "clippy::restriction"];
}

function explicitLevel(site: Site, lint: TrackedLint | "warnings", context: LevelContext): Level | undefined {
  let nearest: Level | undefined;
  for (const attribute of lintAttributes(site, lint)) {
    // Where the configuration is not known, assume whichever keeps a block, or else the stricter.
    const isWaiver = attribute.level === "allow" || attribute.level === "expect";
    const isAssumed = isWaiver === (lint === "unused_unsafe" || lint === "warnings");
    if (context.ignored?.has(attribute.lint) || !(context.holds(attribute.when) ?? isAssumed)) continue;
    if (attribute.level === "forbid" && attribute.lint.name === lint) return { level: "forbid", source: attribute };
    nearest ??= { level: attribute.level, source: attribute };
  }
  const flags = context.commandLine.filter(({ name }) => namesOf(lint).includes(name));
  const flag =
    flags.find(({ level, name }) => level === "forbid" && name === lint) ?? (nearest ? undefined : flags.at(-1));
  return flag ? { level: flag.level, source: "command line" } : nearest;
}

/** A file whose `mod` was not found still lies under the crate's attributes. */
function crateRootAbove({ mount }: Site): Site | undefined {
  const root = rootMount(mount.crate);
  return mount === root ? undefined : siteOfFile(root);
}
