import type { LintSetting, Target, TargetKind } from "@rust-unsafe-fix/engine";
import path from "node:path";
import { CargoError } from "../error.ts";
import type { CargoOptions } from "../options.ts";
import { ancestors, createFiles, type Files, isFile, isInside, readFolder, relativeName } from "../system/files.ts";
import { findManifest } from "./find-manifest.ts";
import { asString, asStrings, asTable, dig, readToml, type Table } from "./toml.ts";
import {
  globToRegExp,
  type Member,
  selectMembers,
  withFiles,
  withImplicitFeatures,
  type Workspace,
} from "./workspace.ts";

/** What `loadWorkspace` gives, from the manifests alone. Starts no process. */
export function readManifests(options: CargoOptions = {}): Workspace {
  const start = path.dirname(findManifest(options));
  const root = namedRootOf(start) ?? foldersToSearch(start).find((folder) => isRootOf(folder, start)) ?? start;
  const workspace = asTable(manifestIn(root).workspace);
  const folders = new Set(
    [root, start, ...expand(root, asStrings(workspace.members))].filter(
      (folder) => folder === start || isRootOf(root, folder),
    ),
  );
  // Path dependencies inside the workspace are members too.
  for (const folder of "workspace" in manifestIn(root) ? folders : []) {
    for (const [key, dependency] of dependenciesOf(manifestIn(folder))) {
      const [base, declared] = dig(dependency, "workspace")
        ? [root, dig(workspace, "dependencies", key)]
        : [folder, dependency];
      const target = path.resolve(base, asString(dig(declared, "path")) ?? ".");
      const mayBeMember = isInside(root, target) || namedRootOf(target) === root;
      if (mayBeMember && isRootOf(root, target)) folders.add(target);
    }
  }
  const members = [...folders]
    .filter((folder) => "package" in manifestIn(folder))
    .map((folder) => memberIn(root, folder, workspace));
  if (members.length === 0) throw new CargoError(`${path.join(start, "Cargo.toml")} has no [package] and no members`);
  const files = createFiles(root);
  const defaults = defaultMembers(
    root,
    relativeName(root, start),
    members.map(({ folder }) => folder),
  );
  return { files, packages: selectMembers(files, members, defaults, options), metadata: workspace.metadata };
}

/** A package that is no member. Its paths count from the root of `files`, and what it inherits comes from its own workspace. */
export function readPackage(files: Files, folder: string): Member {
  const own = namedRootOf(folder) ?? foldersToSearch(folder).find((above) => isRootOf(above, folder)) ?? folder;
  return withFiles(files, memberIn(files.root, folder, asTable(manifestIn(own).workspace)), false);
}

export function defaultMembers(root: string, start: string, folders: string[]): string[] {
  if (start !== ".") return [start];
  const listed = expand(root, asStrings(dig(manifestIn(root), "workspace", "default-members")));
  return listed.length > 0
    ? listed.map((folder) => relativeName(root, folder))
    : folders.includes(".")
      ? ["."]
      : folders;
}

/** As cargo does, it stops at `target/package`. What lies there is a copy, and no member of the workspace around it. */
function foldersToSearch(start: string): string[] {
  const all = ancestors(start);
  const stop = all.findIndex((folder) => folder.endsWith(path.join(path.sep, "target", "package")));
  return stop < 0 ? all : all.slice(0, stop);
}

function manifestIn(folder: string): Table {
  return readToml(path.join(folder, "Cargo.toml"));
}

/** What `package.workspace` names, for a member that does not lie under its root. */
function namedRootOf(member: string): string | undefined {
  const named = asString(dig(manifestIn(member), "package", "workspace"));
  return named === undefined ? undefined : path.resolve(member, named);
}

/** A path in `members` wins over `exclude`. A glob there does not. */
function isRootOf(root: string, member: string): boolean {
  const { workspace } = manifestIn(root);
  const isListedIn = (key: string): boolean =>
    asStrings(dig(workspace, key)).some((listed) => ancestors(member).includes(path.resolve(root, listed)));
  return workspace !== undefined && (!isListedIn("exclude") || isListedIn("members"));
}

