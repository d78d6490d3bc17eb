import { closest, type Node } from "@rust-unsafe-fix/parser";
import { whyBracesStay } from "../analysis/braces.ts";
import { safetyComments } from "../analysis/safety-comments.ts";
import type { Removal } from "../edits.ts";
import { statementOf } from "../model/bodies.ts";
import { enclosingOpaqueCall } from "../model/macros.ts";
import { type Site, sourceOf } from "../model/workspace.ts";

/** `sites` are the one block in each crate that compiles it: their editions may differ. */
export function removalOf(sites: Site[], hasOperations: boolean, isRemoved: (inner: Node) => boolean): Removal {
  const site = sites[0] as Site;
  const { node } = site;
  return {
    kind: "remove",
    file: site.mount.file,
    block: node,
    keepBraces: sites.map((each) => whyBracesStay(each, isRemoved)).find(Boolean),
    staleComments: hasOperations ? [] : safetyComments(sourceOf(site), node),
    statement: statementOf(node),
    inMacro: closest(node, "macroRule") !== undefined || enclosingOpaqueCall(site) !== undefined,
  };
}
