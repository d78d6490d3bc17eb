// A copy of the repository as it was at a merge base. Git only reads the user's own: it gets an index and a folder elsewhere.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { CargoError } from "../error.ts";
import { type CargoOptions, environmentOf } from "../options.ts";
import { isFile } from "../system/files.ts";
import { link, linkSurroundings, mirrored } from "../system/links.ts";
import { acquireLock } from "../system/lock.ts";
import { type Finished, run } from "../system/process.ts";

export interface Revision {
  commit: string;
  /**
   * The copy lasts for as long as `use` runs. To be compiled it needs the user's `targetDir`, under which its
   * dependencies stay built for the next run.
   */
  withCopy<Result>(targetDir: string | undefined, use: (copy: RevisionCopy) => Promise<Result>): Promise<Result>;
}

export interface RevisionCopy {
  /** Where the copy has what is at this absolute path today. */
  pathOf(file: string): string;
  /** Its own, since cargo would take a build of the copy for one of the user's files. */
  targetDir: string;
  /** Whether the copy has this file of today's only because git does not track it. */
  isUntracked(file: string): boolean;
}

/** The merge base of `HEAD` and the revision. Throws a `CargoError` with the remedy if git cannot tell it. */
export async function mergeBaseWith(
  name: string,
  folder: string,
  options: Pick<CargoOptions, "env" | "signal" | "onProgress">,
): Promise<Revision> {
  const git = gitWith(options);
  const ask = async (args: string[], refusal: string): Promise<string> => {
    const { status, stdout, stderr } = await git(folder, args);
    if (status !== 0) throw new CargoError([refusal, stderr.trim()].filter(Boolean).join("\n\n"));
    return stdout.trim();
  };
  const top = await ask(["rev-parse", "--show-toplevel"], "--since needs a git repository");
  if ((await ask(["rev-parse", "--is-shallow-repository"], "git cannot read the repository")) === "true")
    throw new CargoError(
      "--since needs the history, and this clone is shallow; run `git fetch --unshallow`, " +
        "or check out with `fetch-depth: 0` on GitHub and `GIT_DEPTH: 0` on GitLab",
    );
  const other = await ask(
    ["rev-parse", "--verify", "--quiet", "--end-of-options", `${name}^{commit}`],
    `git does not know the revision \`${name}\`; check its spelling, or run \`git fetch\` and name a branch as in \`origin/main\``,
  );
  const commit = await ask(
    ["merge-base", "HEAD", other],
    `\`${name}\` and HEAD have no commit in common; name the branch that this one started from`,
  );
  const repository = fs.realpathSync.native(top);

  return {
    commit,
    async withCopy(targetDir, use) {
      const home = targetDir ? path.join(targetDir, "unsafe-fix", "since") : fs.mkdtempSync(TEMPORARY);
      // Cargo does not look above a folder of this name for a workspace, so it cannot find the user's.
      const tree = path.join(home, "target", "package");
      const remove = (): void => fs.rmSync(targetDir ? tree : home, { recursive: true, force: true });
      fs.mkdirSync(home, { recursive: true });
      const release = await acquireLock(path.join(home, "lock"), options);
      try {
        fs.rmSync(tree, { recursive: true, force: true });
        linkSurroundings(tree, repository);
        await checkOut(git, repository, commit, tree);
        const added = await addUntracked(git, repository, tree);
        const real = fs.realpathSync.native(tree);
        return await use({
          pathOf: (file) => mirrored(real, file),
          targetDir: path.dirname(real),
          isUntracked: (file) => added.has(file),
        });
      } finally {
        remove();
        release();
      }
    },
  };
}

const TEMPORARY = path.join(os.tmpdir(), "unsafe-fix-since-");

type Git = (cwd: string, args: string[], env?: Record<string, string>) => Promise<Finished>;

/** With these, git starts no hook or monitor, leaves out no file, and puts no part of an index beside the user's. */
const SETTINGS = [
  `core.hooksPath=${os.devNull}`,
  "core.fsmonitor=false",
  "core.sparseCheckout=false",
  "core.splitIndex=false",
  "submodule.recurse=false",
];

function gitWith(options: CargoOptions): Git {
  const flags = ["--no-optional-locks", ...SETTINGS.flatMap((setting) => ["-c", setting])];
  // A hook has these set for the folder that it started in.
  const outside = {
    ...environmentOf(options),
    GIT_DIR: undefined,
    GIT_WORK_TREE: undefined,
    GIT_INDEX_FILE: undefined,
  };
  return (cwd, args, env) =>
    run("git", [...flags, ...args], { cwd, env: { ...outside, ...env }, signal: options.signal });
}

/** With each submodule that is checked out here. */
async function checkOut(git: Git, repository: string, commit: string, tree: string): Promise<void> {
  const env = { GIT_INDEX_FILE: path.join(tree, "index") };
  const must = async (args: string[]): Promise<string> => {
    const { status, stdout, stderr } = await git(repository, args, env);
    if (status !== 0) throw new CargoError(`git could not copy ${commit} of ${repository}\n\n${stderr.trim()}`);
    return stdout;
  };
  await must(["read-tree", commit]);
  await must(["checkout-index", "--all", "--force", `--prefix=${mirrored(tree, repository)}/`]);
  const listed = await must(["ls-files", "--stage", "-z"]);
  for (const [, pinned = "", name = ""] of listed.matchAll(/(?<=^|\0)160000 (\w+) \d\t([^\0]*)/g)) {
    const submodule = path.join(repository, name);
    if (fs.existsSync(path.join(submodule, ".git"))) await checkOut(git, submodule, pinned, tree);
  }
}

/** A build may need what git ignores, such as vendored crates. A lock file is copied, since cargo may write to it. */
async function addUntracked(git: Git, repository: string, tree: string): Promise<Set<string>> {
  const added = new Set<string>();
  const list = async (args: string[]): Promise<string[]> =>
    (await git(repository, ["ls-files", "-z", "--others", "--exclude-standard", ...args])).stdout.match(/[^\0]+/g) ??
    [];
  for (const name of [...(await list(["--ignored", "--directory"])), ...(await list([":(glob)**/Cargo.lock"]))]) {
    const real = path.resolve(repository, name);
    const copy = mirrored(tree, real);
    const isBuildOutput = isFile(path.join(real, "CACHEDIR.TAG")) || tree.startsWith(real + path.sep);
    if (isBuildOutput || fs.lstatSync(copy, { throwIfNoEntry: false }) || !fs.existsSync(path.dirname(copy))) continue;
    if (path.basename(real) === "Cargo.lock") fs.copyFileSync(real, copy);
    else link(real, copy);
    added.add(real);
  }
  return added;
}
