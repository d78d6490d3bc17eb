import type { Meta, Node } from "@rust-unsafe-fix/parser";
import type { Block, IndexedEvidence } from "./compiled/indexed-evidence.ts";
import type { CfgRequest } from "./configurations/unchecked.ts";
import type { Crate } from "./crates/workspace.ts";
import type { BaselineEntry } from "./data/baseline.ts";
import type { Target } from "./data/project.ts";
import type { Finding, RuleName } from "./data/report.ts";
import type { BlockStyle } from "./style/style.ts";

export interface JudgeOptions {
  /** Default: `unused_unsafe`. */
  rules?: RuleName[];
  trustUnsafeFn?: boolean;
  ignoreRustVersion?: boolean;
  ignoreDependencyVersions?: boolean;
  silenceHeld?: boolean;
  /** By the name of a package. Default: `auto`. */
  blockStyle?: (packageName: string) => BlockStyle | undefined;
  /** The evidence is for another target, so also ask for the platforms on which a needed block would warn. */
  isCrossCompiled?: boolean;
  /** Files that yield no findings. */
  isIgnored?: (file: string) => boolean;
  /** Files to edit even though they are generated, or lie outside the selected packages. */
  isOwned?: (file: string) => boolean;
  /** Each rule runs on all packages, though only some may have chosen it. */
  isWanted?: (rule: RuleName, file: string) => boolean;
  /** For the rules that also read what was not compiled. Default: every target. */
  isTargetSelected?: (target: Target) => boolean;
  /** By the name of a package. */
  ignoresUndocumentedTests?: (packageName: string) => boolean;
  known?: KnownFindings;
}

/** The findings that are not reported. */
export interface KnownFindings {
  baseline?: BaselineEntry[];
  /** Those of an earlier revision. */
  earlier?: BaselineEntry[];
  /** All of them, since they are about to be written to a baseline. */
  acceptsAll?: boolean;
  /** Whether all members are selected, so that a package which is not among them is gone. */
  isOfWholeWorkspace?: boolean;
}

/** What is known before any rule has run. */
export type Run = Pick<RuleContext, "indexed" | "options">;

/** What a rule is given, and how it speaks to the rest of the run. */
export interface RuleContext {
  readonly indexed: IndexedEvidence;
  readonly options: Readonly<JudgeOptions>;
  readonly planned: Planned;
  /** Asks for further configurations. `find` runs only if someone is going to check them. */
  request(find: () => CfgRequest[]): void;
  /** Whether the finding was made before, and its edits could not be, or are not wanted. */
  isWithdrawn(finding: Finding): boolean;
  /** Whether any is. */
  readonly hasWithdrawn: boolean;
  note(text: string): void;
  /** A note that only `-v` shows, on something that the rule decided by itself. Of those with one `topic`, the first stays. */
  verboseNote(text: string, topic?: string): void;
  /** For a note that depends on how the findings end up, once their edits have been verified. */
  conclude(say: (findings: Finding[]) => string | undefined): void;
  /** The block is to go or to shrink, and names these dependencies. So their oldest versions should be checked too. */
  requestOldest(block: Block, dependencies: () => string[]): void;
}

/** What the rules of this run change between them. `judge` works it out from what they declare and return. */
export interface Planned {
  /** The blocks that an earlier rule replaces with smaller ones. */
  readonly narrowed: ReadonlySet<Node>;
  /** The `allow`s that go. */
  readonly droppedAllows: ReadonlySet<Meta>;
  /** The operations that an edit turns into safe code. */
  readonly madeSafe: ReadonlySet<Node>;
  /** Whether any rule declares these. */
  readonly narrowsBlocks: boolean;
  readonly coversOlderNeeds: boolean;
}

export function isSelected({ options }: Run, crate: Crate): boolean {
  return crate.package.selected && (options.isTargetSelected?.(crate.target) ?? true);
}

/** The oldest Rust that edits must keep working on. */
export function supportedRust({ options }: RuleContext, crate: Crate): string | undefined {
  return options.ignoreRustVersion ? undefined : crate.package.rustVersion;
}
