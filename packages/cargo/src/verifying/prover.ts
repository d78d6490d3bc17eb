// Has the edited texts proved in each unit that reads them.
import type { Problem, Proof, ProofRequest } from "@rust-unsafe-fix/engine";
import type { Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { allFinished } from "../system/process.ts";
import type { UnitCheck } from "./comparison.ts";
import { knows2024, unprovedBlock } from "./next-edition.ts";
import { isError, objects, proveUnit, type UnitProof } from "./unit-proof.ts";

export interface Prover {
  prove(checks: UnitCheck[], request: ProofRequest): Promise<Proof>;
  /** On the packages that could not be compiled on edition 2024. */
  notes(): string[];
}

export function createProver(session: Session): Prover {
  /** Units that have objected to something, though the first of their crate did not. */
  const objectors = new Set<CompiledUnit>();
  const withoutNextEdition = new Map<string, string>();

  /** Most objections are the same in each configuration. So the other units wait until the first ones have none. */
  const proveInTurn = async (checks: UnitCheck[], request: ProofRequest): Promise<Proved[]> => {
    const proveAll = (some: UnitCheck[]): Promise<Proved[]> =>
      allFinished(some.map(async (check) => ({ ...(await proveUnit(session, check, request)), check })));
    const firsts = firstOfEachCrate(checks);
    const leads = (check: UnitCheck): boolean => firsts.has(check) || objectors.has(check.compiled);
    const leading = await proveAll(checks.filter(leads));
    if (leading.some(objects)) return leading;
    const others = await proveAll(checks.filter((check) => !leads(check)));
    for (const { compiled } of firstOfEachCrate(others.filter(objects).map(({ check }) => check)))
      objectors.add(compiled);
    return [...leading, ...others];
  };

  /** The files that some unit could not compile on 2024. An old compiler beside a new one has no say in that. */
  const unprovedOnNextEdition = (results: Proved[], checks: UnitCheck[]): Set<string> => {
    const hasNewCompiler = (file: string): boolean =>
      checks.some((each) => each.texts.has(file) && knows2024(each.compiled));
    const unproved = new Set<string>();
    for (const { whyNotOnNextEdition: why, check } of results) {
      const { unit } = check.compiled;
      for (const file of check.texts.keys()) {
        if (why === undefined || (!knows2024(check.compiled) && hasNewCompiler(file))) continue;
        unproved.add(file);
        if (!withoutNextEdition.has(unit.package)) withoutNextEdition.set(unit.package, why);
      }
    }
    return unproved;
  };

  return {
    async prove(checks, request) {
      const results = await proveInTurn(checks, request);
      const problems = results.flatMap((result) => result.problems);
      const baseline = results.flatMap((result) => result.baseline);
      if (problems.some(isError)) return { problems, baseline, differences: [] };
      const unproved = unprovedOnNextEdition(results, checks);
      const doubted = request.forNextEdition.filter(({ file }) => unproved.has(file));
      const differences = results.flatMap((result) => result.differences);
      return {
        problems,
        baseline,
        differences: differences.concat(doubted.map((block) => unprovedBlock(request.origin(block)))),
      };
    },
    notes: () =>
      [...withoutNextEdition].map(
        ([name, why]) =>
          `\`${name}\` could not be compiled on edition 2024 (${why}), so nothing is proved for that edition, and ` +
          "its new blocks have only forms that are neutral there whatever the types are",
      ),
  };
}

type Proved = UnitProof & { baseline: Problem[]; check: UnitCheck };

/** A library with `cfg(test)` counts as a crate of its own. */
function firstOfEachCrate(checks: UnitCheck[]): Set<UnitCheck> {
  const keyOf = ({ compiled: { unit } }: UnitCheck): string =>
    `${unit.package} ${unit.kind} ${unit.target} ${unit.cfg?.includes("test")}`;
  return new Set(new Map(checks.toReversed().map((check) => [keyOf(check), check])).values());
}
