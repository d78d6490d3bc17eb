// A further configuration that does not build is not tried again until an input changes. Cargo keeps no failures.
import fs from "node:fs";
import path from "node:path";
import { isFailureOfCode } from "../output/cargo-output.ts";
import type { Session } from "../running/session.ts";
import { readCached, writeCached } from "../system/cache.ts";
import { digest } from "../system/files.ts";
import { hashOfFile, stampOfVariables } from "../system/stamps.ts";
import { configSources } from "../workspace/cargo-config.ts";
import type { CheckRequest } from "./run-cargo.ts";

export interface KnownFailures {
  /** Why it failed, if it did with the inputs as they are now. */
  of(request: CheckRequest): string | undefined;
  add(request: CheckRequest, failure: string): void;
}

/** `compiled` changes whenever a unit that the user asked for is compiled anew, and so with all of its inputs. */
export function knownFailures(session: Session, compiled: string): KnownFailures {
  const file = path.join(session.home, "failures.json");
  let inputs: string | undefined;
  const keyOf = ({ toolchain, flags }: CheckRequest): string =>
    digest(JSON.stringify([toolchain, flags, (inputs ??= digest(compiled + otherInputs(session)))]));
  return {
    of: (request) => (fs.existsSync(file) ? readCached<string>(file, keyOf(request)) : undefined),
    add(request, failure) {
      if (isFailureOfCode(failure)) writeCached(file, keyOf(request), KEPT, failure);
    },
  };
}

const KEPT = 200;

/** What only another configuration may read. */
function otherInputs({ files, workspace, options, runOptions }: Session): string {
  const sources = workspace.packages.flatMap((member) => [`${member.folder}/Cargo.toml`, ...(member.files ?? [])]);
  const { env } = runOptions;
  // Installing a C compiler for the target changes one of these folders.
  const programs = (env.PATH ?? "").split(path.delimiter).map((folder) => changeTimeOfFolder(folder));
  return JSON.stringify([
    ["Cargo.toml", "Cargo.lock", ...sources].map((file) => hashOfFile(path.resolve(files.root, file))),
    configSources(options, runOptions).map((setting) => hashOfFile(setting) ?? setting),
    stampOfVariables(env),
    programs,
  ]);
}

function changeTimeOfFolder(folder: string): number | undefined {
  try {
    return fs.statSync(folder).mtimeMs;
  } catch {
    return undefined;
  }
}
