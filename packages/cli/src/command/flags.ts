import { RULES } from "@rust-unsafe-fix/engine";
import { AUDIT_REPORTERS, REPORTERS } from "@rust-unsafe-fix/reporters";
import type { Options as Flag } from "yargs";
import { TARGET_GROUPS } from "../options.ts";
import { RULES_FOR_DEPENDENCIES } from "../task/conflicts.ts";

const toggle = (describe: string, alias?: string): Flag => ({ type: "boolean", describe, alias });
const one = (describe: string, more: Flag = {}): Flag => ({ type: "string", requiresArg: true, describe, ...more });
const many = (describe: string, more: Flag = {}): Flag => one(describe, { array: true, ...more });

const RULE_LIST = RULES.map(({ name, isDefault }) => (isDefault ? `${name} (default)` : name)).join(", ");

export const REPORT_FORMATS = Object.keys(REPORTERS);
export const AUDIT_FORMATS = Object.keys(AUDIT_REPORTERS);
export const TARGET_KINDS = ["bin", "test", "bench", "example"];

/** By the heading that `--help` shows them under. */
export const FLAGS: Record<string, Record<string, Flag>> = {
  "What to do:": {
    apply: toggle("Write the verified edits"),
    diff: toggle("Print the verified edits as a patch"),
    rule: many(`${RULE_LIST}; or the group edition_2024; repeatable`),
  },
  "Clean up:": {
    "silence-held": toggle("Give each block that has to stay an #[allow] with the reason"),
    "keep-comments": toggle("Keep the SAFETY comments of removed blocks"),
    "trust-unsafe-fn": toggle("Let an `unsafe fn` cover its body, as Rust 1.61 to 1.64 did"),
    "ignore-dependency-versions": toggle("Fix even what the oldest allowed version of a dependency still needs"),
  },
  "Move to edition 2024, with --rule edition_2024:": {
    "block-style": one(
      "How much a new or narrowed block holds: auto (default; as the package does it), single, tight, merged or whole",
    ),
    "ignore-rust-version": toggle("With any rule, fix even what the package's rust-version still needs"),
  },
  "Stop unreviewed `unsafe` in CI:": {
    baseline: one("Leave out the findings that this file lists"),
    "update-baseline": toggle("Write all findings to that file"),
    since: one("Leave out the findings that the merge base with this git revision has; for audit, list what changed"),
    "fail-on": many("Also fail on findings held for this reason; unchecked covers uncompiled code too; repeatable"),
    "ignore-undocumented-tests": toggle("Ask for no SAFETY comments in tests and benches"),
  },
  "Review dependencies, with audit:": {
    dependencies: toggle(
      `For audit, ${RULES_FOR_DEPENDENCIES}: cover the dependencies too. Runs their build scripts, unless --engine syntax`,
    ),
    against: one("List what changed since this JSON audit"),
  },
  "Evidence:": {
    engine: one("compiler (default), or syntax, which starts no compiler and also takes .rs files or - for stdin"),
    matrix: one("auto (default) checks other features, release and other targets too; off does not"),
    toolchain: many("A further rustup toolchain that must accept the result; repeatable"),
    "build-std": toggle("Also check targets that are not installed, from rust-src; slow the first time"),
    "save-evidence": one("Write this run's evidence to a file"),
    evidence: many("Merge evidence that another machine saved; repeatable"),
    "from-messages": one("Fix only what these cargo or rustc JSON lines warn about; - for stdin", { nargs: 1 }),
    edition: one("The edition of a file that no manifest speaks for"),
  },
  "Output:": {
    format: one(`${REPORT_FORMATS.join(", ")}; for audit ${AUDIT_FORMATS.join(", ")}`),
    "message-format": one("json means --format cargo"),
    "compiler-messages": toggle("With --format cargo, also print what `cargo check` does, as an editor needs"),
    color: one("auto, always or never"),
    quiet: toggle("Print no progress, but for a wait for another run", "q"),
    verbose: {
      type: "count",
      alias: "v",
      describe: "Also print every finding, the cargo commands, and the choices that the tool made",
    },
  },
  "Selection, as in cargo check:": {
    package: many("A package to work on, for audit also a dependency; repeatable", { alias: "p" }),
    workspace: toggle("All packages of the workspace"),
    exclude: many("A package to leave out of --workspace; repeatable"),
    "manifest-path": one("The Cargo.toml to start from"),
    ...Object.fromEntries(
      TARGET_GROUPS.map((name) => [
        name,
        toggle(name === "all-targets" ? "Every target (default)" : `Only ${name === "lib" ? "the library" : name}`),
      ]),
    ),
    ...Object.fromEntries(TARGET_KINDS.map((kind) => [kind, many(`Only this ${kind}; repeatable`)])),
    features: many("Features to turn on, separated by commas or spaces", { alias: "F" }),
    "all-features": toggle("Turn on every feature"),
    "no-default-features": toggle("Leave the default features off"),
    target: many("A target triple to check; repeatable"),
    release: toggle("Use the release profile", "r"),
    profile: one("Use this profile"),
  },
  "Cargo:": {
    "target-dir": one("Where cargo keeps its output"),
    config: many("Override a cargo setting: KEY=VALUE or a file; repeatable"),
    jobs: one("How many compilers to run at once", { alias: "j", nargs: 1 }),
    locked: toggle("Do not change Cargo.lock"),
    offline: toggle("Do not use the network"),
    frozen: toggle("Both --locked and --offline"),
  },
  "Version control, for the files to be edited:": {
    "allow-dirty": toggle("Edit files with uncommitted changes"),
    "allow-staged": toggle("Edit files with staged changes"),
    "allow-no-vcs": toggle("Edit files that are under no version control"),
  },
};

export const EXAMPLES: [string, string][] = [
  ["$0", "Report; write nothing"],
  ["$0 --workspace --apply", "Remove the unnecessary blocks"],
  ["$0 --rule edition_2024 --diff", "Preview all that edition 2024 asks of `unsafe`"],
  ["$0 --rule unsafe_code --since main", "Fail on the `unsafe` that this branch has brought"],
  ["$0 --engine syntax src/ffi.rs", "Look at one file, with no compiler"],
  ["$0 audit --format html > audit.html", "See what each block is for"],
  ["$0 audit --dependencies --since main", "See what an update has changed"],
  ["$0 explain unchecked", "Learn why a block was held"],
];
