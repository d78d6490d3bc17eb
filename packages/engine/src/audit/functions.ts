// The safe code around blocks. It upholds what they assume, so a change to it can make an unchanged block unsound.
import { childrenOf, closest, isKind, type Node } from "@rust-unsafe-fix/parser";
import { at, type Site, textOf } from "../crates/workspace.ts";
import type { AuditedBlock, AuditedFunction } from "../data/audit.ts";
import { hashOfCode } from "../inventory/identity.ts";
import { spellingOf } from "../inventory/spelling.ts";
import { append } from "../memo.ts";
import { codeAt } from "./places.ts";

/** For the blocks of one file. An `unsafe fn` is left out, since all its tokens count for its own entry. */
export function functionsAround(blocks: [Site, AuditedBlock][]): AuditedFunction[] {
  const byItem = new Map<Node, [Site, AuditedBlock][]>();
  for (const pair of blocks) {
    const item = pair[0].node.kind === "unsafeBlock" ? itemAround(pair[0].node) : undefined;
    if (item && !item.qualifiers.includes("unsafe")) append(byItem, item, pair);
  }
  return [...byItem].map(([item, inside]) => {
    const [site, { owner = "" }] = inside[0] as [Site, AuditedBlock];
    let [outside, done] = ["", item.start];
    for (const { start, end } of inside.map(([{ node }]) => node).sort((a, b) => a.start - b.start)) {
      if (start < done) continue;
      outside += `${textOf(site, { start: done, end: start })} unsafe {} `;
      done = end;
    }
    const hash = hashOfCode(outside + textOf(site, { start: done, end: item.end }));
    return { owner, hash, blocks: inside.map(([, { id = "" }]) => id), code: codeAt(site, item) };
  });
}

function itemAround(block: Node): Node | undefined {
  let node = block.parent;
  while (node && !isKind(node, ["function", "const", "static", "macroDefinition"])) node = node.parent;
  return node;
}

/** A raw pointer among the parameters of the safe function around the block, which the block reads or writes through. */
export function dereferencedArgument(block: Site): string | undefined {
  const owner = closest(block.node, "function");
  if (!owner || owner.qualifiers.includes("unsafe")) return undefined;
  const pointers = childrenOf(owner, "parameter").flatMap(
    (parameter) => POINTER_PARAMETER.exec(textOf(at(block, parameter)))?.[1] ?? [],
  );
  const words = pointers.length > 0 ? spellingOf(textOf(block)).join(" ") : "";
  return pointers.find((name) =>
    new RegExp(`\\* (?:\\( )?${name}\\b|(?<!\\. )\\b${name} \\. ${ACCESS} \\(|\\b${ACCESS} \\( ${name}\\b`).test(words),
  );
}

const POINTER_PARAMETER = /^(?:mut\s+)?(\w+)\s*:\s*\*\s*(?:const|mut)\b/;
const ACCESS = "(?:(?:read|write|copy|from_raw)\\w*|from_ptr|as_ref|as_mut|drop_in_place)";
