// Blocks and items as one kind of thing, with the words that describe them.
import type { Audit, AuditedBlock, AuditedItem, AuditTotals, Span } from "@rust-unsafe-fix/engine";
import { plural } from "../text.ts";

export type AuditedFile = Audit["files"][number];

export interface Entry
  extends Span, Pick<AuditedBlock, "owner" | "code" | "runsIn" | "isPublic" | "dereferencesArgument"> {
  kind: "block" | AuditedItem["kind"];
  /** A macro of another crate adds it, so its `code` is not in the file. */
  isExpanded?: boolean;
  isCompiled: boolean;
  description: string;
  operations: AuditedBlock["operations"];
  lacksComment: boolean;
  /** There may be more in it than is listed. */
  isUnknown: boolean;
  isUnused: boolean;
}

export function entriesOf({ blocks, items = [], expanded = [] }: AuditedFile): Entry[] {
  return [...blocks.map(ofBlock), ...items.map(ofItem), ...expanded.map(ofExpansion)].sort(
    (a, b) => a.line - b.line || a.column - b.column,
  );
}

function ofBlock(block: AuditedBlock): Entry {
  const { status, safetyComment, hasUncompiledCode = false, dereferencesArgument } = block;
  const state = {
    needed: `${plural(block.operations.length, "operation")}, ${safeShare(block)}% safe code`,
    unused: "no operation",
    unknown: "its operations could not all be listed",
    uncompiled: NOT_COMPILED,
  }[status];
  const parts = [
    state,
    hasUncompiledCode && "partly not compiled",
    `${safetyComment ? "has a" : "no"} SAFETY comment`,
    dereferencesArgument && `a safe public function dereferences its raw pointer argument \`${dereferencesArgument}\``,
  ];
  return {
    ...block,
    kind: "block",
    description: parts.filter(Boolean).join(", "),
    lacksComment: !safetyComment,
    isUnknown: status === "unknown" || status === "uncompiled" || hasUncompiledCode,
    isUnused: status === "unused",
    isCompiled: status !== "uncompiled",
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
  keyword: "`unsafe` argument",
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
    isCompiled: status !== "uncompiled",
  };
}

function ofExpansion(expansion: NonNullable<AuditedFile["expanded"]>[number]): Entry {
  const { kind, name, owner } = expansion;
  return {
    ...expansion,
    description: `${KIND_NAMES[kind]} ${name || `in ${owner}`}: added by a macro of another crate`,
    operations: [],
    lacksComment: false,
    isUnknown: false,
    isUnused: false,
    isCompiled: true,
    isExpanded: true,
  };
}

/** A file of a package from a registry is shown from that package's folder on. */
export function shownPath({ file, package: name, version }: Pick<AuditedFile, "file" | "package" | "version">): string {
  const folder = file.startsWith("../") ? file.lastIndexOf(`/${name}-${version}/`) : -1;
  return file.slice(folder + 1);
}

export function safeShare({ bytes, safeBytes }: Pick<AuditTotals, "bytes" | "safeBytes">): number {
  return bytes === 0 ? 0 : Math.round((100 * safeBytes) / bytes);
}

export function describeTotals(totals: AuditTotals): string {
  const {
    blocks,
    operations,
    documented,
    uncompiled,
    items = {},
    bareOperations = 0,
    unknown = 0,
    expanded = 0,
  } = totals;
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
    expanded > 0 && `${expanded} added by macros of other crates`,
  ].filter(Boolean);
  return [blocks > 0 || others.length === 0 ? ofBlocks : [], others]
    .map((parts) => parts.join(", "))
    .filter(Boolean)
    .join("; ");
}
