// Reads what `-Zunpretty=mir` prints, and gives each body without what may differ between two compiles of one program.
import { allocationReader, type Allocations, withAllocations } from "./allocations.ts";
import { debugInfoOf, type Dump, type DumpedBody, dumpInMemory, TRIVIAL_CONSTANT } from "./dump.ts";

export interface Naming {
  /** The folder that the sources were copied to. It is taken out of every path. */
  scratch: string;
  /** The usual name of a file, if the crate has it among its own. */
  fileNamed(name: string): string | undefined;
}

export interface DumpReader {
  addLine(line: string): void;
  /** Hands over the last body. False if the lines were no dump at all, which one of a crate with no body still is. */
  finish(): boolean;
}

/** For a dump that fits in memory. Without a `naming`, the files with a relative path are the crate's own. */
export function readDump(text: string, naming: Naming = AS_PRINTED): Dump {
  const bodies: DumpedBody[] = [];
  const reader = createDumpReader((body) => bodies.push(body), naming);
  for (const line of text.split(/\r?\n/)) reader.addLine(line);
  // Two texts without a body would pass for the same program.
  if (!reader.finish()) throw new Error("this is no dump of MIR: it lacks the heading that rustc gives each");
  return dumpInMemory(bodies);
}

export const HEADING = "// WARNING: This output format";

const AS_PRINTED: Naming = { scratch: "", fileNamed: (name) => (/^(?:\w:)?[/\\]/.test(name) ? undefined : name) };

