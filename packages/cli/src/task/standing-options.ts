// The settings that stand for a flag, and so hold for the whole run. A flag that is given wins.
import { hasFeatureFlags, type Options, TARGET_GROUPS } from "../options.ts";
import { UnsafeFixError } from "../error.ts";
import type { Input } from "./inputs.ts";
import { type Table, type Tables, tablesOf } from "./settings-table.ts";

/** Those that decide which packages are read, and how. So the input has to be opened again if they change anything. */
export function withSelectionSettings(given: Options, { workspace, folder, only }: Input): Options {
  const tables = tablesOf(workspace);
  const { shared, members } = tables;
  const misplaced = members.find(({ table }) => table.workspace !== undefined || table.exclude !== undefined);
  const isMember = (name: string): boolean => workspace.packages.some((member) => member.name === name);
  const stranger = shared.exclude?.find((name) => /\/|\.rs$/.test(name) || (/^[\w-]+$/.test(name) && !isMember(name)));
  if (misplaced || stranger)
    throw new UnsafeFixError(
      "`workspace` and `exclude` choose packages, in [workspace.metadata.unsafe-fix]; for files, did you mean `ignore`?",
    );
  const isAtRoot = !only && workspace.files.realPath(given.manifestPath ?? `${folder}/Cargo.toml`) === "Cargo.toml";
  const takesAll = given.workspace ?? (isAtRoot && !given.packages?.length && shared.workspace);
  const exclude = takesAll && !given.exclude?.length ? shared.exclude : undefined;
  const engine = given.engine ?? agreed(tables, "engine");
  const isSame = !exclude && !!takesAll === !!given.workspace && engine === given.engine;
  return isSame ? given : { ...given, engine, workspace: takesAll, exclude: exclude ?? given.exclude };
}

export function withStandingSettings(given: Options, tables: Tables): Options {
  const setting = <Key extends keyof Table>(key: Key): Table[Key] => agreed(tables, key);
  const features = hasFeatureFlags(given)
    ? {}
    : {
        features: setting("features"),
        allFeatures: given.allFeatures ?? setting("all-features"),
        noDefaultFeatures: given.noDefaultFeatures ?? setting("no-default-features"),
      };
  return {
    ...given,
    ...features,
    silenceHeld: given.silenceHeld ?? setting("silence-held"),
    keepComments: given.keepComments ?? setting("keep-comments"),
    trustUnsafeFn: given.trustUnsafeFn ?? setting("trust-unsafe-fn"),
    ignoreRustVersion: given.ignoreRustVersion ?? setting("ignore-rust-version"),
    ignoreDependencyVersions: given.ignoreDependencyVersions ?? setting("ignore-dependency-versions"),
    matrix: given.matrix ?? setting("matrix"),
    // The manifests speak for every kind of run, so what this engine lacks is left out, not refused.
    buildStd: given.buildStd ?? (given.engine !== "syntax" && setting("build-std")),
    profile: given.profile ?? setting("profile") ?? (setting("release") ? "release" : undefined),
    targetSelection: given.targetSelection?.length
      ? given.targetSelection
      : TARGET_GROUPS.filter((group) => setting(group)).map((group) => `--${group}`),
  };
}

/** One package's leave to ignore its `rust-version` must not pass to another. */
function agreed<Key extends keyof Table>({ shared, members }: Tables, key: Key): Table[Key] {
  const valueIn = (table: Table | undefined): Table[Key] => table?.[key] ?? shared[key];
  const spelled = (table: Table | undefined): string => JSON.stringify(valueIn(table) || null);
  const [first, ...others] = members;
  const other = others.find(({ table }) => spelled(table) !== spelled(first?.table));
  if (other)
    throw new UnsafeFixError(
      `\`${first?.name}\` and \`${other.name}\` differ in the setting \`${key}\`, which holds for a whole run; ` +
        "move it to [workspace.metadata.unsafe-fix], pass its flag, or select one of them with -p",
    );
  return valueIn(first?.table);
}
