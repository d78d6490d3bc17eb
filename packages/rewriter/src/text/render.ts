import type { Candidate, Fitted, TextEdit } from "@rust-unsafe-fix/engine";
import type { Range, SourceFile } from "@rust-unsafe-fix/parser";
import { applySplices, type Spliced } from "./apply.ts";

export interface Rendered extends Spliced {
  /** All that each edit touched, in the original text. */
  extents: Map<TextEdit, Range>;
  /** The candidates that were made. The others lie inside these. */
  made: Candidate[];
}

/** Applies the edits of one file. */
export function render(source: SourceFile, candidates: Candidate[], fitted: Fitted[]): Rendered {
  const extents = new Map(candidates.map(({ edit, form: { start, end } }) => [edit, { start, end }]));
  for (const { edit, splices } of fitted) {
    const extent = extents.get(edit) as Range;
    for (const { start, end } of splices) {
      extent.start = Math.min(extent.start, start);
      extent.end = Math.max(extent.end, end);
    }
  }
  const written = new Set(fitted.map(({ edit }) => edit));
  const splices = fitted.flatMap((each) => each.splices);
  return { ...applySplices(source, splices), extents, made: candidates.filter(({ edit }) => written.has(edit)) };
}
