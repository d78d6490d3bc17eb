import type { Site } from "../crates/workspace.ts";
import type { Proposal } from "../data/edits.ts";
import { isDocumented, needsSection } from "../inventory/documented.ts";
import { findingOn, unsafeCodeInScope } from "../inventory/findings.ts";
import { implementsTrait, type UnsafeCode } from "../inventory/inventory.ts";
import { MAY_HAVE_PIECE } from "../inventory/pieces.ts";
import { isTestCode } from "../inventory/test-code.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Reports unsafe code that has no SAFETY comment or `# Safety` section.",
  finds: `It finds all that \`unsafe_code\` does, if no comment gives a reason for it. A function or trait that other crates can name needs a
\`# Safety\` section in its docs instead, unless it is \`doc(hidden)\`. For any other function or trait either will do, and a
method that implements a trait leaves that to the trait.

A comment counts if it has \`SAFETY:\` in any case, starts with that word, or says \`safe because\`. It may stand above the
code, its statement or their attributes, first in a block, or after it. In a macro, a comment on each call will do. A section
may be headed \`Safety\` or \`Implementation safety\`, also in an included file. One that is empty or a TODO is none.`,
  why: `Without a reason, nobody can tell whether the code is still sound after a change. Clippy asks for one only on blocks,
impls and exported items, and only in the configuration that it compiles.`,
  before: `pub fn first(bytes: &[u8; 2]) -> u8 {
    unsafe { *bytes.get_unchecked(0) }
}`,
  after: `pub fn first(bytes: &[u8; 2]) -> u8 {
    // SAFETY: there are two bytes.
    unsafe { *bytes.get_unchecked(0) }
}`,
  withheld: `Write down why the code is sound, or what its users must uphold. \`--ignore-undocumented-tests\` leaves out tests,
benches and all under \`cfg(test)\`.`,
};

export const undocumentedUnsafe: Rule<"undocumented_unsafe"> = {
  name: "undocumented_unsafe",
  isDefault: false,
  action: "document it",
  engines: ["compiler", "syntax"],
  lints: [],
  needsOperations: false,
  neverEdits: true,
  readsTextAlone: true,
  trigger: MAY_HAVE_PIECE,
  manual: MANUAL,
  propose(context) {
    const isExempt = (site: Site): boolean =>
      (context.options.ignoresUndocumentedTests?.(site.mount.crate.package.name) ?? false) && isTestCode(site);
    return unsafeCodeInScope(context)
      .filter((code) => code.kind !== "keyword" && !implementsTrait(code) && !code.sites.every(isExempt))
      .filter((code) => !isDocumented(code))
      .map(proposalFor);
  },
};

function proposalFor(code: UnsafeCode): Proposal {
  const [lack, help] = needsSection(code)
    ? ["has no `# Safety` section", "say in its docs what its users must uphold"]
    : ["has no SAFETY comment", "give the reason in a comment above it: `// SAFETY: …`"];
  return { finding: Object.assign(findingOn("undocumented_unsafe", code, lack), { help }), edits: [] };
}
