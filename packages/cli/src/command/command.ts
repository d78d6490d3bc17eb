import { FORMATS } from "@rust-unsafe-fix/reporters";
import { setFlagsFromString } from "node:v8";
import { UnsafeFixError } from "../error.ts";
import { run } from "../run.ts";
import { readMessagesFile, sourceFromStdin } from "../sources/read-text.ts";
import { type Command, parseCommandLine } from "./command-line.ts";
import { createMessageStream } from "./compiler-messages.ts";
import { printAnswer, saveAnswer } from "./last-answer.ts";
import { answerTo } from "./output.ts";
import { progressPrinter } from "./progress.ts";
import { INTERRUPTED, type Surroundings } from "./surroundings.ts";
import { printError, repeatCommand, usesColor } from "./terminal.ts";
import { version } from "./version.ts";

/** Flags in, exit code out. */
export async function execute(args: string[], name: string, around: Surroundings): Promise<number> {
  let color = "auto";
  try {
    const command = parseCommandLine(args);
    if (command.kind !== "run") return await inform(command, args, name, around);
    color = command.color;
    return await runCommand(command, args, name, around);
  } catch (error) {
    const cause = around.signal.aborted ? new UnsafeFixError(INTERRUPTED) : error;
    printError(cause, around.stderr, usesColor(color, around.stderr));
    return 2;
  }
}

async function inform(
  command: Exclude<Command, { kind: "run" }>,
  args: string[],
  name: string,
  { stdout }: Surroundings,
): Promise<number> {
  const { completions, explain, help } = await import("./help.ts");
  if (command.kind === "completions") await completions(args);
  else if (command.kind === "explain") stdout.write(explain(command.topic));
  else stdout.write(command.kind === "help" ? await help(name, stdout.columns) : `rust-unsafe-fix ${version()}\n`);
  return 0;
}

async function runCommand(
  command: Command & { kind: "run" },
  args: string[],
  name: string,
  around: Surroundings,
): Promise<number> {
  const { format, verbosity, messagesFile } = command;
  const source = command.readsStdin ? sourceFromStdin(await around.readStdin()) : undefined;
  const messages =
    messagesFile === undefined ? undefined : await readMessagesFile(messagesFile, () => around.readStdin());
  const { onProgress, stop } = progressPrinter(verbosity, around, usesColor(command.color, around.stderr));
  const options = { ...command.options, source, messages, signal: around.signal, onProgress };
  const { needsReplacements = false } = FORMATS[format];
  const stream = command.passesCompilerMessages ? createMessageStream(around.stdout) : undefined;
  try {
    const outcome = await run(options, {
      needsReplacements,
      onCompilerLine: stream?.pass,
      beforeParsing: tuneV8,
      beforeWriting: () => around.beforeWriting(),
    });
    const answer = answerTo(outcome, command, repeatCommand(name, args), around);
    printAnswer(answer, { ...around, stdout: stream ?? around.stdout });
    // With those two flags, what cargo prints or does is a part of the answer.
    const basis = stream || verbosity > 0 ? undefined : outcome.basis?.(around.startTime);
    if (basis) saveAnswer({ ...around, args, name }, answer, basis, outcome.context.root);
    return answer.status;
  } finally {
    stop();
    stream?.end();
  }
}

/** For a process that lives for seconds. Not at start-up: once a flag is changed, Node compiles its own modules anew. */
function tuneV8(sourceBytes: number): void {
  if ("Deno" in globalThis) return;
  // Inlining doubles the optimiser's work, on cores that rustc could use.
  setFlagsFromString("--no-turbo-inlining");
  // Node 20 also optimises much that is about to be done with. Later versions have a cheaper tier, and no such flag.
  if (process.versions.node.startsWith("20.")) setFlagsFromString("--interrupt-budget=400000");
  // Optimising the grammar takes longer than all but the largest runs spend in it.
  if (sourceBytes < 10_000_000)
    for (const flag of ["--no-wasm-dynamic-tiering", "--no-wasm-tier-up"]) setFlagsFromString(flag);
}
