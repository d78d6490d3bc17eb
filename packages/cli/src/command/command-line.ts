import type { BlockStyle, Reason, RuleName } from "@rust-unsafe-fix/engine";
import type { FORMATS } from "@rust-unsafe-fix/reporters";
import { closest, distance } from "fastest-levenshtein";
import parser from "yargs-parser";
import { UnsafeFixError } from "../error.ts";
import { type Options, TARGET_GROUPS } from "../options.ts";
import { AUDIT_FORMATS, FLAGS, REPORT_FORMATS, TARGET_KINDS } from "./flags.ts";

export type Command =
  | { kind: "help" | "version" | "completions" }
  | { kind: "explain"; topic: string | undefined }
  | {
      kind: "run";
      options: Options;
      format: keyof typeof FORMATS;
      color: string;
      verbosity: number;
      messagesFile: string | undefined;
      readsStdin: boolean;
      passesCompilerMessages: boolean;
    };

/** yargs proper takes longer to load than a run with nothing to compile. Its parser is enough, except for help. */
export function parseCommandLine(args: string[]): Command {
  const flags = Object.entries(
    Object.assign(
      { help: { type: "boolean", alias: "h" }, version: { type: "boolean", alias: "V" } },
      ...Object.values(FLAGS),
    ) as (typeof FLAGS)[string],
  );
  const named = (type: string): string[] => flags.filter(([, flag]) => flag.type === type).map(([name]) => name);
  // `-pname`, `-j4` and `-Fstd`
  const spread = args.flatMap((arg) => (/^-[pjF][^=]/.test(arg) ? [arg.slice(0, 2), arg.slice(2)] : arg));
  const { argv, error } = parser.detailed(spread, {
    string: named("string"),
    count: named("count"),
    boolean: named("boolean"),
    narg: Object.fromEntries(named("string").map((name) => [name, 1])),
    alias: Object.fromEntries(flags.flatMap(([name, { alias }]) => (typeof alias === "string" ? [[name, alias]] : []))),
    configuration: {
      "boolean-negation": false,
      "camel-case-expansion": false,
      "dot-notation": false,
      "parse-positional-numbers": false,
      "strip-aliased": true,
    },
  });
  const values = argv as Record<string, unknown>;
  const words = argv._.map(String);
  if (values.help || words[0] === "help") return { kind: "help" };
  if (values.version) return { kind: "version" };
  if ("get-yargs-completions" in values || words[0] === "completions") return { kind: "completions" };
  const known = flags.map(([name]) => name);
  const unknown = Object.keys(values).find((name) => name !== "_" && !known.includes(name));
  if (unknown)
    throw new UnsafeFixError(
      `unknown flag ${unknown.length > 1 ? "--" : "-"}${unknown}${suggestion(unknown, known, "--") || "; see --help"}`,
    );
  if (error) throw new UnsafeFixError(`--${error.message.split(": ").at(-1)} needs a value`);
  return words[0] === "explain" ? { kind: "explain", topic: words[1] } : runCommand(values, words);
}

export function suggestion(word: string, known: string[], prefix: string = ""): string {
  const nearest = closest(word, known);
  return distance(word, nearest) <= Math.max(1, word.length / 3) ? `; did you mean ${prefix}${nearest}?` : "";
}

