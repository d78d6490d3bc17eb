import type { Meta, Node } from "@rust-unsafe-fix/parser";
import type { Proposal } from "../data/edits.ts";
import type { Lint } from "../data/evidence.ts";
import type { Reason } from "../data/reasons.ts";
import type { JudgeOptions, RuleContext } from "../rule-context.ts";

export type Rule<Name extends string> = RuleInfo<Name> & (Proposer | Preparer);

export interface Proposer {
  propose: (context: RuleContext) => Proposal[];
}

/** A rule that removes `allow`s or operations says which before any rule proposes, since that changes what they find. */
interface Preparer {
  prepare(context: RuleContext): Proposer & { droppedAllows?: ReadonlySet<Meta>; madeSafe?: ReadonlySet<Node> };
}

/** A name that stands for several rules. */
export type RuleGroup = "edition_2024";

/** All that the other packages know of a rule. */
export interface RuleInfo<Name extends string> {
  name: Name;
  /** Whether it runs when no rule is named. */
  isDefault: boolean;
  group?: RuleGroup;
  manual: RuleManual;
  /** What its edit does, as an editor offers it: "remove the block". */
  action: string;
  /** Whose evidence is enough for it. */
  engines: readonly ("compiler" | "syntax")[];
  /** The lints that the compiler has to report for it, whatever their levels. A `Unit` has the results. */
  lints: readonly Lint[];
  /** Whether it reads the operations inside blocks, which take a compile of their own. */
  needsOperations: boolean;
  /** Its findings are for a person to resolve. */
  neverEdits?: boolean;
  /** It finds the same whatever was compiled, so no further configuration is of use to it. */
  readsTextAlone?: boolean;
  /** It runs whenever findings that are held for this reason are to fail the run. */
  servesFailOn?: Reason;
  /** Each block that it removes is replaced with smaller ones. */
  narrowsBlocks?: boolean;
  /** It adds blocks that only an older compiler needs, and those rely on an `allow` above them. */
  coversOlderNeeds?: boolean;
  /** An audit lists what it finds, and so wants the configurations that it asks for. */
  servesAudit?: boolean;
  /**
   * Without the `g` flag. If no rule's trigger matches in a selected package, nothing is parsed or compiled. One that
   * matches any text counts only if its rule was chosen.
   */
  trigger: RegExp;
  /** With the `g` flag. Each match ends inside code that the rule is sure to read, which is parsed while cargo works. */
  parseAhead?: RegExp;
  /** The options that it cannot be used with. Each text finishes a sentence that starts with the flag. */
  conflicts?: { [Option in keyof JudgeOptions]?: string };
  /**
   * For verifying. Another rule may propose one of this rule's edits too. If that edit is rejected, both findings are
   * held, unless this is set: then only this rule's finding is reported.
   */
  ownsSharedEdits?: boolean;
}

/** Markdown. `explain`, SARIF and the docs show it, under the same headings for every rule. */
export interface RuleManual {
  /** One line. */
  summary: string;
  /** The first paragraph should make sense alone. */
  finds: string;
  why: string;
  /** A whole library crate, and what `--apply` makes of it, or a person if the rule never edits. A test holds the two together. */
  before: string;
  after: string;
  /** When the fix is withheld. If the rule never edits, what a person can do. */
  withheld: string;
}
