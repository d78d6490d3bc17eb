// What cargo prints, where its wording matters. Most of it is for people, and its JSON messages do not say it.

export interface StatusLine {
  verb: string;
  subject: string;
  isLast: boolean;
  isVerbose: boolean;
  /** Cargo has found something to do. A wait for the package cache, which any other cargo holds for a moment, is not that. */
  isWork: boolean;
}

/** A line such as `    Checking libc v0.2.155`. */
export function readStatusLine(line: string): StatusLine | undefined {
  const [, verb, subject = ""] = STATUS_LINE.exec(line) ?? [];
  if (!verb) return undefined;
  const isLast = verb === "Finished";
  const isVerbose = /^(?:Fresh|Running|Dirty)$/.test(verb);
  return { verb, subject, isLast, isVerbose, isWork: !isLast && !subject.endsWith("package cache") };
}

/** The JSON lines of a call, as cargo would give them a second time: in a steady order, and with nothing compiled. */
export function asRepeated(lines: string[]): string {
  return lines
    .map((line) => line.replace(/"fresh":false\}$/, '"fresh":true}'))
    .sort()
    .join("\n");
}

/** Why cargo stopped, from the lines that were no status: from the first error on, and without talk of our wrapper. */
export function failureIn(lines: string[]): string {
  const text = lines.join("\n").replace(WRAPPER_COMMAND_LINE, "");
  const start = Math.max(0, text.search(/^error/m));
  return text.slice(start).replace(WAITING_FOR_JOBS, "").trim();
}

export function blamesPackage(failure: string, name: string): boolean {
  return failure.includes(`could not compile \`${name}\``);
}

export function blamesLockFile(failure: string): boolean {
  return failure.includes("--locked was passed");
}

/** Whether a compiler or a build script refused, and not the network, a lock or the system. */
export function isFailureOfCode(failure: string): boolean {
  return (
    /could not compile `|failed to run custom build command/.test(failure) && !/\(signal: |No space left/.test(failure)
  );
}

/** For a build script, that is cargo's line and the last thing that the script said. */
export function firstError(failure: string): string {
  const lines = failure.split("\n");
  const first = lines.find((line) => line.includes("error")) ?? lines[0] ?? "";
  const said = first.includes("custom build command") ? failure.split("--- stderr\n")[1] : undefined;
  const cause = said
    ?.split(/^\s*(?:note: run with `RUST_BACKTRACE|stack backtrace:)/m)[0]
    ?.trim()
    .split("\n")
    .at(-1);
  return cause ? `${first}: ${cause.trim()}` : first;
}

const STATUS_LINE =
  /^ +(Checking|Compiling|Download\w+|Updating|Blocking|Locking|Adding|Finished|Fresh|Running|Dirty) (.*)/;
const WRAPPER_COMMAND_LINE = /\n+Caused by:\n\s+process didn't exit successfully: `[^`]*wrapper-[0-9a-f]{12}.*/g;
const WAITING_FOR_JOBS = /^warning: build failed, waiting.*/m;

/** The paths that a build script told cargo to watch. Undefined if it said nothing, which means its whole package. */
export function buildScriptInputs(output: string): string[] | undefined {
  const requests = [...output.matchAll(/^\s*cargo::?rerun-if-(changed|env-changed)=(.*?)\s*$/gm)];
  if (requests.length === 0) return undefined;
  return requests.flatMap(([, what, name]) => (what === "changed" && name ? [name] : []));
}
