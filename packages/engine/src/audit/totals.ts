import type { Audit, AuditedFile, AuditedItem, AuditTotals, RunsIn } from "../data/audit.ts";

export type Contents = Pick<AuditedFile, "blocks" | "items" | "expanded">;

/** The audits of single packages as one. They have to be of the same configurations. */
export function joinAudits(parts: Audit[], configurations: Audit["configurations"]): Audit {
  const files = parts.flatMap((part) => part.files);
  const packages = parts.flatMap((part) => part.packages);
  const notes = [...new Set(parts.flatMap((part) => part.notes))];
  return { version: 1, configurations, totals: totalsOf(files), packages, files, notes };
}

export function totalsOf(files: Contents[]): AuditTotals {
  const blocks = files.flatMap((file) => file.blocks);
  const items = files.flatMap((file) => file.items ?? []);
  const expanded = files.flatMap((file) => file.expanded ?? []);
  const sum = (of: (block: (typeof blocks)[number]) => number | boolean): number =>
    blocks.reduce((total, block) => total + Number(of(block)), 0);
  const count = (wanted: AuditedItem["kind"]): number => items.filter(({ kind }) => kind === wanted).length;
  const placesIn = (use: RunsIn): { compiled: number; all: number } => {
    const all = [...blocks, ...items, ...expanded].filter(({ runsIn }) => runsIn === use);
    return {
      compiled: all.filter((each) => !("status" in each) || each.status !== "uncompiled").length,
      all: all.length,
    };
  };
  return {
    blocks: blocks.length,
    documented: sum((block) => block.safetyComment),
    uncompiled: sum((block) => block.status === "uncompiled"),
    operations: sum((block) => block.operations.length),
    bytes: sum((block) => (block.status === "needed" || block.status === "unused" ? block.bytes : 0)),
    safeBytes: sum((block) => block.safeBytes),
    items: {
      function: count("function"),
      impl: count("impl"),
      trait: count("trait"),
      extern: count("extern"),
      attribute: count("attribute"),
      safe: count("safe"),
      asm: count("asm"),
      keyword: count("keyword"),
    },
    bareOperations: items.reduce((total, { operations }) => total + operations.length, 0),
    unknown: sum((block) => block.status === "unknown") + items.filter(({ status }) => status !== "seen").length,
    expanded: expanded.length,
    places: { program: placesIn("program"), build: placesIn("build"), tests: placesIn("tests") },
  };
}