function expand(root: string, patterns: string[]): string[] {
  const step = (folders: string[], part: string): string[] =>
    folders.flatMap((folder) => {
      if (part === "**") return foldersUnder(folder);
      if (!/[*?[]/.test(part)) return [path.join(folder, part)];
      return readFolder(folder)
        .filter(({ name }) => globToRegExp(part).test(name))
        .map(({ name }) => path.join(folder, name));
    });
  return patterns
    .flatMap((pattern) =>
      pattern
        .replace(/\/+$/, "")
        .split("/")
        .reduce(step, [path.isAbsolute(pattern) ? "/" : root]),
    )
    .filter((folder) => isFile(path.join(folder, "Cargo.toml")));
}

function foldersUnder(folder: string): string[] {
  const inner = readFolder(folder).filter((entry) => entry.isDirectory());
  return [folder, ...inner.flatMap(({ name }) => foldersUnder(path.join(folder, name)))];
}

function memberIn(root: string, folder: string, workspace: Table): Omit<Member, "selected"> {
  const manifest = manifestIn(folder);
  const field = (key: string): string | undefined => {
    const value = dig(manifest, "package", key);
    return asString(dig(value, "workspace") ? dig(workspace, "package", key) : value);
  };
  const name = field("name");
  if (!name) throw new CargoError(`${path.join(folder, "Cargo.toml")} has no package name`);
  const dependencies = dependenciesOf(manifest);
  const features = Object.fromEntries(
    Object.entries(asTable(manifest.features)).map(([key, value]) => [key, asStrings(value)]),
  );
  const packageOf = (key: string, value: unknown): string =>
    asString(dig(value, "package") ?? dig(workspace, "dependencies", key, "package")) ?? key;
  return {
    name,
    version: field("version") ?? "0.0.0",
    folder: relativeName(root, folder),
    rustVersion: field("rust-version"),
    features: withImplicitFeatures(
      features,
      dependencies.filter(([, value]) => dig(value, "optional")).map(([key]) => key),
    ),
    dependencies: Object.fromEntries(
      dependencies.map(([key, value]) => [key.replaceAll("-", "_"), packageOf(key, value)]),
    ),
    lints: lintsOf(dig(dig(manifest, "lints", "workspace") ? workspace : manifest, "lints", "rust")),
    metadata: dig(manifest, "package", "metadata"),
    targets: targetsOf(manifest, folder, name, Number(field("edition") ?? 2015)).map((target) => ({
      ...target,
      root: relativeName(root, target.root),
    })),
  };
}

function dependenciesOf(manifest: Table): [string, unknown][] {
  const holders = [manifest, ...Object.values(asTable(manifest.target))];
  return holders.flatMap((holder) =>
    ["dependencies", "dev-dependencies", "dev_dependencies", "build-dependencies", "build_dependencies"].flatMap(
      (key) => Object.entries(asTable(dig(holder, key))),
    ),
  );
}

function lintsOf(table: unknown): LintSetting[] {
  const priority = (value: unknown): number => Number(dig(value, "priority") ?? 0);
  return Object.entries(asTable(table))
    .sort(([a, first], [b, second]) => priority(first) - priority(second) || (a < b ? 1 : -1))
    .map(([name, value]) => ({
      name: name.replaceAll("-", "_"),
      level: (asString(dig(value, "level") ?? value) ?? "warn") as LintSetting["level"],
    }));
}

function targetsOf(manifest: Table, folder: string, packageName: string, edition: number): Target[] {
  const targets: Target[] = [];
  const add = (kind: TargetKind, name: string, candidates: (string | undefined)[], table: unknown = {}): void => {
    const root = candidates.flatMap((candidate) => (candidate ? path.resolve(folder, candidate) : [])).find(isFile);
    if (!root || targets.some((other) => other.kind === kind && (other.name === name || other.root === root))) return;
    targets.push({
      kind,
      name,
      root,
      edition: Number(dig(table, "edition") ?? edition),
      requiredFeatures: asStrings(dig(table, "required-features")),
    });
  };
  const { lib } = manifest;
  add(
    "lib",
    asString(dig(lib, "name")) ?? packageName.replaceAll("-", "_"),
    [asString(dig(lib, "path")) ?? "src/lib.rs"],
    lib,
  );
  const build = dig(manifest, "package", "build");
  if (build !== false) add("build-script", "build-script-build", [asString(build) ?? "build.rs"]);
  for (const [kind, home, auto] of HOMES) {
    const usual = (name: string): string[] => [`${home}/${name}.rs`, `${home}/${name}/main.rs`];
    for (const table of Array.isArray(manifest[kind]) ? (manifest[kind] as unknown[]) : []) {
      const name = asString(dig(table, "name")) ?? packageName;
      add(
        kind,
        name,
        [asString(dig(table, "path")), ...usual(name), kind === "bin" ? "src/main.rs" : undefined],
        table,
      );
    }
    if (dig(manifest, "package", auto) === false) continue;
    if (kind === "bin") add(kind, packageName, ["src/main.rs"]);
    for (const name of readFolder(path.join(folder, home)).map((entry) => entry.name.replace(/\.rs$/, "")))
      add(kind, name, usual(name));
  }
  return targets;
}

const HOMES = [
  ["bin", "src/bin", "autobins"],
  ["test", "tests", "autotests"],
  ["bench", "benches", "autobenches"],
  ["example", "examples", "autoexamples"],
] as const;
