// Has cargo check the build with the wrapper around every package, and reads the graph from the calls of rustc. It has a
// target folder of its own: cargo would not compile the user's warm dependencies again, and must not take ours for those.
import type { Unit } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import type { Checking } from "../configurations/checking.ts";
import { checkRequested } from "../configurations/requested.ts";
import { createCollector } from "../evidence/collector.ts";
import type { CompilerOptions } from "../options.ts";
import { stemOf, valuesOf } from "../running/records.ts";
import { makeTargetFolder, openSession, type Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { readPackage } from "../workspace/manifests.ts";
import type { Member, Workspace } from "../workspace/workspace.ts";
import { openSealed } from "../system/seal.ts";
import { compiledPackage, macroTracer } from "./compiled-package.ts";
import { type Graph, graphFrom, type Node, sourceOf } from "./graph.ts";

export async function compiledGraph(given: Workspace, asked: CompilerOptions, locked: () => string[]): Promise<Graph> {
  const usersTargetDir = given.targetDir ?? path.join(given.files.root, "target");
  makeTargetFolder(usersTargetDir);
  const targetDir = path.join(usersTargetDir, "unsafe-fix", "dependencies");
  const workspace = { ...given, packages: [...given.packages], targetDir };
  const env = { ...(asked.env ?? process.env), ...OWN_VARIABLES, CARGO_BUILD_BUILD_DIR: targetDir };
  const targetSelection = asked.targetSelection?.length ? asked.targetSelection : plainSelection(given);
  const options = { ...asked, env, targetDir, targetSelection, toolchains: [], featureSets: [], lints: [] };
  const opened = await openSession(workspace, options);
  const { session } = opened;
  let seal: (() => void) | undefined;
  const close = (): void => {
    seal?.();
    opened.close();
  };
  try {
    // Here cargo's own output is the tool's too.
    seal = openSealed(targetDir, /^(?!unsafe-fix$|results$|.*\.json$)/);
    const sources = new Map<Member, Node["source"]>();
    session.adopt = (manifest, packageId) => {
      const member = readPackage(workspace.files, fs.realpathSync.native(path.dirname(manifest)));
      workspace.packages.push(member);
      sources.set(member, sourceOf(packageId, false));
      return member;
    };
    const collector = createCollector(session, false);
    const checking: Checking = {
      begun: 0,
      session,
      options,
      toolchains: [undefined],
      collector,
      reruns: new WeakMap(),
    };
    await checkRequested(checking);
    session.areTextsInUse = true;

    const nodes = nodesOf(session, collector.units(), sources);
    const { configurations, skipped } = collector.evidence;
    const unitsOf = (member: Member): CompiledUnit[] =>
      [...nodes].flatMap(([unit, node]) => (node.member === member ? unit : []));
    const mayGetUnsafe = macroTracer(session, nodes);
    return graphFrom(rootsAmong(nodes), {
      root: workspace.files.root,
      home: targetDir,
      locked: locked(),
      configurations: { checked: configurations.map(({ label }) => label), skipped },
      compiled: (member) => compiledPackage(session, configurations, member, unitsOf(member), mayGetUnsafe),
      close,
    });
  } catch (error) {
    close();
    throw error;
  }
}

/** Each package is compiled once, so a cache would only cost time. Our wrapper takes the place of the user's. */
const OWN_VARIABLES = { CARGO_INCREMENTAL: "0", RUSTC_WRAPPER: "", RUSTC_WORKSPACE_WRAPPER: "" };

/** As a plain `cargo check`. The dependencies of tests may turn on features that the program does not have. */
function plainSelection({ packages }: Workspace): string[] {
  const hasLibrary = packages.some(({ selected, targets }) => selected && targets.some(({ kind }) => kind === "lib"));
  return hasLibrary ? ["--lib", "--bins"] : ["--bins"];
}

function nodesOf(
  session: Session,
  units: CompiledUnit[],
  sources: Map<Member, Node["source"]>,
): Map<CompiledUnit, Node> {
  const { files, packages } = session.workspace;
  const byFolder = new Map(packages.map((member) => [files.realPath(`${member.folder}/Cargo.toml`), member]));
  const nodes = new Map<CompiledUnit, Node>();
  for (const compiled of units) {
    const { call, unit } = compiled;
    const member = byFolder.get(files.realPath(`${call.env.CARGO_MANIFEST_DIR ?? call.cwd}/Cargo.toml`));
    const features = (unit.cfg ?? []).flatMap((atom) => /^feature="(.*)"$/.exec(atom)?.[1] ?? []);
    const kinds = {
      isBuildScript: unit.kind === "build-script",
      isProceduralMacro: valuesOf(call.args, "--crate-type").includes("proc-macro"),
    };
    if (member)
      nodes.set(compiled, { member, source: sources.get(member) ?? "workspace", features, ...kinds, edges: [] });
  }

  const byOutput = new Map(
    [...nodes]
      .filter(([{ unit }]) => unit.kind === "lib" && !isTest(unit))
      .map(([{ call }, node]) => [stemOf(call), node]),
  );
  const scripts = [...nodes].flatMap(([{ unit }, node]) => (unit.kind === "build-script" ? node : []));
  for (const [{ call, unit }, node] of nodes) {
    const given = valuesOf(call.args, "--extern").flatMap((extern) => {
      const { name } = path.parse(extern.slice(extern.indexOf("=") + 1));
      return byOutput.get(name.replace(/^lib/, "")) ?? byOutput.get(name) ?? [];
    });
    const own = unit.kind === "build-script" ? [] : scripts.filter(({ member }) => member === node.member);
    node.edges = [...given, ...own].map((to) => ({ to, use: "program" }));
  }
  return nodes;
}

function isTest({ kind, cfg = [] }: Unit): boolean {
  return kind === "test" || kind === "bench" || kind === "example" || cfg.includes("test");
}

function rootsAmong(nodes: Map<CompiledUnit, Node>): Node["edges"] {
  return [...nodes]
    .filter(([{ unit }, { member }]) => member.selected && unit.kind !== "build-script")
    .map(([{ unit }, to]) => ({ to, use: isTest(unit) ? "tests" : "program" }));
}
