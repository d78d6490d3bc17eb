import { createHash } from "node:crypto";
import fs from "node:fs";
import { once } from "../cache.ts";
import { allocationReader, type Allocations, withAllocations } from "./allocations.ts";

/** The bodies of one compile. Their texts are on disk, since a large crate has hundreds of megabytes of them. */
export interface Dump {
  file: string;
  bodies: StoredBody[];
}

/** The name is the same on both sides of an edit. Equal hashes mean the same code. */
export type StoredBody = [name: string, hash: string, offset: number, length: number];

/** A line of a body, and where its code is written: `src/lib.rs:3:5: 3:9`, or nothing if that is in another crate. */
export type Line = [code: string, span: string];

export interface DumpWriter {
  addLine(line: string): void;
  finish(): Dump;
  close(): void;
}

export interface Naming {
  /** The folder that the sources were copied to. It is taken out of every path. */
  scratch: string;
  /** The usual name of a file, if the unit has it among its own. */
  fileNamed(name: string): string | undefined;
}

/** Takes the lines of `-Zunpretty=mir` as they come, and holds one body in memory at a time. */
export function createDumpWriter(file: string, naming: Naming): DumpWriter {
  const descriptor = fs.openSync(file, "w");
  const fileNamed = once((name) => naming.fileNamed(name.replace(naming.scratch, "")));
  const bodies: StoredBody[] = [];
  const namesTaken = new Map<string, number>();
  let offset = 0;
  let lines: Line[] = [];
  let allocations: Allocations = new Map();
  let readAllocation: ((line: string) => boolean) | undefined;
  let isInBody = false;
  let hasStarted = false;

  const store = (): void => {
    if (lines.length === 0) return;
    const body = withAllocations(lines, allocations).map(([code, span]): Line => [steady(code, naming.scratch), span]);
    const header = body[0]?.[0] ?? "";
    const name = TRIVIAL_CONSTANT.exec(header)?.[1] ?? header.replace(/ (?:= )?\{$/, "");
    const count = namesTaken.get(name) ?? 0;
    namesTaken.set(name, count + 1);
    const code = body.flatMap(([text]) => (text.startsWith("debug ") ? [] : text)).join("\n");
    const bytes = Buffer.from(JSON.stringify(body));
    fs.writeFileSync(descriptor, bytes);
    bodies.push([`${name} #${count}`, createHash("sha1").update(code).digest("base64"), offset, bytes.length]);
    offset += bytes.length;
    [lines, allocations] = [[], new Map()];
  };

  const addToBody = (line: string): void => {
    const comment = SPAN_COMMENT.exec(line);
    const code = (comment ? line.slice(0, comment.index) : line).trim();
    if (code === "" || code === "}" || code.startsWith("//") || SCOPE.test(code)) return;
    const source = comment?.[1] && fileNamed(comment[1]);
    lines.push([code, source ? `${source}:${comment[2]}` : ""]);
  };

  return {
    addLine(line) {
      // What comes before the compiler's heading was printed by a procedural macro.
      hasStarted ||= line.startsWith("// WARNING: This output format");
      if (!hasStarted) return;
      if (readAllocation) {
        if (!readAllocation(line)) readAllocation = undefined;
      } else if (isInBody) {
        isInBody = line !== "}";
        // Notes on a constant. They are most of the dump.
        if (!line.startsWith(NOTE_INDENT)) addToBody(line);
      } else if (/^alloc\d+ \(/.test(line)) readAllocation = allocationReader(line, allocations);
      else if (line !== "" && !line.startsWith("//")) {
        store();
        isInBody = line.endsWith("{");
        lines.push([line, ""]);
      }
    },
    finish() {
      store();
      return { file, bodies };
    },
    close: () => fs.closeSync(descriptor),
  };
}

export function readBody({ file }: Dump, [, , offset, length]: StoredBody): Line[] {
  const bytes = Buffer.allocUnsafe(length);
  const descriptor = fs.openSync(file, "r");
  try {
    fs.readSync(descriptor, bytes, 0, length, offset);
  } finally {
    fs.closeSync(descriptor);
  }
  return JSON.parse(bytes.toString()) as Line[];
}

/** `const LIMIT: u8 = const 1_u8;` is a whole body. */
export const TRIVIAL_CONSTANT = /^(.*?) = (const .*);$/;

const SPAN_COMMENT = / \/\/ (?:return place )?(?:in )?scope \d+ at (?:(.+):(\d+:\d+: \d+:\d+)|no-location)$/;
const SCOPE = /^scope \d+ \{$/;
const NOTE_INDENT = `${" ".repeat(40)} //`;

/** As in `<impl at src/lib.rs:3:1: 3:9>` and `{async block@src/lib.rs:5:9: 5:14}`. */
const SPAN_IN_NAME = /:\d+:\d+: \d+:\d+(?: \(#\d+\))?(?=[>}\]])/g;
/** The position that `#[test]` records. */
const TEST_POSITION = /(?<=\b(?:start|end)_(?:line|col): const )\d+/g;
/** `assert!` quotes its condition, and so any block in it. That is the one quotation that may change. */
const FAILED_ASSERTION = /"assertion failed: (?:[^"\\]|\\.)*"/g;

/** Takes out what may differ between two compiles of the same program. */
function steady(code: string, scratch: string): string {
  if (!code.includes(":")) return code;
  const plain = code.replaceAll(scratch, "").replace(SPAN_IN_NAME, "").replace(FAILED_ASSERTION, '"assertion failed"');
  return plain.includes("test::TestDesc {") ? plain.replace(TEST_POSITION, "0") : plain;
}
