import type { Candidate, TextProposals } from "@rust-unsafe-fix/engine";
import type { SourceFile } from "@rust-unsafe-fix/parser";
import type { Rendered } from "../text/render.ts";

/** One set of edits that is put before the checker, by file. */
export interface Trial {
  candidates: Map<string, Candidate[]>;
  drafts: Map<string, Rendered>;
  /** The same with only the edits that are made with a view to edition 2024, if there are any. */
  forNextEdition?: Trial | undefined;
}

export function textsOf({ drafts }: Trial): Map<string, string> {
  return new Map([...drafts].map(([file, { text }]) => [file, text]));
}

/** What holds for all trials. */
export interface Background extends Pick<TextProposals, "traitsOf"> {
  /** A file before any edit. */
  sourceOf: (file: string) => SourceFile;
  /** As in `RewriteOptions`. */
  verdictOnly?: boolean | undefined;
}
