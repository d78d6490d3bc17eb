// Asks the compiler of a recorded call for its version, and for the `cfg`s that hold in it.
import { cached } from "../system/cache.ts";
import { run } from "../system/process.ts";
import { type Call, valuesOf } from "./records.ts";
import { askOnce, runOptionsFor, type Session, type Toolchain } from "./session.ts";

export interface RustcFacts {
  /** Such as `1.85.0`. */
  rustc: string;
  isNightly: boolean;
  /** Undefined if the compiler would not say. */
  cfg: string[] | undefined;
}

export async function rustcFactsOf(session: Session, call: Call, toolchain: Toolchain): Promise<RustcFacts> {
  const questions = [["-V"], ["--print=cfg", ...cfgFlags(call.args)]];
  // The compiler's version is part of the unit's id.
  const [version, printed] = await cached(`${call.record}.facts`, JSON.stringify(questions), 1, () =>
    Promise.all(questions.map((args) => probe(session, call, toolchain, args))),
  );
  const flagged = valuesOf(call.args, "--cfg").map((atom) => atom.replace(/\s*=\s*/, "="));
  const test = call.args.includes("--test") ? ["test"] : [];
  return {
    rustc: /\d+\.\d+\.\d+/.exec(version ?? "")?.[0] ?? "unknown",
    isNightly: /-(?:nightly|dev)\b/.test(version ?? ""),
    cfg: printed ? [...printed.split(/\r?\n/).filter(Boolean), ...flagged, ...test] : undefined,
  };
}

function cfgFlags(args: string[]): string[] {
  const codegen = valuesOf(args, "-C").filter((value) =>
    /^(?:debug.assertions|opt.level|overflow.checks|panic|target.(?:cpu|feature))\b/.test(value),
  );
  return [
    ...valuesOf(args, "--target").map((target) => `--target=${target}`),
    ...codegen.map((value) => `-C${value}`),
    ...args.filter((arg) => arg === "-O"),
  ];
}

function probe(session: Session, call: Call, toolchain: Toolchain, args: string[]): Promise<string | undefined> {
  const key = JSON.stringify([call.rustc, toolchain, args]);
  const options = runOptionsFor(session, toolchain);
  const ask = async (): Promise<string | undefined> => {
    // The user's wrapper may add a `--cfg`.
    const inner = options.env.RUST_UNSAFE_FIX_INNER;
    const env = { ...options.env, ...call.env };
    const { status, stdout } = await run(inner ?? call.rustc, inner ? [call.rustc, ...args] : args, {
      ...options,
      env,
    });
    return status === 0 ? stdout : undefined;
  };
  return askOnce(session, key, ask);
}
