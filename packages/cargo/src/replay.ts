import fs from "node:fs";
import path from "node:path";
import { once } from "./cache.ts";
import { type Diagnostic, readRustcLine } from "./diagnostics.ts";
import { CargoError } from "./error.ts";
import { within } from "./files.ts";
import { run } from "./process.ts";
import { namer, readDepInfo, valuesOf, withoutFlag } from "./records.ts";
import { fillScratch } from "./scratch.ts";
import { runOptionsFor, type Session } from "./session.ts";
import type { CompiledUnit } from "./units.ts";
import { COMMON_FLAGS, FORCED_LINTS } from "./wrapper.ts";

export interface Replayed {
  /** Without those of `unsafe_code`. */
  diagnostics: Diagnostic[];
  /** Changed files that the compiler read from their real place, not from the copy. */
  unread: string[];
}

/**
 * Repeats a unit's rustc call on a scratch copy of what it reads, in which some files have other contents. It uses
 * the dependencies as they are built, and runs no build script.
 *
 * With `FORCED_LINTS` itself, every option is as it was under cargo, and both working folders are remapped to one
 * name. rustc then takes it for an edit in place, and cargo's incremental cache serves.
 */
export async function replay(
  session: Session,
  compiled: CompiledUnit,
  contents: ReadonlyMap<string, string | Buffer>,
  lints: readonly string[],
): Promise<Replayed> {
  const { call, inputs, toolchain } = compiled;
  const { files } = session;
  const scratch = path.join(session.home, "scratch", call.id);
  const outDir = path.join(scratch, "out");
  fs.rmSync(scratch, { recursive: true, force: true });
  fs.mkdirSync(outDir, { recursive: true });
  try {
    const { copyOf, originals } = fillScratch(path.join(scratch, "tree"), compiled, files, contents);
    const cwd = path.resolve(copyOf("."));
    const root = call.args.find((arg) => inputs.includes(arg)) ?? "";
    const base = runOptionsFor(session, toolchain);
    const env = { ...base.env, ...call.env };
    // `include!(concat!(env!("CARGO_MANIFEST_DIR"), "/x.rs"))`
    const isIncludedByAbsolutePath =
      !path.isAbsolute(root) &&
      inputs.some((name) => path.isAbsolute(name) && contents.has(files.realPath(name) ?? ""));
    if (isIncludedByAbsolutePath && env.CARGO_MANIFEST_DIR) env.CARGO_MANIFEST_DIR = copyOf(env.CARGO_MANIFEST_DIR);

    const sharesCache = lints === FORCED_LINTS && valuesOf(call.args, "--emit").join() === "dep-info,metadata";
    const kept = ["--emit", "--out-dir"].reduce(
      (args, flag) => withoutFlag(args, flag),
      sharesCache ? call.args : withoutFlag(call.args, "-C", "incremental="),
    );
    const remaps = [call.cwd, cwd].map((folder) => `--remap-path-prefix=${folder}=${call.cwd}`);
    const args = [
      ...kept.map((arg) => (arg === root && path.isAbsolute(root) ? copyOf(root) : arg)),
      "--emit=dep-info,metadata",
      "--out-dir",
      outDir,
      ...COMMON_FLAGS,
      ...lints,
      ...remaps,
    ];
    // A file, since the arguments may be too long for a command line.
    fs.writeFileSync(path.join(scratch, "args"), args.join("\n"));

    const usual = namer(call, files);
    const nameOf = once((name) => originals.get(path.resolve(cwd, name)) ?? usual(name));
    const diagnostics: Diagnostic[] = [];
    const other: string[] = [];
    const onStderr = (line: string): void => {
      const diagnostic = line.includes('"code":{"code":"unsafe_code"') ? undefined : readRustcLine(line, nameOf);
      if (diagnostic) diagnostics.push(diagnostic);
      else if (!line.startsWith("{")) other.push(line);
    };
    const inner = base.env.RUST_UNSAFE_FIX_INNER;
    const rustc = /[/\\]/.test(call.rustc) ? within(call.cwd, call.rustc) : call.rustc;
    const { status } = await run(inner ?? rustc, [...(inner ? [rustc] : []), `@${path.join(scratch, "args")}`], {
      ...base,
      cwd,
      env,
      onStderr,
    });
    if (status !== 0 && !diagnostics.some(({ level }) => level === "error")) {
      const message = `rustc failed: ${other.find(Boolean) ?? `status ${status}`}`;
      diagnostics.push({ level: "error", code: "", message, rendered: message, spans: [], expansion: [] });
    }
    const crash = diagnostics.find(
      ({ level, spans, message }) => level === "error" && spans.length === 0 && MISHAP.test(message),
    );
    if (crash) throw new CargoError(`could not compile a copy of \`${compiled.unit.package}\`: ${crash.message}`);
    const outside = readDepInfo(call, outDir).filter((name) => !originals.has(path.resolve(cwd, name)));
    return {
      diagnostics,
      unread: outside.flatMap((name) => files.realPath(within(cwd, name)) ?? []).filter((file) => contents.has(file)),
    };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** A full disk or a killed compiler says nothing about the code. */
const MISHAP = /^rustc failed: status|os error|No space left/;
