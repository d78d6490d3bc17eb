import { type ChildProcess, type ChildProcessWithoutNullStreams, spawn, type StdioOptions } from "node:child_process";
import { setMaxListeners } from "node:events";
import fs from "node:fs";
import type { Socket } from "node:net";
import os from "node:os";
import path from "node:path";
import { CargoError } from "../error.ts";
import { isFile } from "./files.ts";

export interface RunOptions {
  cwd: string;
  env: Record<string, string | undefined>;
  signal?: AbortSignal | undefined;
  input?: string;
  /** Descriptors of this process that the program gets too. */
  descriptors?: number[];
  /** Takes each line as it comes, and that stream is then not kept. */
  onStdout?: (line: string) => void;
  onStderr?: (line: string) => void;
  /** Files to write to in place of pipes, which would stop the program whenever this process is too busy to read. */
  outputFiles?: { stdout: string; stderr: string };
}

export interface Finished {
  status: number | null;
  stdout: string;
  stderr: string;
}

/** Runs a program to its end. If the signal aborts or this process dies, so do the program and all that it started. */
export function run(command: string, args: string[], options: RunOptions): Promise<Finished> {
  const { cwd, env, signal, input } = options;
  signal?.throwIfAborted();
  return new Promise((resolve, reject) => {
    const fail = (cause: string): void => {
      const hint = /cargo|rustup/.test(command)
        ? "; install Rust with rustup, or use --engine syntax, which needs none"
        : "";
      if (cause === "ENOENT") reject(new CargoError(`\`${command}\` was not found on PATH${hint}`, "program"));
      else reject(new CargoError(`could not start \`${command}\`: ${cause}`));
    };
    const start = HAS_GROUPS ? gated([command, ...args], env) : { words: [command, ...args], env };
    const [program, ...words] = start.words;
    const { outputFiles } = options;
    const outputs = outputFiles ? [outputFiles.stdout, outputFiles.stderr].map((file) => fs.openSync(file, "w")) : [];
    const stdio = stdioWith(outputs, options.descriptors ?? []);
    const child = spawn(program as string, words, {
      cwd,
      env: start.env,
      stdio,
      detached: HAS_GROUPS,
      windowsHide: true,
    }) as ChildProcessWithoutNullStreams;
    for (const descriptor of outputs) fs.closeSync(descriptor);
    const stop = (): void => killTree(child);
    const stdout = collect(child.stdout, options.onStdout);
    const stderr = collect(child.stderr, options.onStderr);
    watch(child.pid, true);
    // One listener for each running process is no leak.
    if (signal) setMaxListeners(0, signal);
    signal?.addEventListener("abort", stop);
    child.stdin.on("error", () => {}).end((HAS_GROUPS ? "\n" : "") + (input ?? ""));
    child.on("error", (error: NodeJS.ErrnoException) => fail(error.code === "ENOENT" ? error.code : error.message));
    child.on("close", (status) => {
      watch(child.pid, false);
      signal?.removeEventListener("abort", stop);
      if (signal?.aborted) reject(signal.reason as Error);
      else if (HAS_GROUPS && status === 127 && !findOnPath(command, options)) fail("ENOENT");
      else resolve({ status, stdout: stdout(), stderr: stderr() });
    });
  });
}

/** As for cargo, a negative number counts back from the number of cores. */
export function jobCount(jobs: number | undefined): number {
  return Math.max(1, jobs && jobs > 0 ? jobs : os.availableParallelism() + (jobs ?? 0));
}

/** Runs at most `jobs` tasks at a time. */
export function createPool(jobs: number | undefined): <Result>(task: () => Promise<Result>) => Promise<Result> {
  let free = jobCount(jobs);
  const waiting: (() => void)[] = [];
  return async (task) => {
    if (free > 0) free--;
    else await new Promise<void>((resume) => waiting.push(resume));
    try {
      return await task();
    } finally {
      const next = waiting.shift();
      if (next) next();
      else free++;
    }
  };
}

