import fs from "node:fs";
import path from "node:path";
import { CargoError } from "../error.ts";
import { type CargoOptions, environmentOf } from "../options.ts";
import { ancestors, relativeName } from "../system/files.ts";
import { type Finished, run } from "../system/process.ts";

export interface VersionControlOptions extends Pick<CargoOptions, "env" | "signal"> {
  allowDirty?: boolean;
  allowStaged?: boolean;
  allowNoVcs?: boolean;
}

/** `cargo fix`'s guards, for the given files alone. Throws a `CargoError` if an edit could not be undone. */
export async function checkVersionControl(
  root: string,
  files: string[],
  options: VersionControlOptions,
): Promise<void> {
  if (options.allowNoVcs) return;
  const refuse = (problem: string, names: string[], flag: string): never => {
    throw new CargoError(
      `${problem}; pass ${flag} to edit ${names.length > 1 ? "them" : "it"} anyway\n\n${names.map((name) => `  ${name}`).join("\n")}`,
    );
  };
  const byRepository = new Map<string | undefined, string[]>();
  for (const file of files) {
    const repository = ancestors(path.dirname(path.resolve(root, file))).find((folder) =>
      [".git", ".hg", ".jj"].some((name) => fs.existsSync(path.join(folder, name))),
    );
    byRepository.set(repository, [...(byRepository.get(repository) ?? []), file]);
  }
  for (const [repository, own] of byRepository) {
    if (repository === undefined) refuse("no version control was found for these files", own, "--allow-no-vcs");
    else if (!options.allowDirty && fs.existsSync(path.join(repository, ".git"))) {
      const stateOfName = await gitStates(repository, options);
      const stateOf = (file: string): string => stateOfName(relativeName(repository, path.resolve(root, file)));
      const ignored = own.filter((file) => stateOf(file) === "!!");
      const dirty = own.filter((file) => stateOf(file)[1] !== " ");
      const staged = own.filter((file) => stateOf(file)[0] !== " ");
      if (ignored.length > 0)
        refuse("git ignores these files, so no version control has them", ignored, "--allow-no-vcs");
      if (dirty.length > 0)
        refuse(
          "these files have uncommitted changes",
          dirty.map((file) => `${file} (dirty)`),
          "--allow-dirty",
        );
      if (staged.length > 0 && !options.allowStaged)
        refuse(
          "these files have uncommitted changes",
          staged.map((file) => `${file} (staged)`),
          "--allow-staged",
        );
    }
  }
}

/** Gives the two letters of `git status` for a file in the repository. They are blank if it is clean. */
async function gitStates(repository: string, options: VersionControlOptions): Promise<(name: string) => string> {
  // A repository's own configuration can name a file-system monitor, which is a program.
  const git = (args: string[]): Promise<Finished> =>
    run("git", ["--no-optional-locks", "-c", "core.fsmonitor=false", ...args], {
      cwd: repository,
      env: environmentOf(options),
      signal: options.signal,
    });
  const [{ status, stdout, stderr }, setting] = await Promise.all([
    git(["status", "--porcelain", "-z", "--no-renames", "--untracked-files=normal", "--ignored=matching"]),
    git(["config", "--bool", "core.ignorecase"]),
  ]);
  if (status !== 0)
    throw new CargoError(
      `git could not tell whether the files are committed; pass --allow-dirty to edit them anyway\n\n${stderr.trim()}`,
    );
  // Git spells a name as its index has it. On Windows and macOS the disk may have it in another case, or with its accents apart.
  const ignoresCase = setting.stdout.trim() === "true";
  const keyOf = (name: string): string => (ignoresCase ? name.toLowerCase() : name).normalize();
  const entries = stdout.split("\0").filter(Boolean);
  const states = new Map(entries.map((entry) => [keyOf(entry.slice(3)), entry.slice(0, 2)]));
  return (name) => {
    const key = keyOf(name);
    return (
      states.get(key) ?? [...states].find(([folder]) => folder.endsWith("/") && key.startsWith(folder))?.[1] ?? "  "
    );
  };
}
