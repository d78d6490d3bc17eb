// What a reviewer should read first: much code, with no reason given, that other crates can call.
import type { Audit } from "@rust-unsafe-fix/engine";
import { plural } from "../text.ts";
import { type AuditedFile, entriesOf, type Entry } from "./entries.ts";

export interface Ranked {
  entry: Entry;
  file: AuditedFile;
  /** Of that file, in the audit. */
  index: number;
  why: string;
}

export function ranked({ files, packages }: Audit): Ranked[] {
  // A reviewer of a package has to read what no compiler saw. A reviewer of one build does not.
  const isOfBuild = packages.some(({ source }) => source !== undefined);
  const tierOf = ({ runsIn, isCompiled, isUnused, dereferencesArgument }: Entry): number => {
    if (runsIn === "tests" || isUnused) return 3;
    if (isOfBuild && !isCompiled) return 2;
    return dereferencesArgument ? 0 : 1;
  };
  return files
    .flatMap((file, index) =>
      entriesOf(file).map((entry) => ({ entry, file, index, tier: tierOf(entry), weight: weightOf(entry) })),
    )
    .sort((a, b) => a.tier - b.tier || b.weight - a.weight)
    .map(({ entry, file, index }) => ({ entry, file, index, why: reasonsFor(entry).join(", ") }));
}

function weightOf(entry: Entry): number {
  const { kind, operations, lacksComment, isPublic } = entry;
  const lines = lineCountOf(entry);
  const size =
    { impl: LINES_OF_PROMISE, trait: LINES_OF_PROMISE, extern: Math.min(lines, LINES_OF_PROMISE) }[kind as string] ??
    lines;
  return (size + operations.length) * (lacksComment ? 3 : 1) * (isPublic ? 2 : 1);
}

/** `unsafe impl Send` is one line, and speaks for all of a type. The code in a trait has entries of its own, and an extern block has none. */
const LINES_OF_PROMISE = 20;

function lineCountOf({ code, line, endLine }: Entry): number {
  return code ? code.text.split("\n").length : endLine - line + 1;
}

function reasonsFor(entry: Entry): string[] {
  const { kind, lacksComment, isPublic, dereferencesArgument, runsIn, isCompiled, isUnused } = entry;
  const reasons = [
    dereferencesArgument && `safe code can pass any \`${dereferencesArgument}\``,
    kind === "impl" || kind === "trait" ? "a promise for a whole type" : plural(lineCountOf(entry), "line"),
    lacksComment && "no reason given",
    isPublic && "public",
    isUnused && "not needed",
    !isCompiled && "not compiled",
    runsIn === "build" && "runs at build time",
    runsIn === "tests" && "only in tests",
  ];
  return reasons.filter((reason) => typeof reason === "string");
}