/** Takes the lines as they come, and holds one body in memory at a time. */
export function createDumpReader(onBody: (body: DumpedBody) => void, naming: Naming): DumpReader {
  const ownSpanIn = spanReader(naming);
  const scratch = asPrinted(naming.scratch);
  let codes: string[] = [];
  let spans: string[] = [];
  /** They name the variables, and are no part of the program. */
  let debugLines: string[] = [];
  let allocations: Allocations = new Map();
  let readAllocation: ((line: string) => boolean) | undefined;
  let isInBody = false;
  let hasStarted = false;
  /** The lines so far of an `asm!`, whose template is printed as it is. */
  let assembly: string[] = [];

  const store = (): void => {
    if (codes.length === 0) return;
    const code = withAllocations(codes.join("\n"), allocations, (text) => steady(text, scratch));
    const [header = ""] = code.split("\n", 1);
    const name = TRIVIAL_CONSTANT.exec(header)?.[1] ?? header.replace(/ (?:= )?\{$/, "");
    onBody({ name, code, debugInfo: debugInfoOf(spans, debugLines) });
    [codes, spans, debugLines, allocations] = [[], [], [], new Map()];
  };

  const addToBody = (line: string): void => {
    const comment = line[line.length - 1] === ";" ? -1 : line.lastIndexOf(" // ");
    SPAN_COMMENT.lastIndex = comment;
    const hasSpan = comment >= 0 && SPAN_COMMENT.test(line);
    const code = (hasSpan ? line.slice(0, comment) : line).trim();
    if (NO_CODE.test(code)) {
      if (code.startsWith("debug ")) debugLines.push(code);
      return;
    }
    codes.push(code);
    spans.push(hasSpan ? ownSpanIn(line, SPAN_COMMENT.lastIndex) : "");
  };

  return {
    addLine(line) {
      // What comes before the compiler's heading was printed by a procedural macro.
      hasStarted ||= line.startsWith(HEADING);
      if (!hasStarted) return;
      if (readAllocation) {
        if (!readAllocation(line)) readAllocation = undefined;
      } else if (assembly.length > 0 || (isInBody && line.startsWith('        asm!("'))) {
        assembly.push(line);
        if (!END_OF_ASSEMBLY.test(line)) return;
        addToBody(withTemplateEscaped(assembly.join("\n")));
        assembly = [];
      } else if (isInBody) {
        isInBody = line !== "}";
        // Notes on a constant. They are most of the dump.
        if (!NOTE.test(line)) addToBody(line);
      } else if (/^alloc\d+ \(/.test(line)) readAllocation = allocationReader(line, allocations);
      else if (line !== "" && !line.startsWith("//")) {
        store();
        isInBody = line.endsWith("{");
        codes.push(line);
        spans.push("");
      }
    },
    finish() {
      store();
      // An `asm!` that seems never to end has swallowed the bodies after it.
      return hasStarted && assembly.length === 0;
    },
  };
}

/** Makes what reads the span that ends a line. It gives the file its usual name, and nothing for another crate's. */
function spanReader(naming: Naming): (line: string, from: number) => string {
  const files = new Map<string, string | undefined>();
  const usualName = (name: string): string | undefined => {
    if (!files.has(name)) {
      // The name is a slice of the output, and would keep a whole chunk of that in memory.
      const copy = Buffer.from(name).toString();
      files.set(copy, naming.fileNamed(copy.replace(naming.scratch, "")));
    }
    return files.get(name);
  };
  // Mostly a line is of the same file as the one before.
  let [name, usual]: [string, string | undefined] = ["", undefined];
  return (line, from) => {
    POSITION_HERE.lastIndex = from + name.length;
    if (!line.startsWith(name, from) || !POSITION_HERE.test(line)) {
      const colon = line.search(POSITION);
      if (colon <= from) return "";
      name = line.slice(from, colon);
      usual = usualName(name);
    }
    return usual ? usual + line.slice(from + name.length) : "";
  };
}

function withTemplateEscaped(instruction: string): string {
  return instruction.replace(TEMPLATE, (_, template: string) => JSON.stringify(template)).replaceAll("\n", "\\n");
}

const TEMPLATE = /"([^]*?)"(?=, (?:(?:in|out|lateout|inout|inlateout|options)\(|const |sym_|label )[^\n]*$)/;
const END_OF_ASSEMBLY = /, options\([^()]*\)\)(?: -> |;)/;
const SPAN_COMMENT = / \/\/ (?:return place )?(?:in )?scope \d+ at (?=.)/y;
const POSITION = /:\d+:\d+: \d+:\d+$/;
const POSITION_HERE = new RegExp(POSITION, "y");
const NO_CODE = /^(?:\}?$|\/\/|scope \d+ \{$|debug )/;
const NOTE = /^ {41}\/\//;

/** As in `<impl at src/lib.rs:3:1: 3:9>` and `{async block@src/lib.rs:5:9: 5:14}`. */
const SPAN_IN_NAME = /:\d+:\d+: \d+:\d+(?: \(#\d+\))?(?=[>}\]])/g;
/** The position that `#[test]` records. */
const TEST_POSITION = /(?<=\b(?:start|end)_(?:line|col): const )\d+/g;

/** Takes out what may differ between two compiles of the same program. */
function steady(code: string, scratch: RegExp | string): string {
  const plain = code.replaceAll(scratch, "").replace(SPAN_IN_NAME, "");
  return plain.includes("test::TestDesc {") ? plain.replace(TEST_POSITION, "0") : plain;
}

/** Matches the path also inside a string, where `\` is `\\`, and `é` may be `\u{e9}`, `\xc3\xa9` or those two bytes. */
function asPrinted(folder: string): RegExp | string {
  if (/^[\w ./-]*$/.test(folder)) return folder;
  const patternOf = (character: string): string => {
    if (/[\w /]/.test(character)) return character;
    const bytes = Buffer.from(character);
    const code = character.codePointAt(0)?.toString(16);
    const spellings = [
      character,
      `\\${character}`,
      `\\u{${code}}`,
      bytes.toString("hex").replace(/../g, "\\x$&"),
      JSON.stringify(bytes.toString("latin1")).slice(1, -1),
    ];
    const longestFirst = [...new Set(spellings)].sort((a, b) => b.length - a.length);
    return `(?:${longestFirst.map((text) => text.replace(/[\\^$.*+?()[\]{}|]/g, "\\$&")).join("|")})`;
  };
  return new RegExp(Array.from(folder, patternOf).join(""), "g");
}
