// Edits are verified with lints capped and forced. Mostly that shows all that the real levels would, and more. These are
// the cases in which it does not:
// - Before Rust 1.65, forcing `unsafe_op_in_unsafe_fn` hides the warning about a block in an `unsafe fn`.
// - With a cap, an `allow` under a `forbid` is no error.
// - `unsafe_code` is forced to list the blocks, so it says nothing about a `deny`.
import { compareVersions, type Problem, type Proof, type ProofRequest } from "@rust-unsafe-fix/engine";
import { problemsOf, replay } from "../replaying/replay.ts";
import type { Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { cached } from "../system/cache.ts";
import { readIfText } from "../system/files.ts";
import { allFinished } from "../system/process.ts";
import type { UnitCheck } from "./comparison.ts";

/** What would fail the user's own build, with the edits and without. */
export async function deniedLints(
  session: Session,
  checks: UnitCheck[],
  { heedsAllows: changesAllows, risks = [] }: ProofRequest,
): Promise<Pick<Proof, "problems" | "baseline">> {
  const deniesUnused = (compiled: CompiledUnit): boolean =>
    compareVersions(compiled.rustc, "1.65") < 0
      ? setsLevel(session, compiled, ["deny", "forbid"], UNUSED)
      : changesAllows && setsLevel(session, compiled, ["forbid"], UNUSED);
  const deniesUnsafe = (compiled: CompiledUnit): boolean =>
    risks.includes("unsafe_code") && setsLevel(session, compiled, ["deny", "forbid"], "unsafe_code");
  const atRisk = checks.filter(({ compiled }) => deniesUnused(compiled) || deniesUnsafe(compiled));
  const results = await allFinished(
    atRisk.map(async ({ compiled, texts, key }) => {
      const problems = await errorsAtRealLevels(session, compiled, texts, key);
      const baseline =
        problems.length > 0 ? await errorsAtRealLevels(session, compiled, new Map(), compiled.call.run) : [];
      return { problems, baseline };
    }),
  );
  return {
    problems: results.flatMap(({ problems }) => problems),
    baseline: results.flatMap(({ baseline }) => baseline),
  };
}

const UNUSED = "warnings|unused\\w*";

/** `lints` is a pattern for their names. */
function setsLevel({ files }: Session, { unit }: CompiledUnit, levels: string[], lints: string): boolean {
  const attribute = new RegExp(`\\b(?:${levels.join("|")})\\s*\\([^)]*\\b(?:${lints})\\b`);
  return (
    unit.lints.some(({ level, name }) => attribute.test(`${level}(${name})`)) ||
    unit.files.some((file) => file.endsWith(".rs") && attribute.test(readIfText(files, file) ?? ""))
  );
}

/** As warnings of a unit of their own: some may have been there before, and the program can still be compared. */
function errorsAtRealLevels(
  session: Session,
  compiled: CompiledUnit,
  texts: ReadonlyMap<string, string>,
  key: string,
): Promise<Problem[]> {
  const compile = async (): Promise<Problem[]> =>
    problemsOf(await replay(session, compiled, texts, "real-levels"), compiled)
      .filter(({ level, spans }) => level === "error" && spans.length > 0)
      .map((problem) => ({
        ...problem,
        level: "warning",
        message: `${problem.message}, which fails the build on Rust ${compiled.rustc}`,
        unit: `${problem.unit} at real levels`,
      }));
  return session.pool(() => cached(`${compiled.call.record}.denied`, key, 4, compile));
}
