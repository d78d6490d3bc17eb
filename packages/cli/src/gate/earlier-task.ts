// The same task for a copy of the merge base.
import { CargoError, mergeBaseWith, readManifests, type RevisionCopy, type Workspace } from "@rust-unsafe-fix/cargo";
import { RULES } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { UnsafeFixError } from "../error.ts";
import type { Options } from "../options.ts";
import { resolveTask, type Task } from "../task/task.ts";

export interface MergeBase {
  commit: string;
  /** Undefined if it has none of the selected packages. Unless it `isCompiled`, the task is for the syntax engine. */
  withTask<Result>(
    isCompiled: boolean,
    use: (earlier: Task, copy: RevisionCopy) => Promise<Result>,
  ): Promise<Result | undefined>;
}

export async function openMergeBase(task: Task, name: string): Promise<MergeBase> {
  const { workspace } = task.input;
  if (workspace.files.realPath("Cargo.toml") === undefined) throw new UnsafeFixError("--since needs a cargo package");
  const revision = await mergeBaseWith(name, workspace.files.root, task.options);
  const { commit } = revision;
  return {
    commit,
    async withTask(isCompiled, use) {
      task.options.onProgress?.({ kind: "step", verb: "Comparing", subject: `with ${commit.slice(0, 12)}` });
      try {
        return await revision.withCopy(isCompiled ? workspace.targetDir : undefined, async (copy) => {
          const options = optionsForCopy(task, copy, isCompiled);
          if (!options) return undefined;
          const earlier = await resolveTask(options, { needsReplacements: false });
          return use({ ...earlier, namedPackages: task.namedPackages, isOfCopy: true }, copy);
        });
      } catch (error) {
        if (!(error instanceof CargoError || error instanceof UnsafeFixError)) throw error;
        const otherWay = task.options.mode === "audit" ? "use --against" : "use a baseline";
        throw new UnsafeFixError(
          `the merge base with \`${name}\`, ${commit.slice(0, 12)}, cannot be checked, so it is not known what is new; ` +
            `name another revision, or ${otherWay}\n\n${error.message}`,
        );
      }
    },
  };
}

/** The copy then has today's versions, or gets the newest, and no update would show. */
export function refuseUntrackedLockFile({ input }: Task, copy: RevisionCopy): void {
  const lock = path.join(input.workspace.files.root, "Cargo.lock");
  if (copy.isUntracked(lock) || !fs.existsSync(copy.pathOf(lock)))
    throw new UnsafeFixError(
      "git does not track Cargo.lock, so the versions of the dependencies at that time are not known",
    );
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
    mode: options.mode === "audit" ? "audit" : "report",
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
