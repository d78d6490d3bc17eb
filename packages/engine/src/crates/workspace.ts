import {
  type Node,
  nodeStartingAt,
  offsetAt,
  positionAt,
  type Range,
  type SourceFile,
  topOfChain,
} from "@rust-unsafe-fix/parser";
import { uncaught } from "../budget.ts";
import type { Cfg } from "../cfg/cfg.ts";
import type { Place, Span } from "../data/evidence.ts";
import type { Package, Project, Target } from "../data/project.ts";
import { memoize, remember } from "../memo.ts";

/** A project with caches. Files are read and parsed when first asked for. */
export interface Workspace {
  project: Project;
  crates: Crate[];
  text(file: string): string | undefined;
  source(file: string): SourceFile;
}

export interface Crate {
  workspace: Workspace;
  package: Package;
  target: Target;
}

/** One place where a file stands in a crate's module tree. `#[path]` can give a file several. */
export interface Mount {
  crate: Crate;
  file: string;
  /** The `mod` or `include!` that brings it in; absent for a crate root and where that is not known. */
  via: Site | undefined;
  condition: Cfg;
  /** As the compiler names them: the folder of the file, and the folder that its `mod name;` looks in. */
  folder: string;
  moduleFolder: string;
}

/** A node in context. `caller` is the call that expanded the macro body that the node is in. */
export interface Site {
  node: Node;
  mount: Mount;
  caller?: Site | undefined;
}

export const workspaceOf = memoize((project: Project): Workspace => {
  const texts = new Map<string, string | undefined>();
  const sources = new Map<string, SourceFile>();
  const workspace: Workspace = {
    project,
    crates: [],
    text: (file) => remember(texts, file, () => uncaught(() => project.sources.read(file))),
    source: (file) =>
      remember(sources, file, () => uncaught(() => project.sources.parse(workspace.text(file) ?? "", file))),
  };
  workspace.crates = project.packages.flatMap((owner) =>
    owner.targets.map((target) => ({ workspace, package: owner, target })),
  );
  return workspace;
});

/** The whole file. */
export function siteOfFile(mount: Mount): Site {
  return { node: mount.crate.workspace.source(mount.file).root, mount };
}

/** Another node of the same file, in the same context. */
export function at({ mount, caller }: Site, node: Node): Site {
  return { node, mount, caller };
}

/**
 * One step outwards: to the parent, from a macro body to its call, or from a file to its `mod`. It passes over operators
 * and calls, which neither declare nor configure anything.
 */
export function up(site: Site): Site | undefined {
  if (site.node.kind === "macroRule" && site.caller) return site.caller;
  const { parent } = topOfChain(site.node);
  return parent ? at(site, parent) : site.mount.via;
}

export function sourceOf({ mount }: Site): SourceFile {
  return mount.crate.workspace.source(mount.file);
}

export function textOf(site: Site, range: Range = site.node): string {
  return sourceOf(site).text.slice(range.start, range.end);
}

export function spanOf(site: Site, range: Range = site.node): Span {
  const source = sourceOf(site);
  const end = positionAt(source, range.end);
  return { file: site.mount.file, ...positionAt(source, range.start), endLine: end.line, endColumn: end.column };
}

/** The innermost node of that kind that starts at the place. */
export function nodeAtPlace(workspace: Workspace, place: Place, kind: Node["kind"]): Node | undefined {
  const source = workspace.source(place.file);
  return nodeStartingAt(source.root, offsetAt(source, place), kind);
}

/** The libraries of the workspace that this crate can name, by that name. */
export const librariesOf = memoize((crate: Crate): Map<string, Crate> => {
  const libraries = new Map<string, Crate>();
  const byPackage = librariesByPackage(crate.workspace);
  for (const [name, packageName] of Object.entries(crate.package.dependencies ?? {})) {
    const library = byPackage.get(packageName);
    const isRenamed = name !== packageName.replaceAll("-", "_");
    if (library) libraries.set(isRenamed ? name : library.target.name.replaceAll("-", "_"), library);
  }
  const own = byPackage.get(crate.package.name);
  if (own && own !== crate && crate.target.kind !== "build-script") {
    libraries.set(own.target.name.replaceAll("-", "_"), own);
  }
  return libraries;
});

/** The crate, and then those libraries. */
export function withLibraries(crate: Crate): Crate[] {
  return [crate, ...librariesOf(crate).values()];
}

const librariesByPackage = memoize(
  ({ crates }: Workspace) =>
    new Map(crates.filter(({ target }) => target.kind === "lib").map((crate) => [crate.package.name, crate])),
);
