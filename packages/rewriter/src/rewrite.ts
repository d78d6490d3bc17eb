import type { Checker, Edit, Finding, Judgement, Replacement } from "@rust-unsafe-fix/engine";
import { changeOf, type FileChange, replacementsIn } from "./changes.ts";
import { createDrafter, type Formatter } from "./draft.ts";
import type { Rendered } from "./render.ts";
import { verify } from "./verify.ts";

export interface RewriteOptions {
  /** Without one, the edits are not verified. */
  checker?: Checker;
  /** Applied only to files that it leaves as they are before the edits. */
  format?: Formatter;
  /** Keep the SAFETY comments of removed blocks. */
  keepComments?: boolean;
  /** Whether each finding gets its `replacements`. Default: yes. */
  replacements?: boolean;
}

/** What to report, print or write. Nothing has been written. */
export interface Plan {
  findings: Finding[];
  files: FileChange[];
}

/** Turns the proposals into new texts that the checker accepts as a whole, and holds the findings that it does not. */
export async function rewrite(
  judgement: Judgement,
  { checker, format, keepComments = false, replacements = true }: RewriteOptions = {},
): Promise<Plan> {
  const drafter = createDrafter((file) => judgement.source(file), keepComments, format);
  const { outcomes, drafts, choices } = await verify(judgement, drafter, checker);
  const files = [...drafts].map(([file, draft]) => changeOf(file, judgement.source(file), draft));
  const replacementsOf = replacements ? replacementFinder(judgement, files, drafts) : undefined;
  const braced = new Set([...choices.values()].flat().flatMap(({ edit, form }) => (form > 0 ? [edit] : [])));
  const findings = outcomes.map(({ finding, edits }): Finding => {
    const [edit] = edits;
    const braces =
      edit?.kind === "remove" && braced.has(edit)
        ? `the braces stay: ${edit.keepBraces ?? "the compiler objects without them"}`
        : undefined;
    const help = [finding.help, braces].filter(Boolean).join("; ") || undefined;
    if (!edit) return finding;
    // A spread that adds fields takes V8 several times the memory.
    return Object.assign({}, finding, {
      help,
      replacements: replacementsOf && [...new Set(edits.flatMap(replacementsOf))],
    });
  });
  const changed = files.filter(({ before, after }) => before !== after);
  return { findings, files: changed.sort((a, b) => (a.file < b.file ? -1 : 1)) };
}

function replacementFinder(
  judgement: Judgement,
  files: FileChange[],
  drafts: Map<string, Rendered>,
): (edit: Edit) => Replacement[] {
  const byEdit = new Map<Edit, Replacement[]>();
  for (const change of files) {
    const { extents } = drafts.get(change.file) as Rendered;
    const within = replacementsIn(judgement.source(change.file), change, [...extents.values()]);
    for (const [edit, extent] of extents) byEdit.set(edit, within(extent));
  }
  return (edit) => byEdit.get(edit) ?? [];
}
