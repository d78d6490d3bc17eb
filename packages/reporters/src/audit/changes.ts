// A change in words, and its old and new text side by side.
import type { Audit, AuditChange } from "@rust-unsafe-fix/engine";
import { diffArrays } from "diff";
import { plural } from "../text.ts";
import { KIND_NAMES, shownPath } from "./entries.ts";

export interface Line {
  number: number;
  text: string;
}

/** `gap` stands for lines that are the same on both sides. */
export type Row = { kind: "same" | "differs"; before?: Line | undefined; after?: Line | undefined } | { kind: "gap" };

export function describeChange({ change, kind, owner, around, runsIn }: AuditChange): string {
  const what =
    change === "around"
      ? `the safe code around the unchanged unsafe code of ${owner}`
      : `${KIND_NAMES[kind]} in ${owner}`;
  return `${change === "around" ? "changed" : change}: ${what}${around ? ", and the safe code around it" : ""}${runsIn === "tests" ? " (tests)" : ""}`;
}

export function placeOfChange({ package: name, before, after }: AuditChange): string {
  const { file = "", line, version } = after ?? before ?? {};
  const isUpdate = before?.version !== undefined && after !== undefined && before.version !== version;
  return `${shownPath({ file, package: name, version })}:${line}${isUpdate ? ` (${before.version} → ${version})` : ""}`;
}

export function describeChanges({ changes = [], comparedWith }: Audit): string {
  const count = (wanted: AuditChange["change"]): number => changes.filter(({ change }) => change === wanted).length;
  const parts = [
    ...(["added", "changed", "removed"] as const).map((change) => `${count(change)} ${change}`),
    `${plural(count("around"), "function")} with other safe code around`,
  ];
  return `${changes.length > 0 ? parts.join(", ") : "none"}${comparedWith ? `, since ${comparedWith}` : ""}`;
}

/** Indentation alone is no difference. */
export function rowsOf(change: AuditChange): Row[] {
  const { before, after } = change.around ?? change;
  const [old = [], fresh = []] = [before, after].map((code): Line[] =>
    (code?.text?.split("\n") ?? []).map((text, index) => ({ number: (code?.line ?? 1) + index, text })),
  );
  const [oldTexts = [], newTexts = []] = [old, fresh].map((lines) => lines.map(({ text }) => text.trim()));
  const parts = diffArrays(oldTexts, newTexts, { maxEditLength: MAX_EDITS }) ?? [];
  const rows: Row[] = [];
  let [oldAt, newAt, oldDone, newDone] = [0, 0, 0, 0];
  const addDiffering = (oldEnd: number, newEnd: number): void => {
    while (oldDone < oldEnd || newDone < newEnd)
      rows.push({
        kind: "differs",
        before: oldDone < oldEnd ? old[oldDone++] : undefined,
        after: newDone < newEnd ? fresh[newDone++] : undefined,
      });
  };
  for (const { added, removed, count } of parts) {
    if (!added && !removed) {
      addDiffering(oldAt, newAt);
      for (let step = 0; step < count; step++)
        rows.push({ kind: "same", before: old[oldDone++], after: fresh[newDone++] });
    }
    if (!added) oldAt += count;
    if (!removed) newAt += count;
  }
  addDiffering(old.length, fresh.length);
  return withGaps(rows);
}

/** Beyond this, the two texts are shown as wholly different. */
const MAX_EDITS = 2000;
const CONTEXT = 3;

function withGaps(rows: Row[]): Row[] {
  const isNear = (index: number): boolean =>
    index === 0 || rows.slice(Math.max(0, index - CONTEXT), index + CONTEXT + 1).some(({ kind }) => kind === "differs");
  return rows.flatMap((row, index): Row[] => (isNear(index) ? [row] : isNear(index - 1) ? [{ kind: "gap" }] : []));
}
