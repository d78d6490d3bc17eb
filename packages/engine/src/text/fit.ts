// Fits together the forms that are tried in one file. `unsafe { unsafe { a + b } } * c` needs one pair of parentheses, a
// SAFETY comment goes only with the last block under it, and the blocks of one function share an `allow`.
import { lastAtMost, type Node, type Range, type SourceFile } from "@rust-unsafe-fix/parser";
import { ALLOW_COMMENTS } from "../data/allow-comments.ts";
import type { Placement, Removal } from "../data/edits.ts";
import type { Candidate, Fitted, Form, Splice, TextEdit } from "../data/text-edits.ts";
import { append } from "../memo.ts";
import { covers } from "../ranges.ts";
import { AllowanceForm, DisallowanceForm } from "./allow-forms.ts";
import { type Allow, type AllowInserter, createAllowInserter } from "./allow.ts";
import { emptyLinesBeside } from "./comments.ts";
import { leavesUnusedBraces, RemovalForm, whyBracesStay } from "./removal-forms.ts";
import { createRemover } from "./remove.ts";
import { type Asking, sharedAllows } from "./shared-allows.ts";
import { erase } from "./splices.ts";
import { WrapForm } from "./wrap-forms.ts";

export function fitTogether(source: SourceFile, candidates: Candidate[], keepComments: boolean): Fitted[] {
  const wraps = outermost(inForm(candidates, WrapForm));
  const removals = withAbsorbed(source, inForm(candidates, RemovalForm), wraps);
  const allowances = inForm(candidates, AllowanceForm);
  const disallowances = onePerAttribute(source, inForm(candidates, DisallowanceForm), keepComments);
  const others = candidates.filter(
    ({ form }) => ![WrapForm, RemovalForm, DisallowanceForm].some((kind) => form instanceof kind),
  );

  const silenced = new Set(allowances.map(({ form }) => form.start));
  const isUnwrapped = (block: Node): boolean => (removals.get(block.start)?.form.remains ?? "braces") !== "braces";
  const staleComments = keepComments ? () => [] : staleCommentFinder(source, removals, wraps);
  const innerFirst = [...removals.values()].sort((a, b) => b.form.start - a.form.start);
  const goingComments = new Map([
    ...innerFirst.flatMap(({ edit, form }) => staleComments(form.removal).map((each) => [each, edit] as const)),
    ...disallowances.flatMap(({ edit, form }) => form.comments.map((each) => [each, edit] as const)),
  ]);
  const staying = source.comments.filter((comment) => !goingComments.has(comment));
  const inserter = createAllowInserter(source, staying, silenced, isUnwrapped);
  const needingAllows = [...wraps, ...allowances.filter(({ form }) => !removals.has(form.start))];
  return [
    ...fitRemovals(source, innerFirst, staleComments, inserter),
    ...wraps.map(({ edit, form }) => ({ edit, splices: form.splices.concat(allowForOperations(form, inserter)) })),
    ...allowsForBlocks(needingAllows, inserter, (start) => removals.has(start) || silenced.has(start)),
    ...[...others, ...disallowances].map(({ edit, form }) => ({ edit, splices: form.splices })),
    ...Array.from(emptyLinesBeside(source, new Set(goingComments.keys())), ([line, comment]) => ({
      edit: goingComments.get(comment) as TextEdit,
      splices: [erase(source.text, line)],
    })),
  ];
}

interface In<Kind extends Form> {
  edit: TextEdit;
  form: Kind;
}

function inForm<Kind extends Form>(candidates: Candidate[], kind: new (...args: never[]) => Kind): In<Kind>[] {
  return candidates.filter((candidate): candidate is Candidate & In<Kind> => candidate.form instanceof kind);
}

/** The first edit of an attribute takes out the lints of all, so that no `#[allow()]` is left. */
function onePerAttribute(
  source: SourceFile,
  all: In<DisallowanceForm>[],
  keepComments: boolean,
): In<DisallowanceForm>[] {
  const byAttribute = new Map<number, In<DisallowanceForm>[]>();
  for (const each of all) append(byAttribute, each.form.start, each);
  return [...byAttribute.values()].map((own) => {
    const { edit, form } = own[0] as In<DisallowanceForm>;
    const lints = own.map((each) => each.form.disallowance.lint);
    return { edit, form: new DisallowanceForm(source, form.disallowance, keepComments, lints) };
  });
}

/** A wrap can swallow others: those of another rule, or any once it has fallen back to a wider form. */
function outermost(wraps: In<WrapForm>[]): In<WrapForm>[] {
  const reached = new Map<Node, number>();
  return wraps
    .sort((a, b) => a.form.start - b.form.start || b.form.end - a.form.end)
    .filter(({ form: { wrap, end } }) => {
      if (end <= (reached.get(wrap.body) ?? 0)) return false;
      reached.set(wrap.body, end);
      return true;
    });
}

