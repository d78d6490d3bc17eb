// Runs `cargo check` under the wrapper, and sorts what cargo says about the packages on this disk.
import type { TargetKind } from "@rust-unsafe-fix/engine";
import { randomUUID } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { environmentOf, globalFlags } from "../options.ts";
import { asRepeated, failureIn, readStatusLine } from "../output/cargo-output.ts";
import { parseLine, readDiagnostic, record } from "../output/diagnostics.ts";
import { commandFor, type RepeatableCheck, runOptionsFor, type Session, type Toolchain } from "../running/session.ts";
import { type Receipt, receiptIn, wrapperVariables } from "../running/wrapper.ts";
import { digest, readFolder } from "../system/files.ts";
import { run, type RunOptions } from "../system/process.ts";
import { noteLibraryName } from "../workspace/library-names.ts";
import { kindOf, type Member } from "../workspace/workspace.ts";

export interface CheckRequest {
  toolchain: Toolchain;
  /** Everything after `cargo check` that says what to compile. */
  flags: string[];
  /** On top of the session's. */
  env?: Record<string, string> | undefined;
  /** Set if the flags name another target folder than the user's. */
  ownTargetDir?: string | undefined;
}

/** Cargo gives a unit the same name in every target folder, so each folder has its own records. */
export function recordsOf({ home }: Session, { ownTargetDir }: CheckRequest): string {
  return path.join(ownTargetDir ?? home, "records");
}

export interface CargoRun {
  id: string;
  targets: BuiltTarget[];
  /** Why cargo stopped, if it did. */
  failure: string | undefined;
  repeatable: () => RepeatableCheck;
}

/** A target of a member or of a path dependency. It may have been built several times, as a library and as a test. */
export interface BuiltTarget {
  /** Tells it from all others. */
  key: string;
  packageId: string;
  /** Undefined for a path dependency that the wrapper does not see. */
  member: Member | undefined;
  /** Absolute. */
  packageFolder: string;
  name: string;
  kind: TargetKind;
  /** The absolute path of its root file. */
  root: string;
  artifacts: Artifact[];
  /** One for each compile that went through the wrapper, now or in an earlier run. */
  receipts: Receipt[];
  /** Of a build script: the `OUT_DIR` of each of its runs. */
  outDirs: string[];
}

export interface Artifact {
  isTest: boolean;
  /** It was not compiled in this run. */
  fresh: boolean;
  outputs: string[];
}

/** `avoidsCache` makes sccache call the wrapper, in place of answering by itself. */
export async function runCargo(session: Session, request: CheckRequest, avoidsCache: boolean): Promise<CargoRun> {
  const { options, home } = session;
  const { toolchain, flags, env: requested } = request;
  const records = recordsOf(session, request);
  const id = randomUUID();
  const base = runOptionsFor(session, toolchain);
  const wrapsAll = session.adopt !== undefined;
  const wrappers = wrapsAll
    ? { RUSTC_WRAPPER: session.wrapper, RUSTC_WORKSPACE_WRAPPER: "" }
    : { RUSTC_WORKSPACE_WRAPPER: session.wrapper };
  const own = { ...wrappers, CARGO_TERM_PROGRESS_WHEN: "never" };
  const wanted = { ...base.env, ...requested, ...own };
  const wrapping = { home, records, leaves: session.workspace.packages.flatMap(examplesOf) };
  const env = wrapperVariables(
    { ...wanted, ...(avoidsCache ? { SCCACHE_RECACHE: "1" } : {}) },
    { ...wrapping, run: id },
  );
  const targets = new Map<string, BuiltTarget>();
  const said: string[] = [];
  const printed: string[] = [];

  const onStdout = (line: string): void => {
    printed.push(line);
    const message = record(parseLine(line));
    const diagnostic = message.reason === "compiler-message" ? readDiagnostic(message.message, String) : undefined;
    if (diagnostic?.level === "error") said.push(diagnostic.rendered.trimEnd());
    if (typeof message.out_dir === "string" && fs.existsSync(message.out_dir))
      session.builtFolders.add(fs.realpathSync.native(message.out_dir));
    if (message.reason === "compiler-artifact") noteLibraryName(session.workspace, message);
    if (isLocal(String(message.package_id)) || (wrapsAll && message.package_id)) addMessage(session, targets, message);
  };
  const onStderr = (line: string): void => {
    const status = readStatusLine(line);
    if (!status) said.push(line);
    else if (!status.isLast && !(wrapsAll && status.isVerbose))
      options.onProgress?.({ kind: "step", verb: status.verb, subject: status.subject });
  };

  const jobs = options.jobs ? [`--jobs=${options.jobs}`] : [];
  const [command, args] = commandFor(session, toolchain, "cargo", [
    "check",
    "--message-format=json",
    ...globalFlags(options),
    ...jobs,
    // Only so does cargo pass on what the wrapper says of a package from a registry.
    ...(wrapsAll ? ["-vv"] : []),
    ...flags,
  ]);
  options.onProgress?.({ kind: "detail", verb: "Running", subject: [command, ...args].join(" ") });
  fs.mkdirSync(records, { recursive: true });
  const { status } = await run(command, args, { ...base, env, onStdout, onStderr });
  const failure = status === 0 ? undefined : failureIn(said) || `cargo exited with status ${status}`;
  const repeatable = (): RepeatableCheck => {
    const changed = changedVariables(environmentOf(options), wanted);
    return { command, args, cwd: base.cwd, env: changed, wrapping, output: digest(asRepeated(printed)) };
  };
  return { id, targets: [...targets.values()], failure, repeatable };
}

