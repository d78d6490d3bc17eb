import fs from "node:fs";
import path from "node:path";
import { type Diagnostic, parseLine, readDiagnostic } from "./diagnostics.ts";
import { CargoError } from "./error.ts";
import { within } from "./files.ts";
import { run } from "./process.ts";
import { namer, readDepInfo, withoutFlag } from "./records.ts";
import { runOptionsFor, type Session } from "./session.ts";
import type { CompiledUnit } from "./units.ts";
import { LINT_FLAGS } from "./wrapper.ts";

export interface Replayed {
  diagnostics: Diagnostic[];
  /** Changed files that the compiler read from their real place, not from the copy. */
  unread: string[];
}

/** A full disk or a killed compiler says nothing about the code. */
const MISHAP = /^rustc failed: status|os error|No space left/;

/**
 * Repeats a unit's rustc call on a scratch copy of what it reads, in which some files have other contents. It uses
 * the dependencies as they are built, and runs no build script.
 */
export async function replay(
  session: Session,
  compiled: CompiledUnit,
  contents: ReadonlyMap<string, string | Buffer>,
  flags: string[],
): Promise<Replayed> {
  const { call, inputs, toolchain } = compiled;
  const { files } = session;
  const scratch = path.join(session.home, "scratch", call.id);
  const copyOf = (name: string): string =>
    path.join(scratch, "tree") + path.sep + within(call.cwd, name).replace(/^([A-Za-z]):/, "$1");
  const realName = (name: string): string => files.realPath(within(call.cwd, name)) ?? name;
  const root = call.args.find((arg) => inputs.includes(arg)) ?? inputs[0] ?? "";
  const names = new Map<string, string>();
  fs.rmSync(scratch, { recursive: true, force: true });
  try {
    for (const name of inputs) {
      const copy = path.resolve(copyOf(name));
      if (!copy.startsWith(scratch) || names.has(copy) || !files.realPath(within(call.cwd, name))) continue;
      names.set(copy, realName(name));
      // For `a/../b.rs` the folder `a` has to exist too.
      for (const match of copyOf(name).matchAll(/[/\\]\.\.(?=[/\\])/g))
        fs.mkdirSync(path.resolve(copyOf(name).slice(0, match.index)), { recursive: true });
      fs.mkdirSync(path.dirname(copy), { recursive: true });
      const content = contents.get(realName(name));
      if (content !== undefined) fs.writeFileSync(copy, content);
      else if (process.platform === "win32") fs.copyFileSync(within(call.cwd, name), copy);
      else fs.symlinkSync(path.resolve(files.root, realName(name)), copy);
    }

    const base = runOptionsFor(session, toolchain);
    const env = { ...base.env, ...call.env };
    // `include!(concat!(env!("CARGO_MANIFEST_DIR"), "/x.rs"))`
    const isIncludedByAbsolutePath =
      !path.isAbsolute(root) && inputs.some((name) => path.isAbsolute(name) && contents.has(realName(name)));
    if (isIncludedByAbsolutePath && env.CARGO_MANIFEST_DIR) env.CARGO_MANIFEST_DIR = copyOf(env.CARGO_MANIFEST_DIR);
    const kept = ["--emit", "--out-dir", "--json", "--remap-path-prefix"].reduce(
      (args, flag) => withoutFlag(args, flag),
      withoutFlag(call.args, "-C", "incremental="),
    );
    const outDir = path.join(scratch, "out");
    fs.mkdirSync(outDir, { recursive: true });
    const args = [
      ...kept.map((arg) => (arg === root ? copyOf(root) : arg)),
      "--emit=dep-info,metadata",
      "--out-dir",
      outDir,
      ...LINT_FLAGS,
      ...flags,
    ];
    // A file, since the arguments may be too long for a command line.
    fs.writeFileSync(path.join(scratch, "args"), args.join("\n"));

    const usual = namer(call, files);
    const nameOf = (name: string): string => names.get(path.resolve(call.cwd, name)) ?? usual(name);
    const diagnostics: Diagnostic[] = [];
    const other: string[] = [];
    const onStderr = (line: string): void => {
      const diagnostic = readDiagnostic(parseLine(line), nameOf);
      if (diagnostic) diagnostics.push(diagnostic);
      else if (!line.startsWith("{")) other.push(line);
    };
    const inner = base.env.RUST_UNSAFE_FIX_INNER;
    const { status } = await run(
      inner ?? call.rustc,
      [...(inner ? [call.rustc] : []), `@${path.join(scratch, "args")}`],
      { ...base, cwd: call.cwd, env, onStderr },
    );
    if (status !== 0 && !diagnostics.some(({ level }) => level === "error")) {
      const message = `rustc failed: ${other.find(Boolean) ?? `status ${status}`}`;
      diagnostics.push({ level: "error", code: "", message, rendered: message, spans: [], expansion: [] });
    }
    const crash = diagnostics.find(
      ({ level, spans, message }) => level === "error" && spans.length === 0 && MISHAP.test(message),
    );
    if (crash) throw new CargoError(`could not compile a copy of \`${compiled.unit.package}\`: ${crash.message}`);
    const outside = readDepInfo(call, outDir).filter((name) => !names.has(path.resolve(call.cwd, name)));
    return { diagnostics, unread: outside.map(realName).filter((file) => contents.has(file)) };
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}
