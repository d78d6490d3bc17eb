import { closest, type Node, nodeAt, offsetAt, topOfChain } from "@rust-unsafe-fix/parser";
import { nodeAtPlace, type Site, spanOf, up } from "../crates/workspace.ts";
import { type Operation, placeKey, type Span, type Warning } from "../data/evidence.ts";
import { append, memoize } from "../memo.ts";
import { startsBody } from "../names/bodies.ts";
import { hasMetavariable } from "../names/spelling.ts";
import { type Compilation, locate } from "./indexed-evidence.ts";

export interface Located {
  operation: Operation;
  /** The operation itself, or the macro call that produced it. */
  site: Site;
}

/** An operation's own place, then each macro call that it came through, as far as they are in the unit's files. */
export function trail(compilation: Compilation, operation: Operation | Warning): Site[] {
  const { workspace } = compilation.crate;
  const { expansion } = operation;
  const sites: Site[] = [];
  if (compilation.files.has(operation.file)) {
    const source = workspace.source(operation.file);
    const end = offsetAt(source, { line: operation.endLine, column: operation.endColumn });
    sites.push(locate(compilation, operation.file, nodeAt(source.root, offsetAt(source, operation), end), expansion));
  }
  for (const [index, call] of expansion.entries()) {
    const node = compilation.files.has(call.file) ? nodeAtPlace(workspace, call, "macroCall") : undefined;
    if (node) sites.push(locate(compilation, call.file, node, expansion.slice(index + 1)));
  }
  return sites;
}

/** A unit's operations by the block that covers them. Undefined if they were not collected. */
export const operationsByBlock = memoize((compilation: Compilation): Map<Node, Located[]> | undefined => {
  if (!compilation.unit.operations) return undefined;
  const byBlock = new Map<Node, Located[]>();
  for (const operation of compilation.unit.operations) {
    const sites = trail(compilation, operation);
    const handedIn = sites.flatMap((site) => blocksExpandedBy(compilation, site).map((block) => ({ block, site })))[0];
    const site = sites.find(({ node }) => blockAround(node));
    const block = site && blockAround(site.node);
    // In `with_unsafe!(*p)` the block is in the macro, and the operation is not written inside it.
    if (handedIn && !(block && closest(block, "macroRule")))
      append(byBlock, handedIn.block, { operation, site: handedIn.site });
    else if (site && block) append(byBlock, block, { operation, site });
  }
  return byBlock;
});

/** The innermost block around the node in the text, within its body. */
function blockAround(start: Node): Node | undefined {
  for (let node: Node | undefined = start; node; node = startsBody(node) ? undefined : topOfChain(node).parent) {
    if (node.kind === "unsafeBlock") return node;
  }
  return undefined;
}

/** For `*p` in `with_unsafe!(*p)`, the block `unsafe { $e }` that the macro puts around its argument. */
function blocksExpandedBy(compilation: Compilation, start: Site): Node[] {
  const byCall = usedBlocksByCall(compilation);
  for (
    let site = up(start);
    site && byCall.size > 0 && site.node.kind !== "unsafeBlock" && !startsBody(site.node);
    site = up(site)
  ) {
    const blocks = byCall.get(site.node);
    if (blocks) return blocks;
  }
  return [];
}

const usedBlocksByCall = memoize((compilation: Compilation): Map<Node, Node[]> => {
  const { workspace } = compilation.crate;
  const byCall = new Map<Node, Node[]>();
  const seen = new Set<string>();
  for (const use of compilation.unit.blocks) {
    const [call] = use.expansion;
    if (use.use !== "used" || !call || !compilation.files.has(call.file) || seen.has(placeKey(use) + placeKey(call)))
      continue;
    seen.add(placeKey(use) + placeKey(call));
    const block = nodeAtPlace(workspace, use, "unsafeBlock");
    const callNode = nodeAtPlace(workspace, call, "macroCall");
    const takesInput = block && hasMetavariable(workspace.source(use.file).text.slice(block.start, block.end));
    if (block && callNode && takesInput) append(byCall, callNode, block);
  }
  return byCall;
});

/** The syntax engine ends a list that may lack some with an operation of the kind `other`, which it has no other use for. */
export function isPartialList({ configuration }: Compilation, operations: Located[]): boolean {
  return configuration.origin === "syntax" && operations.some(({ operation }) => operation.kind === "other");
}

/** Where to point at an operation. No node stands for one in an attribute's argument, so there it is its own place. */
export function placeOf({ site, operation }: { site: Site; operation?: Operation | undefined }): Span {
  const isInAttribute = site.node.kind === "file" || startsBody(site.node);
  if (!isInAttribute || operation?.file !== site.mount.file) return spanOf(site);
  const { file, line, column, endLine, endColumn } = operation;
  return { file, line, column, endLine, endColumn };
}
