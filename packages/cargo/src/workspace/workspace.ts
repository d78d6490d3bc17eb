import type { Package, TargetKind } from "@rust-unsafe-fix/engine";
import path from "node:path";
import { CargoError } from "../error.ts";
import type { CargoOptions } from "../options.ts";
import type { Files } from "../system/files.ts";
import { listRustFiles } from "./list-files.ts";

export interface Workspace {
  files: Files;
  packages: Member[];
  /** `[workspace.metadata]` */
  metadata: unknown;
  /** Absent if cargo was not asked. */
  targetDir?: string;
}

export interface Member extends Package {
  version: string;
  /** The version requirements of its dependencies from registries, by the name that the code uses. Absent if cargo was not asked. */
  requirements?: Record<string, string[]>;
  /** `[package.metadata]` */
  metadata: unknown;
}

/** Applies `-p`, `--workspace` and `--exclude`, and gives each member its list of files, read when first needed. */
export function selectMembers(
  files: Files,
  members: Omit<Member, "selected">[],
  defaults: string[],
  options: CargoOptions,
): Member[] {
  const { packages = [], exclude = [], workspace } = options;
  if (exclude.length > 0 && !workspace) throw new CargoError("--exclude can only be used together with --workspace");
  const matches = (spec: string, member: Omit<Member, "selected">): boolean => matchesSpec(spec, member, files.root);
  for (const spec of packages.filter((each) => !members.some((member) => matches(each, member)))) {
    const names = members.map(({ name }) => name);
    throw new CargoError(
      `package \`${spec}\` is not a member of this workspace, which has: ${names.slice(0, 20).join(", ")}${names.length > 20 ? ", …" : ""}`,
      "member",
    );
  }
  return members.map((member) => {
    const isAmong = (specs: string[]): boolean => specs.some((spec) => matches(spec, member));
    const selected = workspace
      ? !isAmong(exclude)
      : packages.length > 0
        ? isAmong(packages)
        : defaults.includes(member.folder);
    return withFiles(files, member, selected);
  });
}

export function withFiles(files: Files, member: Omit<Member, "selected">, selected: boolean): Member {
  let listed: string[] | undefined;
  return {
    ...member,
    selected,
    get files(): string[] {
      return (listed ??= listRustFiles(
        files,
        member.folder,
        member.targets.map(({ root }) => root),
      ));
    },
  };
}

/** A value of `-p`: a name or a glob, perhaps with the start of a version, or a URL. */
export function matchesSpec(spec: string, { name, version, folder }: Omit<Member, "selected">, root: string): boolean {
  if (spec.includes("://"))
    return decodeURI(spec).replace(/#.*/, "").endsWith(path.resolve(root, folder).replaceAll(path.sep, "/"));
  const [pattern = "", wanted = ""] = spec.split(/[@:]/);
  return globToRegExp(pattern).test(name) && version.startsWith(wanted);
}

/** Cargo's globs: `*`, `?` and `[a-z]`. */
export function globToRegExp(glob: string): RegExp {
  const source = glob
    .replace(/[.+^${}()|\\]/g, "\\$&")
    .replaceAll("*", ".*")
    .replaceAll("?", ".")
    .replaceAll("[!", "[^");
  try {
    return new RegExp(`^${source}$`);
  } catch {
    throw new CargoError(`\`${glob}\` is not a valid pattern`);
  }
}

/** From the list of kinds that cargo gives a target, where a library has its crate types. */
export function kindOf([kind]: string[]): TargetKind {
  if (kind === "custom-build") return "build-script";
  return kind === "bin" || kind === "test" || kind === "bench" || kind === "example" ? kind : "lib";
}

/** An optional dependency is a feature, unless some feature names it with `dep:`. */
export function withImplicitFeatures(features: Record<string, string[]>, optional: string[]): Record<string, string[]> {
  const entries = Object.values(features).flat();
  return {
    ...Object.fromEntries(
      optional.filter((name) => !entries.includes(`dep:${name}`)).map((name) => [name, [`dep:${name}`]]),
    ),
    ...features,
  };
}
