// The bodies of one compile. A large crate has hundreds of megabytes of them, so the caller chooses where they are kept.

/** Bodies are known by their position, from 0. */
export interface Dump {
  count: number;
  /** The `name`, or a hash of it. */
  nameOf(body: number): string;
  /** The `code`, or a hash of it. */
  hashOf(body: number): string;
  /** The first line of the `code`, or at least its start. */
  headerOf(body: number): string;
  read(body: number): Omit<DumpedBody, "name">;
}

/** A function, closure or constant. */
export interface DumpedBody {
  /** The same on both sides of an edit. */
  name: string;
  code: string;
  /** Where the code is written, and what its variables are called. That is no part of the program. */
  debugInfo: string;
}

/** What rustc has to be given to print a dump, each with the first release that needs it. */
export const DUMP_FLAGS: readonly { flag: string; since?: string }[] = [
  { flag: "-Zunpretty=mir" },
  // An optimiser may assume that no pointer dangles, and so hide that one does.
  { flag: "-Zmir-opt-level=0" },
  // Debug builds check each dereference, which adds nothing but length.
  { flag: "-Zmir-enable-passes=-CheckAlignment,-CheckNull,-CheckEnums" },
  // So that no function of the user's is taken for the standard library's, and no closure for another.
  { flag: "-Ztrim-diagnostic-paths=no" },
  { flag: "-Zspan-free-formats" },
  // Otherwise `println!("{}", line!())` has the number in its template.
  { flag: "-Zflatten-format-args=no", since: "1.71" },
  // Older compilers always print them.
  { flag: "-Zmir-include-spans=yes", since: "1.72" },
];

export function dumpInMemory(bodies: DumpedBody[]): Dump {
  const read = (body: number): DumpedBody => bodies[body] as DumpedBody;
  return {
    count: bodies.length,
    nameOf: (body) => read(body).name,
    hashOf: (body) => read(body).code,
    headerOf: (body) => read(body).code.split("\n", 1)[0] ?? "",
    read,
  };
}

/** A line of a body, and where its code is written: `src/lib.rs:3:5: 3:9`, or nothing if that is in another crate. */
export type Line = [code: string, span: string];

/** There is a span for each line of the code, but for those of its data. */
export function debugInfoOf(spans: string[], debugLines: string[]): string {
  return `${spans.join("\n")}\0${debugLines.join("\n")}`;
}

export function linesOf(dump: Dump, body: number): Line[] {
  const { code, debugInfo } = dump.read(body);
  const [spans = [], debugLines = []] = debugInfo.split("\0").map((part) => (part ? part.split("\n") : []));
  return [
    ...code.split("\n").map((line, index): Line => [line, spans[index] ?? ""]),
    ...debugLines.map((line): Line => [line, ""]),
  ];
}

/** `const LIMIT: u8 = const 1_u8;` is a whole body. */
export const TRIVIAL_CONSTANT = /^(.*?) = (const .*);$/;
