// An incremental compile builds only the bodies whose inputs have changed, and can write each of those to a file. So if
// the edited text is compiled and then the unedited one, the second compile writes every body that the edits could reach.
import { compareWithin, type Comparison } from "./differences.ts";
import { type Dump, DUMP_FLAGS, type DumpedBody, dumpInMemory, linesOf } from "./dump.ts";
import { createDumpReader, HEADING, type Naming } from "./dump-reader.ts";
import type { CompareOptions } from "./options.ts";
import { parseSpan, type Span } from "./positions.ts";

/** The folder that one compile has written its bodies to. */
export interface RebuiltBodies {
  files: string[];
  read(file: string): string;
  naming: Naming;
}

/** For Rust 1.85 and later. Both compiles must also have the same `-Cincremental`, and each an empty `folder`. */
export function rebuiltFlags(folder: string): string[] {
  return [
    ...DUMP_FLAGS.map(({ flag }) => flag).filter((flag) => !flag.startsWith("-Zunpretty")),
    // A check would otherwise stop short of the phases that are written.
    "-Zvalidate-mir",
    `-Zdump-mir=${PHASES.join(" | ")}`,
    "-Zdump-mir-exclude-pass-number",
    `-Zdump-mir-dir=${folder}`,
  ];
}

/**
 * `after` is of the edited texts, and `before` of the compile that came right after it. `edits` are in the unedited texts,
 * and are those that lie in compiled code. A `gap` says why only whole dumps can tell.
 */
export function compareRebuilt(
  before: RebuiltBodies,
  after: RebuiltBodies,
  edits: Span[],
  options: CompareOptions = {},
): Comparison | { gap: string } {
  const files = latestPhases(before.files);
  const written = new Set(after.files);
  const unpaired = files.find((file) => !written.has(file));
  if (unpaired !== undefined) return { gap: `only one compile wrote ${unpaired}` };
  if (edits.length === 0) return { gap: "no edit shows that bodies are written at all" };

  const [old, fresh] = [dumpOf(before, files), dumpOf(after, files)];
  if (!old || !fresh) return { gap: "a file has no whole body" };
  // rustc writes no trivial constant. And `mod a { fn b() }` and `fn a() { fn b() }` are written to one file.
  const spans = spansIn(old);
  const unseen = edits.find((edit) => !spans.some((span) => liesIn(span, edit)));
  if (unseen) return { gap: `no body has the code at ${unseen.file}:${unseen.line}` };
  const owner = files.find((_, body) => lacksPromoted(old, files, body));
  if (owner !== undefined) return { gap: `a constant of ${owner} is missing` };

  // A dump with some of the methods of a name could vouch for a call that goes to another.
  let lacksFunction = false;
  const comparison = compareWithin(old, fresh, options, () => ((lacksFunction = true), []));
  if (comparison.differences.length > 0 && lacksFunction) return { gap: "other functions may explain a difference" };
  return comparison;
}

/** The last is what a whole dump has of a function. A constant or static never reaches it. */
const PHASES = ["runtime-post-cleanup", "runtime-optimized"];
const BODY_FILE = new RegExp(`^(.+)\\.(${PHASES.join("|")})\\.after\\.mir$`);

function bodyIn(file: string): string | undefined {
  return BODY_FILE.exec(file)?.[1];
}

/** One file for each body. As in a whole dump, a function's promoted constants come right after it. */
function latestPhases(files: string[]): string[] {
  const latest = new Map<string, string>();
  for (const file of files) {
    const [, body, phase] = BODY_FILE.exec(file) ?? [];
    if (body !== undefined && (!latest.has(body) || phase === PHASES.at(-1))) latest.set(body, file);
  }
  const keyOf = (body: string): string => body.replace("-promoted[", "\0");
  return [...latest].sort(([a], [b]) => (keyOf(a) < keyOf(b) ? -1 : 1)).map(([, file]) => file);
}

/** Undefined unless each file has one body, from its first line to its last. */
function dumpOf(folder: RebuiltBodies, files: string[]): Dump | undefined {
  const bodies: DumpedBody[] = [];
  for (const file of files) {
    const [count, lines] = [bodies.length, folder.read(file).replace(LAYOUT_OF_FUTURE, "").split(/\r?\n/)];
    const reader = createDumpReader((body) => bodies.push(body), folder.naming);
    for (const line of [HEADING, ...lines]) reader.addLine(line);
    reader.finish();
    if (bodies.length !== count + 1 || lines.findLast(Boolean)?.endsWith("}") !== true) return undefined;
  }
  return dumpInMemory(bodies);
}

const LAYOUT_OF_FUTURE = /^\/\* coroutine_layout = [^]*?^\} \*\/$/m;

function spansIn(dump: Dump): Span[] {
  const texts = new Set<string>();
  for (let body = 0; body < dump.count; body++) for (const [, span] of linesOf(dump, body)) texts.add(span);
  return [...texts].flatMap((text) => parseSpan(text) ?? []);
}

function liesIn(inner: Span, outer: Span): boolean {
  return (
    inner.file === outer.file &&
    (inner.line - outer.line || inner.column - outer.column) >= 0 &&
    (outer.endLine - inner.endLine || outer.endColumn - inner.endColumn) >= 0
  );
}

function lacksPromoted(dump: Dump, files: string[], body: number): boolean {
  const owner = bodyIn(files[body] ?? "")?.replace(/-promoted\[\d+\]$/, "");
  const mentions = dump.read(body).code.match(/(?<=::)promoted\[\d+\]/g) ?? [];
  return mentions.some((promoted) => !files.some((file) => bodyIn(file) === `${owner}-${promoted}`));
}
