import { findingOn, unsafeCodeInScope } from "../inventory/findings.ts";
import { MAY_HAVE_PIECE } from "../inventory/pieces.ts";
import type { Rule, RuleManual } from "./rule.ts";

const MANUAL: RuleManual = {
  summary: "Reports all unsafe code, so that a baseline can list what has been reviewed.",
  finds: `It finds each \`unsafe\` block, \`unsafe fn\`, impl and trait, each extern block and \`safe\` item in one, each unsafe
attribute and each \`global_asm!\`, whether or not it is compiled here. No \`allow(unsafe_code)\` hides one.

Extern blocks and attributes count without the keyword too. So does an \`unsafe\` that only a macro puts to use, and
code that a library quotes for its callers. What another crate's macro expands to is not written here, and does not count.`,
  why: `With a baseline, a job fails when unsafe code is added, and when one token of reviewed code changes. Layout and comments
may change.`,
  before: `pub fn first(bytes: &[u8; 2]) -> u8 {
    unsafe { *bytes.get_unchecked(0) }
}`,
  after: `pub fn first(bytes: &[u8; 2]) -> u8 {
    bytes[0]
}`,
  withheld: `Do without the code, or have it reviewed and run with \`--update-baseline\`. A change to the safe code around a
block is no finding, though it can make the block unsound.`,
};

export const unsafeCode: Rule<"unsafe_code"> = {
  name: "unsafe_code",
  isDefault: false,
  action: "review it",
  engines: ["compiler", "syntax"],
  lints: [],
  needsOperations: false,
  neverEdits: true,
  readsTextAlone: true,
  trigger: MAY_HAVE_PIECE,
  manual: MANUAL,
  propose: (context) =>
    unsafeCodeInScope(context).map((code) => ({
      finding: Object.assign(findingOn("unsafe_code", code, "needs review"), { help: HELP }),
      edits: [],
    })),
};

const HELP = "once it is reviewed, --update-baseline records that";
