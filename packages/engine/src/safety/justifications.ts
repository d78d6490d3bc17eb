// Whether a comment gives a reason for a piece of unsafe code. The audit and all rules ask here. It accepts every form
// that clippy's `undocumented_unsafe_blocks` does, except one that says nothing.
import { child, closest, isKind, lastAtMost, type Node, type Range, type SourceFile } from "@rust-unsafe-fix/parser";
import { at, type Site, sourceOf } from "../crates/workspace.ts";
import { isStatementLike } from "../names/bodies.ts";
import { callsOf } from "../names/macros.ts";
import { commentAfter } from "../text/comments.ts";

/** For a block or another expression. In a macro, a comment on each call will do. */
export function isJustified(site: Site, seen: Node[] = []): boolean {
  return justificationsOf(sourceOf(site), site.node).length > 0 || isJustifiedAtEachCall(site, seen);
}

export function isJustifiedAtEachCall(site: Site, seen: Node[] = []): boolean {
  const definition = closest(site.node, "macroDefinition");
  if (!definition || seen.includes(definition)) return false;
  const calls = callsOf(at(site, definition)).filter(({ node }) => closest(node, "macroDefinition") !== definition);
  return calls.length > 0 && calls.every((call) => isJustified(call, [...seen, definition]));
}

/** The runs of comments that give a reason for the node: above it or its statement, first inside it, or after it. */
export function justificationsOf(source: SourceFile, node: Node): Range[] {
  if (source.comments.length === 0) return [];
  const earliest = closest(node, "function")?.start ?? -1;
  const starts = nodesSpokenFor(node).flatMap((each) => [each, ...each.attributes].map(({ start }) => start));
  const offsets = [...starts, ...starts.map((start) => startOfLine(source.text, start))];
  const runs = [...new Set(offsets)].filter((offset) => offset > earliest).map((offset) => runBefore(source, offset));
  const body = node.kind === "unsafeBlock" ? node.children[0] : undefined;
  if (body) runs.push(runAfter(source, body.start + 1));
  const trailing = commentAfter(source, node.end + Number(/[;,]/.test(source.text[node.end] ?? "")));
  if (trailing) runs.push([trailing]);
  return runs.filter((run) => givesReason(source.text, run)).flatMap((run) => run.slice(0, 1));
}

/** For an item. `starts` are where its attributes start, and where it does itself. */
export function isJustifiedAbove(source: SourceFile, starts: number[], { readsDocs }: { readsDocs: boolean }): boolean {
  const counts = ({ start }: Range): boolean =>
    readsDocs || !/^(?:\/\/\/|\/\*\*)/.test(source.text.slice(start, start + 3));
  const offsets = new Set([...starts, ...starts.map((start) => startOfLine(source.text, start))]);
  return [...offsets].some((offset) => givesReason(source.text, runBefore(source, offset).filter(counts)));
}

/** Whether the text after a tag or a heading has anything to say. */
export function isReason(text: string): boolean {
  const words = text.replace(/^[^\p{L}\p{N}]+/u, "");
  return words !== "" && !STARTS_WITH_TODO.test(words);
}

/** Further out than this, in a long chain of calls, nobody would look for the comment. */
const MAX_DEPTH = 50;

/** The node and those around it, out to its statement. */
export function nodesSpokenFor(start: Node): Node[] {
  const nodes: Node[] = [];
  for (let node: Node | undefined = start; node && nodes.length < MAX_DEPTH; node = node.parent) {
    if (isKind(node, ["function", "impl", "trait", "module", "file", "macroRule"])) break;
    nodes.push(node);
    if (isStatementLike(node) && !mayShareLineWithOwner(node)) break;
  }
  return nodes;
}

/** Whether `|p| { unsafe { *p } }` has braces, and on how many lines, is up to rustfmt. The comment above counts either way. */
function mayShareLineWithOwner(statement: Node): boolean {
  const block = statement.parent;
  const owner = block?.parent;
  if (statement.role !== "tail" || block?.children.length !== 1 || !owner) return false;
  if (owner.kind === "if") return child(owner, "alternative") !== undefined;
  return !isKind(owner, ["function", "for", "while", "loop", "statement"]);
}

/** Where the code on the offset's line starts. */
function startOfLine(text: string, offset: number): number {
  let start = text.lastIndexOf("\n", offset) + 1;
  while (start < offset && /\s/.test(text[start] as string)) start++;
  return start;
}

/** The comments that lead up to the offset with no code between. */
function runBefore({ text, comments }: SourceFile, offset: number): Range[] {
  const run: Range[] = [];
  for (let index = lastAtMost(comments, offset - 1, ({ start }) => start), next = offset; index >= 0; index--) {
    const comment = comments[index] as Range;
    if (comment.end > next || skipSpace(text, comment.end) !== next || text[comment.start + 2] === "!") break;
    // `earlier(); // SAFETY: …` belongs to its own line.
    const first = startOfLine(text, comment.start);
    const trailsCode = first < comment.start && !text.startsWith("/*", first);
    if (trailsCode && text.slice(comment.end, offset).includes("\n")) break;
    run.unshift(comment);
    next = comment.start;
  }
  return run;
}

function runAfter({ text, comments }: SourceFile, offset: number): Range[] {
  const run: Range[] = [];
  for (let index = lastAtMost(comments, offset - 1, ({ start }) => start) + 1; ; index++) {
    const comment = comments[index];
    if (comment?.start !== skipSpace(text, run.at(-1)?.end ?? offset)) return run;
    run.push(comment);
  }
}

function skipSpace(text: string, from: number): number {
  SPACE.lastIndex = from;
  SPACE.test(text);
  return SPACE.lastIndex;
}

const SPACE = /\s*/y;

function givesReason(text: string, run: Range[]): boolean {
  const prose = run
    .map(({ start, end }) => text.slice(start, end))
    .join("\n")
    .replace(COMMENT_MARKS, "")
    .replace(CODE_OR_EXCUSE, "");
  return [...prose.matchAll(TAG)].some(({ 0: tag, index }) => {
    const before = prose.slice(prose.lastIndexOf("\n", index) + 1, index);
    return !STARTS_WITH_TODO.test(before.trimStart()) && isReason(prose.slice(index + tag.length));
  });
}

const COMMENT_MARKS = /^[ \t]*(?:\/\/+|\/\*+|\*(?![*/]))|\*\/|\r/gm;
const CODE_OR_EXCUSE = /^\s*```[^]*?^\s*```|^\s*unsafe-fix\s*:.*/gm;
/** `SAFETY:` anywhere; the word alone at the start of a line, as in `# Safety` or `SAFETY - …`; and `safe because`. */
const TAG = new RegExp(
  [
    String.raw`[Ss][Aa][Ff][Ee][Tt][Yy][*_]*[ \t]*:`,
    String.raw`^[ \t#*]*(?:SAFETY\b|[Ss]afety[ \t*]*(?:$|[-,.]))`,
    String.raw`(?<!\bnot\s+)\b(?:[Ss]afe|SAFE)[\s,]+because\b`,
  ].join("|"),
  "gm",
);
const STARTS_WITH_TODO = /^(?:todo|fixme|tbd|xxx)\b/i;
