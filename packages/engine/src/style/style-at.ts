// Chooses the style of new blocks: the one that the user named, else the package's own.
import { compilationsOf, type IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { type ClippyLint, isClippyLintOn } from "../crates/lint-levels.ts";
import type { Site } from "../crates/workspace.ts";
import type { Package } from "../data/project.ts";
import { cachePer } from "../memo.ts";
import type { RuleContext } from "../rule-context.ts";
import { type Habits, habitsOf } from "./habits.ts";
import { type Habit, HABITS, plainStyle, type Style } from "./style.ts";

export function styleAt(context: RuleContext, site: Site): Style {
  const { indexed, options, planned } = context;
  const owner = site.mount.crate.package;
  const { grouping, why } = groupingAt(context, site);
  const plain = plainStyle(grouping);
  const mayLearn = (habit: Habit): boolean =>
    LAYOUT.includes(habit) ? isAuto(context, owner) : grouping === "usual" && !planned.narrowsBlocks;
  const habits = (): Habits =>
    learned(indexed, owner, () => habitsOf(indexed, owner, options.isIgnored ?? (() => false)));
  const subject = `new blocks in \`${owner.name}\``;
  context.verboseNote(`${subject} ${why}`);

  return {
    grouping,
    has(habit, where, detail) {
      const demanded = habit === "semicolon" ? semicolonByClippy(indexed, where) : undefined;
      const tally = demanded === undefined && mayLearn(habit) ? habits()(habit, where.mount.file, detail) : undefined;
      if (!tally) return demanded ?? plain.has(habit, where);
      const answer = tally.yes > tally.no;
      const counts = `${Math.max(tally.yes, tally.no)} of ${tally.yes + tally.no}`;
      const what = HABITS[habit][answer ? 0 : 1];
      // A habit may be found in each file anew, and is told only once.
      if (answer !== plain.has(habit, where))
        context.verboseNote(`${subject} ${what}, as ${counts} similar ones do`, `${subject} ${what}`);
      return answer;
    },
  };
}

/** These do not change how much is inside a block. */
const LAYOUT: Habit[] = ["semicolon", "narrow"];
const learned = cachePer<IndexedEvidence, Package, Habits>();

function isAuto({ options }: RuleContext, owner: Package): boolean {
  return (options.blockStyle?.(owner.name) ?? "auto") === "auto";
}

function groupingAt(context: RuleContext, site: Site): { grouping: Style["grouping"]; why: string } {
  const named = context.options.blockStyle?.(site.mount.crate.package.name) ?? "auto";
  if (named !== "auto") return { grouping: named, why: `have the style \`${named}\`, as asked` };
  if (asksClippyFor(context.indexed, site, "clippy::multiple_unsafe_ops_per_block"))
    return { grouping: "single", why: "have the style `single`, since `clippy::multiple_unsafe_ops_per_block` is on" };
  // Learning from blocks while they are being narrowed would give another answer in each run.
  return context.planned.narrowsBlocks
    ? { grouping: "usual", why: "have the default style, since its own blocks are being narrowed" }
    : { grouping: "usual", why: "have the default style, except where its own blocks agree on another" };
}

function semicolonByClippy(indexed: IndexedEvidence, site: Site): boolean | undefined {
  const [inside, outside] = (["clippy::semicolon_inside_block", "clippy::semicolon_outside_block"] as const).map(
    (lint) => asksClippyFor(indexed, site, lint),
  );
  return inside === outside ? undefined : inside;
}

export function asksClippyFor(indexed: IndexedEvidence, site: Site, lint: ClippyLint): boolean {
  return isClippyLintOn(site, lint, compilationsOf(indexed, site.mount.crate)[0]?.commandLine ?? []);
}
