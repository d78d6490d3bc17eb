// All that a run has learned from outside, in a form that a later one can check without doing the work again.
import path from "node:path";
import type { RepeatableCheck, Session } from "../running/session.ts";
import { isBuildOutput } from "../running/unit-inputs.ts";
import { ancestors, consultedIn, isFile, isInside, readFolder, readIfText } from "../system/files.ts";
import { stampIfOlder, stampOf, stampOfVariables } from "../system/stamps.ts";
import { configSources, INCLUDES_OTHER_FILES } from "../workspace/cargo-config.ts";

/** Plain data. Its fields are no stored format: it is of use only to the code that made it. */
export interface Basis {
  /** The tool's folder under the target folder. */
  home: string;
  /** @internal Cargo answers for the toolchain and the dependencies. */
  check: RepeatableCheck;
  /** @internal By absolute path, of files and of folders. */
  stamps: Record<string, string>;
  /** @internal */
  variables: string;
}

/** Undefined if the result cannot be vouched for, or if an input has changed since the time `start`. */
export function basisOf(session: Session, start: number): Basis | undefined {
  const { files, home, firstCheck: check } = session;
  const inputs = check && !session.isUnrepeatable ? inputsOf(session) : undefined;
  if (!check || !inputs) return undefined;
  const lock = path.join(files.root, "Cargo.lock");
  const isMadeByRun = (full: string): boolean => full === lock || isInside(full, home) || isBuildOutput(session, full);
  // The first run adds the lock file and the target folder to the root.
  const hasOnlyOwnNews = (): boolean =>
    readFolder(files.root)
      .map(({ name }) => path.join(files.root, name))
      .every((full) => isMadeByRun(full) || stampIfOlder(full, start) !== undefined);

  const stamps: Basis["stamps"] = {};
  for (const full of inputs) {
    const stamp = stampIfOlder(full, start);
    if (stamp === undefined && !(full === files.root ? hasOnlyOwnNews() : isMadeByRun(full))) return undefined;
    stamps[full] = stamp ?? stampOf(full);
  }
  return { home, check, stamps, variables: stampOfVariables(session.options.env ?? process.env) };
}

function inputsOf({ files, workspace, options, runOptions, watched }: Session): Set<string> | undefined {
  const settings = configSources(options, runOptions).map((source) => path.resolve(source));
  if (settings.filter(isFile).some((file) => INCLUDES_OTHER_FILES.test(readIfText(files, file) ?? "")))
    return undefined;
  // A configuration that does not compile has named none of its files.
  const ofMembers = workspace.packages.flatMap((member) => [`${member.folder}/Cargo.toml`, ...(member.files ?? [])]);
  const above = [runOptions.cwd, files.root].flatMap(ancestors);
  const consulted = consultedIn(files);
  const { PATH = "", RUST_UNSAFE_FIX_INNER: usersWrapper } = runOptions.env;
  return (
    consulted &&
    new Set([
      ...[...ofMembers, "Cargo.lock"].map((name) => path.resolve(files.root, name)),
      ...consulted,
      ...watched.keys(),
      ...settings,
      ...above.flatMap((folder) => LOOKED_FOR_ABOVE.map((name) => path.join(folder, name))),
      // Installing a C compiler for a target changes one of these folders.
      ...PATH.split(path.delimiter).map((folder) => path.resolve(folder)),
      ...(usersWrapper ? [usersWrapper] : []),
    ])
  );
}

const LOOKED_FOR_ABOVE = ["Cargo.toml", "rust-toolchain", "rust-toolchain.toml"];
