// The graph as `cargo metadata` has it, which compiles nothing and runs no build script. It merges the features of the
// program, its build and its tests, so it may have a package or a feature more than the real build.
import type { RunsIn } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { CargoError } from "../error.ts";
import { type CargoOptions, environmentOf, featureFlags, folderOf, globalFlags } from "../options.ts";
import { run } from "../system/process.ts";
import { makeTargetFolder } from "../running/session.ts";
import { cargoSetting } from "../workspace/cargo-config.ts";
import { findManifest } from "../workspace/find-manifest.ts";
import { readPackage } from "../workspace/manifests.ts";
import type { Workspace } from "../workspace/workspace.ts";
import { type Graph, graphFrom, type Node, sourceOf } from "./graph.ts";

export async function resolvedGraph(
  workspace: Workspace,
  options: CargoOptions,
  locked: () => string[],
): Promise<Graph> {
  const { files } = workspace;
  const targets = await targetsOf(options);
  const metadata = await askCargo(options, targets);
  const members = new Map(workspace.packages.map((member) => [files.realPath(`${member.folder}/Cargo.toml`), member]));
  const resolved = new Map(metadata.resolve.nodes.map((node) => [node.id, node]));
  const nodes = new Map<string, Node>();
  for (const { id, manifest_path: manifest, targets: own } of metadata.packages.filter((each) =>
    resolved.has(each.id),
  )) {
    const member = members.get(files.realPath(manifest));
    nodes.set(id, {
      member: member ?? readPackage(files, fs.realpathSync.native(path.dirname(manifest))),
      source: sourceOf(id, member !== undefined),
      features: resolved.get(id)?.features ?? [],
      isProceduralMacro: own.some(({ kind }) => kind.includes("proc-macro")),
      edges: [],
    });
  }
  const hasTests = options.targetSelection?.some((flag) => !/^--(?:lib|bin)/.test(flag)) ?? false;
  for (const [id, node] of nodes) {
    node.edges = (resolved.get(id)?.deps ?? [])
      .flatMap(({ pkg, dep_kinds: kinds }) =>
        kinds.map(({ kind }) => ({ to: nodes.get(pkg) as Node, use: USES[kind ?? "normal"] })),
      )
      .filter(({ use }) => use !== "tests" || (hasTests && node.member.selected));
  }

  const targetDir = options.targetDir ? path.resolve(options.targetDir) : metadata.target_directory;
  makeTargetFolder(targetDir);
  const roots = [...nodes.values()]
    .filter(({ member }) => member.selected)
    .map((to) => ({ to, use: "program" as const }));
  return graphFrom(roots, {
    root: files.root,
    home: path.join(targetDir, "unsafe-fix", "dependencies"),
    locked: locked(),
    configurations: { checked: [`all, by syntax, of the packages for ${targets.join(", ")}`], skipped: [] },
    close() {},
  });
}

const USES: Record<"normal" | "build" | "dev", RunsIn> = { normal: "program", build: "build", dev: "tests" };

async function targetsOf(options: CargoOptions): Promise<string[]> {
  if (options.targets?.length) return options.targets;
  const running = { cwd: folderOf(options), env: environmentOf(options), signal: options.signal };
  const configured = [(await cargoSetting("build.target", options, running)) ?? []].flat().map(String);
  if (configured.length > 0) return configured;
  const { stdout } = await run(running.env.CARGO ?? "cargo", ["-vV"], running);
  return [/^host: (\S+)/m.exec(stdout)?.[1] ?? "host-tuple"];
}

async function askCargo(options: CargoOptions, targets: string[]): Promise<Metadata> {
  const env = environmentOf(options);
  const platforms = targets.map((target) => `--filter-platform=${target}`);
  const flags = [
    "--manifest-path",
    findManifest(options),
    ...platforms,
    ...featureFlags(options),
    ...globalFlags(options),
  ];
  const { status, stdout, stderr } = await run(env.CARGO ?? "cargo", ["metadata", "--format-version=1", ...flags], {
    cwd: folderOf(options),
    env,
    signal: options.signal,
  });
  if (status !== 0) throw new CargoError(`cargo could not resolve the dependencies\n\n${stderr.trim()}`);
  return JSON.parse(stdout.slice(stdout.indexOf("{"))) as Metadata;
}

interface Metadata {
  target_directory: string;
  packages: { id: string; manifest_path: string; targets: { kind: string[] }[] }[];
  resolve: {
    nodes: { id: string; features: string[]; deps: { pkg: string; dep_kinds: { kind: "build" | "dev" | null }[] }[] }[];
  };
}
