// What a proof has to know of the edits.
import type { Candidate, Form, ProofRequest, Span } from "@rust-unsafe-fix/engine";
import { lineStartsOf, offsetAt, positionAt, type SourceFile } from "@rust-unsafe-fix/parser";
import { newOffsetsOf } from "../text/landmarks.ts";
import type { Rendered } from "../text/render.ts";
import { isInMacroCall, isInMacroDefinition, mayBeRead, whyProofIsNeeded } from "./candidates.ts";
import { type Background, textsOf, type Trial } from "./trial.ts";

type Lines = Pick<SourceFile, "text" | "lineStarts">;

export function proofRequestFor(trial: Trial, heedsAllows: boolean, sourceOf: Background["sourceOf"]): ProofRequest {
  const { drafts, forNextEdition: part } = trial;
  const originIn =
    (edited: Trial): ProofRequest["origin"] =>
    (place) => {
      const { file } = place;
      const draft = edited.drafts.get(file);
      return draft ? { file, ...positionAt(sourceOf(file), draft.back(offsetAt(linesOf(draft), place))) } : place;
    };
  const spanOf = (file: string, { start, end }: Form): Span => {
    const [first, last] = [positionAt(sourceOf(file), start), positionAt(sourceOf(file), end)];
    return { file, ...first, endLine: last.line, endColumn: last.column };
  };
  const request: ProofRequest = {
    heedsAllows,
    origin: originIn(trial),
    nextEdition: part && { texts: textsOf(part), origin: originIn(part) },
    forNextEdition: [],
    wholeReads: [],
    risks: [...new Set([...drafts.values()].flatMap(({ made }) => made.flatMap(codesOfRisks)))],
    editsMacroInput: [...drafts].some(([file, { made }]) => made.some((each) => mayBeRead(each, sourceOf(file)))),
    editsIn(file) {
      const made = drafts.get(file)?.made ?? [];
      const isShared = made.some((each) => isInMacroDefinition(each, sourceOf(file)));
      return isShared ? undefined : made.map(({ form }) => spanOf(file, form));
    },
  };
  for (const [file, draft] of drafts) {
    const forms = draft.made.map(({ form }) => form);
    for (const form of forms.filter(({ readsWhole }) => readsWhole)) request.wholeReads.push(spanOf(file, form));
    // New code that cannot be found cannot be proved either, and the checker will say so.
    const endingTemporaries = forms.filter(({ mayEndTemporaries }) => mayEndTemporaries);
    for (const offset of newOffsetsOf(endingTemporaries, draft))
      request.forNextEdition.push({ file, ...positionAt(linesOf(draft), offset) });
  }
  return request;
}

type Doubts = NonNullable<ProofRequest["verdictOnly"]>;

/** Adds the files in which the verdict on one of the trial's edits may depend on the proof. */
export function withDoubtsOf({ drafts }: Trial, known: Doubts, sourceOf: Background["sourceOf"]): Doubts {
  const withFiles = (files: string[], has: (candidate: Candidate) => unknown): string[] =>
    files.concat([...drafts].flatMap(([file, { made }]) => (!files.includes(file) && made.some(has) ? file : [])));
  return {
    needsProof: withFiles(known.needsProof, whyProofIsNeeded),
    inMacroCall: withFiles(known.inMacroCall, (each) => isInMacroCall(each, sourceOf(each.edit.file))),
  };
}

function codesOfRisks({ edit: { risks = [] } }: Candidate): string[] {
  return risks.map(({ code }) => code);
}

const linesByDraft = new WeakMap<Rendered, Lines>();

function linesOf(draft: Rendered): Lines {
  if (!linesByDraft.has(draft)) linesByDraft.set(draft, { text: draft.text, lineStarts: lineStartsOf(draft.text) });
  return linesByDraft.get(draft) as Lines;
}
