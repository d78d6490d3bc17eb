import type { Candidate, TextProposals } from "@rust-unsafe-fix/engine";
import type { SourceFile } from "@rust-unsafe-fix/parser";
import type { Rendered } from "../text/render.ts";

/** One set of edits that is put before the checker, by file. */
export interface Trial {
  candidates: Map<string, Candidate[]>;
  drafts: Map<string, Rendered>;
}

/** What holds for all trials. */
export interface Background extends Pick<TextProposals, "traitsOf"> {
  /** A file before any edit. */
  sourceOf: (file: string) => SourceFile;
}
