// Blocks and items as one kind of thing, with the words that describe them.
import type { Audit, AuditedBlock, AuditedItem, AuditTotals, Span } from "@rust-unsafe-fix/engine";
import { plural } from "../text.ts";

export type AuditedFile = Audit["files"][number];

export interface Entry extends Span {
  kind: "block" | AuditedItem["kind"];
  description: string;
  operations: AuditedBlock["operations"];
  lacksComment: boolean;
  /** There may be more in it than is listed. */
  isUnknown: boolean;
  isUnused: boolean;
}

export function entriesOf({ blocks, items = [] }: AuditedFile): Entry[] {
  return [...blocks.map(ofBlock), ...items.map(ofItem)].sort((a, b) => a.line - b.line || a.column - b.column);
}

function ofBlock(block: AuditedBlock): Entry {
  const { status, safetyComment, hasUncompiledCode = false } = block;
  const state = {
    needed: `${plural(block.operations.length, "operation")}, ${safeShare(block)}% safe code`,
    unused: "no operation",
    unknown: "its operations could not all be listed",
    uncompiled: NOT_COMPILED,
  }[status];
  const parts = [state, hasUncompiledCode && "partly not compiled", `${safetyComment ? "has a" : "no"} SAFETY comment`];
  return {
    ...block,
    kind: "block",
    description: parts.filter(Boolean).join(", "),
    lacksComment: !safetyComment,
    isUnknown: status === "unknown" || status === "uncompiled" || hasUncompiledCode,
    isUnused: status === "unused",
  };
}

const NOT_COMPILED = "not compiled in any configuration";

export const KIND_NAMES: Record<Entry["kind"], string> = {
  block: "block",
  function: "unsafe fn",
  impl: "unsafe impl",
  trait: "unsafe trait",
  extern: "extern block",
  attribute: "unsafe attribute",
  safe: "safe item",
  asm: "global_asm! call",
};

function ofItem(item: AuditedItem): Entry {
  const { kind, name, status, documented, implementsTrait = false, operations } = item;
  const bare = plural(operations.length, "bare operation");
  const state = {
    seen: kind === "function" && bare,
    unknown: operations.length > 0 ? `at least ${bare}` : "what it holds is not known",
    uncompiled: NOT_COMPILED,
  }[status];
  const comment = kind === "function" || kind === "trait" ? "`# Safety` section" : "SAFETY comment";
  const parts = [
    state,
    implementsTrait && !documented ? "implements a trait" : `${documented ? "has a" : "no"} ${comment}`,
  ];
  return {
    ...item,
    description: `${`${KIND_NAMES[kind]} ${name}`.trim()}: ${parts.filter(Boolean).join(", ")}`,
    lacksComment: !documented && !implementsTrait,
    isUnknown: status !== "seen",
    isUnused: false,
  };
}

export function safeShare({ bytes, safeBytes }: Pick<AuditTotals, "bytes" | "safeBytes">): number {
  return bytes === 0 ? 0 : Math.round((100 * safeBytes) / bytes);
}

export function describeTotals(totals: AuditTotals): string {
  const { blocks, operations, documented, uncompiled, items = {}, bareOperations = 0, unknown = 0 } = totals;
  const ofBlocks = [
    plural(blocks, "block"),
    plural(operations, "operation"),
    `${documented} documented`,
    ...(totals.bytes > 0 ? [`${safeShare(totals)}% safe code`] : []),
    `${uncompiled} not compiled`,
  ];
  const others = [
    ...Object.entries<number>(items).map(
      ([kind, count]) => count > 0 && plural(count, KIND_NAMES[kind as Entry["kind"]]),
    ),
    bareOperations > 0 && plural(bareOperations, "bare operation"),
    unknown > 0 && `${unknown} with unknown contents`,
  ].filter(Boolean);
  return [blocks > 0 || others.length === 0 ? ofBlocks : [], others]
    .map((parts) => parts.join(", "))
    .filter(Boolean)
    .join("; ");
}
