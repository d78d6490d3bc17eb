// The package `md-5` has the library `md5`, and that is the name in the code. Cargo says so only once it builds it.
import { record } from "../output/diagnostics.ts";
import { kindOf, type Workspace } from "./workspace.ts";

/** Lets each member that depends on the artifact's package know it by the name of its library too. */
export function noteLibraryName({ packages }: Workspace, artifact: Record<string, unknown>): void {
  const { name, kind } = record(artifact.target) as { name: string; kind: string[] };
  const owner = packageNameIn(String(artifact.package_id));
  const [library, usual] = [name.replaceAll("-", "_"), owner.replaceAll("-", "_")];
  if (library === usual || kindOf(kind) !== "lib") return;
  for (const { dependencies, requirements } of packages) {
    if (dependencies?.[usual] !== owner) continue;
    dependencies[library] ??= owner;
    if (requirements?.[usual]) requirements[library] ??= requirements[usual];
  }
}

/** `registry+URL#md-5@1.1.0`, `path+file:///md-5#1.1.0`, or before cargo 1.77 `md-5 1.1.0 (registry+URL)`. */
function packageNameIn(id: string): string {
  const [, spelled, beforeVersion, folder] = /^([\w-]+) |#([\w-]+)@|\/([^/?#]+)(?:\?[^#]*)?#[^@]*$/.exec(id) ?? [];
  return spelled ?? beforeVersion ?? folder ?? "";
}
