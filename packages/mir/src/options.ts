import type { Span, SpanStart } from "./positions.ts";

/** What is known of the edit that lies between two dumps. The less is given, the more counts as a difference. */
export interface CompareOptions {
  /** The edited files, by the names that the dump gives them. */
  texts?: ReadonlyMap<string, string>;
  /** Where a position of the edited texts was before. Default: nothing has moved. */
  origin?: (position: SpanStart) => SpanStart;
  /** In the unedited texts: places that the edit copies or borrows, and that the code is known to read whole anyway. */
  wholeReads?: Span[];
  /** In the edited texts: new blocks that are to be judged as on edition 2024, where the dumps are of an older one. */
  forNextEdition?: SpanStart[];
  /** Whether the compiler writes `copy` before a place that is read, as it does from 1.82. Default: yes. */
  marksReads?: boolean;
  /** Notes the pairs of bodies that were found to be the same, to spare the next comparison of this crate that work. */
  alike?: Set<string>;
}

export function withDefaults({
  texts = new Map(),
  origin = (position) => position,
  wholeReads = [],
  forNextEdition = [],
  marksReads = true,
  alike = new Set(),
}: CompareOptions): Required<CompareOptions> {
  return { texts, origin, wholeReads, forNextEdition, marksReads, alike };
}
