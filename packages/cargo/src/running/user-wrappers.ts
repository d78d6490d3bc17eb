// The user's own rustc wrappers. Ours takes the place of their workspace wrapper, and has to call it.
import fs from "node:fs";
import path from "node:path";
import { type CargoOptions, globalFlags } from "../options.ts";
import { isFile } from "../system/files.ts";
import { findOnPath, run, type RunOptions } from "../system/process.ts";
import { INCLUDES_OTHER_FILES, textOfSettings } from "../workspace/cargo-config.ts";
import { findManifest } from "../workspace/find-manifest.ts";
import { installWrapper } from "./wrapper.ts";

/** The variables that let the user's wrappers work with ours. */
export async function variablesForWrappers(
  home: string,
  options: CargoOptions,
  running: RunOptions,
  namedRustc: string | undefined,
): Promise<RunOptions["env"]> {
  const { env } = running;
  // Only to learn whether there may be a wrapper, since asking costs a start of cargo.
  const settings = textOfSettings(options, running);
  const mayHave = (variable: string, key: string): boolean => {
    const value = env[variable] ?? env[`CARGO_BUILD_${variable}`];
    return !!value || (env[variable] === undefined && (settings.includes(key) || INCLUDES_OTHER_FILES.test(settings)));
  };
  const mayHaveInner = mayHave("RUSTC_WORKSPACE_WRAPPER", "rustc-workspace-wrapper");
  return {
    RUST_UNSAFE_FIX_INNER: mayHaveInner ? await askForWorkspaceWrapper(home, options, running, namedRustc) : undefined,
    // sccache takes `wrapper rustc -vV` for a Rust compiler only if this is set, and cargo does not set it for that call.
    CARGO: env.CARGO ?? (mayHave("RUSTC_WRAPPER", "rustc-wrapper") ? findOnPath("cargo", running) : undefined),
  };
}

/**
 * Starts cargo with our program as the outer wrapper, which notes its arguments and fails. So the first call of the
 * compiler shows the workspace wrapper exactly as cargo has resolved it, wherever it was configured.
 */
async function askForWorkspaceWrapper(
  home: string,
  options: CargoOptions,
  running: RunOptions,
  namedRustc: string | undefined,
): Promise<string | undefined> {
  const answer = path.join(home, "probe");
  const env = {
    ...running.env,
    RUSTC_WRAPPER: await installWrapper(home, running, namedRustc),
    RUST_UNSAFE_FIX_PROBE: answer,
    CARGO_CACHE_RUSTC_INFO: "0",
  };
  fs.rmSync(answer, { force: true });
  const args = ["check", "--manifest-path", findManifest(options), ...globalFlags(options)];
  await run(running.env.CARGO ?? "cargo", args, { ...running, env });
  // If cargo did not get that far, the real check will fail in the same way and say why.
  const [first, second] = isFile(answer) ? fs.readFileSync(answer, "utf8").split("\0") : [];
  return second && !second.startsWith("-") ? first : undefined;
}
