import { isUtf8 } from "node:buffer";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { CargoError } from "../error.ts";
import { once } from "./cache.ts";

/** The files under and around a workspace root. Each is read once, so all stages see the same text. */
export interface Files {
  root: string;
  /** The file's name everywhere else: its real path, relative to the root, with `/`. Undefined if it is no file. */
  realPath(path: string): string | undefined;
  /** Throws a `CargoError` for a file that is unreadable, too large or not UTF-8. */
  read(file: string): string | undefined;
  /** Of the text without a byte-order mark and with `\n` line endings. */
  hash(file: string): string | undefined;
}

const MAX_BYTES = 64 * 1024 * 1024;

export function createFiles(folder: string): Files {
  const root = fs.realpathSync.native(folder);
  const texts = new Map<string, string | undefined>();
  const consulted = new Set<string>();
  const copies: Copies[] = [];
  const consult = (full: string): string => (consulted.add(full), full);
  const read = (file: string): string | undefined => {
    if (!texts.has(file)) texts.set(file, readSource(consult(path.resolve(root, file)), file));
    return texts.get(file);
  };
  const files: Files = {
    root,
    read,
    realPath: once((name) => {
      const full = consult(within(root, name));
      return isFile(full) ? relativeName(root, originalOf(fs.realpathSync.native(full), copies)) : undefined;
    }),
    hash: once((file) => {
      // What `include_bytes!` reads need not be text, whatever its name.
      const full = consult(path.resolve(root, file));
      const source = file.endsWith(".rs") ? readIfText({ read }, file) : undefined;
      const text = source ?? (isFile(full) ? fs.readFileSync(full, "utf8") : undefined);
      return text === undefined ? undefined : digest(text.replace(/^\uFEFF/, "").replaceAll("\r\n", "\n"));
    }),
  };
  memories.set(files, { texts, consulted, copies });
  return files;
}

interface Memory {
  texts: Map<string, string | undefined>;
  consulted: Set<string>;
  copies: Copies[];
}

const memories = new WeakMap<Files, Memory>();

/** All that is under the folder `copy` stands for what is under `real`. */
export interface Copies {
  real: string;
  copy: string;
}

/** From now on `realPath` leads from each of the copies to its original, as it does from a link. */
export function noteCopies(files: Files, copies: Copies): void {
  memories.get(files)?.copies.push(copies);
}

function originalOf(file: string, copies: Copies[]): string {
  const around = copies.find(({ copy }) => isInside(copy, file));
  const original = around && path.join(around.real, path.relative(around.copy, file));
  return original && isFile(original) ? fs.realpathSync.native(original) : file;
}

/** The absolute paths that were asked about, whether they exist or not. Whoever reads the disk in another way adds to them. */
export function consultedIn(files: Files): Set<string> | undefined {
  return memories.get(files)?.consulted;
}

export function noteConsulted(files: Files, paths: Iterable<string>): void {
  for (const full of paths) consultedIn(files)?.add(full);
}

/** Has the file read again. Only for as long as nothing has been made of its text. */
export function forgetText(files: Files, file: string): void {
  memories.get(files)?.texts.delete(file);
}

/** Undefined also for a file that `read` refuses. */
export function readIfText(files: Pick<Files, "read">, file: string): string | undefined {
  try {
    return files.read(file);
  } catch {
    return undefined;
  }
}

/** Joins without folding `..`, which behind a symlink does not undo the step before it. */
export function within(folder: string, name: string): string {
  return path.isAbsolute(name) ? plainPath(name) : plainPath(folder) + path.sep + name;
}

/** Without the `\\?\` that Rust's `canonicalize` puts before a path on Windows. */
export function plainPath(file: string): string {
  return process.platform === "win32" ? file.replace(/^\\\\\?\\UNC\\/, "\\\\").replace(/^\\\\\?\\(?=\w:)/, "") : file;
}

/** Whether the file is the folder, or lies under it. */
export function isInside(folder: string, file: string): boolean {
  const relative = path.relative(folder, file);
  return !path.isAbsolute(relative) && relative.split(path.sep, 1)[0] !== "..";
}

export function relativeName(root: string, absolute: string): string {
  return path.relative(root, absolute).replaceAll(path.sep, "/") || ".";
}

export function digest(text: string | Uint8Array): string {
  return createHash("sha256").update(text).digest("hex").slice(0, 32);
}

export function isFile(file: string): boolean {
  try {
    return fs.statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;
  } catch {
    return false;
  }
}

/** The folder and each one above it. */
export function ancestors(folder: string): string[] {
  return path.dirname(folder) === folder ? [folder] : [folder, ...ancestors(path.dirname(folder))];
}

/** @internal Its type would make users of this package need Node's declarations. */
export function readFolder(directory: string): fs.Dirent[] {
  try {
    return fs.readdirSync(directory, { withFileTypes: true });
  } catch {
    return [];
  }
}

function readSource(full: string, file: string): string | undefined {
  if (!isFile(full)) return undefined;
  if (fs.statSync(full).size > MAX_BYTES) throw new CargoError(`${file} is larger than 64 MiB`);
  let bytes: Buffer;
  try {
    bytes = fs.readFileSync(full);
  } catch (error) {
    throw new CargoError(`could not read ${file}: ${(error as Error).message}`);
  }
  if (isUtf8(bytes)) return bytes.toString("utf8");
  const isUtf16 = /^(?:fffe|feff)/.test(bytes.toString("hex", 0, 2));
  const error = new CargoError(`${file} is not valid UTF-8${isUtf16 ? ": it is saved as UTF-16" : ""}`);
  throw Object.assign(error, { isAboutEncoding: true });
}
