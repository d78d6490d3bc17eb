/** All that the command takes from the process that it runs in, and gives to it. */
export interface Surroundings {
  stdout: Stream;
  stderr: Stream;
  readStdin: () => Promise<Buffer>;
  /** When the process began, as of `Date.now()`. */
  startTime: number;
  /** Aborts on Ctrl-C and its like. */
  signal: AbortSignal;
  /** Says that files are about to change. From then on the process must not be ended by force. */
  beforeWriting(): void;
}

export interface Stream {
  isTTY: boolean;
  columns: number | undefined;
  write: (text: string) => void;
}

export const INTERRUPTED = "interrupted; no file was changed";

export type ProcessStreams = Pick<Surroundings, "stdout" | "stderr" | "readStdin">;

/** The real streams. Only the main thread has them. */
export function processStreams(): ProcessStreams {
  // `| head` closes the pipe, and is no failure.
  process.stdout.on("error", (error: NodeJS.ErrnoException) => {
    if (error.code !== "EPIPE") process.once("exit", () => (process.exitCode = 2));
  });
  process.stderr.on("error", () => {});
  const wrap = (stream: NodeJS.WriteStream): Stream => ({
    isTTY: stream.isTTY === true,
    columns: stream.columns,
    write: (text) => void stream.write(text),
  });
  return {
    stdout: wrap(process.stdout),
    stderr: wrap(process.stderr),
    readStdin: async () => Buffer.concat((await process.stdin.toArray()) as Buffer[]),
  };
}

/** Returns how to stop listening. */
export function onInterrupt(listener: () => void): () => void {
  const signals = ["SIGINT", "SIGTERM", "SIGHUP"] as const;
  for (const signal of signals) process.on(signal, listener);
  return () => signals.forEach((signal) => process.off(signal, listener));
}
