// Tells from the text alone that no rule can find anything, so that nothing is parsed or compiled.
import type { Workspace } from "@rust-unsafe-fix/cargo";
import { RULES } from "@rust-unsafe-fix/engine";
import { isReadable, rootsOf } from "./source-files.ts";

/** Whether there can be anything to find in the selected packages. */
export function mayHaveFindings({ files, packages }: Workspace): boolean {
  return packages.some((member) => {
    if (!member.selected) return false;
    const { files: listed = [], targets } = member;
    const roots = rootsOf(files, member);
    return (
      roots.length < targets.length ||
      roots.some((root) => !listed.includes(root)) ||
      listed.some((file) => !isReadable(files, file) || mayLeadToFinding(files.read(file) ?? ""))
    );
  });
}

/** Such files may not be among those that were listed. */
const BRINGS_IN_FILES = /\binclude\s*!|#\s*\[[^\]]*\bpath\s*=/;
// Of every rule, since saved evidence may be read for any of them.
const MARKS = [...RULES.map(({ trigger }) => trigger), BRINGS_IN_FILES];
const COMMENT_LINES = /^\s*\/\/.*/gm;

function mayLeadToFinding(text: string): boolean {
  return MARKS.some((mark) => mark.test(text) && mark.test(text.replace(COMMENT_LINES, "")));
}
