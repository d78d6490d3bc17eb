// Spells out the edits of blocks as ranges and text, which is all that the rewriter knows.
import type { Meta, Node, SourceFile } from "@rust-unsafe-fix/parser";
import type { Edit, Proposal } from "./data/edits.ts";
import type { TextEdit, TextProposal, TextProposals } from "./data/text-edits.ts";
import type { Judgement } from "./judge.ts";
import { remember } from "./memo.ts";
import { RULES } from "./rules/index.ts";
import { allowanceAsText, disallowanceAsText } from "./text/allow-forms.ts";
import { fitTogether } from "./text/fit.ts";
import { traitsOf } from "./text/problem-codes.ts";
import { RemovalAsText } from "./text/removal-forms.ts";
import { WrapAsText } from "./text/wrap-forms.ts";

/** With `keepComments`, the comments of the blocks and attributes that go stay behind. */
export function textProposals(
  judgement: Pick<Judgement, "proposals" | "source">,
  { keepComments = false }: { keepComments?: boolean } = {},
): TextProposals {
  return {
    proposals: allWithTextEdits(judgement, keepComments),
    fit: (file, candidates) => fitTogether(judgement.source(file), candidates, keepComments),
    traitsOf,
  };
}

function allWithTextEdits(judgement: Pick<Judgement, "proposals" | "source">, keepComments: boolean): TextProposal[] {
  const made = new Map<Edit | Node | Meta, TextEdit>();
  // Two rules may both remove a block or an `allow`. It is one edit, and stands or falls for both.
  const asText = (edit: Edit): TextEdit =>
    remember(made, edit.kind === "remove" ? edit.block : edit.kind === "disallow" ? edit.lint : edit, () =>
      spellOut(judgement.source(edit.file), edit, keepComments),
    );
  return judgement.proposals.map((proposal) => withTextEdits(proposal, asText));
}

function spellOut(source: SourceFile, edit: Edit, keepComments: boolean): TextEdit {
  switch (edit.kind) {
    case "remove":
      return new RemovalAsText(source, edit);
    case "wrap":
      return new WrapAsText(source, edit);
    case "allow":
      return allowanceAsText(edit);
    case "disallow":
      return disallowanceAsText(source, edit, keepComments);
  }
}

function withTextEdits(proposal: Proposal, asText: (edit: Edit) => TextEdit): TextProposal {
  const { finding, edits, textEdits = [], fallback, silence, silenceIfRead, isPremise, inExample } = proposal;
  return {
    finding,
    edits: edits.map(asText).concat(textEdits),
    fallback: fallback?.map(asText).concat(textEdits),
    silence: (silence ?? silenceIfRead) && {
      edit: silence && asText(silence),
      ifChanged: silenceIfRead && asText(silenceIfRead),
      help: "it gets an `#[allow(unused_unsafe)]` with this reason",
    },
    isPremise,
    inExample,
    ownsSharedEdits: RULES.some((rule) => rule.name === finding.rule && rule.ownsSharedEdits),
  };
}
