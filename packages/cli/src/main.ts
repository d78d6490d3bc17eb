import {
  AUDIT_REPORTERS,
  type AuditFormat,
  type Format,
  type ReportContext,
  REPORTERS,
  summary,
} from "@rust-unsafe-fix/reporters";
import { isUtf8 } from "node:buffer";
import fs from "node:fs";
import path from "node:path";
import { setFlagsFromString } from "node:v8";
import { type Command, parseCommandLine } from "./command-line.ts";
import { UnsafeFixError } from "./error.ts";
import { run } from "./run.ts";
import { printError, progressPrinter, repeatCommand, usesColor } from "./terminal.ts";

/** Flags in, exit code out. */
export async function main(args: string[], name: string): Promise<void> {
  // `| head` closes the pipe, and is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.exitCode = 2;
  });
  process.stderr.on("error", () => {});
  // On a machine with memory to spare, V8 lets the heap grow to several times what is in use.
  if (!("Deno" in globalThis)) setFlagsFromString("--heap-growing-percent=25");
  let color = "auto";
  try {
    const command = await parseCommandLine(args);
    if (command.kind === "run") color = command.color;
    process.exitCode =
      command.kind === "run" ? await runCommand(command, repeatCommand(name, args)) : await inform(command, args, name);
  } catch (error) {
    printError(error, usesColor(color, process.stderr));
    process.exitCode = 2;
  }
}

async function inform(command: Exclude<Command, { kind: "run" }>, args: string[], name: string): Promise<number> {
  const { completions, explain, help } = await import("./help.ts");
  if (command.kind === "completions") await completions(args);
  else if (command.kind === "explain") process.stdout.write(explain(command.topic));
  else process.stdout.write(command.kind === "help" ? await help(name) : `rust-unsafe-fix ${version()}\n`);
  return 0;
}

async function runCommand(command: Command & { kind: "run" }, repeat: string): Promise<number> {
  const { format, verbosity, messagesFile } = command;
  const source = command.readsStdin ? await readSource() : undefined;
  const messages = messagesFile === undefined ? undefined : await readMessages(messagesFile);
  const interruption = new AbortController();
  const interrupt = (): void => interruption.abort(new UnsafeFixError("interrupted; no file was changed"));
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, interrupt);
  const onProgress = progressPrinter(verbosity, usesColor(command.color, process.stderr));
  const options = { ...command.options, source, messages, signal: interruption.signal, onProgress };
  const outcome = await run(options, { needsReplacements: ["json", "cargo", "sarif"].includes(format) }).finally(() => {
    for (const signal of signals) process.off(signal, interrupt);
  });

  const isForCi = ["sarif", "github", "gitlab"].includes(format);
  const context: ReportContext = Object.assign(outcome.context, {
    color: format === "human" && usesColor(command.color, process.stdout),
    command: repeat,
    ...(isForCi ? { version: version(), prefix: prefixInRepository(outcome.context.root) } : {}),
  });
  if (outcome.kind === "audit") {
    process.stdout.write(AUDIT_REPORTERS[format as AuditFormat](outcome.audit, context));
    return 0;
  }
  const { report, diff, output } = outcome;
  const text = diff ?? output;
  process.stdout.write(text ?? REPORTERS[format as Format](report, context));
  // These outputs have no room for what was checked.
  if (verbosity >= 0 && (text !== undefined || !["human", "json", "sarif"].includes(format))) {
    context.color = usesColor(command.color, process.stderr);
    const held =
      text === undefined
        ? ""
        : REPORTERS.short({ ...report, findings: report.findings.filter(({ status }) => status === "held") }, context);
    process.stderr.write(held + summary(report, context));
  }
  return report.findings.some(({ status }) => status === "fixable") ? 1 : 0;
}

async function readStdin(): Promise<Buffer> {
  return Buffer.concat((await process.stdin.toArray()) as Buffer[]);
}

async function readSource(): Promise<string> {
  const bytes = await readStdin();
  if (!isUtf8(bytes)) throw new UnsafeFixError("standard input is not valid UTF-8");
  return bytes.toString("utf8");
}

async function readMessages(file: string): Promise<string> {
  if (file !== "-" && !fs.existsSync(file)) throw new UnsafeFixError(`${file} does not exist`);
  const bytes = file === "-" ? await readStdin() : fs.readFileSync(file);
  // PowerShell's `>` writes UTF-16.
  return bytes.toString(bytes[0] === 0xff && bytes[1] === 0xfe ? "utf16le" : "utf8");
}

function version(): string {
  return (JSON.parse(fs.readFileSync(new URL("../package.json", import.meta.url), "utf8")) as { version: string })
    .version;
}

function prefixInRepository(root: string | undefined): string | undefined {
  for (let folder = root; folder && folder !== path.dirname(folder); folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, ".git")))
      return path.relative(folder, root as string).replaceAll(path.sep, "/");
  }
  return undefined;
}
