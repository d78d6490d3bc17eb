import type { Attribute, Meta, Node, Range } from "@rust-unsafe-fix/parser";
import type { Finding } from "./report.ts";

/** A finding and what would resolve it. Its edits land together or not at all; proposals may share one. */
export interface Proposal {
  finding: Finding;
  edits: Edit[];
  /** What `--silence-held` adds if the finding is, or ends up, held. */
  silence?: Allowance;
}

/** What to change, in terms of the tree. The rewriter turns it into text. */
export type Edit = Removal | Wrap | Allowance | Disallowance;

export interface Removal {
  kind: "remove";
  file: string;
  block: Node;
  /** Why only the keyword can go. */
  keepBraces: string | undefined;
  /** SAFETY comments that go too, unless something unsafe is left in `statement`. */
  staleComments: Range[];
  statement: Range;
  /** Another expansion of the block may need it, which only a compile of the result shows. */
  inMacro: boolean;
}

export interface Wrap {
  kind: "wrap";
  file: string;
  /** The function or constant that it is in. A block covers nothing in another one. */
  body: Node;
  /** From the best to the plainest. */
  placements: Placement[];
  /** Set if today's compiler finds the new block unnecessary; says who needs it. */
  allowBecause?: string;
}

export interface Placement extends Range {
  /** `borrow` turns the place `*p` into `*unsafe { &*p }`, which is still that place. */
  shape: "expression" | "parenthesised" | "statements" | "borrow" | "mutable-borrow";
  /** The expression or statements that go inside. */
  nodes: Node[];
  /** The old blocks inside it. */
  absorbs: Removal[];
}

export interface Allowance {
  kind: "allow";
  file: string;
  block: Node;
  /** A macro call around the block that must get its tokens as they are. */
  outside: Node | undefined;
  because: string;
}

export interface Disallowance {
  kind: "disallow";
  file: string;
  owner: Node;
  attribute: Attribute;
  /** The word `unused_unsafe` in it. */
  lint: Meta;
}
