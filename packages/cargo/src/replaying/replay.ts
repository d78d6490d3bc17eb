import type { Problem } from "@rust-unsafe-fix/engine";
import type { Naming } from "@rust-unsafe-fix/mir";
import fs from "node:fs";
import path from "node:path";
import { CargoError } from "../error.ts";
import { type Diagnostic, isSystemError, isUnsafeCodeLine, problemOf, readRustcLine } from "../output/diagnostics.ts";
import { furtherLintFlags } from "../running/further-lints.ts";
import { depInfoOf, namer, withoutFlag } from "../running/records.ts";
import { runOptionsFor, type Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { COMMON_FLAGS, FORCED_LINTS } from "../running/wrapper.ts";
import { once } from "../system/cache.ts";
import { refuseFullDisk } from "../system/disk.ts";
import { digest, within } from "../system/files.ts";
import { linesOf } from "../system/lines.ts";
import { argumentsVia, run } from "../system/process.ts";
import { hasCacheForChecks, incrementalFolder } from "./incremental.ts";
import { fillScratch } from "./scratch.ts";

export interface Replayed {
  /** Without those of `unsafe_code`, except at the real levels. */
  diagnostics: Diagnostic[];
  /** Changed files that the compiler read from their real place, not from the copy. */
  unread: string[];
}

/** For a compile that prints something. */
export interface Printing {
  /** Tells apart the compiles of one unit that may run at a time. */
  name: string;
  env: Record<string, string>;
  /** It gets a cache of its own. That is no use to a compile that prints the whole crate, which never completes its session. */
  isIncremental?: boolean;
  /** The files that a build script wrote are read from the copy too. */
  movesOutDir?: boolean;
  /** In place of the unit's own. */
  edition?: number | undefined;
  /** Sees each diagnostic, and says whether it is wanted among the results. */
  keeps?: ((diagnostic: Diagnostic) => boolean) | undefined;
  /** Gives what takes each line of standard output. */
  readOutput(naming: Naming): (line: string) => void;
}

/**
 * Repeats a unit's rustc call on a scratch copy of what it reads, in which some files have other contents. It uses
 * the dependencies as they are built, and runs no build script.
 *
 * If the flags are `FORCED_LINTS`, every option is as it was under cargo, and both working folders are remapped to one
 * name. rustc then takes it for an edit in place, and cargo's incremental cache serves. Other flags get a cache of their
 * own. With `real-levels` in place of flags, no lint is forced or capped. The same holds for a `driver` such as clippy's,
 * which then stands in for rustc.
 */
export async function replay(
  session: Session,
  compiled: CompiledUnit,
  contents: ReadonlyMap<string, string | Buffer>,
  lints: readonly string[] | "real-levels" | { driver: string },
  printing?: Printing,
): Promise<Replayed> {
  const driver = typeof lints === "object" && "driver" in lints ? lints.driver : undefined;
  const hasRealLevels = lints === "real-levels" || "driver" in lints;
  const flags = hasRealLevels ? [] : lints;
  const { call, toolchain } = compiled;
  const { files } = session;
  const sharesCache = !printing && flags.join() === FORCED_LINTS.join() && hasCacheForChecks(call);
  const kind = printing?.name ?? (sharesCache ? undefined : digest(JSON.stringify(lints)).slice(0, 8));
  const ownCache = kind && (!printing || printing.isIncremental) ? incrementalFolder(session, call, kind) : undefined;
  const scratch = path.join(session.home, "scratch", kind ? `${call.id}-${kind}` : call.id);
  const outDir = path.join(scratch, "out");
  fs.rmSync(scratch, { recursive: true, force: true });
  fs.mkdirSync(outDir, { recursive: true });
  try {
    const tree = path.join(scratch, "tree");
    const { copyOf, originals, cwd } = fillScratch(tree, compiled, files, contents);
    const root = rootOf(compiled);
    const isRootFoundInCopy = cwd !== call.cwd && !path.isAbsolute(root);
    const base = runOptionsFor(session, toolchain);
    const asRead = Object.entries(compiled.variables).map(([name, value]) => [name, value ?? undefined] as const);
    const env = { ...base.env, ...call.env, ...Object.fromEntries(asRead), ...printing?.env };
    if (env.CARGO_MANIFEST_DIR && movesManifestFolder(session, compiled, contents))
      env.CARGO_MANIFEST_DIR = copyOf(env.CARGO_MANIFEST_DIR);
    if (env.OUT_DIR && printing?.movesOutDir && compiled.unit.generated?.some((file) => contents.has(file)))
      env.OUT_DIR = copyOf(env.OUT_DIR);

    // Coverage counters are part of the MIR, and hold positions.
    const given = printing ? withoutFlag(call.args, "-C", "instrument-coverage") : call.args;
    const kept = ["--emit", "--out-dir", ...(printing?.edition ? ["--edition"] : [])].reduce(
      (args, flag) => withoutFlag(args, flag),
      sharesCache ? given : withoutFlag(given, "-C", "incremental="),
    );
    // The files keep the names that they have under cargo.
    const shownFolder = isRootFoundInCopy || path.isAbsolute(root) ? call.cwd : "";
    const remaps = [`${call.cwd}=${call.cwd}`, `${path.resolve(copyOf("."))}=${shownFolder}`];
    const args = [
      ...kept.map((arg) => (arg === root && !isRootFoundInCopy ? copyOf(root) : arg)),
      ...(printing?.edition ? [`--edition=${printing.edition}`] : []),
      ...(ownCache ? [`-Cincremental=${ownCache}`] : []),
      "--emit=dep-info,metadata",
      "--out-dir",
      outDir,
      ...COMMON_FLAGS.filter((flag) => !hasRealLevels || !flag.startsWith("--cap-lints")),
      ...flags,
      ...(hasRealLevels ? [] : furtherLintFlags(compiled.unit)),
      ...remaps.map((remap) => `--remap-path-prefix=${remap}`),
    ];

    const usual = namer(call, files);
    const nameOf = once((name) => originals.get(path.resolve(cwd, name)) ?? usual(name));
    const diagnostics: Diagnostic[] = [];
    const other: string[] = [];
    const onStderr = (line: string): void => {
      const diagnostic = isUnsafeCodeLine(line) && lints !== "real-levels" ? undefined : readRustcLine(line, nameOf);
      if (diagnostic && (printing?.keeps?.(diagnostic) ?? true)) diagnostics.push(diagnostic);
      else if (!line.startsWith("{")) other.push(line);
    };
    const ownFiles = new Set(compiled.unit.files);
    const fileNamed = (name: string): string | undefined => (ownFiles.has(usual(name)) ? usual(name) : undefined);
    const inner = driver ? undefined : base.env.RUST_UNSAFE_FIX_INNER;
    const rustc = /[/\\]/.test(call.rustc) ? within(call.cwd, call.rustc) : call.rustc;
    const outputFiles = { stdout: path.join(scratch, "stdout"), stderr: path.join(scratch, "stderr") };
    const { status } = await run(
      driver ?? inner ?? rustc,
      [...(inner ? [rustc] : []), ...argumentsVia(path.join(scratch, "args"), args)],
      { ...base, cwd, env, outputFiles },
    );
    for (const line of linesOf(outputFiles.stderr)) onStderr(line);
    if (status !== 0) refuseFullDisk(session.home, [...other, ...diagnostics.map(({ message }) => message)].join("\n"));
    const onStdout = printing?.readOutput({ scratch: tree, fileNamed });
    if (onStdout) for (const line of linesOf(outputFiles.stdout)) onStdout(line);
    const refuse = (cause: string): never => {
      throw new CargoError(`could not compile a copy of \`${compiled.unit.package}\`: ${cause}`);
    };
    if (status !== 0 && !diagnostics.some(({ level }) => level === "error")) {
      // A compiler that ends without a word was killed, which says nothing about the code.
      const message = `rustc failed: ${other.find(Boolean) ?? refuse(`rustc failed: status ${status}`)}`;
      diagnostics.push({ level: "error", code: "", message, rendered: message, spans: [], expansion: [] });
    }
    const systemError = diagnostics.find(isSystemError);
    if (systemError) refuse(systemError.message);
    const outside = depInfoOf(call, outDir).files.filter((name) => !originals.has(path.resolve(cwd, name)));
    return {
      diagnostics,
      unread: outside.flatMap((name) => files.realPath(within(cwd, name)) ?? []).filter((file) => contents.has(file)),
    };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

export function problemsOf({ diagnostics, unread }: Replayed, { call }: CompiledUnit): Problem[] {
  const message = "the file is included by an absolute path, so its edited copy cannot be compiled";
  return [
    ...diagnostics.map((diagnostic) => problemOf(diagnostic, call.id)),
    ...unread.map((file): Problem => ({
      level: "error",
      code: "",
      message,
      spans: [],
      expansion: [],
      unit: call.id,
      unverifiable: file,
    })),
  ];
}

/** Whether a changed file may be reached as in `include!(concat!(env!("CARGO_MANIFEST_DIR"), "/x.rs"))`. */
export function movesManifestFolder(
  { files }: Session,
  compiled: CompiledUnit,
  contents: ReadonlyMap<string, unknown>,
): boolean {
  return (
    !path.isAbsolute(rootOf(compiled)) &&
    compiled.inputs.some((name) => path.isAbsolute(name) && contents.has(files.realPath(name) ?? ""))
  );
}

function rootOf({ call, inputs }: CompiledUnit): string {
  return call.args.find((arg) => inputs.includes(arg)) ?? "";
}
