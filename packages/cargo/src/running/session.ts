import fs from "node:fs";
import path from "node:path";
import { type CompilerOptions, environmentOf, folderOf } from "../options.ts";
import type { Files } from "../system/files.ts";
import { findJobserver } from "../system/jobserver.ts";
import { acquireLock } from "../system/lock.ts";
import { createPool, type RunOptions } from "../system/process.ts";
import { openSealed } from "../system/seal.ts";
import type { Watched } from "../system/stamps.ts";
import { compilerNamedFor } from "../workspace/cargo-config.ts";
import type { Member, Workspace } from "../workspace/workspace.ts";
import { listForWrapper } from "./further-lints.ts";
import { swapRustcInfo } from "./rustc-info.ts";
import { variablesForWrappers } from "./user-wrappers.ts";
import { installWrapper, type WrapperTask } from "./wrapper.ts";

/** What all compiles of one run share. */
export interface Session {
  workspace: Workspace;
  files: Files;
  options: CompilerOptions;
  /** This tool's folder under the target folder. It is locked for as long as the session lasts. */
  home: string;
  wrapper: string;
  /** The compiler that cargo starts, if `RUSTC` or `build.rustc` names one. */
  namedRustc: string | undefined;
  /** By name: the root of each `mirroredWorkspace`. */
  mirrors: Map<string, string>;
  /** Where and with which variables to run cargo, the wrapper's own included. */
  runOptions: RunOptions;
  pool<Result>(task: () => Promise<Result>): Promise<Result>;
  /** For `askOnce`. */
  probes: Map<string, Promise<string | undefined>>;
  /** What the evidence rests on, by absolute path. */
  watched: Map<string, Watched>;
  sourceHashes: Map<string, string>;
  /** Whether the rules have read the sources, which then must not change any more. */
  areTextsInUse: boolean;
  /** The `OUT_DIR`s of build scripts, which `build.build-dir` can put outside the target folder. */
  builtFolders: Set<string>;
  /** By a unit's id: why its edits turned out not to be provable. */
  withoutDump: Map<string, string>;
  /** By the file that it writes: a compile that was begun before anything asked for it. It never rejects. */
  headStarts: Map<string, Promise<unknown>>;
  /** If set, the wrapper sees the dependencies too. This makes each a member, when cargo first names it. */
  adopt?: (manifest: string, packageId: string) => Member;
  /** The first call of cargo that succeeded. */
  firstCheck?: RepeatableCheck | undefined;
  /** Set if the result rests on something that leaves no trace in a file, such as a failure of the network. */
  isUnrepeatable: boolean;
}

/** All that it takes to make a call of `cargo check` again. */
export interface RepeatableCheck {
  command: string;
  args: string[];
  cwd: string;
  /** Only the variables that the tool has set or, as null, removed. The user's may hold secrets. */
  env: Record<string, string | null>;
  wrapping: Omit<WrapperTask, "run">;
  /** Of what cargo prints while it has nothing to do. */
  output: string;
}

/** The answer to a question that holds for the whole run. */
export function askOnce(
  { probes }: Session,
  key: string,
  ask: () => Promise<string | undefined>,
): Promise<string | undefined> {
  const answer = probes.get(key) ?? ask();
  probes.set(key, answer);
  return answer;
}

/** Undefined is the toolchain that cargo picks by itself. */
export type Toolchain = string | undefined;

export function runOptionsFor({ runOptions, namedRustc }: Session, toolchain: Toolchain): RunOptions {
  if (toolchain === undefined) return runOptions;
  // Only this variable overrides `build.rustc`.
  const own = { RUSTUP_TOOLCHAIN: toolchain, CARGO: undefined, RUSTC: namedRustc && "rustc" };
  return { ...runOptions, env: { ...runOptions.env, ...own } };
}

export function commandFor(
  { runOptions, namedRustc }: Session,
  toolchain: Toolchain,
  tool: "cargo" | "rustc",
  args: string[],
): [string, string[]] {
  if (toolchain !== undefined) return ["rustup", ["run", toolchain, tool, ...args]];
  return [(tool === "rustc" ? namedRustc : runOptions.env.CARGO) ?? tool, args];
}

/** With this tool's folder in it. Cargo marks it for backup tools only if it makes the folder itself. */
export function makeTargetFolder(targetDir: string): void {
  const isNew = !fs.existsSync(targetDir);
  fs.mkdirSync(path.join(targetDir, "unsafe-fix"), { recursive: true });
  if (isNew) fs.writeFileSync(path.join(targetDir, "CACHEDIR.TAG"), "Signature: 8a477f597d28d172789f06886806bc55\n");
}

/** JSON that is damaged does not parse. Our other folders last for one run or have their own seal, and the rest is the user's. */
const SEALED = /^(?:records|wrapper-[\da-f]{12}\b.*|build-std|oldest|toolchains)$/;

export async function openSession(
  workspace: Workspace,
  options: CompilerOptions,
): Promise<{ session: Session; close: () => void }> {
  const targetDir = workspace.targetDir ?? path.join(workspace.files.root, "target");
  makeTargetFolder(targetDir);
  const home = fs.realpathSync.native(path.join(targetDir, "unsafe-fix"));
  const release = await acquireLock(path.join(home, "lock"), options);
  const swapBack = swapRustcInfo(targetDir, home);
  let seal: (() => void) | undefined;
  const tidy = (): void =>
    ["scratch", "linked"].forEach((name) =>
      fs.rmSync(path.join(home, name), { recursive: true, force: true, maxRetries: 3 }),
    );
  const close = (): void => {
    tidy();
    swapBack();
    seal?.();
    release();
  };
  try {
    tidy();
    seal = openSealed(home, SEALED);
    const jobserver = findJobserver(options.env ?? process.env);
    const plain: RunOptions = {
      cwd: folderOf(options),
      env: { ...environmentOf(options), ...jobserver.env },
      signal: options.signal,
      descriptors: jobserver.descriptors,
    };
    const namedRustc = await compilerNamedFor(options, plain);
    const forWrappers = await variablesForWrappers(home, options, plain, namedRustc);
    const own = {
      // A build script that calls this tool can tell by this that it is being run by it.
      RUST_UNSAFE_FIX_ACTIVE: "1",
      RUST_UNSAFE_FIX_LINTS: listForWrapper(options.lints ?? []),
    };
    const runOptions = { ...plain, env: { ...plain.env, ...forWrappers, ...own } };
    const wrapper = await installWrapper(home, runOptions, namedRustc);
    return {
      session: {
        workspace,
        files: workspace.files,
        options,
        home,
        wrapper,
        namedRustc,
        mirrors: new Map(),
        runOptions,
        // Under a jobserver this process has one job to itself, and the compiles that it starts take no tokens.
        pool: createPool(options.jobs ?? (jobserver.isPresent ? 1 : undefined)),
        watched: new Map(),
        sourceHashes: new Map(),
        areTextsInUse: false,
        builtFolders: new Set(),
        probes: new Map(),
        withoutDump: new Map(),
        headStarts: new Map(),
        isUnrepeatable: jobserver.isPresent,
      },
      close,
    };
  } catch (error) {
    close();
    throw error;
  }
}
