// A report that shows no edit needs a proof only where that could hold one.
import type { ProofRequest } from "@rust-unsafe-fix/engine";
import type { Session } from "../running/session.ts";
import { mayExpectPanic, sourcesOf, testsOf, type UnitCheck } from "./comparison.ts";

/**
 * A form that is neutral by syntax takes the same steps on the same values. The prover could still object to the two
 * things that any edit changes: the text that `assert!` quotes, and the positions of the macro calls after it.
 */
export function isProofWanted(session: Session, { compiled, texts }: UnitCheck, request: ProofRequest): boolean {
  const { verdictOnly } = request;
  const readsAny = (files: string[]): boolean => files.some((file) => texts.has(file));
  if (!verdictOnly || readsAny(verdictOnly.needsProof)) return true;
  if (readsAny(verdictOnly.inMacroCall) && testsOf(session, compiled).some(mayExpectPanic)) return true;
  return [...sourcesOf(session, compiled.unit.files).values()].some((source) => TAKES_POSITION.test(source));
}

const TAKES_POSITION = /\b(?:line|column)\s*!/;
