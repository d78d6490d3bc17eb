import type { CompilerOptions } from "../options.ts";
import type { Workspace } from "../workspace/workspace.ts";
import type { Graph } from "./graph.ts";

export interface GraphOptions extends CompilerOptions {
  /** Without it nothing is compiled, and no build script runs. */
  compiles: boolean;
  /** For a copy of the workspace. Otherwise a lock file that is out of date is refused. */
  mayChangeLockFile?: boolean;
}

/** The selected packages with all that they depend on. Unless the options select targets, those are a plain `cargo check`'s. */
export async function openGraph(workspace: Workspace, options: GraphOptions): Promise<Graph> {
  const { keepingLockFile } = await import("./lock-file.ts");
  const open = options.compiles
    ? (await import("./compiled-graph.ts")).compiledGraph
    : (await import("./resolved-graph.ts")).resolvedGraph;
  return keepingLockFile(workspace.files.root, options.mayChangeLockFile ?? false, (isLocked, locked) =>
    open(workspace, { ...options, locked: isLocked || options.locked }, locked),
  );
}
