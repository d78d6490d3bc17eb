// The bodies of one compile, on disk: a large crate has hundreds of megabytes of them. The file ends with an index, which
// has two hashes and an offset for each body, and is all that is held in memory.
import type { Dump, DumpedBody } from "@rust-unsafe-fix/mir";
import crypto, { createHash } from "node:crypto";
import fs from "node:fs";

export interface DumpFile {
  file: string;
  /** How many bodies it has. */
  count: number;
}

export interface DumpFileWriter {
  add: (body: DumpedBody) => void;
  finish(): DumpFile;
  close(): void;
}

export function createDumpFile(file: string): DumpFileWriter {
  const descriptor = fs.openSync(file, "w");
  let index = Buffer.alloc(ENTRY * 256);
  let [count, size] = [0, 0];
  let unwritten = Buffer.allocUnsafe(BYTES_AT_A_TIME);
  let used = 0;
  const flush = (): void => {
    fs.writeFileSync(descriptor, unwritten.subarray(0, used));
    used = 0;
  };
  return {
    add({ name, code, debugInfo }) {
      const text = `${code}\0${debugInfo}`;
      const most = text.length * MAX_BYTES_PER_CHARACTER;
      if (used + most > unwritten.length) flush();
      if (most > unwritten.length) unwritten = Buffer.allocUnsafe(most);
      const length = unwritten.write(text, used);
      used += length;
      size += length;
      if (count * ENTRY === index.length) index = Buffer.concat([index], index.length * 2);
      const at = count++ * ENTRY;
      index.write(sha1(name) + sha1(code), at, 2 * HASH, "hex");
      index.writeDoubleLE(size, at + 2 * HASH);
    },
    finish() {
      flush();
      fs.writeFileSync(descriptor, index.subarray(0, count * ENTRY));
      return { file, count };
    },
    close: () => fs.closeSync(descriptor),
  };
}

export function withDump<Result>({ file, count }: DumpFile, use: (dump: Dump) => Result): Result {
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
      read(body) {
        const text = textOf(body, Infinity);
        const end = text.indexOf("\0");
        return { code: text.slice(0, end), debugInfo: text.slice(end + 1) };
      },
    });
  } finally {
    fs.closeSync(descriptor);
  }
}

const BYTES_AT_A_TIME = 1 << 19;
const MAX_BYTES_PER_CHARACTER = 3;

/** The call without a hash object is several times as quick on a short text, but came only with Node 20.12. */
function sha1(text: string): string {
  return "hash" in crypto ? crypto.hash("sha1", text) : createHash("sha1").update(text).digest("hex");
}

/** In bytes. */
const HASH = 20;
const ENTRY = 2 * HASH + 8;
