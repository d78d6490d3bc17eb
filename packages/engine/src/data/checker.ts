import type { Expansion, Place, Span } from "./evidence.ts";
import type { ExampleCode, ExampleFailure } from "./examples.ts";

/** Whatever can say whether edited files are acceptable: a compiler, or the syntax engine. */
export interface Checker {
  /** Whether it reports the compiler's warnings. If not, the rewriter has to foresee the one that it can cause. */
  seesWarnings: boolean;
  /** What it reports for the files as they are. */
  baseline(files: string[]): Promise<Problem[]>;
  /**
   * What it reports with these texts in place of the files. It need only cover the units that read them. Unless it
   * `heedsAllows`, it may report `unused_unsafe` through an `allow`, as the baseline does, which is quicker.
   */
  check(texts: ReadonlyMap<string, string>, options?: { heedsAllows?: boolean }): Promise<Problem[]>;
  /**
   * Checks the texts as `check` does, and also compares the program with the unedited one. Without this method, only
   * those forms of an edit are made that syntax shows to be neutral.
   */
  prove?(texts: ReadonlyMap<string, string>, request: ProofRequest): Promise<Proof>;
  /** Those of the files for which `prove` compares no programs, or not all. A call of `prove` may add to them. */
  cannotProve?(files: string[]): { file: string; why: string }[];
  /** Sentences on what the proofs so far could not cover in other ways. */
  notes?(): string[];
  /**
   * For each list, which holds versions of one example: why each version fails to compile, if it does. They are all
   * compiled in one configuration, which is one in which the first compiles if there is any.
   */
  compileExamples?(examples: ExampleCode[][]): Promise<(ExampleFailure | undefined)[][]>;
}

export interface ProofRequest {
  heedsAllows: boolean;
  /** Where a place of the edited texts was before. */
  origin(place: Place): Place;
  /** In the edited texts: new blocks that must not end a temporary early on edition 2024, where the crate has an older one. */
  forNextEdition: Place[];
  /**
   * The texts with only those edits that must also be the same program on edition 2024. A removal need not: it keeps what
   * the crate does today. Default: all the edits, if there is a block `forNextEdition`.
   */
  nextEdition?: { texts: ReadonlyMap<string, string>; origin(place: Place): Place } | undefined;
  /** Whether an edit lies in the input of a macro that may read it, and so could change anything. Default: yes. */
  editsMacroInput?: boolean;
  /** In the unedited texts: places that a new block copies or borrows, and that the code is known to read whole anyway. */
  wholeReads: Span[];
  /**
   * In the unedited texts: where the edits of a file are. Undefined if one is in a macro's definition, and so may be in any
   * number of bodies. With these, a checker can compare just the bodies that have changed, and be sure that it has them.
   */
  editsIn?(file: string): Span[] | undefined;
  /** The codes of the problems that the edits say they risk. A checker that filters one out has to look for it. */
  risks?: string[];
  /**
   * Set if the texts are not going to be shown or written. The programs then have to be compared only where the answer
   * could hold an edit: in the units that read a file with an edit that `needsProof`, and where code may depend on the
   * place of an edit, or on the text of one that lies `inMacroCall`. A checker may compare more.
   */
  verdictOnly?: { needsProof: string[]; inMacroCall: string[] } | undefined;
}

export interface Proof {
  problems: Problem[];
  /** What the same compile reports for the unedited texts. */
  baseline: Problem[];
  /**
   * Empty if there are errors, since then there is no program to compare. A proof with an error or a difference may have
   * stopped short of some units.
   */
  differences: Difference[];
}

/** A function, closure or constant that is no longer the same. Its places are in the unedited texts. */
export interface Difference {
  /** One for each line that the body has code from. */
  lines: Place[];
  /** Never empty. */
  changes: Change[];
}

export interface Change {
  /** Such as "`guard` would be dropped before the call of `send`". */
  message: string;
  /** The code that changes, as far as that is known. */
  spans: Span[];
  /** Whether `spans` are values that would end at another time. */
  isLifetime: boolean;
  /** A string that would become another, as one does in which a macro quotes the edited code. It is written as a literal. */
  text?: string | undefined;
}

export interface Problem {
  level: "error" | "warning";
  /** The error code or lint name. */
  code: string;
  message: string;
  /** The message without the parts that may be spelled in another way in another compile. Default: all of it. */
  gist?: string | undefined;
  /** The primary one first. */
  spans: Span[];
  expansion: Expansion[];
  /** Set if no edit of that file can be checked. */
  unverifiable?: string;
  /** The unit that reported it. Problems are compared with the baseline unit by unit. */
  unit: string;
}
