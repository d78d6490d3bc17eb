import fs from "node:fs";
import { parse } from "smol-toml";
import { CargoError } from "../error.ts";
import { isFile } from "../system/files.ts";

export type Table = Record<string, unknown>;

/** An empty table if there is no such file. */
export function readToml(file: string): Table {
  try {
    return isFile(file) ? parse(fs.readFileSync(file, "utf8").replace(/^\uFEFF/, "")) : {};
  } catch (error) {
    throw new CargoError(`could not read ${file}: ${(error as Error).message}`);
  }
}

/** An empty table if the text is no TOML. */
export function parseToml(text: string): Table {
  try {
    return parse(text);
  } catch {
    return {};
  }
}

/** The value at a path of keys, if all on the way are tables. */
export function dig(value: unknown, ...keys: string[]): unknown {
  return keys.reduce<unknown>((inner, key) => asTable(inner)[key], value);
}

export function asTable(value: unknown): Table {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Table) : {};
}

export function asString(value: unknown): string | undefined {
  return typeof value === "string" ? value : undefined;
}

export function asStrings(value: unknown): string[] {
  return Array.isArray(value) ? value.filter((entry) => typeof entry === "string") : [];
}
