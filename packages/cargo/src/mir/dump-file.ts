// The bodies of one compile, on disk: a large crate has hundreds of megabytes of them. The file ends with an index, which
// has two hashes and an offset for each body, and is all that is held in memory.
import { createHash } from "node:crypto";
import fs from "node:fs";

export interface Dump {
  file: string;
  /** How many bodies it has. */
  count: number;
}

/** A line of a body, and where its code is written: `src/lib.rs:3:5: 3:9`, or nothing if that is in another crate. */
export type Line = [code: string, span: string];

export interface NewBody {
  /** The same on both sides of an edit. */
  name: string;
  code: string;
  /** One for each line of the code. */
  spans: string[];
  /** They name the variables, and are no part of the program. */
  debugLines: string[];
}

export function createDumpFile(file: string): { add(body: NewBody): void; finish(): Dump; close(): void } {
  const descriptor = fs.openSync(file, "w");
  let index = Buffer.alloc(ENTRY * 256);
  let [count, size] = [0, 0];
  return {
    add({ name, code, spans, debugLines }) {
      const bytes = Buffer.from([code, spans.join("\n"), debugLines.join("\n")].join("\0"));
      fs.writeFileSync(descriptor, bytes);
      size += bytes.length;
      if (count * ENTRY === index.length) index = Buffer.concat([index], index.length * 2);
      const at = count++ * ENTRY;
      for (const [offset, text] of [
        [at, name],
        [at + HASH, code],
      ] as const)
        index.write(createHash("sha1").update(text).digest("hex"), offset, HASH, "hex");
      index.writeDoubleLE(size, at + 2 * HASH);
    },
    finish() {
      fs.writeFileSync(descriptor, index.subarray(0, count * ENTRY));
      return { file, count };
    },
    close: () => fs.closeSync(descriptor),
  };
}

/** Bodies are known by their position in the dump. */
export interface OpenDump {
  count: number;
  nameOf(body: number): string;
  /** Equal hashes mean the same code. */
  hashOf(body: number): string;
  /** The start of its first line. */
  headerOf(body: number): string;
  read(body: number): Line[];
}

export function withDump<Result>({ file, count }: Dump, use: (dump: OpenDump) => Result): Result {
  const descriptor = fs.openSync(file, "r");
  const bytesAt = (start: number, length: number): Buffer => {
    const bytes = Buffer.alloc(length);
    fs.readSync(descriptor, bytes, 0, length, start);
    return bytes;
  };
  try {
    const index = bytesAt(fs.fstatSync(descriptor).size - count * ENTRY, count * ENTRY);
    const endOf = (body: number): number => (body < 0 ? 0 : index.readDoubleLE(body * ENTRY + 2 * HASH));
    const textOf = (body: number, most: number): string =>
      bytesAt(endOf(body - 1), Math.min(most, endOf(body) - endOf(body - 1))).toString();
    return use({
      count,
      nameOf: (body) => index.toString("hex", body * ENTRY, body * ENTRY + HASH),
      hashOf: (body) => index.toString("hex", body * ENTRY + HASH, body * ENTRY + 2 * HASH),
      headerOf: (body) => textOf(body, 1000).split("\n", 1)[0] ?? "",
      read: (body) => linesIn(textOf(body, Infinity)),
    });
  } finally {
    fs.closeSync(descriptor);
  }
}

/** `const LIMIT: u8 = const 1_u8;` is a whole body. */
export const TRIVIAL_CONSTANT = /^(.*?) = (const .*);$/;

/** In bytes. */
const HASH = 20;
const ENTRY = 2 * HASH + 8;

function linesIn(text: string): Line[] {
  const [codes = [], spans = [], debugLines = []] = text.split("\0").map((part) => (part ? part.split("\n") : []));
  return [
    ...codes.map((code, index): Line => [code, spans[index] ?? ""]),
    ...debugLines.map((code): Line => [code, ""]),
  ];
}
