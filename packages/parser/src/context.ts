import type { Hole } from "./convert.ts";
import type { Attribute, Node } from "./model.ts";
import type { TokenStream } from "./token-stream.ts";

export type Reading = "statements" | "arguments" | "shallow";

export interface Parsed {
  nodes: Node[];
  holes: Hole[];
  innerAttributes: Attribute[];
}

/** What the stages that parse parts of one file share. */
export interface Context {
  stream: TokenStream;
  /** The fragment specifier of each metavariable in scope. */
  fragments: ReadonlyMap<string, string>;
  /** Runs the grammar over a range of tokens. Undefined if it finds any error. */
  attempt(context: Context, from: number, to: number, reading: Reading): Parsed | undefined;
  /** Gives `owner` the items and statements in the range as its children, come what may. */
  fill(context: Context, owner: Node, from: number, to: number): void;
  /** Gives a macro call or definition its children. */
  fillMacro(context: Context, hole: Hole): void;
}
