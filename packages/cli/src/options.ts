import type { BlockStyle, Evidence, Reason, Report, RuleGroup, RuleName } from "@rust-unsafe-fix/engine";

/** Each option is the flag of that name, and replaces the project's setting. Relative paths are taken from the current folder. */
export interface Options {
  /** A crate or workspace folder. With the syntax engine, also a `.rs` file or several. Default: the current folder. */
  path?: string | string[];
  /** Source text to work on in place of `path`, with the syntax engine. `apply` then returns it as `output`. */
  source?: string;
  /** Default: `report`, which writes nothing. `diff` adds a `diff` to the result. */
  mode?: "report" | "diff" | "apply" | "audit";
  engine?: "compiler" | "syntax";
  /** `edition_2024` stands for all the rules of that edition. */
  rules?: (RuleName | RuleGroup)[];
  matrix?: "auto" | "off";
  toolchains?: string[];
  buildStd?: boolean;
  ignoreRustVersion?: boolean;
  ignoreDependencyVersions?: boolean;
  silenceHeld?: boolean;
  /** How much a new block holds. Default: as the project's settings say, else `auto`. */
  blockStyle?: BlockStyle;
  keepComments?: boolean;
  trustUnsafeFn?: boolean;
  ignoreUndocumentedTests?: boolean;
  /** A file of findings that are not reported. */
  baseline?: string;
  /** Writes all findings to that file. */
  updateBaseline?: boolean;
  /** A git revision. The findings of the merge base with it are not reported, and an audit is compared with that. */
  since?: string;
  /** A file with a JSON audit, to compare this one with. */
  against?: string;
  /** Also look at all that the selected packages depend on: in an audit, or with the rules that read only the text. */
  dependencies?: boolean;
  /** Findings that are held for one of these reasons get `fails`. */
  failOn?: Reason[];
  /** For a source that no manifest speaks for. */
  edition?: number;
  /** Files that `saveEvidence` wrote, or evidence of your own. */
  evidence?: (string | Evidence)[];
  saveEvidence?: string;
  /** The JSON lines themselves, as `--from-messages` reads them. */
  messages?: string;

  manifestPath?: string;
  packages?: string[];
  workspace?: boolean;
  exclude?: string[];
  /** Flags such as `--lib` or `--test=smoke`. Default: `--all-targets`. */
  targetSelection?: string[];
  features?: string[];
  allFeatures?: boolean;
  noDefaultFeatures?: boolean;
  targets?: string[];
  profile?: string;
  targetDir?: string;
  config?: string[];
  jobs?: number;
  locked?: boolean;
  offline?: boolean;

  allowDirty?: boolean;
  allowStaged?: boolean;
  allowNoVcs?: boolean;

  /** For the programs that it starts. Default: the process's own. */
  env?: Record<string, string | undefined>;
  /** Stops all compilers and rejects with the signal's reason. No file is changed. */
  signal?: AbortSignal;
  onProgress?: (progress: {
    kind: "step" | "detail";
    verb: string;
    subject: string;
    /** The run is waiting for another one, and may do so for any length of time. */
    isWait?: boolean;
    /** Where the run is, counted from 1. The `count` of configurations grows if what one shows calls for another. */
    position?: { of: "configuration" | "unit"; index: number; count: number } | undefined;
  }) => void;
  /** Called with the report, and the files' texts as they were before any edit. */
  reporter?: (report: Report, context: { source(file: string): string | undefined; root?: string }) => unknown;
}

/** @internal */
export const TARGET_GROUPS = ["lib", "bins", "tests", "benches", "examples", "all-targets"] as const;

/** @internal */
export function hasFeatureFlags({ features = [], allFeatures = false, noDefaultFeatures = false }: Options): boolean {
  return features.length > 0 || allFeatures || noDefaultFeatures;
}
