// The packages of one build, and why each is in it.
import type { AuditedPackage, Evidence, ExpandedUnit, RunsIn } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { CargoError } from "../error.ts";
import { cached } from "../system/cache.ts";
import { digest } from "../system/files.ts";
import { stampOf } from "../system/stamps.ts";
import { matchesSpec, type Member } from "../workspace/workspace.ts";

export interface Graph {
  /** The members first, and then by name and version. */
  packages: GraphPackage[];
  configurations: { checked: string[]; skipped: Evidence["skipped"] };
  /** What the lock file has besides, as `name@version`: for other platforms or features, or for tests. */
  unused: string[];
  /** The packages that these values of `-p` name. Throws a `CargoError` if one names none. */
  named(specs: string[]): GraphPackage[];
  close(): void;
}

export interface GraphPackage {
  member: Member;
  about: Required<Omit<AuditedPackage, "totals">>;
  /** Undefined if nothing was compiled. */
  compiled: CompiledPackage | undefined;
  /** Keeps a result, as JSON, for as long as the `key`, the package's files and its builds are the same. */
  remember<Value>(topic: string, key: string, compute: () => Promise<Value>): Promise<Value>;
}

export interface CompiledPackage {
  evidence(wantsOperations: boolean): Promise<Evidence>;
  expand(): Promise<ExpandedUnit[]>;
  /** The same as long as no unit has been compiled anew. */
  fingerprint: string;
}

/** A package, or one unit of it. */
export interface Node {
  member: Member;
  source: GraphPackage["about"]["source"];
  features: string[];
  isBuildScript?: boolean;
  isProceduralMacro: boolean;
  /** The `use` is that of a dependency's table in the manifest. */
  edges: { to: Node; use: RunsIn }[];
}

export function sourceOf(packageId: string, isMember: boolean): Node["source"] {
  if (isMember) return "workspace";
  return packageId.includes("path+file:") ? "path" : packageId.includes("git+") ? "git" : "registry";
}

export interface Surroundings {
  root: string;
  /** Where results are kept. */
  home: string;
  /** As `name@version`. */
  locked: string[];
  configurations: Graph["configurations"];
  compiled?: (member: Member) => CompiledPackage;
  close(): void;
}

export function graphFrom(roots: Node["edges"], around: Surroundings): Graph {
  const isMember = ({ about }: GraphPackage): number => Number(about.source === "workspace");
  const packages = [...reach(roots)]
    .map(([member, about]) => packageOf(member, about, around))
    .sort((a, b) => isMember(b) - isMember(a) || ORDER.compare(labelOf(a.member), labelOf(b.member)));
  const labels = new Set(packages.map(({ member }) => labelOf(member)));
  return {
    packages,
    configurations: around.configurations,
    unused: around.locked.filter((label) => !labels.has(label)),
    named: (specs) => [...new Set(specs.flatMap((spec) => named(packages, spec, around)))],
    close: () => around.close(),
  };
}

const ORDER = new Intl.Collator("en", { numeric: true });
const USES: RunsIn[] = ["program", "build", "tests"];

function labelOf({ name, version }: Pick<Member, "name" | "version">): string {
  return `${name}@${version}`;
}

/** Walks outwards from the roots, so that the first chain to a package is a shortest one. The program's own go first. */
function reach(roots: Node["edges"]): Map<Member, GraphPackage["about"]> {
  const found = new Map<Member, GraphPackage["about"]>();
  const queues = USES.map((): { node: Node; via: string[] }[] => []);
  const enqueue = (from: RunsIn, { to, use }: Node["edges"][number], via: string[]): void => {
    const rank = Math.max(
      USES.indexOf(from),
      USES.indexOf(use),
      to.isBuildScript || to.isProceduralMacro ? USES.indexOf("build") : 0,
    );
    queues[rank]?.push({ node: to, via });
  };
  for (const root of roots) enqueue("program", root, []);
  for (const [rank, use] of USES.entries()) {
    const visited = new Set<Node>();
    for (const { node, via } of queues[rank] ?? []) {
      if (visited.has(node)) continue;
      visited.add(node);
      const { member, source } = node;
      const { name, version, folder } = member;
      const about = found.get(member) ?? {
        name,
        version,
        source,
        folder,
        features: [],
        usedIn: [],
        dependencies: [],
        via,
      };
      found.set(member, about);
      const others = node.edges.filter(({ to }) => to.member !== member).map(({ to }) => labelOf(to.member));
      about.features = union(about.features, node.features);
      about.dependencies = union(about.dependencies, others);
      // Its own build script does not make a package one that runs in the build.
      if (!about.usedIn.includes(use) && !node.isBuildScript) about.usedIn.push(use);
      for (const edge of node.edges) enqueue(use, edge, edge.to.member === member ? via : [...via, labelOf(member)]);
    }
  }
  return found;
}

function union(some: string[], others: string[]): string[] {
  return [...new Set([...some, ...others])].sort(ORDER.compare);
}

function packageOf(member: Member, about: GraphPackage["about"], around: Surroundings): GraphPackage {
  const compiled = around.compiled?.(member);
  const folder = path.resolve(around.root, member.folder);
  return {
    member,
    about,
    compiled,
    remember(topic, key, compute) {
      // A vendored package is meant not to change, but it can.
      const files = [`${member.folder}/Cargo.toml`, ...(member.files ?? [])];
      const stamps = files.map((file) => `${file} ${stampOf(path.resolve(around.root, file))}`);
      const results = path.join(around.home, "results");
      fs.mkdirSync(results, { recursive: true });
      const file = path.join(results, `${member.name}-${digest(folder).slice(0, 12)}.${topic}`);
      return cached(file, digest(JSON.stringify([key, stamps, compiled?.fingerprint])), 1, compute);
    },
  };
}

function named(packages: GraphPackage[], spec: string, { root, locked }: Surroundings): GraphPackage[] {
  const matching = packages.filter(({ member }) => matchesSpec(spec, member, root));
  if (matching.length > 0) return matching;
  const isLocked = locked.some((label) => label === spec || label.startsWith(`${spec}@`));
  throw new CargoError(
    isLocked
      ? `package \`${spec}\` is in Cargo.lock, but not in this build; add the --target, --features, --all-targets or --workspace that uses it`
      : `package \`${spec}\` is neither a member of this workspace nor a dependency`,
  );
}
