import { newSyntaxProposals } from "../edition/new-syntax.ts";
import { EXTERN_BLOCKS } from "../edition/old-forms.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Marks each `extern` block as `unsafe`.",
  finds: `It finds each \`extern\` block without \`unsafe\`, whatever the lint's level, since no \`allow\` helps on edition 2024.

That takes no types. So it also edits code for platforms that are not installed, exported macros that nothing here calls,
and the examples in a library's docs. A block in a macro is edited once, where it is written. Text that a macro takes for
syntax of its own stays. The items in the block stay as unsafe as they were: none is marked \`safe\`.`,
  why: `Edition 2024 requires the keyword, as a promise that the declarations are right. \`cargo fix\` adds it only in the one
configuration that it compiles.`,
  before: `extern "C" {
    pub fn abs(n: i32) -> i32;
}`,
  after: `unsafe extern "C" {
    pub fn abs(n: i32) -> i32;
}`,
  withheld: `The block stays if \`rust-version\` is below 1.82, if \`unsafe_code\` is on there, or if the build reads the source with a
tool that does not know the new form. So does one in a generated file or in a \`quote!\`, and one that no compiler has seen
and that another crate's macro may read.`,
};

export const missingUnsafeOnExtern: Rule<"missing_unsafe_on_extern"> = {
  name: "missing_unsafe_on_extern",
  isDefault: false,
  group: "edition_2024",
  action: "mark the block as unsafe",
  engines: ["compiler"],
  lints: [{ name: "missing_unsafe_on_extern", since: "1.82" }],
  needsOperations: false,
  // A build script may write one.
  trigger: /^/,
  manual: MANUAL,
  propose: (context) =>
    newSyntaxProposals(context, {
      name: "missing_unsafe_on_extern",
      syntax: EXTERN_BLOCKS,
      spelling: "unsafe extern",
      isNewUnsafeCode: true,
      describe: () => "an `extern` block is not marked `unsafe`",
    }),
};
