// `// unsafe-fix: allow(RULE) reason` leaves one finding on the next line of code alone.
import { type Node, nodeAt, offsetAt, positionAt, type Range, tokensOf } from "@rust-unsafe-fix/parser";
import { cratesInScope } from "../compiled/indexed-evidence.ts";
import { moduleTree } from "../crates/module-tree.ts";
import { type Mount, type Site, sourceOf, spanOf } from "../crates/workspace.ts";
import type { Proposal } from "../data/edits.ts";
import type { Finding, RuleName } from "../data/report.ts";
import { findingAt } from "../holds/holds.ts";
import { codeFiles } from "../inventory/files.ts";
import { append } from "../memo.ts";
import { isSelected, type Run } from "../rule-context.ts";
import { RULES, rulesNamed } from "../rules/index.ts";
import { nodesSpokenFor } from "../safety/justifications.ts";
import { startsLine } from "../text/layout.ts";
import { hasLookedAt, hasRun } from "./coverage.ts";

/** `faulty` has a finding for each comment that excuses nothing. */
export function applyExcuses(run: Run, proposals: Proposal[]): { excused: Set<Proposal>; faulty: Proposal[] } {
  const byFile = new Map<string, Proposal[]>();
  for (const proposal of proposals) append(byFile, proposal.finding.file, proposal);
  const excused = new Set<Proposal>();
  const faulty: Proposal[] = [];
  for (const file of filesWithExcuses(run, [...byFile.keys()])) {
    const mounts = codeFiles(run.indexed).get(file) ?? [];
    const excuses = mounts[0] ? excusesIn(mounts[0]) : [];
    const used = pairUp(excuses, byFile.get(file) ?? []);
    for (const proposal of used.values()) excused.add(proposal);
    if (!mounts.some(({ crate }) => isSelected(run, crate))) continue;
    for (const excuse of excuses) {
      const finding = used.has(excuse) ? undefined : faultOf(run, excuse, mounts);
      if (finding) faulty.push({ finding, edits: [] });
    }
  }
  return { excused, faulty };
}

/** A run does not read the targets that were not compiled just for this. */
function filesWithExcuses({ indexed, options }: Run, withFindings: string[]): string[] {
  const readsAll = RULES.some(({ name, readsTextAlone }) => readsTextAlone && options.rules?.includes(name));
  const trees = readsAll ? [codeFiles(indexed)] : cratesInScope(indexed).map(moduleTree);
  return [...new Set([...trees.flatMap((tree) => [...tree.keys()]), ...withFindings])].filter(
    (file) => !options.isIgnored?.(file) && /unsafe-fix\s*:/.test(indexed.workspace.text(file) ?? ""),
  );
}

interface Excuse {
  comment: Range;
  /** As it is written. It is empty if the comment names none. */
  name: string;
  /** The code that follows the comment. */
  target: Site;
  /** Those of the attributes, the docs and the first line of that code. None, if the comment follows code on its own line. */
  lines: number[];
}

const EXCUSE = /^\/[/*]\s*unsafe-fix\s*:\s*(?:allow\s*\(\s*([^)]*?)\s*\))?/;

function excusesIn(mount: Mount): Excuse[] {
  const source = mount.crate.workspace.source(mount.file);
  const tokens = tokensOf(source.text);
  let next = 0;
  return source.comments.flatMap((comment): Excuse[] => {
    const match = EXCUSE.exec(source.text.slice(comment.start, comment.end));
    if (!match) return [];
    while (next < tokens.length && tokens.at(next).start < comment.end) next++;
    let code = next;
    while (tokens.at(code).text === "#" && tokens.at(code + 1).kind === "open") code = tokens.at(code + 1).partner + 1;
    const { start } = tokens.at(code);
    const [first, last] = [positionAt(source, comment.end).line, positionAt(source, start).line];
    const lines = Array.from({ length: last - first + 1 }, (_, index) => first + index);
    const target = { node: outermostAt(source.root, start), mount };
    const name = (match[1] ?? "").replaceAll("-", "_");
    return [{ comment, name, target, lines: startsLine(source.text, comment.start) ? lines : [] }];
  });
}

function outermostAt(root: Node, offset: number): Node {
  let node = nodeAt(root, offset);
  while (node.parent?.parent && node.parent.start === offset) node = node.parent;
  return node;
}

/** Each excuse takes the first finding of its rule. That may be on a later line of the statement, where rustfmt put it. */
function pairUp(excuses: Excuse[], proposals: Proposal[]): Map<Excuse, Proposal> {
  const used = new Map<Excuse, Proposal>();
  const byLine = new Map<number, Excuse[]>();
  for (const excuse of excuses) for (const line of excuse.lines) append(byLine, line, excuse);
  const source = excuses[0] && sourceOf(excuses[0].target);
  if (!source) return used;
  for (const proposal of proposals) {
    const { finding } = proposal;
    const around = nodesSpokenFor(nodeAt(source.root, offsetAt(source, finding)));
    const excuse = [finding.line, ...around.map(({ start }) => positionAt(source, start).line)]
      .flatMap((line) => byLine.get(line) ?? [])
      .find((each) => !used.has(each) && rulesOf(each).includes(finding.rule));
    if (excuse) used.set(excuse, proposal);
  }
  return used;
}

function rulesOf({ name }: Excuse): RuleName[] {
  return rulesNamed([name as RuleName]).filter((each) => RULES.some((rule) => rule.name === each));
}

function faultOf(run: Run, excuse: Excuse, mounts: Mount[]): Finding | undefined {
  const { comment, name, target, lines } = excuse;
  const fault = (message: string, help: string): Finding => ({
    ...findingAt("stale_allow", spanOf(target, comment), message),
    help,
  });
  const rules = rulesOf(excuse);
  if (rules.length === 0) {
    const help =
      "write `// unsafe-fix: allow(RULE) reason`, with one of the rules that `rust-unsafe-fix explain` lists";
    return fault(name ? `this comment allows \`${name}\`, which is no rule` : "this comment names no rule", help);
  }
  if (lines.length === 0)
    return fault("this comment excuses nothing", "put it on a line of its own, above the finding");
  const isSettled = (rule: RuleName): boolean =>
    hasRun(run, rule, target.mount.file) &&
    mounts.some((mount) => hasLookedAt(run, rule, { node: target.node, mount }));
  if (!rules.every(isSettled)) return undefined;
  return fault(`this comment excuses nothing: \`${name}\` has no finding for it on the next line`, "remove it");
}
