// Lets statements that follow one another share a block, where the style has that.
import { child, isItem, type Node } from "@rust-unsafe-fix/parser";
import { at, type Site, textOf } from "../crates/workspace.ts";
import { append } from "../memo.ts";
import { isStatementLike, statementOf } from "../names/bodies.ts";
import { detailOfRun, hasInnerSafetyComment, hasNestedCode, hasOwnComment } from "../style/surroundings.ts";
import type { Known } from "./contents.ts";
import { extentOf, type Group } from "./group.ts";
import { isDeclaringMacro, placementsForClosedRun, placementsForStatements } from "./placements.ts";

/** The groups are in source order, and none lies in another. */
export function joinRuns(groups: Group[], known: Known): Group[] {
  const runs = runsWithLets(groups, known);
  const taken = new Set(runs.flatMap(({ parts = [] }) => parts));
  const rest = joinWholeStatements(
    groups.filter((group) => !taken.has(group)),
    known,
  );
  return [...runs, ...rest].sort((a, b) => extentOf(a).start - extentOf(b).start);
}

/** Statements that are each wrapped whole. */
function joinWholeStatements(groups: Group[], known: Known): Group[] {
  const runs: { group: Group; statements: Node[]; isJoined: boolean }[] = [];
  for (const group of groups) {
    const own = wholeStatements(group);
    const run = runs.at(-1);
    const [first, last] = [run?.statements[0], run?.statements.at(-1)];
    const isNext = last && own[0] && follows(group.site, last, own[0]);
    if (run && first && isNext && known.style.has("statements", group.site, detailOfRun(group.site, first))) {
      run.statements.push(...own);
      run.group.needs.push(...group.needs);
      run.isJoined = true;
    } else runs.push({ group, statements: own, isJoined: false });
  }
  return runs.map(({ group, statements, isJoined }) =>
    isJoined ? { ...group, placements: placementsForStatements(group.site, statements, known) } : group,
  );
}

function follows(site: Site, previous: Node, statement: Node): boolean {
  return (
    previous.parent === statement.parent &&
    ONLY_BLANKS_AND_COMMENTS.test(textOf(site, { start: previous.end, end: statement.start })) &&
    !hasOwnComment(site, previous, statement)
  );
}

const ONLY_BLANKS_AND_COMMENTS = /^(?:\s|\/\/.*\n)*$/;

function wholeStatements({ placements: [best] }: Group): Node[] {
  const nodes = (best?.nodes ?? []).map((node) => (node.parent?.kind === "statement" ? node.parent : node));
  const isPlain = (node: Node): boolean => isStatementLike(node) && node.parent?.kind === "block";
  // A block whose only statement is `cfg`'d out would be unnecessary.
  return nodes.every(isPlain) && nodes[0]?.attributes.length === 0 ? nodes : [];
}

/** Runs that take in whole statements, of which only a part needs the block. Each `let` is used only inside its run. */
function runsWithLets(groups: Group[], known: Known): Group[] {
  const byStatement = new Map<Node, Group[]>();
  for (const group of groups) append(byStatement, statementOf(group.site.node), group);
  const lists = new Map<Node, Site>();
  for (const [{ parent }, [group]] of byStatement) if (group && parent?.kind === "block") lists.set(parent, group.site);

  return [...lists].flatMap(([{ children: statements }, site]) => {
    const runs: Group[] = [];
    let list: StatementList | undefined;
    for (let first = 0; first < statements.length - 1; first++) {
      const statement = statements[first] as Node;
      if (!byStatement.has(statement) || !known.style.has("lets", site, detailOfRun(site, statement))) continue;
      list ??= { site, statements, byStatement, lastUses: lastUsesIn(site, statements) };
      const run = statements.slice(first, endOfRun(list, first, known));
      const placements = run.length > 1 ? placementsForClosedRun(site, run, known) : [];
      if (placements.length === 0) continue;
      const parts = run.flatMap((each) => byStatement.get(each) ?? []);
      runs.push({ site: at(site, statement), needs: parts.flatMap(({ needs }) => needs), placements, parts });
      first += run.length - 1;
    }
    return runs;
  });
}

interface StatementList {
  site: Site;
  statements: Node[];
  byStatement: Map<Node, Group[]>;
  /** For each statement, the index of the last one that mentions a name that it binds. */
  lastUses: number[];
}

/** The index after the longest run from `first` on. */
function endOfRun({ site, statements, byStatement, lastUses }: StatementList, first: number, { style }: Known): number {
  // In `merged`, each statement needs the block. People also take in the odd safe one, to keep a variable in scope.
  let spare = style.grouping === "merged" ? 0 : MAX_SAFE_STATEMENTS;
  let [end, reach, needing] = [first, first, 0];
  for (let index = first; index < statements.length; index++) {
    const statement = statements[index] as Node;
    const own = byStatement.get(statement);
    if (index > first && !follows(site, statements[index - 1] as Node, statement)) break;
    if (!isSimple(at(site, statement)) || own?.some(({ placements }) => placements[0]?.nodes.length !== 1)) break;
    if (own) needing++;
    else if (index > reach || spare-- === 0) break;
    reach = Math.max(reach, lastUses[index] as number);
    if (reach <= index && needing > 1) end = index + 1;
  }
  return end;
}

const MAX_SAFE_STATEMENTS = 1;

function isSimple(statement: Site): boolean {
  const { node } = statement;
  if (node.attributes.length > 0 || isItem(node) || isDeclaringMacro(statement)) return false;
  return !hasNestedCode(node) && !hasInnerSafetyComment(statement);
}

/** Whether a statement after the run mentions a name that the run binds. */
export function bindsForLater(site: Site, run: Node[]): boolean {
  const statements = run[0]?.parent?.children ?? [];
  const rest = statements.slice(statements.indexOf(run[0] as Node));
  const lastUses = run.some(({ kind }) => kind === "let") ? lastUsesIn(site, rest) : [];
  return lastUses.slice(0, run.length).some((index) => index >= run.length);
}

/** By the words alone, so it errs towards later. The compiler has the last word. */
export function lastUsesIn(site: Site, statements: Node[]): number[] {
  const lastMention = new Map<string, number>();
  for (const [index, statement] of statements.entries())
    for (const word of textOf(site, statement).match(WORD) ?? []) lastMention.set(word, index);
  return statements.map((statement, index) => {
    const pattern = statement.kind === "let" ? child(statement, "pattern") : undefined;
    const names = (pattern && textOf(site, pattern).match(WORD))?.filter((word) => !NO_BINDING.test(word)) ?? [];
    return Math.max(index, ...names.map((name) => lastMention.get(name) ?? index));
  });
}

const WORD = /[\p{L}_][\p{L}\p{N}_]*/gu;
const NO_BINDING = /^(?:mut|ref|_|\p{Lu}.*)$/u;
