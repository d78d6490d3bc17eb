import type { Splice } from "./text-edits.ts";

/** An example in the docs, as rustdoc is to compile it: against its package's library, without being run. */
export interface ExampleCode {
  package: string;
  edition: number;
  /** With its hidden lines shown. */
  code: string;
  /** The crate's `#![doc(test(…))]`. */
  crateAttributes: string;
  /** Its fence says `test_harness`. */
  hasHarness: boolean;
}

/** The example that a finding is in. Findings in one example share this object. */
export interface DocExample {
  /** The splices are those of the file, and only insert. */
  codeWith(splices: Splice[]): ExampleCode;
  /** It is only indented, so it may be prose, unless it compiles. */
  mayBeProse: boolean;
}

export interface InExample {
  example: DocExample;
  /** Syntax only suspects that edition 2024 objects to the place, so rustdoc has to say. */
  isSuspected: boolean;
}

/** Why an example does not compile. */
export interface ExampleFailure {
  message: string;
}
