import fs from "node:fs";
import { StringDecoder } from "node:string_decoder";

/** A piece at a time: each diagnostic quotes its source line, so a compiler's output can run to gigabytes. */
export function* linesOf(file: string): Generator<string> {
  const descriptor = fs.openSync(file, "r");
  const chunk = Buffer.allocUnsafe(1 << 16);
  const decoder = new StringDecoder();
  let rest = "";
  try {
    for (let size = fs.readSync(descriptor, chunk); size > 0; size = fs.readSync(descriptor, chunk)) {
      const lines = decoder.write(chunk.subarray(0, size)).split("\n");
      lines[0] = rest + lines[0];
      rest = lines.pop() as string;
      yield* lines;
    }
    if (rest) yield rest;
  } finally {
    fs.closeSync(descriptor);
  }
}
