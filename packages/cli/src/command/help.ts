import { MANUAL, RULES } from "@rust-unsafe-fix/engine";
import yargs, { type Argv } from "yargs";
import { UnsafeFixError } from "../error.ts";
import { suggestion } from "./command-line.ts";
import { EXAMPLES, FLAGS } from "./flags.ts";

const WIDTH = 110;

export async function help(name: string, columns: number | undefined): Promise<string> {
  const text = await describe(name)
    .wrap(Math.min(WIDTH, columns || WIDTH))
    .getHelp();
  return `${text
    .replace(/ +\[(?:boolean|string|array|count)\]$/gm, "")
    .replace(/(?<=^ {2,}\S.*)\n(?=\n {2,}\S)/gm, "")
    .replace(/\n{3,}/g, "\n\n")}\n`;
}

/** Prints the script for bash or zsh, or answers that script's question. */
export async function completions(args: string[]): Promise<void> {
  // The shell completes a command's own name, and `cargo`'s belongs to cargo.
  await describe("rust-unsafe-fix", false).exitProcess(false).parseAsync(args);
}

export function explain(topic: string | undefined): string {
  const entry = MANUAL.find(({ name }) => name.replaceAll("-", "_") === topic?.replaceAll("-", "_"));
  if (entry) return `${entry.name}: ${entry.summary}\n\n${entry.text}\n`;
  const row = (name: string, summary: string): string => `  ${name.padEnd(28)}${summary}\n`;
  const list = (kind: string): string =>
    MANUAL.filter((each) => each.kind === kind)
      .map(({ name, summary }) => row(name, summary))
      .join("");
  const topics = `Rules:\n${list("rule")}\nReasons to hold a block:\n${list("reason")}`;
  if (topic === undefined) return topics;
  const members = RULES.filter(({ group }) => group === topic.replaceAll("-", "_"));
  if (members.length > 0)
    return `${topic} stands for these rules:\n${members.map(({ name, manual }) => row(name, manual.summary)).join("")}`;
  throw new UnsafeFixError(
    `there is no rule or reason \`${topic}\`${suggestion(
      topic,
      MANUAL.map(({ name }) => name),
    )}\n\n${topics}`,
  );
}

/** yargs would complete the alias `-p` as `--p`. */
function describe(name: string, withAliases: boolean = true): Argv {
  const parser = yargs([])
    .scriptName(name)
    .detectLocale(false)
    .parserConfiguration({ "boolean-negation": false, "camel-case-expansion": false })
    .usage(
      "Makes each `unsafe` block cover exactly what needs it, verified by the compiler.\n\nUsage: $0 [PATH] [--apply | --diff] [options]",
    )
    .command("audit [PATH]", "List all unsafe code, and what each block is for")
    .command("explain [NAME]", "Describe a rule or a reason")
    .completion("completions", "Print a completion script for bash or zsh")
    .version("version", "Show the version", "")
    .alias({ help: "h", version: "V" })
    .example(EXAMPLES)
    .epilogue(
      "Exit codes: 0 nothing left to fix, 1 fixable or open findings remain, or some that --fail-on names, 2 it could not do its job and wrote nothing.",
    );
  for (const [heading, flags] of Object.entries(FLAGS)) {
    for (const [key, flag] of Object.entries(flags))
      parser.option(key, { ...flag, group: heading, alias: withAliases ? flag.alias : undefined });
  }
  return parser;
}
