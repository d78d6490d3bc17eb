import { REASONS } from "./data/reasons.ts";
import type { Reason, RuleName } from "./data/report.ts";
import { RULES } from "./rules/index.ts";
import type { RuleManual } from "./rules/rule.ts";

/** A rule or a reason, as `explain` shows it. `text` is Markdown. */
export interface ManualEntry {
  name: RuleName | Reason;
  kind: "rule" | "reason";
  summary: string;
  text: string;
}

export const MANUAL: readonly ManualEntry[] = [
  ...RULES.map(({ name, manual, neverEdits = false }): ManualEntry => ({
    name,
    kind: "rule",
    summary: manual.summary,
    text: pageOf(manual, neverEdits),
  })),
  ...Object.entries(REASONS).map(([name, { summary, manual }]): ManualEntry => ({
    name: name as Reason,
    kind: "reason",
    summary,
    text: manual,
  })),
];

function pageOf({ finds, why, before, after, withheld }: RuleManual, neverEdits: boolean): string {
  const code = (text: string): string => `\`\`\`rust\n${text}\n\`\`\``;
  const sections = [
    ["What it finds", finds],
    ["Why", why],
    ["Example", `Before:\n\n${code(before)}\n\nAfter:\n\n${code(after)}`],
    [neverEdits ? "What to do" : "When the fix is withheld", withheld],
  ];
  return sections.map(([heading, text]) => `#### ${heading}\n\n${text}`).join("\n\n");
}
