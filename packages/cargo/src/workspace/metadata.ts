import type { Target } from "@rust-unsafe-fix/engine";
import path from "node:path";
import { CargoError } from "../error.ts";
import { type CargoOptions, environmentOf, folderOf, globalFlags } from "../options.ts";
import { createFiles, plainPath, relativeName } from "../system/files.ts";
import { run } from "../system/process.ts";
import { findManifest } from "./find-manifest.ts";
import { kindOf, selectMembers, withImplicitFeatures, type Workspace } from "./workspace.ts";

/** Asks cargo what the workspace consists of. Compiles nothing and leaves the lock file alone. */
export async function loadWorkspace(options: CargoOptions = {}): Promise<Workspace> {
  const manifest = findManifest(options);
  const env = environmentOf(options);
  const args = ["metadata", "--no-deps", "--format-version=1", "--manifest-path", manifest, ...globalFlags(options)];
  const { status, stdout, stderr } = await run(env.CARGO ?? "cargo", args, {
    cwd: folderOf(options),
    env,
    signal: options.signal,
  });
  if (status !== 0) throw new CargoError(`cargo could not read ${manifest}\n\n${stderr.trim()}`);
  const metadata = JSON.parse(stdout.slice(stdout.indexOf("{"))) as Metadata;
  const files = createFiles(metadata.workspace_root);
  const nameOf = (absolute: string): string => relativeName(metadata.workspace_root, absolute);
  const folderOfPackage = (found: MetadataPackage): string => nameOf(path.dirname(found.manifest_path));

  // Only what a build script uses is asked about, and the parser of TOML takes time to load.
  const hasBuildScript = metadata.packages.some(({ targets }) =>
    targets.some(({ kind }) => kindOf(kind) === "build-script"),
  );
  const lock = hasBuildScript ? await import("./versions.ts") : undefined;

  const members = metadata.packages.map((found) => ({
    name: found.name,
    version: found.version,
    folder: folderOfPackage(found),
    rustVersion: found.rust_version ?? undefined,
    features: withImplicitFeatures(
      found.features,
      found.dependencies.filter(({ optional }) => optional).map(({ name, rename }) => rename ?? name),
    ),
    dependencies: Object.fromEntries(found.dependencies.map((each) => [nameInCode(each), each.name])),
    lockedVersions: (dependency: string) => lock?.versionsInLockFile(files.root, found.name, dependency) ?? [],
    requirements: requirementsOf(found.dependencies),
    metadata: found.metadata,
    targets: found.targets.map((target): Target => ({
      name: target.name,
      kind: kindOf(target.kind),
      root: nameOf(target.src_path),
      edition: Number(target.edition),
      requiredFeatures: target["required-features"],
    })),
  }));
  const listed = metadata.packages
    .filter(({ id }) => metadata.workspace_default_members?.includes(id))
    .map(folderOfPackage);
  // Before 1.71, cargo does not say which members are the default.
  const { defaultMembers } = listed.length > 0 ? { defaultMembers: () => listed } : await import("./manifests.ts");
  const defaults = defaultMembers(
    files.root,
    nameOf(path.dirname(manifest)),
    members.map(({ folder }) => folder),
  );
  const targetDir = plainPath(options.targetDir ? path.resolve(options.targetDir) : metadata.target_directory);
  return { files, packages: selectMembers(files, members, defaults, options), metadata: metadata.metadata, targetDir };
}

function nameInCode({ name, rename }: MetadataDependency): string {
  return (rename ?? name).replaceAll("-", "_");
}

/** A dependency can be listed several times: for tests, or for one platform. */
function requirementsOf(dependencies: MetadataDependency[]): Record<string, string[]> {
  const requirements: Record<string, string[]> = {};
  // A path or a repository counts only with a version, which is what the package's users get.
  const isVersioned = ({ source, req }: MetadataDependency): boolean =>
    req !== "*" || (source !== null && !source.startsWith("git+"));
  for (const dependency of dependencies.filter(isVersioned))
    requirements[nameInCode(dependency)] = [...(requirements[nameInCode(dependency)] ?? []), dependency.req];
  return requirements;
}

interface Metadata {
  packages: MetadataPackage[];
  workspace_root: string;
  workspace_default_members?: string[];
  target_directory: string;
  metadata: unknown;
}

interface MetadataPackage {
  id: string;
  name: string;
  version: string;
  manifest_path: string;
  rust_version?: string | null;
  features: Record<string, string[]>;
  dependencies: MetadataDependency[];
  targets: { name: string; kind: string[]; src_path: string; edition: string; "required-features"?: string[] }[];
  metadata: unknown;
}

interface MetadataDependency {
  name: string;
  rename: string | null;
  optional: boolean;
  req: string;
  /** Null for a path. */
  source: string | null;
}
