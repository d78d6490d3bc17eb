// Many findings with one cause are shown once.
import type { Finding } from "@rust-unsafe-fix/engine";
import type { ReportContext } from "./reporter.ts";
import { isLeftToUser, plural, printable } from "./text.ts";

export interface Shown {
  finding: Finding;
  /** The others that it stands for. */
  alike: Finding[];
}

/** An edit is worth a look of its own for longer than a reason is worth repeating. */
const MAX_APART = { held: 3, fixable: 10, fixed: 10, open: 10 };

/** In the order of the report. */
export function grouped(findings: Finding[], { isVerbose }: ReportContext): Shown[] {
  const byCause = new Map<string, Finding[]>();
  const groups = findings.map((finding) => {
    const cause = causeOf(finding);
    const group = byCause.get(cause) ?? [];
    byCause.set(cause, group);
    group.push(finding);
    return group;
  });
  return findings.flatMap((finding, index) => {
    const group = groups[index] ?? [];
    if (isVerbose || group.length <= MAX_APART[finding.status]) return [{ finding, alike: [] }];
    return finding === group[0] ? [{ finding, alike: group.slice(1) }] : [];
  });
}

/** The help is what the reader can do about it. Where two findings differ in that, both have to be seen. */
function causeOf(finding: Finding): string {
  const { status, rule, reason, help, needsRust } = finding;
  return JSON.stringify([status, rule, reason, isLeftToUser(finding) ? help : needsRust]);
}

const MAX_FILES = 3;

export function describeAlike(alike: Finding[]): string {
  const files = [...new Set(alike.map(({ file }) => file))];
  const where = files.length > MAX_FILES ? plural(files.length, "file") : files.map(printable).join(", ");
  return `and ${alike.length} more like it, in ${where}; -v shows each`;
}
