// A crate that has lint settings for clippy is to pass it after the edits as it did before.
import type { Problem, Proof } from "@rust-unsafe-fix/engine";
import path from "node:path";
import { problemsOf, replay } from "../replaying/replay.ts";
import { askOnce, type Session } from "../running/session.ts";
import { type CompiledUnit, describeUnit } from "../running/units.ts";
import { cached } from "../system/cache.ts";
import { allFinished, run } from "../system/process.ts";
import { sourcesOf, uneditedOf, type UnitCheck } from "./comparison.ts";

/** What clippy says with the edits and without. Nothing, if it is not installed. */
export async function clippyLints(
  session: Session,
  checks: UnitCheck[],
): Promise<Pick<Proof, "problems" | "baseline">> {
  const results = await allFinished(
    firstReaders(checks)
      .filter(({ compiled }) => usesClippy(session, compiled))
      .map(async (check) => {
        const { compiled, texts, key } = check;
        const problems = await askClippy(session, compiled, texts, key);
        const unedited = uneditedOf(session, check);
        const baseline = problems.length > 0 ? await askClippy(session, compiled, unedited, compiled.call.run) : [];
        return { problems, baseline };
      }),
  );
  return {
    problems: results.flatMap(({ problems }) => problems),
    baseline: results.flatMap(({ baseline }) => baseline),
  };
}

/** One unit for each edited file, as a plain `cargo clippy` would have it: of the first configuration, and no test if possible. */
function firstReaders(checks: UnitCheck[]): UnitCheck[] {
  const seen = new Set<string>();
  const isTest = ({ compiled }: UnitCheck): number => Number(compiled.call.args.includes("--test"));
  return checks
    .filter(({ compiled }) => compiled.toolchain === undefined)
    .toSorted((a, b) => isTest(a) - isTest(b))
    .filter(({ texts }) => {
      const count = seen.size;
      for (const file of texts.keys()) seen.add(file);
      return seen.size > count;
    });
}

function usesClippy(session: Session, { unit }: CompiledUnit): boolean {
  const sources = [...sourcesOf(session, unit.files).values()];
  return (
    unit.lints.some(({ name, level }) => level !== "allow" && (name.startsWith("clippy::") || name === "warnings")) ||
    sources.some((source) => TURNS_CLIPPY_ON.test(source) || deniesAllWarnings(source))
  );
}

const TURNS_CLIPPY_ON = /\b(?:warn|deny|forbid)\s*\([^)]*\bclippy\s*::/;

/** Then any lint of clippy's is an error. Many crates do that for their tests or doc tests alone, which says nothing of clippy. */
function deniesAllWarnings(source: string): boolean {
  const attributes = source.includes("warnings") ? (source.match(ATTRIBUTE_OF_FILE) ?? []) : [];
  return attributes.some((attribute) => DENIES_WARNINGS.test(attribute) && !FOR_TESTS.test(attribute));
}

const ATTRIBUTE_OF_FILE = /^\uFEFF?#!\[[^\]]*\]/gm;
const DENIES_WARNINGS = /\b(?:deny|forbid)\s*\([^)]*\bwarnings\b/;
const FOR_TESTS = /(?<!\bnot\s*\(\s*)\btest\b/;

/** No justification is made up for a new block. The report lists those places instead. */
const LEFT_TO_THE_USER = "clippy::undocumented_unsafe_blocks";

/** As warnings of a unit of their own, whatever their level. */
function askClippy(
  session: Session,
  compiled: CompiledUnit,
  texts: ReadonlyMap<string, string>,
  key: string,
): Promise<Problem[]> {
  const compile = async (): Promise<Problem[]> => {
    const driver = await askOnce(session, `clippy beside ${compiled.call.rustc}`, () => driverFor(session, compiled));
    if (driver === undefined) return [];
    const replayed = await session.pool(() => {
      session.options.onProgress?.({ kind: "step", verb: "Linting", subject: describeUnit(compiled) });
      return replay(session, compiled, texts, { driver });
    });
    return problemsOf(replayed, compiled)
      .filter(({ code }) => code.startsWith("clippy::") && code !== LEFT_TO_THE_USER)
      .map((problem) => ({ ...problem, level: "warning", unit: `${problem.unit} under clippy` }));
  };
  return cached(`${compiled.call.record}.clippy`, key, 4, compile);
}

/** Only the one that came with the compiler can read the dependencies as they were built. */
async function driverFor({ runOptions }: Session, { call, rustc }: CompiledUnit): Promise<string | undefined> {
  const name = `clippy-driver${path.extname(call.rustc)}`;
  const driver = path.isAbsolute(call.rustc) ? path.join(path.dirname(call.rustc), name) : name;
  const asked = await run(driver, ["--rustc", "-V"], runOptions).catch(() => undefined);
  return asked?.status === 0 && asked.stdout.includes(`rustc ${rustc}`) ? driver : undefined;
}
