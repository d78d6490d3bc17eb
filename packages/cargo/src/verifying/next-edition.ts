// From edition 2024 a block ends the temporaries of its tail. So a crate on an older edition is also compiled on that
// one, before and after the edits, and the MIR is compared there.
import { compareVersions, type Difference, type Place, type ProofRequest, type Span } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import type { Diagnostic } from "../output/diagnostics.ts";
import type { Replayed } from "../replaying/replay.ts";
import { valuesOf } from "../running/records.ts";
import type { Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { cached } from "../system/cache.ts";
import { isFile } from "../system/files.ts";
import { compareFiles, optionsFor, sourcesOf, uneditedOf, type UnitCheck } from "./comparison.ts";
import type { DumpFile } from "./dump-file.ts";
import { type Dumped, dumpUnit, keyOfOriginal } from "./dump.ts";
import { withSuggestions, withUsualRepairs } from "./migration.ts";
import { rebuild } from "./rebuilt.ts";

/** What the edits change on that edition, or why the unit cannot be compiled there. */
export type OnNextEdition = { differences: Difference[] } | { why: string };

/** The unit's files with the edits that are meant for that edition. Empty if it has none, or is there already. */
export function textsForNextEdition({ compiled, texts }: UnitCheck, request: ProofRequest): Map<string, string> {
  if (!isBefore2024(compiled)) return new Map();
  const wanted = request.nextEdition?.texts ?? (request.forNextEdition.length > 0 ? texts : []);
  return new Map([...wanted].filter(([file]) => texts.has(file)));
}

export function isBefore2024({ call }: CompiledUnit): boolean {
  return Number(valuesOf(call.args, "--edition")[0] ?? 2015) < 2024;
}

export function knows2024({ rustc }: CompiledUnit): boolean {
  return compareVersions(rustc, "1.85") >= 0;
}

/** With `edits`, the bodies that an incremental compile builds again are tried first. */
export async function compareOnNextEdition(
  session: Session,
  whole: UnitCheck,
  request: ProofRequest,
  edits: Span[] | undefined,
): Promise<OnNextEdition> {
  const check = { ...whole, texts: textsForNextEdition(whole, request) };
  const { compiled, texts } = check;
  const origin = (place: Place): Place => (request.nextEdition ?? request).origin(place);
  if (texts.size === 0) return { differences: [] };
  if (!knows2024(compiled)) return { why: `Rust ${compiled.rustc} does not have it` };
  check.announce("Verifying", " on edition 2024");
  const options = { ...optionsFor(session, check, request), origin };
  const rebuilt =
    edits &&
    (await rebuild(session, check, {
      ...ON_2024,
      name: "rebuilt-2024",
      edits,
      options,
      repairing: (given, compile) => withRepairs(session, compiled, given, compile),
    }));
  if (rebuilt?.comparison) return { differences: rebuilt.comparison.differences.map(saidOf2024) };
  if (rebuilt) return { differences: rebuilt.edited.diagnostics.map((error) => differenceOf(error, origin)) };

  await session.headStarts.get(`${compiled.call.record}.original-2024`);
  const original = await session.pool(() => dumpOriginalOn2024(session, compiled, uneditedOf(session, check)));
  if ("why" in original) return original;
  const given = new Map([...original.repaired, ...texts]);
  const { dump, diagnostics, isDump } = await session.pool(() => dumpOn2024(session, compiled, given, "edited"));
  try {
    if (diagnostics.length > 0) return { differences: diagnostics.map((error) => differenceOf(error, origin)) };
    if (!isDump) return { why: "the compiler gave no MIR" };
    const { differences } = compareFiles(original.dump, dump, options);
    return { differences: differences.map(saidOf2024) };
  } finally {
    fs.rmSync(dump.file, { force: true });
  }
}

/** For a new block that syntax cannot vouch for, where no compile can. */
export function unprovedBlock(start: Place): Difference {
  const spans = [{ ...start, endLine: start.line, endColumn: start.column + 1 }];
  const message = "on edition 2024 a temporary may end early";
  return { lines: [start], changes: [{ message, spans, isLifetime: false }] };
}

/** Such as a borrow of a temporary that the new block has ended. */
function differenceOf({ message, spans }: Diagnostic, origin: (place: Place) => Place): Difference {
  const before = spans.map(({ file, line, column, endLine, endColumn }) => {
    const end = origin({ file, line: endLine, column: endColumn });
    return { ...origin({ file, line, column }), endLine: end.line, endColumn: end.column };
  });
  const change = {
    message: `on edition 2024 it would not compile (${message})`,
    spans: before.slice(0, 1),
    isLifetime: true,
  };
  return { lines: before, changes: [change] };
}

function saidOf2024({ lines, changes }: Difference): Difference {
  return { lines, changes: changes.map((change) => ({ ...change, message: `on edition 2024 ${change.message}` })) };
}

/** `repaired` are the files that took a suggestion, which spares the edited copy the compiles to find it. */
type Original = { dump: DumpFile; repaired: [string, string][] } | { why: string };

export function dumpOriginalOn2024(
  session: Session,
  compiled: CompiledUnit,
  unedited: ReadonlyMap<string, string>,
): Promise<Original> {
  const file = `${compiled.call.record}.original-2024`;
  if (!isFile(`${file}-mir`)) fs.rmSync(file, { force: true });
  return cached(file, keyOfOriginal(session, compiled, unedited), 1, async (): Promise<Original> => {
    // The dump is about to be overwritten, and this run may not live to describe the new one.
    fs.rmSync(file, { force: true });
    const { dump, diagnostics, isDump, repaired } = await dumpOn2024(session, compiled, unedited, "original");
    const [error] = diagnostics;
    const place = error?.spans[0] ? `${error.spans[0].file}:${error.spans[0].line}: ` : "";
    if (error || !isDump) return { why: error ? place + error.message : "the compiler gave no MIR" };
    return { dump, repaired: [...repaired] };
  });
}

const ON_2024 = { edition: 2024, lints: ["-Awarnings"], keeps: ({ level }: Diagnostic) => level === "error" };

function dumpOn2024(
  session: Session,
  compiled: CompiledUnit,
  given: ReadonlyMap<string, string>,
  side: "original" | "edited",
): Promise<Dumped & { repaired: Map<string, string> }> {
  const how = { ...ON_2024, name: `${side}-2024` };
  return withRepairs(session, compiled, given, (texts) => dumpUnit(session, compiled, texts, how.lints, how));
}

/** An error about syntax can hide one about a pattern. */
const MAX_COMPILES = 3;

/** The `diagnostics` are the errors that no repair has ended. */
async function withRepairs<Result extends Replayed>(
  session: Session,
  compiled: CompiledUnit,
  given: ReadonlyMap<string, string>,
  compile: (texts: ReadonlyMap<string, string>) => Promise<Result>,
): Promise<Result & { repaired: Map<string, string> }> {
  const sources = sourcesOf(session, compiled.unit.files);
  const texts = new Map<string, string>();
  for (const [file, text] of [...sources, ...given]) {
    const usual = withUsualRepairs(text);
    if (usual !== text || given.has(file)) texts.set(file, usual);
  }
  const repaired = new Map<string, string>();
  for (let compiles = 1; ; compiles++) {
    const result = await compile(texts);
    const suggested = withSuggestions(result.diagnostics, (file) => texts.get(file) ?? sources.get(file));
    if (suggested.size === 0 || compiles === MAX_COMPILES) return { ...result, repaired };
    for (const [file, text] of suggested) for (const each of [texts, repaired]) each.set(file, text);
  }
}
