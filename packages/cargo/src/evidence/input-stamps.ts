// The wrapper does not see two kinds of build that the evidence rests on: path dependencies that are no members, and the
// runs of build scripts. This notes the stamps of their inputs when it first meets such a build, to compare later.
import fs from "node:fs";
import path from "node:path";
import { buildScriptInputs } from "../output/cargo-output.ts";
import { readDepInfo } from "../running/dep-info.ts";
import type { Session } from "../running/session.ts";
import { isBuildOutput } from "../running/unit-inputs.ts";
import { readJson } from "../system/cache.ts";
import { ancestors, type Files, isFile, noteConsulted, readFolder, relativeName, within } from "../system/files.ts";
import { changeTimeOf, hasChangedSince, hashOfFile, stampOf } from "../system/stamps.ts";
import { listFolder } from "../workspace/list-files.ts";
import { type Artifact, type BuiltTarget, isLocal } from "./run-cargo.ts";

export interface InputStamps {
  /** An input that is not, or may not be, what the target was built or run with. */
  changedInputOf(target: BuiltTarget): string | undefined;
  save(): void;
}

/** One compile, or one run of a build script. */
interface Build {
  /** A file that is written anew each time, after the inputs have been read. */
  trace: string;
  /** Absolute. */
  inputs: string[];
  /** They are all of the package's files, of which any may have been read. */
  isWholePackage: boolean;
  /** For a build that has no stamps yet: whether it was made from this copy of the sources. */
  isFromHere(): boolean;
}

/** By the path of the trace. */
type Entries = Record<string, { trace: string; inputs: Record<string, string> }>;

export function openInputStamps(session: Session): InputStamps {
  const file = path.join(session.home, "input-stamps.json");
  let entries: Entries | undefined;
  let isChanged = false;

  const changedIn = (build: Build): string | undefined => {
    entries ??= readJson<Entries>(file) ?? {};
    const inputs = build.inputs.filter((input) => !isBuildOutput(session, input));
    noteConsulted(session.files, inputs);
    const now = {
      trace: stampOf(build.trace),
      inputs: Object.fromEntries(inputs.map((input) => [input, stampOf(input)])),
    };
    const known = entries[build.trace];
    const isKnown = known?.trace === now.trace;
    const built = changeTimeOf(build.trace);
    const changed = isKnown
      ? Object.keys({ ...known.inputs, ...now.inputs }).find((input) => known.inputs[input] !== now.inputs[input])
      : (inputs.find((input) => hasChangedSince(input, built)) ?? (build.isFromHere() ? undefined : inputs[0]));
    if (changed !== undefined) return changed;
    entries[build.trace] = now;
    isChanged ||= !isKnown;
    for (const [input, stamp] of build.isWholePackage ? [] : Object.entries(now.inputs))
      if (!session.watched.has(input)) session.watched.set(input, { stamp, hash: hashOfFile(input) });
    return undefined;
  };

  return {
    changedInputOf(target) {
      if (!isLocal(target.packageId)) return undefined;
      const compiles = target.member
        ? []
        : target.artifacts.flatMap((artifact) => compileOf(session, target, artifact));
      const runs = target.outDirs.flatMap((outDir) => runOf(session, target, outDir));
      const changed = [...compiles, ...runs].map(changedIn).find(Boolean);
      return changed && relativeName(session.files.root, changed);
    },
    save() {
      const current = Object.entries(entries ?? {}).filter(([trace]) => isChanged && isFile(trace));
      if (isChanged) fs.writeFileSync(file, JSON.stringify(Object.fromEntries(current)));
    },
  };
}

function compileOf({ files }: Session, target: BuiltTarget, { outputs, fresh }: Artifact): Build[] {
  const depInfo = outputs.flatMap((output) => depInfosBeside(target, output)).find(isFile);
  const trace = depInfo ?? outputs[0];
  if (trace === undefined) return [];
  // Cargo runs rustc in the workspace root for a package under it, and gives it absolute paths for any other.
  const named = depInfo ? readDepInfo(depInfo).files : filesUnder(files, target.packageFolder);
  const inputs = named.map((name) => realOrGiven(within(files.root, name)));
  const isFromHere = (): boolean => {
    if (!fresh) return true;
    // Two checkouts give a package under their roots the same outputs. Only the paths in its metadata tell them apart.
    const isThisCheckout =
      named.every((name) => path.isAbsolute(name)) ||
      outputs.some((output) => isFile(output) && fs.readFileSync(output).includes(target.root));
    // A folder can be moved into place without any change to the files in it.
    const folders = inputs.flatMap(ancestors).filter((folder) => folder.startsWith(target.packageFolder));
    return isThisCheckout && !folders.some((folder) => hasChangedSince(folder, changeTimeOf(trace)));
  };
  return [{ trace, inputs, isWholePackage: !depInfo, isFromHere }];
}

/** rustc names the dep-info as it names the output, but without the `lib`. Cargo renames a build script. */
function depInfosBeside({ kind }: BuiltTarget, output: string): string[] {
  const { dir, name } = path.parse(output);
  const names =
    kind === "build-script"
      ? readFolder(dir)
          .map((entry) => entry.name)
          .filter((each) => each.endsWith(".d"))
      : [`${name.replace(/^lib/, "")}.d`, `${name}.d`];
  return names.map((each) => path.join(dir, each));
}

/** No message lists what a script asked cargo to watch, so this reads cargo's copy of its output, in either layout. */
function runOf({ files }: Session, { packageFolder }: BuiltTarget, outDir: string): Build[] {
  const trace = ["../output", "../run/stdout"].map((name) => path.resolve(outDir, name)).find(isFile);
  if (trace === undefined) return [];
  const named = buildScriptInputs(fs.readFileSync(trace, "utf8"));
  const paths = (named ?? ["."]).map((name) => realOrGiven(path.resolve(packageFolder, name)));
  const inputs = paths.flatMap((each) => (isFile(each) ? [each] : filesUnder(files, each)));
  // The script itself is compiled again if it is another checkout's, and is then run again too.
  return [
    {
      trace,
      inputs,
      isWholePackage: !named?.every((name) => isFile(path.resolve(packageFolder, name))),
      isFromHere: () => true,
    },
  ];
}

function filesUnder(files: Files, folder: string): string[] {
  const listing = listFolder(folder);
  noteConsulted(files, listing.folders);
  return listing.files.map(({ full }) => realOrGiven(full));
}

function realOrGiven(file: string): string {
  return fs.existsSync(file) ? fs.realpathSync.native(file) : path.resolve(file);
}
