import type { Workspace } from "@rust-unsafe-fix/cargo";
import { type Project, type RuleName, RULES } from "@rust-unsafe-fix/engine";
import { createParser, nodeAt, type SourceFile } from "@rust-unsafe-fix/parser";
import { setImmediate as nextTurn } from "node:timers/promises";
import { withFileName } from "./refusals.ts";
import { isReadable, readLeniently } from "./source-files.ts";

/** The workspace as the engine sees it. Where it `isCompiled`, the compiler is the one to refuse what is not UTF-8. */
export async function projectOf({ files, packages }: Workspace, isCompiled: boolean): Promise<Project> {
  const parser = await createParser();
  const parsed = new Map<string, SourceFile>();
  // A stray file that is no Rust source must not stop the engine's searches. One that a crate reaches is still refused.
  const readable = (file: string): boolean => isReadable(files, file);
  return {
    packages: packages.map((member) => {
      let listed: string[] | undefined;
      return Object.create(member, {
        files: { get: () => (listed ??= member.files?.filter(readable)) },
      }) as typeof member;
    }),
    sources: {
      realPath: (name) => files.realPath(name),
      read: (file) => (isCompiled ? readLeniently(files, file) : files.read(file)),
      parse(text, file) {
        if (parsed.get(file)?.text !== text)
          parsed.set(
            file,
            withFileName(file, () => parser.parse(text)),
          );
        return parsed.get(file) as SourceFile;
      },
    },
  };
}

const FILE_MODULE = /\bmod \w+;/g;
/** A larger file is likely to be bindings, perhaps for another platform. */
const AHEAD_FILE_BYTES = 100_000;
const AHEAD_BYTES = 2_000_000;

/** Parses what the engine is sure to ask for, until `deadline` settles. */
export async function parseAhead(
  { packages, sources }: Project,
  deadline: Promise<unknown>,
  rules: RuleName[],
): Promise<void> {
  let budget = AHEAD_BYTES;
  const stop = (): unknown => (budget = 0);
  deadline.then(stop, stop);
  const patterns = [
    FILE_MODULE,
    ...RULES.flatMap(({ name, parseAhead: own }) => (own && rules.includes(name) ? [own] : [])),
  ];
  for (const file of packages.filter(({ selected }) => selected).flatMap(({ files = [] }) => files)) {
    await nextTurn();
    const text = sources.read(file) ?? "";
    if (text.length > Math.min(budget, AHEAD_FILE_BYTES)) continue;
    const offsets = patterns.flatMap((pattern) =>
      Array.from(text.matchAll(pattern), (match) => match.index + match[0].length - 1),
    );
    if (offsets.length === 0 && !(text.includes("unsafe {") && text.includes("cfg"))) continue;
    budget -= text.length;
    const { root } = sources.parse(text, file);
    for (const offset of offsets) nodeAt(root, offset);
  }
}
