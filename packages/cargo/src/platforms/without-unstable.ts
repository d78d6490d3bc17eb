// Under `RUSTC_BOOTSTRAP` cargo obeys the user's `[unstable]` table, which it otherwise ignores. No flag unsets a key of it.
import os from "node:os";
import path from "node:path";
import type { Session } from "../running/session.ts";
import { isFile, isInside } from "../system/files.ts";
import type { RunOptions } from "../system/process.ts";
import { baseOf, configSources } from "../workspace/cargo-config.ts";
import { asTable, readToml } from "../workspace/toml.ts";

/**
 * Flags to put before cargo's subcommand, and variables. If a file has such a table, cargo is sent where it finds none
 * of the files, and is told only how to download. `-C` does that after rustup has chosen the toolchain.
 */
export function withoutUnstableSettings(session: Session, folder: string): { flags: string[]; env: RunOptions["env"] } {
  const { runOptions, namedRustc } = session;
  const variables = Object.keys(runOptions.env).filter((name) => name.startsWith("CARGO_UNSTABLE_"));
  const env: RunOptions["env"] = Object.fromEntries(variables.map((name) => [name, undefined]));
  const files = configSources({}, runOptions).filter(isFile);
  const unstable = files.filter((file) => "unstable" in readToml(file));
  if (unstable.length === 0) return { flags: [], env };

  const cargoHome = runOptions.env.CARGO_HOME ?? path.join(os.homedir(), ".cargo");
  if (unstable.some((file) => isInside(cargoHome, file))) env.CARGO_HOME = path.join(folder, "cargo-home");
  const settings = files.toReversed().flatMap(settingsForDownloads);
  return {
    flags: [
      "-Zunstable-options",
      "-C",
      path.parse(folder).root,
      ...settings.flatMap((setting) => ["--config", setting]),
    ],
    env: { ...env, RUSTC: namedRustc },
  };
}

function settingsForDownloads(file: string): string[] {
  const flatten = (keys: string[], value: unknown): string[] => {
    if (typeof value === "object" && !Array.isArray(value))
      return Object.entries(asTable(value)).flatMap(([key, inner]) => flatten([...keys, key], inner));
    if (!FOR_DOWNLOADS.test(keys.join(" "))) return [];
    const isPath = typeof value === "string" && PATHS.includes(keys.at(-1) ?? "");
    const absolute = isPath ? path.resolve(baseOf(file), value) : value;
    return [`${keys.map((key) => JSON.stringify(key)).join(".")}=${JSON.stringify(absolute)}`];
  };
  return flatten([], readToml(file));
}

const FOR_DOWNLOADS = /^(?:source |http |net |registries .* (?:index|protocol)$)/;
const PATHS = ["directory", "local-registry", "cainfo", "proxy-cainfo"];
