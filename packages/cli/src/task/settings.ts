import type { CompilerOptions, Workspace } from "@rust-unsafe-fix/cargo";
import { type BlockStyle, packageOf, type Reason, type RuleName, RULES, rulesNamed } from "@rust-unsafe-fix/engine";
import path from "node:path";
import { hasFeatureFlags, type Options } from "../options.ts";
import type { Table, Tables } from "./settings-table.ts";

/** The settings in which packages may differ, with the flags laid over them. */
export interface Settings extends Pick<CompilerOptions, "toolchains" | "furtherTargets" | "featureSets"> {
  rules: RuleName[];
  /** Packages may have chosen different rules. */
  isWanted(rule: RuleName, file: string): boolean;
  failsOn(reason: Reason, file: string): boolean;
  /** These are absolute paths. */
  baselines: string[];
  baselineOf(packageName: string): string | undefined;
  ignoresUndocumentedTests(packageName: string): boolean;
  isIgnored(file: string): boolean;
  blockStyleOf(packageName: string): BlockStyle | undefined;
}

const DEFAULT_RULES = RULES.filter(({ isDefault }) => isDefault).map(({ name }) => name);

export async function readSettings(
  { files, targetDir }: Workspace,
  { shared, members }: Tables,
  options: Options,
): Promise<Settings> {
  const byName = new Map(members.map((member) => [member.name, member]));
  // The path does not tell whose a file is if a build script wrote it, or if it lies outside. Then each package has a say.
  const built = targetDir && `${path.relative(files.root, targetDir).replaceAll(path.sep, "/")}/`;
  const tablesFor = (file: string): Table[] => {
    const owner = built && file.startsWith(built) ? undefined : packageOf(members, file);
    return owner ? [owner.table] : members.length > 0 ? members.map(({ table }) => table) : [{}];
  };
  const union = (key: "targets" | "toolchains"): string[] => [
    ...new Set(members.flatMap(({ table }) => table[key] ?? shared[key] ?? [])),
  ];
  const reasonsOf = (table: Table): Reason[] =>
    options.failOn?.length ? options.failOn : (table["fail-on"] ?? shared["fail-on"] ?? []);
  const rulesOf = (table: Table): RuleName[] => [
    ...rulesNamed(options.rules?.length ? options.rules : (table.rules ?? shared.rules ?? DEFAULT_RULES)),
    ...RULES.filter(({ servesFailOn }) => servesFailOn && reasonsOf(table).includes(servesFailOn)).map(
      ({ name }) => name,
    ),
  ];
  const baselineOf = (packageName: string): string | undefined => {
    const { folder = ".", table = {} } = byName.get(packageName) ?? {};
    if (options.baseline !== undefined) return path.resolve(options.baseline);
    if (table.baseline) return path.resolve(files.root, folder, table.baseline);
    return shared.baseline && path.resolve(files.root, shared.baseline);
  };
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
    isWanted: (rule, file) => tablesFor(file).some((table) => rulesOf(table).includes(rule)),
    failsOn: (reason, file) => tablesFor(file).some((table) => reasonsOf(table).includes(reason)),
    baselines: [...new Set((members.length > 0 ? [...byName.keys()] : [""]).flatMap((name) => baselineOf(name) ?? []))],
    baselineOf,
    ignoresUndocumentedTests: (packageName) =>
      options.ignoreUndocumentedTests ??
      byName.get(packageName)?.table["ignore-undocumented-tests"] ??
      shared["ignore-undocumented-tests"] ??
      false,
    isIgnored: (file) => matches?.(file) ?? false,
    blockStyleOf: (packageName) =>
      options.blockStyle ?? byName.get(packageName)?.table["block-style"] ?? shared["block-style"],
  };
}