/** Like `Promise.all`, but no task is still running when it rejects. */
export async function allFinished<Result>(tasks: Promise<Result>[]): Promise<Result[]> {
  await Promise.allSettled(tasks);
  return Promise.all(tasks);
}

const HAS_GROUPS = process.platform !== "win32";

/** The program starts only after a first line of input, which is sent once the watchdog knows of it. */
function gated(command: string[], env: RunOptions["env"]): { words: string[]; env: RunOptions["env"] } {
  const set = Object.entries(env).filter(([, value]) => value !== undefined);
  const pastShell = set.filter(([name]) => NOT_FOR_SHELL.test(name)).map((pair) => pair.join("="));
  const setting = pastShell.length > 0 ? ["/usr/bin/env", ...pastShell] : [];
  return {
    words: ["/bin/sh", "-c", 'read -r _ && exec "$@"', "sh", ...setting, ...command],
    env: Object.fromEntries(set.filter(([name]) => !NOT_FOR_SHELL.test(name))),
  };
}

/**
 * A shell may drop a variable whose name is no identifier, and obeys some others. macOS takes those for the dynamic
 * linker from `/bin/sh`. So these are set only after it.
 */
const NOT_FOR_SHELL = /\W|^\d|^(?:SHELLOPTS|BASHOPTS|BASH_ENV|DYLD_\w+)$/;

/** The arguments for rustc or rustdoc, by way of a file, since they may be too long for a command line. */
export function argumentsVia(file: string, args: string[]): string[] {
  // The file has a line for each. Windows, whose command lines are the short ones, has no such paths.
  if (args.some((arg) => /[\r\n]/.test(arg))) return args;
  fs.writeFileSync(file, args.join("\n"));
  return [`@${file}`];
}

export function findOnPath(command: string, { cwd, env }: RunOptions): string | undefined {
  const folders = command.includes("/") ? [cwd] : (env.PATH ?? "").split(path.delimiter);
  const name = process.platform === "win32" ? `${command}.exe` : command;
  return folders.map((folder) => path.resolve(folder, name)).find(isFile);
}

function stdioWith([stdout, stderr]: number[], descriptors: number[]): StdioOptions {
  const length = Math.max(2, ...descriptors) + 1;
  const further = Array.from({ length }, (_, index) => (descriptors.includes(index) ? index : "ignore")).slice(3);
  return ["pipe", stdout ?? "pipe", stderr ?? "pipe", ...further];
}

function collect(stream: NodeJS.ReadableStream | null, onLine: ((line: string) => void) | undefined): () => string {
  let text = "";
  stream?.setEncoding("utf8").on("data", (data: string) => {
    if (!onLine || !data.includes("\n")) return void (text += data);
    const lines = (text + data).split("\n");
    text = lines.pop() as string;
    for (const line of lines) onLine(line);
  });
  return () => text;
}

function killTree({ pid }: ChildProcess): void {
  if (pid === undefined) return;
  if (!HAS_GROUPS)
    return void spawn("taskkill", ["/pid", String(pid), "/t", "/f"], { stdio: "ignore" }).on("error", () => {});
  try {
    process.kill(-pid, "SIGKILL");
  } catch {
    // It has ended by itself.
  }
}

const groups = new Set<number>();
let watchdog: ChildProcess | undefined;

/** SIGKILL runs no handler, so a shell holds a pipe from this process and kills the listed groups when it closes. */
function watch(pid: number | undefined, isRunning: boolean): void {
  if (!HAS_GROUPS || pid === undefined) return;
  if (isRunning) groups.add(pid);
  else groups.delete(pid);
  if (!watchdog) {
    const script =
      'while read -r line; do groups=$line; done; for group in $groups; do kill -s KILL -- "-$group"; done';
    watchdog = spawn("/bin/sh", ["-c", script], {
      stdio: ["pipe", "ignore", "ignore"],
      detached: true,
      cwd: "/",
      env: {},
    });
    watchdog.on("error", () => {}).unref();
    (watchdog.stdin?.on("error", () => {}) as Partial<Socket> | undefined)?.unref?.();
  }
  watchdog.stdin?.write(`${[...groups].join(" ")}\n`);
}
