// Refuses the modules that cannot be worked on, with an error that names the file.
import type { Files, Workspace } from "@rust-unsafe-fix/cargo";
import { checkLimits, SourceLimitError } from "@rust-unsafe-fix/parser";
import path from "node:path";
import { UnsafeFixError } from "../error.ts";
import { isReadable, readLeniently, rootsOf } from "./source-files.ts";

/** Refuses a module that is too large or too deep, before a compiler chokes on it. */
export function refuseBeyondLimits(workspace: Workspace): void {
  const { files } = workspace;
  refuseModules(workspace, (file) => withFileName(file, () => checkLimits(readLeniently(files, file) ?? "")));
}

/** Refuses a module that is not UTF-8. That is only for when cargo has failed: a `cfg` may keep it out of every build. */
export function refuseUnreadable(workspace: Workspace): void {
  refuseModules(workspace, (file) => workspace.files.read(file));
}

/** A stray file, such as a test's fixture, may be anything. */
function refuseModules({ files, packages }: Workspace, check: (file: string) => unknown): void {
  for (const member of packages.filter(({ selected }) => selected)) {
    const roots = rootsOf(files, member);
    for (const file of new Set([...roots, ...(member.files ?? [])])) {
      try {
        check(file);
      } catch (error) {
        if (isModule(files, roots, file)) throw error;
      }
    }
  }
}

/** Whether a chain of `mod name;` leads from a root to the file. One under `#[path]` is refused when the engine gets there. */
function isModule(files: Files, roots: string[], file: string): boolean {
  if (roots.includes(file)) return true;
  const { dir, name } = path.posix.parse(file.replace(/\/mod\.rs$/, ""));
  const beside = roots.filter((root) => path.posix.dirname(root) === (dir || "."));
  const owners = [...beside, ...(dir ? [`${dir}.rs`, `${dir}/mod.rs`] : [])];
  const declares = (owner: string): boolean =>
    isReadable(files, owner) && !!files.read(owner)?.includes(`mod ${name};`);
  return owners.some((owner) => declares(owner) && isModule(files, roots, owner));
}

/** Says which file a limit of the parser's is about. */
export function withFileName<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw error instanceof SourceLimitError ? new UnsafeFixError(`${file} is refused: ${error.message}`) : error;
  }
}
