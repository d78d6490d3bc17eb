import { lastAtMost, type Node, type SourceFile, walk } from "@rust-unsafe-fix/parser";
import type { Workspace } from "./workspace.ts";

/**
 * The nodes in which a match of the global pattern starts, and their children, in source order. A walk of the whole
 * file would have every body in it parsed.
 */
export function nodesNear(workspace: Workspace, file: string, pattern: RegExp): Node[] {
  const matches = Array.from(workspace.text(file)?.matchAll(pattern) ?? [], ({ index }) => index);
  if (matches.length === 0) return [];
  const source = workspace.source(file);
  const offsets = matches.filter((offset) => !isInComment(source, offset));
  const nodes: Node[] = [];
  walk(source.root, (node) => {
    nodes.push(node);
    return (offsets[lastAtMost(offsets, node.end - 1, Number)] ?? -1) >= node.start;
  });
  return nodes;
}

/** At least as many as the file has `unsafe` blocks, found without parsing it. A comment may follow the keyword. */
export function countBlockKeywords(workspace: Workspace, file: string): number {
  return workspace.text(file)?.match(/\bunsafe\s*[{/]/g)?.length ?? 0;
}

export function isInComment({ comments }: SourceFile, offset: number): boolean {
  return offset < (comments[lastAtMost(comments, offset, ({ start }) => start)]?.end ?? 0);
}

/** After its `;`, or after the brace that closes it, found without parsing. */
export function endOfItem(text: string, start: number): number {
  const marks = /\/\/.*|"(?:[^"\\]|\\[^])*"|'\\?.'|[;()[\]{}]/g;
  marks.lastIndex = start;
  let depth = 0;
  for (let mark = marks.exec(text); mark; mark = marks.exec(text)) {
    // A comment or a literal.
    if (mark[0].length > 1) continue;
    if (mark[0] !== ";") depth += "([{".includes(mark[0]) ? 1 : -1;
    if (depth < 0 || (depth === 0 && ";}".includes(mark[0]))) return marks.lastIndex;
  }
  return text.length;
}
