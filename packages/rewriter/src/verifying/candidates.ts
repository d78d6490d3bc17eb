// What can be told of an edit in the form that is being tried.
import type { Candidate, Risk, TextEdit } from "@rust-unsafe-fix/engine";
import { isKind, lastAtMost, type Node, nodeAt, type SourceFile } from "@rust-unsafe-fix/parser";

/** Undefined if syntax shows that the edit is neutral in this form. */
export function whyProofIsNeeded({ edit, form }: Candidate): string | undefined {
  return edit.needsProof ?? form.needsProof;
}

export function hasNextForm({ edit, index }: Candidate): boolean {
  return index < edit.forms.length - 1;
}

/** A form that needs a proof, where the edit has a plainer one to fall back on. */
export function isRisky(candidate: Candidate): boolean {
  return hasNextForm(candidate) && candidate.form.needsProof !== undefined;
}

/** Syntax could not vouch for it, and it stands in a macro or under an attribute. */
export function mayBeRead(candidate: Candidate, { root }: SourceFile): boolean {
  const { start, end } = candidate.edit.affects ?? candidate.form;
  if (!whyProofIsNeeded(candidate)) return false;
  for (let node: Node | undefined = nodeAt(root, start, end); node; node = node.parent) {
    const hasAttributes = node.kind !== "file" && node.attributes.length > 0;
    if (hasAttributes || isKind(node, ["macroCall", "macroDefinition"])) return true;
  }
  return false;
}

/** A call around the whole function, as that of `cfg_if!`, does not count: it is no expression. */
export function isInMacroCall({ form }: Candidate, { root }: SourceFile): boolean {
  let node: Node | undefined = nodeAt(root, form.start, form.end);
  while (node && !isKind(node, ["macroCall", "function"])) node = node.parent;
  return node?.kind === "macroCall";
}

export function isInMacroDefinition({ form }: Candidate, { root }: SourceFile): boolean {
  let node: Node | undefined = nodeAt(root, form.start, form.end);
  while (node && node.kind !== "macroDefinition") node = node.parent;
  return node !== undefined;
}

export function riskOf({ risks }: TextEdit, code: string): Risk | undefined {
  return risks?.find((risk) => risk.code === code);
}

export function candidatesAt(candidates: Candidate[] | undefined, offset: number): Candidate[] {
  return overlapping(candidates, offset, offset + 1);
}

/** A file's candidates by where they start, each with the furthest end so far. */
const indexes = new WeakMap<Candidate[], { candidate: Candidate; reach: number }[]>();

/** The candidates that end after `start` and start before `end`. */
export function overlapping(candidates: Candidate[] | undefined, start: number, end: number): Candidate[] {
  if (!candidates) return [];
  let reach = 0;
  const sorted =
    indexes.get(candidates) ??
    candidates
      .toSorted((a, b) => a.form.start - b.form.start)
      .map((candidate) => ({ candidate, reach: (reach = Math.max(reach, candidate.form.end)) }));
  indexes.set(candidates, sorted);
  const from = lastAtMost(sorted, start, (entry) => entry.reach) + 1;
  const to = lastAtMost(sorted, end - 1, ({ candidate }) => candidate.form.start) + 1;
  return sorted.slice(from, to).flatMap(({ candidate }) => (candidate.form.end > start ? [candidate] : []));
}
