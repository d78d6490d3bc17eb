import { child, isBlockLike, isKind, KINDS, type Node, type NodeKind } from "@rust-unsafe-fix/parser";
import { BLANKS, skip } from "./layout.ts";

/** Looks through a block that is being unwrapped, to the expression that will stand in its place. */
export type Through = (node: Node) => Node;

/** Whether `expression` would parse differently without parentheses in the place of `slot`. */
export function needsParentheses(text: string, expression: Node, slot: Node, through: Through): boolean {
  const { parent, role } = slot;
  if (!parent) return false;
  const own = precedence(expression);
  const rightEdge = edge(expression, "end", through);
  const next = text.slice(skip(text, slot.end, BLANKS), skip(text, slot.end, BLANKS) + 2);
  const isFollowed = parent.end > slot.end && parent.start === slot.start && parent.kind !== "statement";

  // `a as u64 < b` opens generic arguments.
  if (next.startsWith("<") && next !== "<=" && rightEdge.some(({ kind }) => kind === "cast")) return true;
  if (isFollowed && rightEdge.some((node) => precedence(node) === 0)) return true;
  if (isInHeader(slot) && (exposesStruct(expression, through) || rightEdge.some(isOpenEnded))) return true;
  // `match a {} - 1` is two statements.
  if (
    isFollowed &&
    !/^[.?]/.test(next) &&
    startsStatement(slot) &&
    edge(expression, "start", through).some(isBlockLike)
  )
    return true;
  if (precedesElse(slot) && text[(rightEdge.at(-1) as Node).end - 1] === "}") return true;

  // `--n` draws a warning.
  if (parent.kind === "unary" && parent.name === "-" && text[expression.start] === "-") return true;

  switch (parent.kind) {
    case "binary": {
      const outer = precedence(parent);
      return own < outer || (own === outer && (role === "right" || outer === COMPARISON));
    }
    case "cast":
    case "unary":
    case "borrow":
    case "range":
      return own < precedence(parent) + Number(parent.kind === "range");
    case "call":
    case "methodCall":
    case "field":
    case "index":
    case "try":
    case "await":
      if (role === "argument") return false;
      // `(self.run)()` calls a field, and `1..max(2)` is a range.
      return (
        own < POSTFIX ||
        (role === "callee" && expression.kind === "field" && !/^\d/.test(expression.name ?? "")) ||
        text[expression.end - 1] === "."
      );
    case "letCondition":
      return own <= AND;
    case "letChain":
      return own < AND;
    case "let":
      return child(parent, "alternative") !== undefined && (own === AND || own === AND - 1);
    default:
      return false;
  }
}

/** Whether parentheses that a block needed around itself would be clutter around this expression. */
export function areClutter(expression: Node, parentheses: Node): boolean {
  const { parent, role } = parentheses;
  if (!parent || isKind(parent, [...KINDS.macroInput, "macroRule"])) return false;
  const standsAlone =
    role === "argument" ||
    isKind(parent, [...KINDS.headedExpressions, "let", "letCondition", "jump", "block", "statement", "arm"]);
  return (
    precedence(expression) === POSTFIX ||
    standsAlone ||
    (role === "right" && isKind(parent, KINDS.assignmentExpressions))
  );
}

const AND = 4;
const COMPARISON = 5;
const POSTFIX = 14;
const BINARY = ["||", "&&", "== != < > <= >=", "|", "^", "&", "<< >>", "+ -", "* / %"].map((row) => row.split(" "));
const OTHER: Partial<Record<Node["kind"], number>> = {
  closure: 0,
  jump: 0,
  assignment: 1,
  compoundAssignment: 1,
  range: 2,
  cast: 12,
  unary: 13,
  borrow: 13,
};

function precedence({ kind, name }: Node): number {
  return kind === "binary" ? 3 + BINARY.findIndex((row) => row.includes(name ?? "")) : (OTHER[kind] ?? POSTFIX);
}

/** The expression and those within it that share its first or last token. */
function edge(expression: Node, side: "start" | "end", through: Through): Node[] {
  const nodes = [expression];
  for (const node of nodes) {
    const inner = side === "start" ? node.children[0] : node.children.at(-1);
    if (inner?.[side] === node[side] && node.kind !== "unsafeBlock") nodes.push(through(inner));
  }
  return nodes;
}

function isOpenEnded(node: Node): boolean {
  return (node.kind === "range" && !child(node, "right")) || (node.kind === "jump" && !child(node, "value"));
}

/** In `if`, `while`, `match` and `for`, with no bracket between: there a `{` starts the body. */
function isInHeader(slot: Node): boolean {
  const operands: Node[] = [];
  let node = slot;
  while (!inHeader.has(node) && node.parent && isOperand(node)) {
    operands.push(node);
    node = node.parent;
  }
  const isHeader = isKind(node.parent, KINDS.headedExpressions) && (node.role === "condition" || node.role === "value");
  const answer = inHeader.get(node) ?? isHeader;
  // Each of the blocks in a long chain of operators would walk all of it again.
  if (operands.length > 16) for (const operand of operands) inHeader.set(operand, answer);
  return answer;
}

const inHeader = new WeakMap<Node, boolean>();

function exposesStruct(expression: Node, through: Through): boolean {
  const pending = [expression];
  for (const node of pending) {
    if (node.kind === "structLiteral") return true;
    pending.push(...node.children.filter(isOperand).map(through));
  }
  return false;
}

function isOperand({ parent, role }: Node): boolean {
  return role !== "argument" && isKind(parent, WITH_OPERANDS);
}

/** The expressions that have others as parts with no bracket around them. */
const WITH_OPERANDS: NodeKind[] = [
  ...KINDS.assignmentExpressions,
  ...KINDS.callExpressions,
  ...KINDS.letConditions,
  "binary",
  "unary",
  "borrow",
  "cast",
  "range",
  "field",
  "index",
  "try",
  "await",
  "closure",
  "jump",
];

function startsStatement(slot: Node): boolean {
  let node = slot;
  while (node.role !== "tail" && node.parent?.start === slot.start) node = node.parent;
  return node.role === "tail" || node.kind === "statement" || node.parent?.kind === "arm";
}

function precedesElse(slot: Node): boolean {
  let node = slot;
  while (node.parent?.end === slot.end) node = node.parent;
  return node.role === "value" && node.parent?.kind === "let" && child(node.parent, "alternative") !== undefined;
}
