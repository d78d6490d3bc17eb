// What the last report printed. If the same command is given again and nothing has changed, that is printed at once. So this
// file is loaded before all else, and must not import the engine or the parser of the flags.
import type { Basis } from "@rust-unsafe-fix/cargo";
import { isUnchanged } from "@rust-unsafe-fix/cargo/unchanged";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { CODE } from "../code-hash.ts";
import { prefixInRepository } from "./repository.ts";
import type { Surroundings } from "./surroundings.ts";
import { version } from "./version.ts";

export interface Answer {
  stdout: string;
  /** Without the progress. */
  stderr: string;
  status: number;
}

/** A command as it was given. */
export interface Invocation extends Pick<Surroundings, "stdout" | "stderr"> {
  args: string[];
  name: string;
}

interface Saved {
  key: string;
  root: string | undefined;
  prefix: string | undefined;
  basis: Basis;
  answer: Answer;
}

export function printAnswer(answer: Answer, { stdout, stderr }: Pick<Surroundings, "stdout" | "stderr">): void {
  stdout.write(answer.stdout);
  if (answer.stderr) stderr.write(answer.stderr);
}

export function saveAnswer(invocation: Invocation, answer: Answer, basis: Basis, root: string | undefined): void {
  if (answer.stdout.length > MAX_CHARACTERS) return;
  const saved: Saved = { key: keyOf(invocation), root, prefix: prefixInRepository(root), basis, answer };
  try {
    fs.writeFileSync(path.join(basis.home, FILE), JSON.stringify(saved));
  } catch {
    // It is only a cache, and the report has been printed.
  }
}

/** Undefined if there is none, or if anything is in doubt. The full run then meets the same trouble, and names it. */
export async function standingAnswer(invocation: Invocation, signal: AbortSignal): Promise<Answer | undefined> {
  try {
    const files = targetFolders(invocation.args).map((folder) => path.join(folder, "unsafe-fix", FILE));
    for (const file of files.filter((each) => fs.existsSync(each))) {
      const { key, root, prefix, basis, answer } = JSON.parse(fs.readFileSync(file, "utf8")) as Saved;
      if (key !== keyOf(invocation) || prefix !== prefixInRepository(root)) continue;
      return (await isUnchanged(basis, signal)) ? answer : undefined;
    }
  } catch {
    // A damaged file, or a permission that Deno was not given.
  }
  return undefined;
}

const FILE = "last-answer.json";
/** Each later run reads the whole file, also one that cannot use it. */
const MAX_CHARACTERS = 4_000_000;

/** Only cargo knows the target folder, so these are guesses. A wrong one finds nothing, or the answer to another command. */
function targetFolders(args: string[]): string[] {
  const { CARGO_TARGET_DIR, CARGO_BUILD_TARGET_DIR } = process.env;
  const values = args.map((arg) => arg.replace(/^--[\w-]+=/, "")).filter((value) => !value.startsWith("-"));
  const folders = new Set([CARGO_TARGET_DIR ?? CARGO_BUILD_TARGET_DIR ?? [], values].flat());
  for (const start of [".", ...values]) {
    for (let folder = path.resolve(start); folder !== path.dirname(folder); folder = path.dirname(folder))
      folders.add(path.join(folder, "target"));
  }
  return [...folders];
}

function keyOf({ args, name, stdout, stderr }: Invocation): string {
  const all = [CODE, version(), name, args, process.cwd(), stdout.isTTY, stderr.isTTY];
  return createHash("sha256").update(JSON.stringify(all)).digest("hex");
}
