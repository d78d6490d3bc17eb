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

/** One of cargo's settings, such as `build.target`, from the first source that has it. A variable gives a string. */
export async function cargoSetting(key: string, options: CargoOptions, runOptions: RunOptions): Promise<unknown> {
  const fromVariable = runOptions.env[`CARGO_${key.replace(".", "_").toUpperCase()}`];
  const given = (options.config ?? []).toReversed();
  const files = configSources({}, runOptions).filter(isFile);
  if (given.length + files.length === 0) return fromVariable;
  const { dig, parseToml, readToml } = await import("./toml.ts");
  const valueIn = (source: string): unknown => {
    const file = path.resolve(runOptions.cwd, source);
    return dig(isFile(file) ? readToml(file) : parseToml(source), ...key.split("."));
  };
  return [...given.map(valueIn), fromVariable, ...files.map(valueIn)].find((value) => value !== undefined);
}
