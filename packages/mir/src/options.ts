import type { Dump } from "./dump.ts";
import type { Span, SpanStart } from "./positions.ts";

/** What is known of the crate, and of the edit that lies between two dumps. */
export interface CompareOptions {
  /** The edited files, by the names that the dump gives them. */
  texts?: ReadonlyMap<string, string>;
  /** Where a position of the edited texts was before. Default: nothing has moved. */
  origin?: (position: SpanStart) => SpanStart;
  /**
   * The dump of the edited texts after `shiftPositions`. It shows which numbers are positions. Give it if an edit lies in
   * a macro's input, since the macro could change any number.
   */
  shifted?: Dump | undefined;
  /** In the unedited texts: places that the edit copies or borrows, and that the code is known to read whole anyway. */
  wholeReads?: Span[];
  /** All the crate's sources. Without them, each type at the crate's root may be a type parameter of that name. */
  sources?: (() => string[]) | undefined;
  /** All the sources of the package and its tests, which may expect the text of a failed `assert!`. */
  tests?: () => string[];
  /** The crates that it depends on. With any, a value may have a destructor that the dump does not show. */
  dependencies?: string[];
  /** Whether the compiler writes `copy` before a place that is read, as it does from 1.82. Default: yes. */
  marksReads?: boolean;
  /** Notes the pairs of bodies that were found to be the same, to spare the next comparison of this crate that work. */
  alike?: Set<string>;
}

export type Context = ReturnType<typeof withDefaults>;

export function withDefaults({
  texts = new Map(),
  origin = (position) => position,
  shifted,
  wholeReads = [],
  sources,
  tests = () => [],
  dependencies = [],
  marksReads = true,
  alike = new Set(),
}: CompareOptions): Required<Omit<CompareOptions, "shifted" | "sources">> &
  Pick<CompareOptions, "shifted" | "sources"> {
  return { texts, origin, shifted, wholeReads, sources, tests, dependencies, marksReads, alike };
}
