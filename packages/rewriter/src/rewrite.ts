import type { Checker, Finding, Judgement } from "@rust-unsafe-fix/engine";
import { changeOf, type FileChange, replacementsIn } from "./changes.ts";
import { createDrafter, type Formatter } from "./draft.ts";
import { verify } from "./verify.ts";

export interface RewriteOptions {
  /** Without one, the edits are not verified. */
  checker?: Checker;
  /** Applied only to files that it leaves as they are before the edits. */
  format?: Formatter;
  /** Keep the SAFETY comments of removed blocks. */
  keepComments?: boolean;
}

/** What to report, print or write. Nothing has been written. */
export interface Plan {
  findings: Finding[];
  files: FileChange[];
}

/** Turns the proposals into new texts that the checker accepts as a whole, and holds the findings that it does not. */
export async function rewrite(
  judgement: Judgement,
  { checker, format, keepComments = false }: RewriteOptions = {},
): Promise<Plan> {
  const drafter = createDrafter((file) => judgement.source(file), keepComments, format);
  const { outcomes, drafts, choices } = await verify(judgement, drafter, checker);
  const changed = new Map(
    [...drafts].map(([file, draft]) => {
      const change = changeOf(file, judgement.source(file), draft);
      return [
        file,
        { change, draft, within: replacementsIn(judgement.source(file), change, [...draft.extents.values()]) },
      ];
    }),
  );
  const braced = new Set([...choices.values()].flat().flatMap(({ edit, form }) => (form > 0 ? [edit] : [])));
  const findings = outcomes.map(({ finding, edits }): Finding => {
    const replacements = edits.flatMap((edit) => {
      const entry = changed.get(edit.file);
      const extent = entry?.draft.extents.get(edit);
      return entry && extent ? entry.within(extent) : [];
    });
    const [edit] = edits;
    const braces =
      edit?.kind === "remove" && braced.has(edit)
        ? `the braces stay: ${edit.keepBraces ?? "the compiler objects without them"}`
        : undefined;
    const help = [finding.help, braces].filter(Boolean).join("; ") || undefined;
    return edit ? { ...finding, help, replacements: [...new Set(replacements)] } : finding;
  });
  const files = [...changed.values()].map(({ change }) => change).filter(({ before, after }) => before !== after);
  return { findings, files: files.sort((a, b) => (a.file < b.file ? -1 : 1)) };
}
