// The tokens of some code, without those that only its layout decides. Users store hashes of the result in their
// baselines, so what it gives for a text must never change. That is also why it does not depend on the tree.
import { type Tokens, tokensOf } from "@rust-unsafe-fix/parser";

/** With `hasMembers`, the code ends in a list of items, whose order does not count. */
export function spellingOf(code: string, hasMembers: boolean = false): string[] {
  const tokens = tokensOf(code);
  const trees = treesOf(tokens, code, 0, tokens.length);
  const last = trees.at(-1);
  if (hasMembers && last?.text === "{") last.inside = withMembersSorted(last.inside ?? []);
  return flatten(trees);
}

/** A token, or a pair of brackets with what is between them. */
interface Tree {
  text: string;
  inside?: Tree[];
}

const CLOSING: Record<string, string> = { "(": ")", "[": "]", "{": "}" };

function flatten(trees: Tree[], words: string[] = []): string[] {
  for (const { text, inside } of trees) {
    words.push(text);
    if (inside) flatten(inside, words).push(CLOSING[text] as string);
  }
  return words;
}

function treesOf(tokens: Tokens, code: string, from: number, to: number): Tree[] {
  const trees: Tree[] = [];
  for (let index = from; index < to; index++) {
    const { kind, start, end, partner } = tokens.at(index);
    const text = code.slice(start, end);
    const previous = trees.at(-1);
    // `a && b` is not `a & &b`.
    const isJoined = JOINED.has(previous?.text + text) && tokens.at(index - 1).end === start;
    // rustfmt spells out the ABI of `extern fn`.
    if (previous?.text === "extern" && (text === "fn" || text === "{")) trees.push({ text: '"C"' });
    if (kind === "open") {
      const inside = treesOf(tokens, code, index + 1, partner);
      index = partner;
      const isDocs = previous?.text === "#" && inside[0]?.text === "doc" && inside[1]?.text === "=";
      if (isDocs) trees.pop();
      else trees.push({ text, inside: withoutLastMark(text, inside, previous) });
    } else if (previous && isJoined && (text === ">" || endsOperand(trees.at(-2)))) previous.text += text;
    else trees.push({ text: kind === "string" ? withoutLineLayout(text) : text });
  }
  return withoutIdleCommas(withoutIdleBraces(trees));
}

const JOINED = new Set(["=>", "->", "&&", "||"]);

/** After a `\` at the end of a line, the indentation is no part of the value. */
function withoutLineLayout(literal: string): string {
  const text = literal.replaceAll("\r\n", "\n");
  return /^[bc]?r/.test(text) ? text : text.replace(/\\(?:(\n\s*)|[^])/g, (escape, space) => (space ? "" : escape));
}

/** The comma that ends a list, and the semicolon in `{ return; }`. */
function withoutLastMark(bracket: string, inside: Tree[], before: Tree | undefined): Tree[] {
  const last = inside.at(-1)?.text;
  if (last === ";" && bracket === "{") return endsInJump(inside.slice(0, -1)) ? inside.slice(0, -1) : inside;
  if (last !== ",") return inside;
  const isArguments = endsOperand(before) || [">", "!", "fn"].includes(before?.text ?? "");
  // `(a,)` is not `(a)`.
  const isTupleOfOne = bracket === "(" && !isArguments && inside.filter(({ text }) => text === ",").length === 1;
  return isTupleOfOne ? inside : inside.slice(0, -1);
}

function endsInJump(trees: Tree[]): boolean {
  const statement = trees.slice(trees.findLastIndex(({ text }) => text === ";") + 1);
  return statement.some(({ text }, index) => JUMPS.has(text) && (index === 0 || statement[index - 1]?.text === "{"));
}

const JUMPS = new Set(["return", "break", "continue"]);

/** `A => { value }` is `A => value,` and `|a| { value }` is `|a| value`. */
function withoutIdleBraces(trees: Tree[]): Tree[] {
  const result: Tree[] = [];
  let closure: "none" | "parameters" | "body" = "none";
  for (const [index, tree] of trees.entries()) {
    const [previous, next] = [trees[index - 1], trees[index + 1]];
    const isArm = previous?.text === "=>";
    // `|a| { a + 1 } * 2` is not `|a| a + 1 * 2`.
    const isWholeBody = closure === "body" && [",", ";"].includes(next?.text ?? ",");
    if (tree.text === "|" && closure === "parameters") closure = "body";
    else if (tree.text === "|" && !endsOperand(previous)) closure = "parameters";
    else if (closure === "body" || tree.text === "=>") closure = "none";

    if (tree.text !== "{" || !(isArm || isWholeBody)) result.push(tree);
    else {
      for (const each of valueOf(tree)) result.push(each);
      if (isArm && next?.text !== ",") result.push({ text: "," });
    }
  }
  return result;
}

/** What the braces hold, if they may go. */
function valueOf(braces: Tree): Tree[] {
  const { inside = [] } = braces;
  const [first, second] = inside;
  if (!first || inside.some(({ text }) => text === ";")) return [braces];
  return first.text === "{" && !second ? valueOf(first) : inside;
}

/** Those after an arm that ends in braces, and those that end generics or a `where` clause. */
function withoutIdleCommas(trees: Tree[]): Tree[] {
  const hasArms = trees.some(({ text }) => text === "=>");
  let isInWhere = false;
  return trees.filter(({ text }, index) => {
    if (text === "where" || text === "{" || text === ";") isInWhere = text === "where";
    if (text !== ",") return true;
    const next = trees[index + 1]?.text ?? "";
    const endsWhere = isInWhere && ["{", ";", "="].includes(next);
    return next !== ">" && !endsWhere && !(hasArms && trees[index - 1]?.text === "{");
  });
}

function endsOperand(tree: Tree | undefined): boolean {
  if (!tree) return false;
  return tree.inside !== undefined || (/^(?:[\w"?\x80-\uffff]|'.*')/.test(tree.text) && !BEFORE_OPERAND.has(tree.text));
}

const BEFORE_OPERAND = new Set(
  "as async break const else for if in let match move mut ref return static where while yield".split(" "),
);

function withMembersSorted(trees: Tree[]): Tree[] {
  const members: Tree[][] = [[]];
  for (const [index, tree] of trees.entries()) {
    members.at(-1)?.push(tree);
    const isBeforeItem = /^(?!(?:else|as)$)[#$\w]/.test(trees[index + 1]?.text ?? "");
    if (tree.text === ";" || (tree.text === "{" && isBeforeItem)) members.push([]);
  }
  return members
    .map((member) => ({ member, key: flatten(member).join(" ") }))
    .sort((a, b) => (a.key < b.key ? -1 : 1))
    .flatMap(({ member }) => member);
}
