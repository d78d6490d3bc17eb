// The unsafe code of the selected packages, on every platform.
import { child, closest, isItem, type Node, nodeAt, nodeStartingAt } from "@rust-unsafe-fix/parser";
import type { IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { isQuoted } from "../compiled/uncompiled.ts";
import { type Mount, type Site, textOf, type Workspace } from "../crates/workspace.ts";
import { isQuotedForCallers } from "../edition/sightings.ts";
import { cachePer } from "../memo.ts";
import { codeFiles } from "./files.ts";
import { MAY_HAVE_PIECE, type Piece, piecesIn } from "./pieces.ts";

export interface UnsafeCode extends Piece {
  /** The block or the item, or else the nearest node around it, in each crate that has the file. */
  sites: [Site, ...Site[]];
  /** It is in a `quote!`, and becomes code only in other crates. */
  isQuoted: boolean;
}

export function inventoryOf(indexed: IndexedEvidence, isWanted: (mount: Mount) => boolean = () => true): UnsafeCode[] {
  return [...codeFiles(indexed)].flatMap(([file, mounts]) =>
    mounts.some(isWanted) ? unsafeCodeIn(indexed, file) : [],
  );
}

/** In the order of the text. */
export function unsafeCodeIn(indexed: IndexedEvidence, file: string): UnsafeCode[] {
  return byFile(indexed, file, () => {
    const [first, ...others] = codeFiles(indexed).get(file) ?? [];
    if (!first) return [];
    return piecesWithNodes(indexed.workspace, file).flatMap(([piece, node]): UnsafeCode[] => {
      const sites: UnsafeCode["sites"] = [{ node, mount: first }, ...others.map((mount) => ({ node, mount }))];
      const code = { ...piece, sites, isQuoted: isQuoted(node) };
      return code.isQuoted && !sites.some(isQuotedForCallers) ? [] : [code];
    });
  });
}

/** What a person would call it after its kind: `Send for Handle`, `no_mangle`. Empty for a block. */
export function nameOf({ kind, sites: [site], start, itemAt, headEnd }: UnsafeCode): string {
  const head = textOf(site, { start: kind === "attribute" ? start : itemAt, end: headEnd }).replace(/\s+/g, " ");
  if (kind === "block" || kind === "keyword" || kind === "asm") return "";
  if (kind === "impl" || kind === "extern") return head.replace(/^\w+ ?/, "");
  const name = kind === "attribute" ? /^(?:unsafe ?\( ?)?([$\w]+)/ : /^\w+ (?:mut )?(?:r#)?([^\s(<:]+)/;
  return name.exec(head)?.[1] ?? "";
}

export function implementsTrait({ kind, sites: [{ node }] }: UnsafeCode): boolean {
  return kind === "function" && node.parent?.kind === "impl" && child(node.parent, "trait") !== undefined;
}

const byFile = cachePer<IndexedEvidence, string, UnsafeCode[]>();
const withNodes = cachePer<Workspace, string, [Piece, Node][]>();

function piecesWithNodes(workspace: Workspace, file: string): [Piece, Node][] {
  return withNodes(workspace, file, () => {
    const text = workspace.text(file) ?? "";
    if (!MAY_HAVE_PIECE.test(text)) return [];
    const found = piecesIn(text).map((piece): [Piece, Node] => [piece, nodeOf(workspace.source(file).root, piece)]);
    // All functions of an extern block are unsafe, and the block is the promise.
    const isDeclared = (node: Node): boolean => closest(node, "externBlock") !== undefined;
    return found.filter(
      ([{ kind }, node]) => node.kind !== "macroMatcher" && !(kind === "function" && isDeclared(node)),
    );
  });
}

function nodeOf(root: Node, { kind, start, itemAt, itemStart }: Piece): Node {
  const nearest = nodeAt(root, itemAt);
  if (kind === "block") return nodeStartingAt(root, start, "unsafeBlock") ?? nearest;
  for (let node: Node | undefined = nearest; node && node.start >= itemStart; node = node.parent)
    if (isItem(node) || node.kind === "macroCall") return node;
  return nearest;
}
