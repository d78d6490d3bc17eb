// What the thread that `launch.ts` starts does.
import { type MessagePort, parentPort, workerData } from "node:worker_threads";
import { execute } from "./command/command.ts";
import { type FromThread, PHASE, type ThreadData, type ToThread } from "./command/thread-messages.ts";

const { args, name, startTime, phase, stdout, stderr } = workerData as ThreadData;
const port = parentPort as MessagePort;
const send = (message: FromThread): void => port.postMessage(message);
const PIECE_LENGTH = 1 << 16;
const interruption = new AbortController();
let takeStdin = (_: Buffer): void => {};

port.on("message", (message: ToThread) => {
  if (message.kind === "interrupt") interruption.abort();
  else takeStdin(Buffer.from(message.bytes));
});

/** Each message is copied twice on its way, and a report can have many megabytes. */
function sendInPieces(text: string): void {
  for (let from = 0; from < text.length;) {
    const to = text.indexOf("\n", from + PIECE_LENGTH) + 1 || text.length;
    send({ kind: "stdout", text: text.slice(from, to) });
    from = to;
  }
}

const finished = execute(args, name, {
  stdout: { ...stdout, write: sendInPieces },
  stderr: { ...stderr, write: (text) => send({ kind: "stderr", text }) },
  startTime,
  signal: interruption.signal,
  readStdin() {
    send({ kind: "read-stdin" });
    return new Promise((resolve) => (takeStdin = resolve));
  },
  beforeWriting() {
    if (Atomics.compareExchange(phase, 0, PHASE.working, PHASE.writing) === PHASE.ended) interruption.abort();
    interruption.signal.throwIfAborted();
  },
});
void finished.then((status) => {
  // Its result is on its way, and must not be followed by the news that nothing happened.
  Atomics.compareExchange(phase, 0, PHASE.working, PHASE.ended);
  send({ kind: "status", status });
  port.unref();
});
