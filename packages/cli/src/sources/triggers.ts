// Tells from the text alone that no rule can find anything, so that nothing is parsed or compiled.
import type { Workspace } from "@rust-unsafe-fix/cargo";
import { type RuleName, RULES } from "@rust-unsafe-fix/engine";
import { isReadable, rootsOf } from "./source-files.ts";

/** Whether there can be anything to find in the selected packages. */
export function mayHaveFindings({ files, packages }: Workspace, chosen: RuleName[]): boolean {
  // Of every rule, since saved evidence may be read for any. One that matches all text counts only if chosen.
  const triggers = RULES.filter(({ name, trigger }) => chosen.includes(name) || !trigger.test(""));
  const marks = [...triggers.map(({ trigger }) => trigger), BRINGS_IN_FILES];
  return packages.some((member) => {
    if (!member.selected) return false;
    const { files: listed = [], targets } = member;
    const roots = rootsOf(files, member);
    return (
      roots.length < targets.length ||
      roots.some((root) => !listed.includes(root)) ||
      listed.some((file) => !isReadable(files, file) || hasMark(files.read(file) ?? "", marks))
    );
  });
}

/** What those expand to may be unsafe, though no source here says so. */
export function mayCallOthersMacros({ packages }: Workspace): boolean {
  return packages.some(({ selected, dependencies = {} }) => selected && Object.keys(dependencies).length > 0);
}

/** Such files may not be among those that were listed. */
const BRINGS_IN_FILES = /\binclude\s*!|#\s*\[[^\]]*\bpath\s*=/;
const COMMENT_LINES = /^\s*\/\/.*/gm;

function hasMark(text: string, marks: RegExp[]): boolean {
  // A comment that excuses nothing is a finding too.
  return (
    /unsafe-fix\s*:/.test(text) || marks.some((mark) => mark.test(text) && mark.test(text.replace(COMMENT_LINES, "")))
  );
}
