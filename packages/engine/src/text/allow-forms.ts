// An `allow` is added or taken away in one form only.
import type { Meta, Range, SourceFile } from "@rust-unsafe-fix/parser";
import type { Allowance, Disallowance } from "../data/edits.ts";
import type { Form, Splice, TextEdit } from "../data/text-edits.ts";
import { disallow } from "./disallow.ts";
import { UNUSED_BLOCK } from "./problem-codes.ts";
import { erase } from "./splices.ts";

export function allowanceAsText(allowance: Allowance): TextEdit {
  const { file, needsProof, isPartlyUnseen } = allowance;
  const forms = [new AllowanceForm(allowance)];
  return { file, forms, needsProof, isPartlyUnseen, resolves: { code: UNUSED_BLOCK, where: "at-start" } };
}

export function disallowanceAsText(source: SourceFile, disallowance: Disallowance, keepComments: boolean): TextEdit {
  const { file, owner, needsProof, isPartlyUnseen } = disallowance;
  const forms = [new DisallowanceForm(source, disallowance, keepComments)];
  // An `allow` on a module changes no code, and must not join all that is in it.
  return { file, forms, needsProof, isPartlyUnseen, affects: owner.kind === "function" ? owner : undefined };
}

export class AllowanceForm implements Form {
  readonly start: number;
  readonly end: number;
  readonly setsLintLevels = true;
  /** None are its own: where the attribute goes depends on which other blocks need one. */
  readonly splices: Splice[] = [];

  constructor(readonly allowance: Allowance) {
    this.start = allowance.block.start;
    this.end = allowance.block.end;
  }
}

export class DisallowanceForm implements Form {
  readonly start: number;
  readonly end: number;
  readonly setsLintLevels = true;

  constructor(
    private readonly source: SourceFile,
    readonly disallowance: Disallowance,
    private readonly keepComments: boolean,
    /** All that go from the attribute. */
    private readonly lints: Meta[] = [disallowance.lint],
  ) {
    this.start = disallowance.attribute.start;
    this.end = disallowance.attribute.end;
  }

  get splices(): Splice[] {
    const { splices, comments } = disallow(this.source, this.disallowance.attribute, this.lints, this.keepComments);
    return splices.concat(comments.map((comment) => erase(this.source.text, comment)));
  }

  /** Those above the attribute that only explained it, and go with it. */
  get comments(): Range[] {
    return disallow(this.source, this.disallowance.attribute, this.lints, this.keepComments).comments;
  }
}
