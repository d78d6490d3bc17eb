// Which form each edit has now, and why it had to leave the ones before.
import type { Candidate, Checker, Form, Problem, TextEdit } from "@rust-unsafe-fix/engine";
import { riskOf, whyProofIsNeeded } from "./candidates.ts";

export type Objection =
  | { kind: "problem"; problem: Pick<Problem, "level" | "code" | "message"> }
  /** It compiles to another program. */
  | { kind: "change"; message: string }
  /** Every form needs a proof, and there is none. */
  | { kind: "unproved"; message: string };

export interface FormTracker {
  candidateOf(edit: TextEdit): Candidate;
  /** Why no form of the edit can be made, if that is so. */
  rejectionOf(edit: TextEdit): Objection | undefined;
  /** What the last form that compiled would have changed. */
  changeOf(edit: TextEdit): string | undefined;
  /** Moves the edit on to its next form. */
  blame(candidate: Candidate, objection: Objection): void;
  /** Gives an edit that was blamed for another's change its first form back. Only once, so that the search ends. */
  acquit(edit: TextEdit): void;
  isProved(edit: TextEdit): boolean;
  /** Asks the checker anew which files it cannot prove. Whether an edit had to leave a form that needs a proof. */
  dropUnprovable(): boolean;
  /** Why files could not be proved. */
  limits(): string[];
}

/**
 * For the verdict alone, an edit first tries only its forms that need no proof. If one passes, the edit can be made, in
 * that form or a better one. If none does, it starts again with all its forms.
 */
export function createFormTracker(edits: TextEdit[], checker: Checker | undefined, verdictOnly = false): FormTracker {
  const current = new Map<TextEdit, Candidate>();
  const rejected = new Map<TextEdit, Objection>();
  const changes = new Map<TextEdit, string>();
  /** The codes of the problems for which an edit has taken a variant. */
  const varied = new Map<TextEdit, string[]>();
  const acquitted = new Set<TextEdit>();
  const files = new Set(edits.map(({ file }) => file));
  const unprovable = new Map<string, string>();
  const hasProof = ({ file }: TextEdit): boolean => checker?.prove !== undefined && !unprovable.has(file);
  const avoidingProof = new Set(verdictOnly ? edits.filter(canAvoidProof) : []);
  const mayTry = (edit: TextEdit, form: Form): boolean =>
    form.needsProof === undefined || (hasProof(edit) && !avoidingProof.has(edit));

  const formFrom = (edit: TextEdit, first: number): Candidate | undefined => {
    const index = edit.forms.findIndex((form, each) => each >= first && mayTry(edit, form));
    const plain = edit.forms[index];
    const codes = varied.get(edit) ?? [];
    return plain && { edit, index, form: codes.reduce((form, code) => form.variants?.[code] ?? form, plain) };
  };
  const afterProblem = (candidate: Candidate, code: string): Candidate | undefined => {
    const { edit, form, index } = candidate;
    const variant = form.variants?.[code];
    if (!variant || !mayTry(edit, variant))
      return riskOf(edit, code)?.isInEveryForm ? undefined : formFrom(edit, index + 1);
    varied.set(edit, [...(varied.get(edit) ?? []), code]);
    return { edit, index, form: variant };
  };
  const take = (candidate: Candidate): void => {
    current.set(candidate.edit, candidate);
    // A checker that sees no warnings cannot say that one came.
    const foreseen = checker?.seesWarnings ? undefined : candidate.form.foreseen;
    if (foreseen) blame(candidate, { kind: "problem", problem: { level: "warning", ...foreseen } });
  };
  const blame: FormTracker["blame"] = (candidate, objection) => {
    const { edit, index } = candidate;
    if (objection.kind === "change") changes.set(edit, objection.message);
    const next =
      objection.kind === "problem" ? afterProblem(candidate, objection.problem.code) : formFrom(edit, index + 1);
    if (next) take(next);
    else if (avoidingProof.delete(edit)) start(edit);
    else rejected.set(edit, objection);
  };
  const start = (edit: TextEdit): void => {
    varied.delete(edit);
    const last = edit.forms.length - 1;
    const candidate = formFrom(edit, 0) ?? { edit, index: last, form: edit.forms[last] as Form };
    const why = hasProof(edit) ? undefined : whyProofIsNeeded(candidate);
    if (why) rejected.set(edit, { kind: "unproved", message: why });
    take(candidate);
  };
  const dropUnprovable = (): boolean => {
    const known = unprovable.size;
    for (const { file, why } of checker?.cannotProve?.([...files]) ?? [])
      if (files.has(file)) unprovable.set(file, why);
    if (unprovable.size === known) return false;
    const unfounded = [...current.values()].filter((each) => !hasProof(each.edit) && whyProofIsNeeded(each));
    for (const { edit } of unfounded) start(edit);
    return unfounded.length > 0;
  };
  dropUnprovable();
  for (const edit of edits) if (!current.has(edit)) start(edit);

  return {
    candidateOf: (edit) => current.get(edit) as Candidate,
    rejectionOf: (edit) => rejected.get(edit),
    changeOf: (edit) => changes.get(edit),
    blame,
    acquit(edit) {
      if (acquitted.has(edit)) return;
      acquitted.add(edit);
      changes.delete(edit);
      rejected.delete(edit);
      start(edit);
    },
    isProved: (edit) => hasProof(edit) && !edit.isPartlyUnseen,
    dropUnprovable,
    limits: () => [...new Set(unprovable.values())],
  };
}

/** It has a choice: some of its forms need a proof, and some do not. */
function canAvoidProof({ needsProof, forms }: TextEdit): boolean {
  const asksForProof = (form: Form): boolean => form.needsProof !== undefined;
  return needsProof === undefined && forms.some(asksForProof) && !forms.every(asksForProof);
}
