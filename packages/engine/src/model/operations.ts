import { closest, type Node, nodeAt, offsetAt } from "@rust-unsafe-fix/parser";
import { type Operation, placeKey } from "../evidence.ts";
import { append, memoize } from "../memo.ts";
import { startsBody } from "./bodies.ts";
import { locate, type World } from "./survey.ts";
import { nodeAtPlace, type Site, up } from "./workspace.ts";

export interface Located {
  operation: Operation;
  /** The operation itself, or the macro call that produced it. */
  site: Site;
}

/** An operation's own place, then each macro call that it came through, as far as they are in the unit's files. */
export function trail(world: World, operation: Operation): Site[] {
  const { workspace } = world.crate;
  const { expansion } = operation;
  const sites: Site[] = [];
  if (world.files.has(operation.file)) {
    const source = workspace.source(operation.file);
    const end = offsetAt(source, { line: operation.endLine, column: operation.endColumn });
    sites.push(locate(world, operation.file, nodeAt(source.root, offsetAt(source, operation), end), expansion));
  }
  for (const [index, call] of expansion.entries()) {
    const node = world.files.has(call.file) ? nodeAtPlace(workspace, call, "macroCall") : undefined;
    if (node) sites.push(locate(world, call.file, node, expansion.slice(index + 1)));
  }
  return sites;
}

/** A unit's operations by the block that covers them. Undefined if they were not collected. */
export const operationsByBlock = memoize((world: World): Map<Node, Located[]> | undefined => {
  if (!world.unit.operations) return undefined;
  const byBlock = new Map<Node, Located[]>();
  for (const operation of world.unit.operations) {
    const sites = trail(world, operation);
    const handedIn = sites.flatMap((site) => blocksExpandedBy(world, site).map((block) => ({ block, site })))[0];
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
  for (let node: Node | undefined = start; node; node = startsBody(node) ? undefined : node.parent) {
    if (node.kind === "unsafeBlock") return node;
  }
  return undefined;
}

/** The used blocks, with a metavariable inside, of the macro calls that have the site in an argument. */
function blocksExpandedBy(world: World, start: Site): Node[] {
  const byCall = usedBlocksByCall(world);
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

const usedBlocksByCall = memoize((world: World): Map<Node, Node[]> => {
  const { workspace } = world.crate;
  const byCall = new Map<Node, Node[]>();
  const seen = new Set<string>();
  for (const use of world.unit.blocks) {
    const [call] = use.expansion;
    if (use.use !== "used" || !call || !world.files.has(call.file) || seen.has(placeKey(use) + placeKey(call)))
      continue;
    seen.add(placeKey(use) + placeKey(call));
    const block = nodeAtPlace(workspace, use, "unsafeBlock");
    const callNode = nodeAtPlace(workspace, call, "macroCall");
    const hasMetavariable =
      block && /\$(?!crate\b)/.test(workspace.source(use.file).text.slice(block.start, block.end));
    if (block && callNode && hasMetavariable) append(byCall, callNode, block);
  }
  return byCall;
});
