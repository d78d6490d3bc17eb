import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { CargoOptions } from "../options.ts";
import { ancestors, isFile } from "../system/files.ts";
import type { RunOptions } from "../system/process.ts";

/** Each file that cargo may take settings from, whether it exists or not, and then each value of `--config`. */
export function configSources({ config = [] }: CargoOptions, { cwd, env }: RunOptions): string[] {
  const folders = [
    ...ancestors(cwd).map((folder) => path.join(folder, ".cargo")),
    env.CARGO_HOME ?? path.join(os.homedir(), ".cargo"),
  ];
  return [...folders.flatMap((folder) => [path.join(folder, "config"), path.join(folder, "config.toml")]), ...config];
}

/** Matches a configuration that may take settings from files which `configSources` does not know. */
export const INCLUDES_OTHER_FILES = /\binclude\b/;

/** All of them, unparsed. It tells quickly whether a setting can be there. */
export function textOfSettings(options: CargoOptions, runOptions: RunOptions): string {
  const files = configSources(options, runOptions).filter(isFile);
  return [...(options.config ?? []), ...files.map((file) => fs.readFileSync(file, "utf8"))].join("\n");
}

/** One of cargo's settings, such as `build.target`, from the first source that has it. A variable gives a string. */
export async function cargoSetting(key: string, options: CargoOptions, runOptions: RunOptions): Promise<unknown> {
  return (await findSetting(key, options, runOptions))?.value;
}

/** The compiler that `RUSTC` or `build.rustc` names. */
export async function compilerNamedFor(options: CargoOptions, runOptions: RunOptions): Promise<string | undefined> {
  const { RUSTC, CARGO_BUILD_RUSTC } = runOptions.env;
  if (RUSTC || !(CARGO_BUILD_RUSTC || /\brustc["']?\s*=/.test(textOfSettings(options, runOptions))))
    return RUSTC || undefined;
  const found = await findSetting("build.rustc", options, runOptions);
  if (typeof found?.value !== "string") return undefined;
  return /[/\\]/.test(found.value) ? path.resolve(found.base, found.value) : found.value;
}

/** `base` is the folder that cargo takes a relative path from. */
async function findSetting(
  key: string,
  options: CargoOptions,
  runOptions: RunOptions,
): Promise<{ value: unknown; base: string } | undefined> {
  const { cwd, env } = runOptions;
  const fromVariable = { value: env[`CARGO_${key.replace(/[.-]/g, "_").toUpperCase()}`], base: cwd };
  const given = (options.config ?? []).toReversed();
  const files = configSources({}, runOptions).filter(isFile);
  const toml = given.length + files.length > 0 ? await import("./toml.ts") : undefined;
  const findIn = (source: string): { value: unknown; base: string } => {
    const file = path.resolve(cwd, source);
    const [table, base] = isFile(file) ? [toml?.readToml(file), baseOf(file)] : [toml?.parseToml(source), cwd];
    return { value: toml?.dig(table, ...key.split(".")), base };
  };
  return [...given.map(findIn), fromVariable, ...files.map(findIn)].find(({ value }) => value !== undefined);
}

/** The folder that cargo takes the relative paths in a configuration file from. */
export function baseOf(file: string): string {
  return path.dirname(path.dirname(file));
}
