// An edit as the rewriter gets it: ranges and text, and what helps to trace an objection to it.
import type { Range } from "@rust-unsafe-fix/parser";
import type { InExample } from "./examples.ts";
import type { Finding, Reason } from "./report.ts";

/**
 * It may lie anywhere in the file. But only the units that read the file are compiled, and a proof compares only their
 * bodies. That an edit outside a body changes nothing else, for other crates too, is for its rule to show.
 */
export interface TextEdit {
  file: string;
  /** From the best to the plainest, and at least one. The first that draws no objection is made. */
  forms: Form[];
  /** Why every form needs a proof. */
  needsProof?: string | undefined;
  /** It also takes effect in code that is not compiled here, which no proof covers. */
  isPartlyUnseen?: boolean | undefined;
  /** It is made with a view to edition 2024, so the edits of its finding have to be the same program there too. */
  isForNextEdition?: boolean;
  /** The code that it could change, if that is not the function or constant that it lies in. */
  affects?: Range | undefined;
  /** The problem that it is there to end: one that starts where the form does, or any inside the form. */
  resolves?: { code: string; where: "at-start" | "inside" };
  /** The problems that it is likelier to cause than an edit beside it. */
  risks?: readonly Risk[];
  /** It only adds a word to its line. A file that has no other edits is not formatted again. */
  keepsLayout?: boolean;
  /** It compiles only once the other edits in its function have been made. */
  goesLast?: boolean;
  /** If no form is known to be the same program, its finding is not worth reporting. */
  isOptional?: boolean | undefined;
  /** What to tell the user if no form compiles to the same program, unless one of the `risks` is the cause. */
  ifRejected?: Explanation;
}

/** Why a finding is held. `why` follows "…, but". */
export interface Explanation {
  reason: Reason;
  why: string;
  help: string;
}

export interface Risk {
  code: string;
  /** If one form has the problem, all have. */
  isInEveryForm?: boolean;
  /** What to tell the user, in place of the bare fact that the edit was rejected. */
  hold?: Explanation;
}

/** One way to make an edit. Its own range is the code that it is about, which a problem has to point at. */
export interface Form extends Range {
  readonly splices: Splice[];
  /** Why syntax cannot tell that it is neutral, so that it may be made only with a proof. */
  readonly needsProof?: string | undefined;
  /** By the code of a problem: this form with something added that ends the problem. Later forms then get that too. */
  readonly variants?: Partial<Record<string, Form>> | undefined;
  /** A warning that it is sure to draw, for a checker that sees none. */
  readonly foreseen?: { code: string; message: string } | undefined;
  /** It adds or removes an attribute that sets the level of a lint, so the checker has to heed those. */
  readonly setsLintLevels?: boolean;
  /** Why a better form was not made. `beforeChange` is for when a proof has found what that one would have changed. */
  readonly help?: { plain: string; beforeChange: string } | undefined;
  /** Finds the start of the new code in the new text, even after rustfmt. It has the `g` flag. The next two need it. */
  readonly landmark?: RegExp;
  /** What the user still has to do there. A note lists the lines. */
  readonly todo?: string | undefined;
  /** From edition 2024 the new code may end a temporary early, which a proof has to rule out on older editions too. */
  readonly mayEndTemporaries?: boolean | undefined;
  /** It copies or borrows a place that the code is known to read whole anyway. */
  readonly readsWhole?: boolean | undefined;
}

/** Puts the text in the place of the range. Splices are kept small, so that those of nested edits do not overlap. */
export interface Splice extends Range {
  text: string;
  /** Sorts those that start at one offset, the least first. Default: last. */
  order?: number;
  /** The lines that start within this range get another indentation. */
  reindents?: Range & { add: string; remove: number };
}

/** An edit in the form that is being tried. */
export interface Candidate {
  edit: TextEdit;
  form: Form;
  /** Which of the edit's forms that is, or is a variant of. */
  index: number;
}

/** All that the rewriter needs of a judgement. */
export interface TextProposals {
  proposals: TextProposal[];
  /**
   * The splices for the candidates of one file, in order. Each form has its own, and this adds what depends on the
   * others, such as an attribute that several share. A candidate that is left out has been swallowed by a wider one.
   */
  fit: (file: string, candidates: Candidate[]) => Fitted[];
  traitsOf: (code: string) => ProblemTraits;
}

export interface Fitted {
  edit: TextEdit;
  splices: Splice[];
}

/** As a `Proposal`. */
export interface TextProposal {
  finding: Finding;
  edits: TextEdit[];
  fallback?: TextEdit[] | undefined;
  /** What to do if the finding is, or ends up, held. `ifChanged` is for when the cause is not a problem, but the proof. */
  silence?: { edit: TextEdit | undefined; ifChanged: TextEdit | undefined; help: string } | undefined;
  isPremise?: boolean | undefined;
  /** If an edit is rejected that it shares with others, only this finding is reported. */
  ownsSharedEdits?: boolean;
  inExample?: InExample | undefined;
}

/** What is known of the problems with one code. */
export interface ProblemTraits {
  /** A checker may report them through an `allow`, unless it is told to heed those. */
  isForced?: boolean;
  /** They point into the edit that causes them, and never at code further off. */
  isLocal?: boolean;
  /** One at a new place is a new one, even if another of its kind has gone. */
  neverMoves?: boolean;
  /** As a reason to hold an edit, one says more than that a better form would have been another program. */
  isDecisive?: boolean;
}
