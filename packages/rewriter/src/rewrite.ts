import {
  type Checker,
  type Finding,
  type Judgement,
  type Replacement,
  type TextEdit,
  textProposals,
} from "@rust-unsafe-fix/engine";
import { changeOf, type FileChange, replacementsIn } from "./patch/changes.ts";
import { createDrafter, type Formatter } from "./text/draft.ts";
import { notesOnTodos } from "./text/landmarks.ts";
import type { Rendered } from "./text/render.ts";
import { withExamplesChecked } from "./verifying/examples.ts";
import type { FormTracker } from "./verifying/form-tracker.ts";
import type { Outcome } from "./verifying/outcomes.ts";
import { type Verified, verify } from "./verifying/verify.ts";

export interface RewriteOptions {
  /** Without one, the edits are not verified. */
  checker?: Checker;
  /** Applied only to the statements that it leaves as they are before the edits. */
  format?: Formatter;
  /** Keep the comments of the code that goes, such as its SAFETY comments. */
  keepComments?: boolean;
  /** Whether each finding gets its `replacements`. Default: yes. */
  replacements?: boolean;
  /**
   * Only the findings' status is wanted. An edit that has a form which is neutral by syntax alone is then compiled in that
   * form, and not proved. The plan has no files, and its findings have neither `proved` nor `replacements`.
   */
  verdictOnly?: boolean;
}

/** What to report, print or write. Nothing has been written. */
export interface Plan {
  findings: Finding[];
  files: FileChange[];
  /** Sentences about the edits as a whole. */
  notes: string[];
}

/** Turns the proposals into new texts that the checker accepts as a whole, and holds the findings that it does not. */
export async function rewrite(judgement: Judgement, options: RewriteOptions = {}): Promise<Plan> {
  const { replacements = true } = options;
  const { outcomes, drafts, forms, notesOnExamples } = await verifyWithPremises(judgement, options);
  const reported = outcomes.filter(({ isVoid }) => !isVoid);
  const notes = forms.limits().map((why) => `${why}, so there is no proof, and only edits that need none are made`);
  notes.push(...(options.checker?.notes?.() ?? []), ...notesOnExamples);
  if (options.verdictOnly) return { findings: reported.map(({ finding }) => finding), files: [], notes };

  const files = [...drafts].map(([file, draft]) => changeOf(file, judgement.source(file), draft));
  const replacementsOf = replacements ? replacementFinder(judgement, files, drafts) : undefined;
  const findings = reported.map(({ finding, edits }): Finding => {
    const [edit] = edits;
    if (!edit) return finding;
    // A spread that adds fields takes V8 several times the memory.
    return Object.assign({}, finding, {
      help: [finding.help, whyThisForm(edit, forms)].filter(Boolean).join("; ") || undefined,
      proved: edits.every((each) => forms.isProved(each)),
      replacements: replacementsOf && [...new Set(edits.flatMap(replacementsOf))],
    });
  });
  notes.push(...notesOnTodos(drafts));
  const changed = files.filter(({ before, after }) => before !== after);
  return { findings, files: changed.sort((a, b) => (a.file < b.file ? -1 : 1)), notes };
}

/** If an edit fails that other findings were built on, those have to be judged anew. */
async function verifyWithPremises(
  judgement: Judgement,
  options: RewriteOptions,
): Promise<Verified & { notesOnExamples: string[] }> {
  const { checker, format, keepComments, verdictOnly } = options;
  const { proposals: all, fit, traitsOf } = textProposals(judgement, { keepComments });
  const { proposals, notes: notesOnExamples } = await withExamplesChecked(all, checker);
  const sourceOf: Judgement["source"] = (file) => judgement.source(file);
  const background = { sourceOf, traitsOf, verdictOnly };
  const verified = await verify(proposals, createDrafter(sourceOf, fit, format), checker, background);
  const failed = verified.outcomes.filter(({ proposal, edits }) => proposal.isPremise && edits.length === 0);
  const again = failed.length > 0 ? judgement.without?.(failed.map(({ proposal }) => proposal.finding)) : undefined;
  if (!again) return { ...verified, notesOnExamples };
  const rest = await verifyWithPremises(again, options);
  const byPosition = ({ finding: a }: Outcome, { finding: b }: Outcome): number =>
    a.file === b.file ? a.line - b.line || a.column - b.column : a.file < b.file ? -1 : 1;
  return { ...rest, outcomes: [...rest.outcomes, ...failed].sort(byPosition) };
}

function whyThisForm(edit: TextEdit, forms: FormTracker): string | undefined {
  const { help } = forms.candidateOf(edit).form;
  const change = forms.changeOf(edit);
  return help && (change ? `${help.beforeChange} ${change}` : help.plain);
}

function replacementFinder(
  judgement: Judgement,
  files: FileChange[],
  drafts: Map<string, Rendered>,
): (edit: TextEdit) => Replacement[] {
  const byEdit = new Map<TextEdit, Replacement[]>();
  for (const change of files) {
    const { extents } = drafts.get(change.file) as Rendered;
    const within = replacementsIn(judgement.source(change.file), change, [...extents.values()]);
    for (const [edit, extent] of extents) byEdit.set(edit, within(extent));
  }
  return (edit) => byEdit.get(edit) ?? [];
}
