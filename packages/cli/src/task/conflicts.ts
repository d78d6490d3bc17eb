import { BLOCK_STYLES, MANUAL, type RuleName, RULES } from "@rust-unsafe-fix/engine";
import { UnsafeFixError } from "../error.ts";
import type { Options } from "../options.ts";

/** Of the rules, and then of their groups. */
export const RULE_NAMES: string[] = [
  ...new Set([...RULES.map(({ name }) => name), ...RULES.flatMap(({ group }) => group ?? [])]),
];

export const RULES_FOR_DEPENDENCIES: string = RULES.flatMap(({ name, readsTextAlone }) =>
  readsTextAlone ? name : [],
).join(" and ");

export const REASON_NAMES: string[] = MANUAL.filter(({ kind }) => kind === "reason").map(({ name }) => name);

/** Refuses options that cannot be honoured together, so that none is silently dropped. */
export function refuseConflicts(options: Options, names: RuleName[]): void {
  const [conflict] = conflictsIn(options, names);
  if (conflict) throw new UnsafeFixError(conflict);
}

function* conflictsIn(options: Options, names: RuleName[]): Generator<string> {
  const { engine = "compiler", evidence = [], toolchains = [], messages } = options;
  const rules = names.flatMap((name) => RULES.filter((rule) => rule.name === name));
  for (const name of names)
    if (!RULE_NAMES.includes(name)) yield `there is no rule \`${name}\`; the rules are ${RULE_NAMES.join(", ")}`;
  for (const name of options.failOn ?? [])
    if (!REASON_NAMES.includes(name))
      yield `there is no reason \`${name}\`; the reasons are ${REASON_NAMES.join(", ")}`;
  if (options.blockStyle && !BLOCK_STYLES.includes(options.blockStyle))
    yield `there is no block style \`${options.blockStyle}\`; the styles are ${BLOCK_STYLES.join(", ")}`;

  if (engine === "syntax") {
    const needsCompiler = (flag: string): string => `${flag} needs a compiler, and cannot be used with --engine syntax`;
    for (const { name, engines } of rules) if (!engines.includes("syntax")) yield needsCompiler(`--rule ${name}`);
    if (evidence.length > 0) yield needsCompiler("--evidence");
    if (options.saveEvidence) yield needsCompiler("--save-evidence");
    if (toolchains.length > 0) yield needsCompiler("--toolchain");
    if (options.buildStd) yield needsCompiler("--build-std");
    if (messages !== undefined) yield needsCompiler("--from-messages");
  } else {
    for (const { name, engines } of rules)
      if (!engines.includes("compiler")) yield `--rule ${name} needs --engine syntax`;
    if (options.source !== undefined) yield "standard input can only be read with --engine syntax";
  }

  for (const [option, effect] of rules.flatMap(({ conflicts = {} }) => Object.entries(conflicts)))
    if (options[option as keyof Options]) yield `${flagOf(option)} ${effect}`;
  if (messages !== undefined && options.mode === "audit") yield "audit cannot be used with --from-messages";
  yield* conflictsOfGate(options);
  yield* conflictsOfReview(options, rules.length === 0 || rules.some(({ readsTextAlone }) => readsTextAlone));
}

function* conflictsOfReview(options: Options, hasRuleForDependencies: boolean): Generator<string> {
  const {
    mode,
    against,
    since,
    dependencies,
    evidence = [],
    saveEvidence,
    messages,
    source,
    toolchains = [],
  } = options;
  if (against === "") yield "--against needs a value";
  if (against !== undefined && mode !== "audit") yield "--against is for audit; for a report, use --baseline";
  if (against !== undefined && since !== undefined) yield "--against and --since cannot be used together";
  if (!dependencies) return;
  if (mode !== "audit" && !hasRuleForDependencies)
    yield `--dependencies is for audit, or for the rules ${RULES_FOR_DEPENDENCIES}; no dependency is ever edited`;
  if (messages !== undefined || source !== undefined)
    yield "--dependencies cannot be used with --from-messages or standard input";
  if (mode === "audit" && (evidence.length > 0 || saveEvidence || toolchains.length > 0))
    yield "an audit of dependencies is of one build, so it takes no --evidence, --save-evidence or --toolchain";
}

function* conflictsOfGate(options: Options): Generator<string> {
  const { mode = "report", baseline, updateBaseline, since, failOn = [], evidence = [], messages, source } = options;
  const isSince = since !== undefined;
  if (baseline === "") yield "--baseline needs a value";
  if (mode === "audit" && (baseline || updateBaseline || failOn.length > 0))
    yield "audit lists all unsafe code, so it takes no --baseline, --update-baseline or --fail-on";
  if (isSince && evidence.length > 0)
    yield "--since cannot be used with --evidence, which says nothing of the merge base";
  if (!updateBaseline) return;
  if (mode !== "report") yield `--update-baseline cannot be used with --${mode}; fix first, and update afterwards`;
  if (isSince || messages !== undefined || source !== undefined)
    yield "--update-baseline needs all findings, so it cannot be used with --since, --from-messages or standard input";
}

function flagOf(option: string): string {
  return `--${option.replace(/[A-Z]/g, (capital) => `-${capital.toLowerCase()}`)}`;
}
