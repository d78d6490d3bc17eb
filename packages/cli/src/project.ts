import type { Workspace } from "@rust-unsafe-fix/cargo";
import type { Project } from "@rust-unsafe-fix/engine";
import { checkLimits, createParser, type SourceFile } from "@rust-unsafe-fix/parser";
import path from "node:path";
import { setImmediate as nextTurn } from "node:timers/promises";
import { UnsafeFixError } from "./error.ts";

/** The workspace as the engine sees it. */
export async function projectOf({ files, packages }: Workspace): Promise<Project> {
  const parser = await createParser();
  const parsed = new Map<string, SourceFile>();
  // A stray file that is no Rust source must not stop the engine's searches. One that a crate reaches is still refused.
  const readable = (file: string): boolean => attempt(() => void files.read(file)) === undefined;
  return {
    packages: packages.map((member) => {
      let listed: string[] | undefined;
      return Object.create(member, {
        files: { get: () => (listed ??= member.files?.filter(readable)) },
      }) as typeof member;
    }),
    sources: {
      realPath: (name) => files.realPath(name),
      read: (file) => files.read(file),
      parse(text, file) {
        if (parsed.get(file)?.text !== text)
          parsed.set(
            file,
            naming(file, () => parser.parse(text)),
          );
        return parsed.get(file) as SourceFile;
      },
    },
  };
}

const AHEAD_BYTES = 2_000_000;

/** Parses the files that the engine is likely to ask for, until `deadline` settles. */
export async function parseAhead(
  { packages, sources }: Project,
  deadline: Promise<unknown>,
  hasBare: boolean,
): Promise<void> {
  let budget = AHEAD_BYTES;
  const stop = (): unknown => (budget = 0);
  deadline.then(stop, stop);
  for (const file of packages.filter(({ selected }) => selected).flatMap(({ files = [] }) => files)) {
    await nextTurn();
    const text = sources.read(file) ?? "";
    const mayHideBlocks = text.includes("unsafe {") && text.includes("cfg");
    if (text.length > budget || !(mayHideBlocks || /\bmod \w+;/.test(text) || (hasBare && text.includes("unsafe fn"))))
      continue;
    budget -= text.length;
    sources.parse(text, file);
  }
}

/**
 * Reads the selected packages before any compiler does. It refuses what is too large, too deep or not UTF-8, and says
 * whether there can be anything to find.
 */
export function mayHaveUnsafe({ files, packages }: Workspace): boolean {
  let found = false;
  for (const { files: listed = [], targets } of packages.filter(({ selected }) => selected)) {
    const roots = targets.flatMap(({ root }) => files.realPath(root) ?? []);
    const texts: string[] = [];
    const refusals = new Map<string, Error>();
    for (const file of new Set([...roots, ...listed])) {
      const refusal = attempt(() => {
        texts.push(files.read(file) ?? "");
        naming(file, () => checkLimits(texts.at(-1) as string));
      });
      if (refusal) refusals.set(file, refusal);
    }
    for (const [file, refusal] of refusals) {
      const name = path.basename(file) === "mod.rs" ? path.basename(path.dirname(file)) : path.basename(file, ".rs");
      if (roots.includes(file) || texts.some((text) => text.includes(`mod ${name};`))) throw refusal;
    }
    const isElsewhere = roots.length < targets.length || roots.some((root) => !listed.includes(root));
    found ||= isElsewhere || refusals.size > 0 || texts.some(mayLeadToUnsafe);
  }
  return found;
}

/** `include!` and `#[path]` can bring in files that were not read. */
function mayLeadToUnsafe(text: string): boolean {
  const marks = /\b(?:unused_)?unsafe\b|\binclude\s*!|#\s*\[[^\]]*\bpath\s*=/;
  return marks.test(text) && marks.test(text.replace(/^\s*\/\/.*/gm, ""));
}

function naming<Result>(file: string, action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    throw (error as Error).name === "SourceLimitError"
      ? new UnsafeFixError(`${file} is refused: ${(error as Error).message}`)
      : error;
  }
}

function attempt(action: () => void): Error | undefined {
  try {
    action();
    return undefined;
  } catch (error) {
    return error as Error;
  }
}
