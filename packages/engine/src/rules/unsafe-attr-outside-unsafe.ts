import { newSyntaxProposals } from "../edition/new-syntax.ts";
import { UNSAFE_ATTRIBUTES } from "../edition/old-forms.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Puts `no_mangle`, `export_name` and `link_section` into `unsafe(…)`.",
  finds: `It finds each of the three attributes that stands outside \`unsafe(…)\`, whatever the lint's level, since no \`allow\`
helps on edition 2024.

That takes no types. So it also edits a \`cfg_attr\` that is off, code for platforms that are not installed, exported macros
that nothing here calls, and the examples in a library's docs. An attribute in a macro, or in a macro's argument, is
edited once, where it is written. Text that a macro takes for syntax of its own stays.`,
  why: `Edition 2024 requires the keyword, since a symbol's name or section can break other code. \`cargo fix\` adds it only in
the one configuration that it compiles.`,
  before: `#[no_mangle]
pub extern "C" fn plugin_version() -> u32 {
    3
}`,
  after: `#[unsafe(no_mangle)]
pub extern "C" fn plugin_version() -> u32 {
    3
}`,
  withheld: `The attribute stays if \`rust-version\` is below 1.82, if an attribute macro would make another program of the new form, or
if the build reads the source with a tool that does not know that form, such as cbindgen before 0.28. So does one in a
generated file or in a \`quote!\`, and one that no compiler has seen and that another crate's macro may read.`,
};

export const unsafeAttrOutsideUnsafe: Rule<"unsafe_attr_outside_unsafe"> = {
  name: "unsafe_attr_outside_unsafe",
  isDefault: false,
  group: "edition_2024",
  action: "put the attribute into unsafe(…)",
  engines: ["compiler"],
  lints: [{ name: "unsafe_attr_outside_unsafe", since: "1.82" }],
  needsOperations: false,
  // A build script may write one.
  trigger: /^/,
  manual: MANUAL,
  propose: (context) =>
    newSyntaxProposals(context, {
      name: "unsafe_attr_outside_unsafe",
      syntax: UNSAFE_ATTRIBUTES,
      spelling: "#[unsafe(…)]",
      isNewUnsafeCode: false,
      describe: (name) => `${name ? `the attribute \`${name}\`` : "an unsafe attribute"} is not inside \`unsafe(…)\``,
    }),
};
