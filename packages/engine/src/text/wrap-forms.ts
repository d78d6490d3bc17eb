// A new block has one form for each of its placements.
import type { SourceFile } from "@rust-unsafe-fix/parser";
import type { Placement, Wrap } from "../data/edits.ts";
import type { Form, Risk, Splice, TextEdit } from "../data/text-edits.ts";
import { DENIED_UNSAFE, NEEDS_BLOCK, UNUSED_BLOCK, UNUSED_BRACES } from "./problem-codes.ts";
import { wrapSplices } from "./wrap.ts";

/** It makes its forms when they are read, as a `RemovalAsText` does. */
export class WrapAsText implements TextEdit {
  constructor(
    private readonly source: SourceFile,
    private readonly wrap: Wrap,
  ) {}

  get file(): string {
    return this.wrap.file;
  }

  get forms(): Form[] {
    const { source, wrap } = this;
    return wrap.placements.map((each) => new WrapForm(source, wrap, each, wrap.allowBecause !== undefined, false));
  }

  get needsProof(): string | undefined {
    return this.wrap.needsProof;
  }

  get isPartlyUnseen(): boolean | undefined {
    return this.wrap.isPartlyUnseen;
  }

  get isForNextEdition(): boolean {
    return true;
  }

  get resolves(): TextEdit["resolves"] {
    return RESOLVES;
  }

  get risks(): Risk[] {
    return this.wrap.isInSafeCode ? [...RISKS, DENIED_UNSAFE] : RISKS;
  }

  get isOptional(): boolean | undefined {
    return this.wrap.hasWiderForms;
  }
}

/** It works out its text when that is read, as a `RemovalForm` does. */
export class WrapForm implements Form {
  readonly start: number;
  readonly end: number;

  constructor(
    private readonly source: SourceFile,
    readonly wrap: Wrap,
    readonly placement: Placement,
    /** Whether the new block gets an `allow`, for a compiler that finds it unnecessary. */
    readonly setsLintLevels: boolean,
    /** Whether the braces that the old blocks inside it leave behind get one. */
    readonly allowsBraces: boolean,
  ) {
    this.start = placement.start;
    this.end = placement.end;
  }

  get splices(): Splice[] {
    return wrapSplices(this.source, this.placement);
  }

  get needsProof(): string | undefined {
    return this.placement.needsProof;
  }

  get variants(): Form["variants"] {
    const { source, wrap, placement, setsLintLevels, allowsBraces } = this;
    return {
      [UNUSED_BLOCK]:
        setsLintLevels || wrap.forbidsAllow ? undefined : new WrapForm(source, wrap, placement, true, allowsBraces),
      [UNUSED_BRACES]: allowsBraces ? undefined : new WrapForm(source, wrap, placement, setsLintLevels, true),
    };
  }

  get landmark(): RegExp {
    return KEYWORD;
  }

  /** Only a person can say why an operation is sound. */
  get todo(): string | undefined {
    return this.wrap.lacksComment ? "write the SAFETY comments that clippy asks for" : undefined;
  }

  get mayEndTemporaries(): boolean | undefined {
    return this.placement.mayEndTemporaries;
  }

  get readsWhole(): boolean | undefined {
    return this.placement.readsWhole;
  }
}

const KEYWORD = /\bunsafe(?=\s*\{)/g;
const RESOLVES: TextEdit["resolves"] = { code: NEEDS_BLOCK, where: "inside" };
const RISKS: Risk[] = [{ code: UNUSED_BLOCK }];
