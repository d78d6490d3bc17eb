// A removal drops the braces, or else keeps them.
import { isKind, KINDS, type SourceFile } from "@rust-unsafe-fix/parser";
import type { Removal } from "../data/edits.ts";
import type { Form, Risk, Splice, TextEdit } from "../data/text-edits.ts";
import { spansLines } from "./layout.ts";
import { LACKS_SEMICOLON, NEEDS_BLOCK, UNUSED_BLOCK, UNUSED_BRACES } from "./problem-codes.ts";
import { createRemover, type Remains } from "./remove.ts";

/** It makes its forms when they are read. A run may have a hundred thousand edits, and most forms are never tried. */
export class RemovalAsText implements TextEdit {
  constructor(
    private readonly source: SourceFile,
    private readonly removal: Removal,
  ) {}

  get file(): string {
    return this.removal.file;
  }

  get forms(): Form[] {
    const { source, removal } = this;
    const keywordOnly = new RemovalForm(source, removal, "braces");
    const mayUnwrap = removal.keepBraces === undefined || removal.mayProveUnwrapping;
    return mayUnwrap ? [new RemovalForm(source, removal, "contents"), keywordOnly] : [keywordOnly];
  }

  get needsProof(): string | undefined {
    return this.removal.needsProof;
  }

  get isPartlyUnseen(): boolean | undefined {
    return this.removal.isPartlyUnseen;
  }

  get resolves(): TextEdit["resolves"] {
    return RESOLVES;
  }

  get risks(): Risk[] {
    return this.removal.inMacro ? RISKS_IN_MACRO : RISKS;
  }

  /** A block that is narrowed can go only once the new ones are there. */
  get goesLast(): boolean {
    return true;
  }
}

/** It likewise works out its text when that is read. */
export class RemovalForm implements Form {
  readonly start: number;
  readonly end: number;

  constructor(
    private readonly source: SourceFile,
    readonly removal: Removal,
    readonly remains: Remains,
    /** Whether the braces that stay get an `allow`. */
    readonly allowsBraces: boolean = false,
  ) {
    this.start = removal.block.start;
    this.end = removal.block.end;
  }

  get splices(): Splice[] {
    return createRemover(this.source).remove(this.removal.block, this.remains, []);
  }

  get needsProof(): string | undefined {
    if (this.remains === "statement") return "a `;` may end a temporary early";
    return this.remains === "contents" ? this.removal.keepBraces : undefined;
  }

  get variants(): Form["variants"] {
    const { source, removal, remains } = this;
    if (remains === "contents" && removal.mayAddSemicolon)
      return { [LACKS_SEMICOLON]: new RemovalForm(source, removal, "statement") };
    const mayAllow = remains === "braces" && !this.allowsBraces && !removal.forbidsAllow;
    return mayAllow ? { [UNUSED_BRACES]: new RemovalForm(source, removal, remains, true) } : undefined;
  }

  get foreseen(): Form["foreseen"] {
    const mayWarn = this.remains === "braces" && !this.allowsBraces;
    return mayWarn && leavesUnusedBraces(this.removal, this.source.text) ? BRACES_WOULD_WARN : undefined;
  }

  get help(): Form["help"] {
    if (this.remains !== "braces") return undefined;
    return { plain: `the braces stay: ${whyBracesStay(this.removal)}`, beforeChange: "the braces stay: without them" };
  }
}

export function whyBracesStay({ keepBraces }: Removal): string {
  return keepBraces ?? "the compiler objects without them";
}

/** Whether rustc will call the braces that have to stay unnecessary, as it does in `show({ guard().get() })`. */
export function leavesUnusedBraces(edit: Removal, text: string): boolean {
  if (!edit.keepBraces || edit.inMacro || spansLines(text, edit.block)) return false;
  const { role, parent, children } = edit.block;
  const [only, more] = children[0]?.children ?? [];
  const isChecked =
    (role === "argument" && parent?.kind !== "macroCall") ||
    role === "condition" ||
    isKind(parent, [...KINDS.assignmentExpressions, "jump", "for"]);
  const statement = parent?.kind === "statement" ? parent : edit.block;
  const isResult =
    statement.parent?.kind === "block" &&
    statement.attributes.length === 0 &&
    !statement.qualifiers.includes("semicolon");
  return (isChecked || isResult) && only?.role === "tail" && !more && only.attributes.length === 0;
}

const RESOLVES: TextEdit["resolves"] = { code: UNUSED_BLOCK, where: "at-start" };
const RISKS: Risk[] = [{ code: NEEDS_BLOCK, isInEveryForm: true }];
const RISKS_IN_MACRO: Risk[] = [
  {
    code: NEEDS_BLOCK,
    isInEveryForm: true,
    hold: {
      reason: "macro",
      why: "another expansion of the macro needs it",
      help: "move the block to the calls that need it, or silence the warning with --silence-held",
    },
  },
];
const BRACES_WOULD_WARN = {
  code: UNUSED_BRACES,
  message: "the braces that have to stay would need an `allow` of their own",
};