function runCommand(values: Record<string, unknown>, words: string[]): Command {
  const isOn = (name: string): boolean => values[name] === true;
  /** Undefined leaves it to the project's settings, which `--name=false` overrides. */
  const toggle = (name: string): boolean | undefined => (name in values ? isOn(name) : undefined);
  const all = (name: string): string[] => [values[name] ?? []].flat().map(String);
  const last = (name: string): string | undefined => all(name).at(-1);
  const choice = <Choice extends string>(name: string, choices: Choice[]): Choice | undefined => {
    const value = last(name);
    if (value === undefined || (choices as string[]).includes(value)) return value as Choice | undefined;
    throw new UnsafeFixError(`--${name} cannot be \`${value}\`; it takes ${choices.join(", ")}`);
  };
  const refuse = (isWrong: boolean, message: string): void => {
    if (isWrong) throw new UnsafeFixError(message);
  };

  const isAudit = words[0] === "audit";
  const paths = words.slice(Number(isAudit));
  const readsStdin = paths.includes("-");
  const messageFormat = last("message-format")?.startsWith("json")
    ? "cargo"
    : choice("message-format", ["json", "human", "short"]);
  const format = choice("format", isAudit ? AUDIT_FORMATS : REPORT_FORMATS) ?? messageFormat ?? "human";
  refuse(isOn("apply") && isOn("diff"), "--apply and --diff cannot be used together");
  refuse(
    isAudit && (isOn("apply") || isOn("diff") || !AUDIT_FORMATS.includes(format)),
    `audit only reports, as ${AUDIT_FORMATS.join(", ")}`,
  );
  refuse(
    format !== "human" && (isOn("diff") || (readsStdin && isOn("apply"))),
    `standard output is for the ${isOn("diff") ? "patch" : "fixed source"}, so --format ${format} cannot be used`,
  );
  refuse(isOn("compiler-messages") && format !== "cargo", "--compiler-messages needs --format cargo");
  refuse(
    isOn("compiler-messages") && (last("engine") === "syntax" || last("from-messages") !== undefined),
    "--compiler-messages runs cargo, so it cannot be used with --engine syntax or --from-messages",
  );
  refuse(readsStdin && paths.length > 1, "standard input cannot be read together with files");
  refuse(isOn("release") && last("profile") !== undefined, "--release and --profile cannot be used together");
  refuse(
    !/^(?:-?[1-9]\d*|default)$/.test(last("jobs") ?? "1"),
    `--jobs cannot be \`${last("jobs")}\`; it takes a number`,
  );

  const options: Options = {
    path: readsStdin ? undefined : paths,
    mode: isAudit ? "audit" : isOn("apply") ? "apply" : isOn("diff") ? "diff" : "report",
    engine: choice("engine", ["compiler", "syntax"]),
    rules: all("rule").flatMap((rule) => rule.replaceAll("-", "_").split(",")) as RuleName[],
    matrix: choice("matrix", ["auto", "off"]),
    toolchains: all("toolchain"),
    buildStd: toggle("build-std"),
    ignoreRustVersion: toggle("ignore-rust-version"),
    ignoreDependencyVersions: toggle("ignore-dependency-versions"),
    silenceHeld: toggle("silence-held"),
    blockStyle: choice("block-style", ["auto", "single", "tight", "merged", "whole"] satisfies BlockStyle[]),
    keepComments: toggle("keep-comments"),
    trustUnsafeFn: toggle("trust-unsafe-fn"),
    ignoreUndocumentedTests: toggle("ignore-undocumented-tests"),
    baseline: last("baseline"),
    updateBaseline: isOn("update-baseline"),
    since: last("since"),
    against: last("against"),
    dependencies: toggle("dependencies"),
    failOn: all("fail-on").flatMap((reason) => reason.replaceAll("_", "-").split(",")) as Reason[],
    edition: Number(choice("edition", ["2015", "2018", "2021", "2024"])) || undefined,
    evidence: all("evidence"),
    saveEvidence: last("save-evidence"),
    manifestPath: last("manifest-path"),
    packages: all("package"),
    workspace: toggle("workspace"),
    exclude: all("exclude"),
    targetSelection: [
      ...TARGET_GROUPS.filter(isOn).map((name) => `--${name}`),
      ...TARGET_KINDS.flatMap((kind) => all(kind).map((name) => `--${kind}=${name}`)),
    ],
    features: all("features")
      .flatMap((list) => list.split(/[\s,]+/))
      .filter(Boolean),
    allFeatures: toggle("all-features"),
    noDefaultFeatures: toggle("no-default-features"),
    targets: all("target"),
    profile: isOn("release") ? "release" : last("profile"),
    targetDir: last("target-dir"),
    config: all("config"),
    jobs: Number(last("jobs")) || undefined,
    locked: isOn("locked") || isOn("frozen"),
    offline: isOn("offline") || isOn("frozen"),
    allowDirty: isOn("allow-dirty"),
    allowStaged: isOn("allow-staged"),
    allowNoVcs: isOn("allow-no-vcs"),
  };
  const verbosity = isOn("quiet") ? -1 : Number(values.verbose ?? 0);
  return {
    kind: "run",
    options,
    format: format as keyof typeof FORMATS,
    color: choice("color", ["auto", "always", "never"]) ?? "auto",
    verbosity,
    messagesFile: last("from-messages"),
    readsStdin,
    passesCompilerMessages: isOn("compiler-messages"),
  };
}
