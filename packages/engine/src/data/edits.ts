import type { Attribute, Meta, Node, Range } from "@rust-unsafe-fix/parser";
import type { InExample } from "./examples.ts";
import type { Finding } from "./report.ts";
import type { TextEdit } from "./text-edits.ts";

/**
 * A finding and what would resolve it. Its edits land together or not at all; proposals may share one. A finding that has
 * none, and is not held, is reported as `open`.
 */
export interface Proposal {
  finding: Finding;
  /** Changes to blocks. */
  edits: Edit[];
  /** Any other changes. */
  textEdits?: TextEdit[];
  /** What to do instead if one of the `edits` cannot be made: several small blocks for one that they would share. */
  fallback?: Edit[] | undefined;
  /** What `--silence-held` adds if the finding is, or ends up, held. */
  silence?: Allowance;
  /** What it adds instead if a macro turns out to read the block's keyword. */
  silenceIfRead?: Allowance;
  /** Other findings take it for granted that these edits land. */
  isPremise?: boolean;
  inExample?: InExample;
}

/** A change to a block, in terms of the tree. It is short for a `TextEdit`, which `textProposals` makes of it. */
export type Edit = Removal | Wrap | Allowance | Disallowance;

interface Provable {
  /** Why syntax cannot tell that it is neutral, so that it may be made only with a proof. */
  needsProof?: string | undefined;
}

interface EditOfFile extends Provable {
  file: string;
  /** It also takes effect in code that is not compiled here, which no proof covers. */
  isPartlyUnseen?: boolean | undefined;
}

export interface Removal extends EditOfFile {
  kind: "remove";
  block: Node;
  /** Why only the keyword can go. */
  keepBraces: string | undefined;
  /** The braces can go in spite of `keepBraces`, if a proof shows that the program stays the same. */
  mayProveUnwrapping?: boolean | undefined;
  /** It is the tail of a block that has no value, so a `;` may follow what is left of it, if a proof allows that. */
  mayAddSemicolon?: boolean | undefined;
  /** It goes with an `allow`, so the braces that it leaves must not need another. */
  forbidsAllow?: boolean | undefined;
  /** SAFETY comments that go too, unless something unsafe is left in `statement`. */
  staleComments: Range[];
  statement: Range;
  /** Another expansion of the block may need it, which only a compile of the result shows. */
  inMacro: boolean;
}

export interface Wrap extends EditOfFile {
  kind: "wrap";
  /** The function or constant that it is in. A block covers nothing in another one. */
  body: Node;
  /** From the best to the plainest. */
  placements: Placement[];
  /** There are wider ones, but with any of them the finding would not be worth making. */
  hasWiderForms?: boolean;
  /** Set if today's compiler finds the new block unnecessary; says who needs it. */
  allowBecause?: string;
  /** If a compiler finds it unnecessary, its fallback is better than an `allow`. */
  forbidsAllow?: boolean;
  sharedAllow?: SharedAllow | undefined;
  /** The package has clippy ask for a SAFETY comment on each block, and there is none here. */
  lacksComment?: boolean | undefined;
  /** It need not be in an `unsafe fn`, so `deny(unsafe_code)` may object to it. */
  isInSafeCode?: boolean | undefined;
}

/** One `allow` on the function can stand for those of all its blocks. */
export interface SharedAllow {
  owner: Node;
  /** Where the blocks start that it would hide, and that are reported. Each has to go, or be silenced anyway. */
  hides: number[];
}

export interface Placement extends Range, Provable {
  /** `borrow` turns the place `*p` into `*unsafe { &*p }`, which is still that place. */
  shape: "expression" | "parenthesised" | "statements" | "borrow" | "mutable-borrow";
  /** The expression or statements that go inside. */
  nodes: Node[];
  /** The old blocks inside it. */
  absorbs: Removal[];
  /** From edition 2024 it may end a temporary early, which a proof has to rule out on older editions too. */
  mayEndTemporaries?: boolean | undefined;
  /** It copies or borrows a place that is matched against patterns, and these are known to read all of it. */
  readsWhole?: boolean | undefined;
  /** With the block, its line would be too long. */
  breaksLine?: boolean | undefined;
  /** Each block is to hold one operation, and this one cannot, so clippy has to be told. */
  hasSeveralOperations?: boolean | undefined;
  /** One of them lies within another, as in `*p.add(1)`. */
  hasNestedOperations?: boolean | undefined;
  /** The `ref mut ` of `let ref mut n = *p;`. It goes, and the `let` binds the borrow: `let n = unsafe { &mut *p };`. */
  bindingMode?: Range | undefined;
}

export interface Allowance extends EditOfFile {
  kind: "allow";
  block: Node;
  /** A macro call around the block that must get its tokens as they are. */
  outside: Node | undefined;
  because: string;
  sharedAllow?: SharedAllow | undefined;
}

export interface Disallowance extends EditOfFile {
  kind: "disallow";
  owner: Node;
  attribute: Attribute;
  /** The name of the lint in it. */
  lint: Meta;
}
