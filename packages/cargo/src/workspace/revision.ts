// A copy of the repository as it was at a merge base. Git only reads the user's own: it gets an index and a folder elsewhere.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { CargoError } from "../error.ts";
import { type CargoOptions, environmentOf } from "../options.ts";
import { isFile, isInside, readFolder } from "../system/files.ts";
import { acquireLock, tryLock } from "../system/lock.ts";
import { type Mirror, mirrorAround, standIn } from "../system/mirror.ts";
import { type Finished, run } from "../system/process.ts";
import { openSealed } from "../system/seal.ts";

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
      const place = targetDir ? path.join(targetDir, "unsafe-fix", "since") : makeTemporaryFolder();
      fs.mkdirSync(place, { recursive: true });
      const home = fs.realpathSync.native(place);
      // Cargo does not look above a folder of this name for a workspace, so it cannot find the user's.
      const tree = path.join(home, "target", "package");
      const release = await acquireLock(path.join(home, "lock"), options);
      const seal = targetDir ? openSealed(path.dirname(tree), /^(?!package$|unsafe-fix$|.*\.json$)/) : undefined;
      try {
        remove(tree);
        const mirror = mirrorAround(tree, repository);
        await checkOut(git, repository, commit, { mirror, index: path.join(tree, "index") });
        const added = await addUntracked(git, repository, mirror);
        return await use({
          pathOf: (file) => mirror.pathOf(file),
          targetDir: path.dirname(tree),
          isUntracked: (file) => added.has(file),
        });
      } finally {
        remove(tree);
        seal?.();
        release();
        if (!targetDir) remove(home);
      }
    },
  };
}

function remove(folder: string): void {
  fs.rmSync(folder, { recursive: true, force: true, maxRetries: 3 });
}

/** It first removes those that killed runs have left. */
function makeTemporaryFolder(): string {
  const prefix = "unsafe-fix-since-";
  for (const { name } of readFolder(os.tmpdir()).filter((entry) => entry.name.startsWith(prefix))) {
    const folder = path.join(os.tmpdir(), name);
    const stats = fs.lstatSync(folder, { throwIfNoEntry: false });
    const isOurs = stats?.isDirectory() && stats.uid === (process.getuid?.() ?? stats.uid);
    try {
      // A run makes `target` only once it holds the lock.
      const release = isOurs && fs.existsSync(path.join(folder, "target")) && tryLock(path.join(folder, "lock"));
      if (!release) continue;
      release();
      remove(folder);
    } catch {
      // Another run is removing it too.
    }
  }
  return fs.mkdtempSync(path.join(os.tmpdir(), prefix));
}

type Git = (cwd: string, args: string[], env?: Record<string, string>) => Promise<Finished>;

/** With these, git starts no hook or monitor, leaves out no file, and puts no part of an index beside the user's. */
const SETTINGS = [
  `core.hooksPath=${os.devNull}`,
  "core.fsmonitor=false",
  "core.longpaths=true",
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
async function checkOut(
  git: Git,
  repository: string,
  commit: string,
  into: { mirror: Mirror; index: string },
): Promise<void> {
  const env = { GIT_INDEX_FILE: into.index };
  const must = async (args: string[]): Promise<string> => {
    const { status, stdout, stderr } = await git(repository, args, env);
    if (status !== 0) throw new CargoError(`git could not copy ${commit} of ${repository}\n\n${stderr.trim()}`);
    return stdout;
  };
  await must(["read-tree", commit]);
  await must(["checkout-index", "--all", "--force", `--prefix=${into.mirror.pathOf(repository)}/`]);
  const listed = await must(["ls-files", "--stage", "-z"]);
  for (const [, pinned = "", name = ""] of listed.matchAll(/(?<=^|\0)160000 (\w+) \d\t([^\0]*)/g)) {
    const submodule = path.join(repository, name);
    if (fs.existsSync(path.join(submodule, ".git"))) await checkOut(git, submodule, pinned, into);
  }
}

/** A build may need what git ignores, such as vendored crates. A lock file is copied, since cargo may write to it. */
async function addUntracked(git: Git, repository: string, mirror: Mirror): Promise<Set<string>> {
  const added = new Set<string>();
  const list = async (args: string[]): Promise<string[]> =>
    (await git(repository, ["ls-files", "-z", "--others", "--exclude-standard", ...args])).stdout.match(/[^\0]+/g) ??
    [];
  for (const name of [...(await list(["--ignored", "--directory"])), ...(await list([":(glob)**/Cargo.lock"]))]) {
    const real = path.resolve(repository, name);
    const copy = mirror.pathOf(real);
    const isBuildOutput = isFile(path.join(real, "CACHEDIR.TAG")) || isInside(real, copy);
    if (isBuildOutput || fs.lstatSync(copy, { throwIfNoEntry: false }) || !fs.existsSync(path.dirname(copy))) continue;
    if (path.basename(real) === "Cargo.lock") fs.copyFileSync(real, copy);
    else standIn(real, copy);
    added.add(real);
  }
  return added;
}
