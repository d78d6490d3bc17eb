// What becomes of a finding, once it is known which of its edits the checker refuses.
import type { TextEdit, Finding, TextProposal } from "@rust-unsafe-fix/engine";
import { riskOf, whyProofIsNeeded } from "./candidates.ts";
import type { FormTracker, Objection } from "./form-tracker.ts";
import type { Background } from "./trial.ts";

export interface Outcome {
  proposal: TextProposal;
  finding: Finding;
  /** It is not reported: no form of an optional edit is known to be the same program. */
  isVoid?: boolean;
  /** The edits that resolve it. */
  edits: TextEdit[];
}

export function outcomeOf(proposal: TextProposal, forms: FormTracker, background: Background): Outcome {
  const { finding, edits, fallback, silence } = proposal;
  if (edits.length === 0 && finding.status === "fixable")
    return { proposal, finding: { ...finding, status: "open" }, edits };
  const culprit = edits.find((edit) => forms.rejectionOf(edit));
  if (culprit && fallback) return outcomeOf({ ...proposal, edits: fallback, fallback: undefined }, forms, background);
  const objection = culprit && mainObjection(culprit, forms, background);
  const lackedProof = culprit && (objection?.kind !== "problem" || whyProofIsNeeded(forms.candidateOf(culprit)));
  if (culprit?.isOptional && lackedProof) return { proposal, finding, edits: [], isVoid: true };
  const settled = culprit && objection ? heldAs(finding, explain(culprit, objection)) : finding;
  if (settled.status !== "held") return { proposal, finding, edits };
  const instead = objection && objection.kind !== "problem" ? silence?.ifChanged : silence?.edit;
  if (!instead || forms.rejectionOf(instead) || settled.reason === "verification")
    return { proposal, finding: settled, edits: [] };
  return { proposal, finding: { ...settled, status: "fixable", help: silence?.help }, edits: [instead] };
}

/** If one form is another program and the last does not even compile, the first is the one worth knowing. */
function mainObjection(edit: TextEdit, forms: FormTracker, { traitsOf }: Background): Objection | undefined {
  const last = forms.rejectionOf(edit);
  const message = forms.changeOf(edit);
  return message !== undefined && last?.kind === "problem" && !traitsOf(last.problem.code).isDecisive
    ? { kind: "change", message }
    : last;
}

export function heldAs(finding: Finding, { reason, why, help }: Explanation): Finding {
  return { ...finding, status: "held", reason, message: `${finding.message}, but ${why}`, help, needsRust: undefined };
}

type Explanation = NonNullable<TextEdit["ifRejected"]>;

function explain(edit: TextEdit, objection: Objection): Explanation {
  const help = "make the change by hand if that does not matter";
  if (objection.kind === "unproved")
    return { reason: "macro", why: `${objection.message}, and there is no proof that it does not`, help };
  if (objection.kind === "change")
    return edit.ifRejected ?? { reason: "behaviour", why: `the program would change: ${objection.message}`, help };
  const { level, code, message } = objection.problem;
  const risked = riskOf(edit, code)?.hold;
  if (!risked && edit.ifRejected) return edit.ifRejected;
  const { why, ...rest } = risked ?? REJECTED;
  return { ...rest, why: `${why} (${level}${code ? `[${code}]` : ""}: ${message})` };
}

const REJECTED = { reason: "verification", why: "the edit was rejected", help: "make the change by hand" } as const;