/** By where their blocks start. */
type Removals = Map<number, In<RemovalForm>>;

/** The old blocks inside a new one go as a part of its edit, unless they have an edit of their own. */
function withAbsorbed(source: SourceFile, own: In<RemovalForm>[], wraps: In<WrapForm>[]): Removals {
  const absorbed = wraps.flatMap(({ edit, form: { placement, allowsBraces } }) =>
    placement.absorbs.map((old) => {
      const remains = old.keepBraces === undefined ? "contents" : "braces";
      return {
        edit,
        form: new RemovalForm(source, old, remains, allowsBraces && leavesUnusedBraces(old, source.text)),
      };
    }),
  );
  return new Map([...absorbed, ...own].map((candidate) => [candidate.form.start, candidate]));
}

/** A removal takes its SAFETY comments along only if nothing unsafe is left in its statement. */
function staleCommentFinder(
  { unsafeRanges }: SourceFile,
  removals: Removals,
  wraps: In<WrapForm>[],
): (removal: Removal) => Range[] {
  const remaining = [...unsafeRanges.filter(({ start }) => !removals.has(start)), ...wraps.map(({ form }) => form)];
  remaining.sort((a, b) => a.start - b.start);
  const isStillUnsafe = ({ start, end }: Range): boolean =>
    (remaining[lastAtMost(remaining, end - 1, (range) => range.start)]?.start ?? -1) >= start;
  const withOperations = new Set(
    Array.from(removals.values(), ({ form }) => form.removal)
      .filter(({ staleComments }) => staleComments.length === 0)
      .map(({ statement }) => statement),
  );
  return ({ statement, staleComments }) =>
    isStillUnsafe(statement) || withOperations.has(statement) ? [] : staleComments;
}

function fitRemovals(
  source: SourceFile,
  innerFirst: In<RemovalForm>[],
  staleComments: (removal: Removal) => Range[],
  inserter: AllowInserter,
): Fitted[] {
  const remover = createRemover(source);
  const nested = nestedAmong(innerFirst.map(({ form }) => form));
  return innerFirst.map(({ edit, form }) => {
    const { removal, remains, allowsBraces } = form;
    const comments = staleComments(removal);
    const isAlone = !nested.has(form) && comments.length === 0;
    const splices = isAlone ? form.splices : remover.remove(removal.block, remains, comments);
    if (!allowsBraces) return { edit, splices };
    const allow: Allow = { lint: "unused_braces", because: `These braces matter: ${whyBracesStay(removal)}.` };
    return { edit, splices: splices.concat(inserter.around(removal.block, allow)) };
  });
}

/** Those that hold another, or lie in one. */
function nestedAmong(innerFirst: Form[]): Set<Form> {
  const nested = new Set<Form>();
  let outer: Form | undefined;
  for (const form of innerFirst.toReversed()) {
    if (outer && covers(outer, form)) nested.add(outer).add(form);
    else outer = form;
  }
  return nested;
}

function allowForOperations({ placement }: WrapForm, inserter: AllowInserter): Splice[] {
  if (!placement.hasSeveralOperations) return [];
  const because = placement.hasNestedOperations
    ? "One of these operations lies within another."
    : "These operations cannot have a block each.";
  return allowOnNewBlock(placement, { lint: "clippy::multiple_unsafe_ops_per_block", because }, inserter);
}

/** For the blocks, old or new, that some compiler finds unnecessary. */
function allowsForBlocks(
  candidates: In<WrapForm | AllowanceForm>[],
  inserter: AllowInserter,
  isSettled: (blockStart: number) => boolean,
): Fitted[] {
  const asking = candidates.filter(({ form }) => form.setsLintLevels).map((each) => ({ ...each, own: askingOf(each) }));
  const shared = sharedAllows(
    asking.map(({ own }) => own),
    inserter,
    isSettled,
  );
  return asking.map(({ edit, form, own }) => {
    const owner = own.sharedAllow?.owner;
    const forAll = owner && shared.get(owner);
    const allow: Allow = { lint: "unused_unsafe", because: forAll ?? own.because };
    if (owner && forAll) return { edit, splices: inserter.at(owner.start, allow) };
    if (form instanceof WrapForm) return { edit, splices: allowOnNewBlock(form.placement, allow, inserter) };
    return { edit, splices: inserter.around(own.block, allow, form.allowance.outside) };
  });
}

function askingOf({ form }: In<WrapForm | AllowanceForm>): Asking {
  if (form instanceof AllowanceForm) return form.allowance;
  const { allowBecause = ALLOW_COMMENTS.notAlwaysNeeded, sharedAllow } = form.wrap;
  return { block: form.placement.nodes[0] as Node, because: allowBecause, sharedAllow };
}

function allowOnNewBlock({ shape, start, nodes }: Placement, allow: Allow, inserter: AllowInserter): Splice[] {
  return shape === "statements" ? inserter.at(start, allow) : inserter.around(nodes[0] as Node, allow);
}
