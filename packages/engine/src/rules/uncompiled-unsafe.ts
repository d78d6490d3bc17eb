import { type Node, walk } from "@rust-unsafe-fix/parser";
import { blockAt, type IndexedEvidence } from "../compiled/indexed-evidence.ts";
import type { UncheckedCase } from "../configurations/unchecked.ts";
import { at, textOf } from "../crates/workspace.ts";
import type { Proposal } from "../data/edits.ts";
import { whereUnseen } from "../edition/sightings.ts";
import { held, holdOnUnchecked, holdWithinBudget } from "../holds/holds.ts";
import { findingOn, unsafeCodeInScope } from "../inventory/findings.ts";
import type { UnsafeCode } from "../inventory/inventory.ts";
import { MAY_HAVE_PIECE } from "../inventory/pieces.ts";
import { covers } from "../ranges.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Reports unsafe code that no configuration compiled. `--fail-on unchecked` runs it.",
  finds: `It finds all that \`unsafe_code\` does, if it stands under a \`cfg\` that no checked configuration had, or has code that
does. Of such code within other such code, only the outer is reported. Each finding is held as \`unchecked\`.`,
  why: `The rules that need types say nothing about code that no compiler saw. So a job could stay green after it has lost
a platform.`,
  before: `#[cfg(target_os = "haiku")]
pub fn first(bytes: &[u8; 2]) -> u8 {
    unsafe { *bytes.get_unchecked(0) }
}`,
  after: `pub fn first(bytes: &[u8; 2]) -> u8 {
    unsafe { *bytes.get_unchecked(0) }
}`,
  withheld: `Let a compiler see the code, as the summary says. Where that cannot be done, a baseline or a comment excuses it.`,
};

export const uncompiledUnsafe: Rule<"uncompiled_unsafe"> = {
  name: "uncompiled_unsafe",
  isDefault: false,
  action: "have it compiled",
  engines: ["compiler"],
  lints: [{ name: "unsafe_code" }],
  needsOperations: false,
  neverEdits: true,
  servesFailOn: "unchecked",
  trigger: MAY_HAVE_PIECE,
  manual: MANUAL,
  propose(context) {
    const proposals: Proposal[] = [];
    let outer: UnsafeCode | undefined;
    for (const code of unsafeCodeInScope(context)) {
      const isInside = outer?.sites[0].mount === code.sites[0].mount && covers(outer, code);
      if (isInside || code.isQuoted) continue;
      const hold = holdWithinBudget(context, () => holdOnUnchecked(context, unseenIn(context.indexed, code)));
      if (!hold) continue;
      outer = code;
      const finding = findingOn("uncompiled_unsafe", code, "should be checked");
      const related = hold.related?.filter(({ line }) => line !== finding.line);
      proposals.push({ finding: held(finding, { ...hold, related }), edits: [] });
    }
    return proposals;
  },
};

/** The calls of an exported macro are for other crates to check. */
function unseenIn(indexed: IndexedEvidence, { kind, sites }: UnsafeCode): UncheckedCase[] {
  const casesAt = (node: Node): UncheckedCase[] => {
    const inEachCrate = sites.map((site) => at(site, node));
    const cases = whereUnseen(indexed, inEachCrate);
    return cases === "exported" ? [] : cases;
  };
  const [site] = sites;
  // The compiler's word counts for more than what the attributes seem to say.
  const whole = kind === "block" && blockAt(indexed, site) ? [] : casesAt(site.node);
  if (whole.length > 0 || kind === "attribute" || !textOf(site).includes("cfg")) return whole;
  const parts: UncheckedCase[] = [];
  walk(site.node, (node) => {
    const cases = node !== site.node && node.attributes.length > 0 ? casesAt(node) : [];
    parts.push(...cases.map((each) => ({ ...each, why: "it contains code" })));
    return cases.length === 0;
  });
  return parts;
}
