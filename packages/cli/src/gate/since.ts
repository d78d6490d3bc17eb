// What the same rules find at the merge base. That takes a run of its own on a copy, since a change in one place can leave a
// block idle in another.
import { CargoError, mergeBaseWith, readManifests, type RevisionCopy, type Workspace } from "@rust-unsafe-fix/cargo";
import { type BaselineEntry, type Finding, type Judgement, RULES } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { UnsafeFixError } from "../error.ts";
import { collectEvidence } from "../evidence/collect.ts";
import type { Options } from "../options.ts";
import { resolveTask, type Task, withKnown } from "../task/task.ts";

export interface Earlier {
  commit: string;
  entries: BaselineEntry[];
}

export async function findingsAtMergeBase(task: Task, name: string): Promise<Earlier> {
  const { workspace } = task.input;
  if (workspace.files.realPath("Cargo.toml") === undefined) throw new UnsafeFixError("--since needs a cargo package");
  const revision = await mergeBaseWith(name, workspace.files.root, task.options);
  const { commit } = revision;
  const today = await listWith(task, (judgement, generated) => {
    const findings = judgement.proposals.map(({ finding }) => finding);
    return { findings, takesCompiler: findings.some((each) => !isInText(each) || generated.has(each.file)) };
  });
  if (!today?.findings.length) return { commit, entries: [] };

  task.options.onProgress?.({ kind: "step", verb: "Comparing", subject: `with ${commit.slice(0, 12)}` });
  const isCompiled = today.takesCompiler && task.options.engine !== "syntax";
  try {
    const entries = await revision.withCopy(isCompiled ? workspace.targetDir : undefined, async (copy) => {
      const options = optionsForCopy(task, copy, isCompiled);
      const earlier =
        options && withKnown(await resolveTask(options, { needsReplacements: false }), { acceptsAll: true });
      return earlier && listWith(earlier, ({ leftOut }) => leftOut?.nextBaseline().entries);
    });
    return { commit, entries: entries ?? [] };
  } catch (error) {
    if (!(error instanceof CargoError || error instanceof UnsafeFixError)) throw error;
    throw new UnsafeFixError(
      `the merge base with \`${name}\`, ${commit.slice(0, 12)}, cannot be checked, so it is not known what is new; ` +
        `name another revision, or use a baseline\n\n${error.message}`,
    );
  }
}

/** Judges without verifying. Undefined if there can be nothing to find. */
async function listWith<Result>(
  task: Task,
  read: (judgement: Judgement, generated: Set<string>) => Result,
): Promise<Result | undefined> {
  const collected = await collectEvidence({ ...task, onlyLists: true });
  if (collected.kind !== "fresh") return undefined;
  try {
    const units = collected.evidence.configurations.flatMap((configuration) => configuration.units);
    return read(collected.judge(), new Set(units.flatMap(({ generated = [] }) => generated)));
  } finally {
    collected.close();
  }
}

function isInText({ rule }: Finding): boolean {
  return RULES.some(({ name, readsTextAlone }) => name === rule && readsTextAlone);
}

/** Today's rules and selection, as far as the copy has those packages, features and targets. Undefined if it has none. */
function optionsForCopy(task: Task, copy: RevisionCopy, isCompiled: boolean): Options | undefined {
  const { input, options, judging } = task;
  const { files, packages } = input.workspace;
  const root = copy.pathOf(files.root);
  if (!fs.existsSync(path.join(root, "Cargo.toml"))) return undefined;
  const isSelected = ({ name }: { name: string }): boolean =>
    packages.some((each) => each.selected && each.name === name);
  const all = readManifests({ path: root, workspace: true }).packages;
  const members = all.filter(isSelected);
  const only = input.only?.map((file) => path.join(root, file)).filter((file) => fs.existsSync(file));
  const targetSelection = options.targetSelection?.filter((flag) => hasTarget(members, flag));
  if (members.length === 0 || only?.length === 0 || (options.targetSelection?.length && !targetSelection?.length))
    return undefined;

  const rules = judging.rules?.filter(
    (name) => isCompiled || RULES.some((rule) => rule.name === name && rule.engines.includes("syntax")),
  );
  return {
    ...options,
    ...(isCompiled ? { engine: "compiler" } : { engine: "syntax", toolchains: [], buildStd: false }),
    path: only ?? root,
    mode: "report",
    rules,
    workspace: true,
    exclude: all.filter((member) => !isSelected(member)).map(({ name }) => name),
    features: options.features?.filter((feature) => hasFeature(members, feature)),
    targetSelection,
    targetDir: copy.targetDir,
    env: { ...(options.env ?? process.env), CARGO_BUILD_BUILD_DIR: copy.targetDir },
    ...NOT_FOR_THE_COPY,
  };
}

const NOT_FOR_THE_COPY: Options = {
  packages: undefined,
  manifestPath: undefined,
  locked: false,
  since: undefined,
  messages: undefined,
  saveEvidence: undefined,
};

function hasTarget(members: Workspace["packages"], flag: string): boolean {
  const [, kind, name] = /^--(lib|bin|test|bench|example)(?:=(.*))?$/.exec(flag) ?? [];
  const targets = members.flatMap((member) => member.targets);
  return !kind || targets.some((target) => target.kind === kind && (!name || target.name === name));
}

/** `name` or `package/name`. Only cargo knows the features of a dependency. */
function hasFeature(members: Workspace["packages"], feature: string): boolean {
  const [name = "", owner] = feature.split("/").reverse();
  const owners = members.filter((member) => owner === undefined || member.name === owner);
  const isOfDependency = members.some(({ dependencies = {} }) => Object.values(dependencies).includes(owner ?? ""));
  return owners.length > 0 ? owners.some(({ features = {} }) => name in features) : isOfDependency;
}