export function isLocal(packageId: string): boolean {
  return packageId.includes("path+file:");
}

function changedVariables(before: RunOptions["env"], after: RunOptions["env"]): RepeatableCheck["env"] {
  const changed = Object.keys({ ...before, ...after }).filter((name) => before[name] !== after[name]);
  return Object.fromEntries(changed.map((name) => [name, after[name] ?? null]));
}

/** The wrapper can tell the other units that nothing depends on by their flags, but not an example that is a library. */
function examplesOf({ name, targets }: Member): { package: string; crate: string }[] {
  const crateOf = (target: { name: string }): string => target.name.replaceAll("-", "_");
  const libraries = targets.filter(({ kind }) => kind === "lib").map(crateOf);
  const examples = targets.filter(({ kind }) => kind === "example").map(crateOf);
  return examples.filter((crate) => !libraries.includes(crate)).map((crate) => ({ package: name, crate }));
}

function addMessage(session: Session, targets: Map<string, BuiltTarget>, message: Record<string, unknown>): void {
  const packageId = String(message.package_id);
  if (message.reason === "build-script-executed") {
    const script = [...targets.values()].find((each) => each.packageId === packageId && each.kind === "build-script");
    return void script?.outDirs.push(String(message.out_dir));
  }
  const receipt = receiptIn(record(message.message));
  if (!receipt && message.reason !== "compiler-artifact") return;

  const { name, kind: kinds, src_path: root } = message.target as { name: string; kind: string[]; src_path: string };
  const kind = kindOf(kinds);
  const key = `${packageId} ${kind} ${name}`;
  const manifest = String(message.manifest_path);
  const target = targets.get(key) ?? {
    key,
    packageId,
    member: memberAt(session, manifest) ?? session.adopt?.(manifest, packageId),
    packageFolder: path.dirname(manifest),
    name,
    kind,
    root,
    artifacts: [],
    receipts: [],
    outDirs: [],
  };
  targets.set(key, target);
  if (receipt) target.receipts.push(receipt);
  else
    target.artifacts.push({
      isTest: record(message.profile).test === true,
      fresh: message.fresh === true,
      outputs: message.filenames as string[],
    });
}

function memberAt({ files, workspace }: Session, manifest: string): Member | undefined {
  const real = files.realPath(manifest);
  return workspace.packages.find(({ folder }) => files.realPath(`${folder}/Cargo.toml`) === real);
}

/** Makes cargo compile them again, by deleting their outputs. */
export function forget({ kind }: BuiltTarget, artifacts: Artifact[]): void {
  for (const output of artifacts.flatMap(({ outputs }) => outputs)) {
    // Cargo names a copy of a build script, and looks at the original. The two have a folder to themselves.
    const folder = path.dirname(output);
    const beside = kind === "build-script" ? readFolder(folder).filter((entry) => entry.isFile()) : [];
    for (const file of [output, ...beside.map(({ name }) => path.join(folder, name))])
      fs.rmSync(file, { force: true, recursive: true });
  }
}
