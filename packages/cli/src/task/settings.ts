import type { CompilerOptions, Workspace } from "@rust-unsafe-fix/cargo";
import { BLOCK_STYLES, type BlockStyle, packageOf, type RuleName, RULES, rulesNamed } from "@rust-unsafe-fix/engine";
import { closest } from "fastest-levenshtein";
import { UnsafeFixError } from "../error.ts";
import { hasFeatureFlags, type Options } from "../options.ts";
import { RULE_NAMES } from "./conflicts.ts";

/** `[workspace.metadata.unsafe-fix]` and `[package.metadata.unsafe-fix]`, with the flags laid over them. */
export interface Settings extends Pick<CompilerOptions, "toolchains" | "furtherTargets" | "featureSets"> {
  rules: RuleName[];
  /** Packages may have chosen different rules. */
  isWanted(rule: RuleName, file: string): boolean;
  isIgnored(file: string): boolean;
  blockStyleOf(packageName: string): BlockStyle | undefined;
}

const DEFAULT_RULES = RULES.filter(({ isDefault }) => isDefault).map(({ name }) => name);

export async function readSettings({ metadata, packages }: Workspace, options: Options): Promise<Settings> {
  const shared = readTable(metadata, "[workspace.metadata.unsafe-fix]");
  const members = packages
    .filter(({ selected }) => selected)
    .map(({ name, folder, metadata: own }) => ({
      name,
      folder,
      table: readTable(own, `[package.metadata.unsafe-fix] of \`${name}\``),
    }));
  const union = (key: "targets" | "toolchains"): string[] => [
    ...new Set(members.flatMap(({ table }) => table[key] ?? shared[key] ?? [])),
  ];
  const rulesOf = (table: Table | undefined): RuleName[] =>
    rulesNamed(options.rules?.length ? options.rules : (table?.rules ?? shared.rules ?? DEFAULT_RULES));
  const featureSets = members.some(({ table }) => table["feature-sets"])
    ? members.flatMap(({ name, table }) =>
        (table["feature-sets"] ?? shared["feature-sets"] ?? []).map((features) => ({ package: name, features })),
      )
    : shared["feature-sets"]?.map((features) => ({ features }));
  const patterns = [{ folder: ".", table: shared }, ...members].flatMap(({ folder, table }) =>
    (table.ignore ?? []).map((pattern) => (folder === "." ? "" : `${folder}/`) + pattern.replace(/^\.?\/|\/$/g, "")),
  );
  const matches =
    patterns.length > 0
      ? (await import("picomatch")).default([...patterns, ...patterns.map((pattern) => `${pattern}/**`)], { dot: true })
      : undefined;
  return {
    rules: [...new Set(members.flatMap(({ table }) => rulesOf(table)))],
    toolchains: options.toolchains?.length ? options.toolchains : union("toolchains"),
    furtherTargets: options.targets?.length ? [] : union("targets"),
    featureSets: hasFeatureFlags(options) ? [] : featureSets,
    isWanted: (rule, file) =>
      rulesOf((packageOf(members, file) ?? members.find(({ folder }) => folder === "."))?.table).includes(rule),
    isIgnored: (file) => matches?.(file) ?? false,
    blockStyleOf: (packageName) =>
      options.blockStyle ??
      members.find(({ name }) => name === packageName)?.table["block-style"] ??
      shared["block-style"],
  };
}

interface Table {
  rules?: Options["rules"];
  "feature-sets"?: string[][];
  targets?: string[];
  toolchains?: string[];
  ignore?: string[];
  "block-style"?: BlockStyle;
}

const KEYS = ["rules", "feature-sets", "targets", "toolchains", "ignore", "block-style"];
/** Words that people try, and that no spelling distance leads from. */
const SYNONYMS: Record<string, string> = {
  exclude: "ignore",
  skip: "ignore",
  features: "feature-sets",
  style: "block-style",
};

function readTable(metadata: unknown, where: string): Table {
  const table =
    typeof metadata === "object" && metadata !== null ? (metadata as Record<string, unknown>)["unsafe-fix"] : undefined;
  if (table === undefined) return {};
  if (typeof table !== "object" || table === null || Array.isArray(table))
    throw new UnsafeFixError(`${where} must be a table`);
  const isStrings = (value: unknown): boolean =>
    Array.isArray(value) && value.every((entry) => typeof entry === "string" && entry !== "");
  for (const [key, value] of Object.entries(table as Record<string, unknown>)) {
    if (!KEYS.includes(key))
      throw new UnsafeFixError(
        `unknown key \`${key}\` in ${where}; did you mean \`${SYNONYMS[key] ?? closest(key, KEYS)}\`?`,
      );
    if (key === "block-style") {
      if (BLOCK_STYLES.some((style) => style === value)) continue;
      throw new UnsafeFixError(`\`block-style\` in ${where} must be one of ${BLOCK_STYLES.join(", ")}`);
    }
    const isValid = key === "feature-sets" ? Array.isArray(value) && value.every(isStrings) : isStrings(value);
    if (!isValid)
      throw new UnsafeFixError(
        `\`${key}\` in ${where} must be a list of ${key === "feature-sets" ? "lists of " : ""}strings`,
      );
  }
  const unknown = (table as Table).rules?.find((rule) => !RULE_NAMES.includes(rule));
  if (unknown)
    throw new UnsafeFixError(
      `unknown rule \`${unknown}\` in ${where}; did you mean \`${closest(unknown, RULE_NAMES)}\`?`,
    );
  return table;
}
