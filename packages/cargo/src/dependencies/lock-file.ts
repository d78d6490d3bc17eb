// A look at the dependencies leaves the lock file as it is.
import fs from "node:fs";
import path from "node:path";
import { CargoError } from "../error.ts";
import { blamesLockFile } from "../output/cargo-output.ts";
import { isFile } from "../system/files.ts";

/**
 * `work` gets whether cargo is to be given `--locked`, and how to read the packages of the lock file, as `name@version`.
 * If there was no such file, the one that cargo makes is removed again.
 */
export async function keepingLockFile<Result>(
  root: string,
  mayChange: boolean,
  work: (isLocked: boolean, locked: () => string[]) => Promise<Result>,
): Promise<Result> {
  const file = path.join(root, "Cargo.lock");
  const exists = isFile(file);
  const locked = (): string[] =>
    Array.from(
      (isFile(file) ? fs.readFileSync(file, "utf8") : "").matchAll(PACKAGE),
      ([, name, version]) => `${name}@${version}`,
    );
  try {
    return await work(exists && !mayChange, locked);
  } catch (error) {
    if (!(error instanceof CargoError) || !exists || !blamesLockFile(error.message)) throw error;
    throw new CargoError(
      "Cargo.lock does not match the manifests, and a review does not change it; run `cargo fetch` first",
    );
  } finally {
    if (!exists) fs.rmSync(file, { force: true });
  }
}

const PACKAGE = /^name = "([^"]+)"\r?\nversion = "([^"]+)"/gm;
