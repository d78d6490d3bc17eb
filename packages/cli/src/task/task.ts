// Turns the options, the manifests' settings and the surroundings into one description of the run.
import { CargoError, type CompilerOptions, type Workspace } from "@rust-unsafe-fix/cargo";
import {
  furtherLints,
  type JudgeOptions,
  needsOperations,
  type Project,
  type RuleName,
  RULES,
  rulesNamed,
} from "@rust-unsafe-fix/engine";
import path from "node:path";
import type { Options } from "../options.ts";
import { sizeOfSources } from "../sources/source-files.ts";
import { projectOf } from "../sources/project.ts";
import { buildScriptOutput, withinBuildScript } from "./build-script.ts";
import { refuseConflicts } from "./conflicts.ts";
import { type Input, isInFolder, openInput } from "./inputs.ts";
import { readSettings, type Settings } from "./settings.ts";
import { tablesOf } from "./settings-table.ts";
import { withSelectionSettings, withStandingSettings } from "./standing-options.ts";
import { selects } from "./target-selection.ts";

/** All that the steps need to know. None of them changes it. */
export interface Task {
  readonly input: Input;
  /** As given, over the project's settings, and inside a build script with the configuration of the cargo that runs it. */
  readonly options: Options;
  readonly settings: Settings;
  /** The values of `-p`, if an audit names a package that is no member. The selected members then only say which build is meant. */
  readonly namedPackages: string[] | undefined;
  /** It is of a copy of an earlier revision, whose lock file nobody keeps. */
  readonly isOfCopy?: boolean;
  /** Set inside a build script: the only folder that may be written to. */
  readonly outDir: string | undefined;
  /** For the cargo package. */
  readonly compiling: CompilerOptions;
  /** For the engine. */
  readonly judging: JudgeOptions;
  /** Whether the new texts are wanted, and not only the findings. */
  readonly needsText: boolean;
  readonly needsReplacements: boolean;
  /** The findings are wanted as the rules make them, and no edit is going to be verified. */
  readonly onlyLists: boolean;
  readonly beforeWriting: Caller["beforeWriting"];
  /** With `isLenient`, a file that is not UTF-8 is not refused. That is the default where a compiler runs. */
  readonly projectOf: (workspace: Workspace, isLenient?: boolean) => Promise<Project>;
}

export interface Caller {
  /** Whether it reads the findings' `replacements`. */
  needsReplacements: boolean;
  /** If set, a plain `cargo check` runs first, and this gets its JSON lines. */
  onCompilerLine?: ((line: string) => void) | undefined;
  /** Called when this process is about to have real work of its own, with the size of the selected sources. */
  beforeParsing?: (bytes: number) => void;
  /** Called before the first file is touched. From then on the process must not be ended by force. */
  beforeWriting?: () => void;
}

export async function resolveTask(
  asked: Options,
  { needsReplacements, beforeParsing, beforeWriting }: Caller,
): Promise<Task> {
  const { given, first, namedPackages } = await openForPackages(asked);
  const selecting = withSelectionSettings(given, first);
  const opened = selecting === given ? first : await openInput(selecting);
  const outDir = buildScriptOutput(given);
  const flags = outDir ? withinBuildScript(selecting, outDir, opened.workspace) : selecting;
  const input = outDir ? withTargetDir(opened, flags.targetDir ?? outDir) : opened;
  const tables = tablesOf(input.workspace);
  const options = withStandingSettings(flags, tables);
  const settings = await readSettings(input.workspace, tables, flags);
  // The manifests speak for every kind of run, so a rule of theirs that this engine lacks is left out, not refused.
  const rules = settings.rules.filter((rule) => runsOnEngine(rule, options));
  refuseConflicts(options, rules);

  const only = input.only && new Set(input.only);
  const hasManifest = input.workspace.packages.length > 0;
  const judging: JudgeOptions = {
    rules: hasManifest
      ? [...new Set([...rules, ...rulesForAudit(options)])]
      : options.rules?.length
        ? rulesNamed(options.rules)
        : undefined,
    trustUnsafeFn: options.trustUnsafeFn,
    ignoreRustVersion: options.ignoreRustVersion,
    ignoreDependencyVersions: options.ignoreDependencyVersions,
    silenceHeld: options.silenceHeld,
    blockStyle: (name) => settings.blockStyleOf(name),
    isCrossCompiled: (options.targets?.length ?? 0) > 0,
    // The setting is the authors' choice of what to fix, and must not hide anything from a reviewer.
    isIgnored: (file) =>
      (options.mode !== "audit" && settings.isIgnored(file)) || (only !== undefined && !only.has(file)),
    isOwned: (file) => only !== undefined && isInFolder(outDir, input.workspace, file),
    isWanted: (rule, file) => settings.isWanted(rule, file),
    isTargetSelected: (target) => selects(options.targetSelection, target),
    ignoresUndocumentedTests: (name) => settings.ignoresUndocumentedTests(name),
  };
  const compiling: CompilerOptions = {
    ...options,
    path: input.folder,
    toolchains: settings.toolchains,
    furtherTargets: settings.furtherTargets,
    featureSets: settings.featureSets,
    // Whoever reads saved evidence may run any rule on it.
    operations: options.mode === "audit" || !!options.saveEvidence || needsOperations(judging),
    lints: furtherLints(options.saveEvidence ? RULES.map(({ name }) => name) : (judging.rules ?? rules)),
  };
  return {
    input,
    options,
    settings,
    namedPackages,
    outDir,
    compiling,
    judging,
    needsReplacements,
    onlyLists: options.updateBaseline ?? false,
    beforeWriting,
    needsText: needsReplacements || options.mode === "apply" || options.mode === "diff",
    projectOf(workspace, isLenient = options.engine !== "syntax") {
      beforeParsing?.(sizeOfSources(workspace));
      return projectOf(workspace, isLenient);
    },
  };
}

async function openForPackages(given: Options): Promise<{ given: Options; first: Input; namedPackages?: string[] }> {
  try {
    return { given, first: await openInput(given) };
  } catch (error) {
    if (!(error instanceof CargoError) || error.missing !== "member" || given.mode !== "audit") throw error;
    const ofBuild = { ...given, packages: undefined };
    refuseConflicts({ ...ofBuild, dependencies: true }, []);
    return { given: ofBuild, first: await openInput(ofBuild), namedPackages: given.packages ?? [] };
  }
}

export function withKnown(task: Task, known: JudgeOptions["known"]): Task {
  return { ...task, judging: { ...task.judging, known: { ...task.judging.known, ...known } } };
}

function runsOnEngine(name: RuleName, { engine }: Options): boolean {
  const chosen = engine === "syntax" ? "syntax" : "compiler";
  return RULES.some((rule) => rule.name === name && rule.engines.includes(chosen));
}

function withTargetDir(input: Input, targetDir: string): Input {
  const { workspace } = input;
  const wasCargoAsked = workspace.targetDir !== undefined;
  return wasCargoAsked ? { ...input, workspace: { ...workspace, targetDir: path.resolve(targetDir) } } : input;
}

function rulesForAudit(options: Options): RuleName[] {
  const serving = RULES.filter(({ servesAudit }) => servesAudit && options.mode === "audit");
  return serving.map(({ name }) => name).filter((name) => runsOnEngine(name, options));
}
