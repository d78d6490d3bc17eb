// The command's entry. It must not import the engine: if the last answer still stands, that is never loaded.
import { printAnswer, standingAnswer } from "./command/last-answer.ts";
import { INTERRUPTED, onInterrupt, processStreams } from "./command/surroundings.ts";
import { launch } from "./launch.ts";

export async function main(args: string[], name: string): Promise<void> {
  const streams = processStreams();
  const interruption = new AbortController();
  const stopListening = onInterrupt(() => interruption.abort());
  const standing = await standingAnswer({ ...streams, args, name }, interruption.signal);
  const answer = interruption.signal.aborted ? { stdout: "", stderr: `error: ${INTERRUPTED}\n`, status: 2 } : standing;
  if (answer) printAnswer(answer, streams);
  const status = answer?.status ?? launch(args, name, streams);
  stopListening();
  process.exitCode = await status;
}
