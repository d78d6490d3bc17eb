// Node sees a signal only between two turns of its event loop, and an analysis can be one long turn. So the command
// runs in a second thread, and this one does nothing but pass on its output and listen for signals.
import { Worker } from "node:worker_threads";
import { limitHeapGrowth } from "./command/heap-growth.ts";
import { INTERRUPTED, onInterrupt, type ProcessStreams, type Stream } from "./command/surroundings.ts";
import { type FromThread, PHASE, type ThreadData, type ToThread } from "./command/thread-messages.ts";

/** Gives the exit code. */
export function launch(args: string[], name: string, streams: ProcessStreams): Promise<number> {
  // Under Deno it stays in this thread, so a signal has to wait for the analysis.
  return ("Deno" in globalThis ? executeHere : executeInThread)(args, name, streams);
}

const startTime = performance.timeOrigin;
/** How long the command has to stop its compilers and tidy up, before the process ends without it. */
const GRACE_MILLISECONDS = 400;
/** The analysis recurses along chains of operators and calls, and generated code has long ones. */
const STACK_MEGABYTES = 128;
/** Half of what V8 would keep for new objects. */
const NURSERY_MEGABYTES = 24;

function executeInThread(args: string[], name: string, { stdout, stderr, readStdin }: ProcessStreams): Promise<number> {
  const phase = new Int32Array(new SharedArrayBuffer(4));
  const describe = ({ isTTY, columns }: Stream): ThreadData["stdout"] => ({ isTTY, columns });
  const workerData: ThreadData = { args, name, startTime, phase, stdout: describe(stdout), stderr: describe(stderr) };
  const thread = new Worker(new URL("thread.js", import.meta.url), {
    workerData,
    resourceLimits: { stackSizeMb: STACK_MEGABYTES, maxYoungGenerationSizeMb: NURSERY_MEGABYTES },
  });
  const send = (message: ToThread): void => thread.postMessage(message);
  let status = 2;
  limitHeapGrowth();

  const stopListening = endOnInterrupt(phase, stderr, () => send({ kind: "interrupt" }));
  thread.on("message", (message: FromThread) => {
    if (message.kind === "read-stdin") void readStdin().then((bytes) => send({ kind: "stdin", bytes }));
    else if (message.kind === "status") status = message.status;
    else (message.kind === "stdout" ? stdout : stderr).write(message.text);
  });
  thread.on("error", (error: Error) => stderr.write(`error: internal error: ${error.message}\n`));
  return new Promise<number>((resolve) => thread.on("exit", () => resolve(status))).finally(stopListening);
}

async function executeHere(args: string[], name: string, streams: ProcessStreams): Promise<number> {
  const { execute } = await import("./command/command.ts");
  const interruption = new AbortController();
  const phase = new Int32Array(1);
  const stopListening = endOnInterrupt(phase, streams.stderr, () => interruption.abort());
  const beforeWriting = (): void => void phase.fill(PHASE.writing);
  return execute(args, name, { ...streams, startTime, signal: interruption.signal, beforeWriting }).finally(
    stopListening,
  );
}

/** Asks the command to stop, and ends the process if it does not. Returns how to stop listening. */
function endOnInterrupt(phase: Int32Array, stderr: Stream, askToStop: () => void): () => void {
  return onInterrupt(() => {
    askToStop();
    setTimeout(() => {
      if (Atomics.compareExchange(phase, 0, PHASE.working, PHASE.ended) !== PHASE.working) return;
      stderr.write(`error: ${INTERRUPTED}\n`);
      process.exit(2);
    }, GRACE_MILLISECONDS).unref();
  });
}
