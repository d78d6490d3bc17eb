// Learns the habits of a package from its own blocks.
import { orNothing } from "../budget.ts";
import type { IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { foreignFiles } from "../compiled/uncompiled.ts";
import { moduleTree } from "../crates/module-tree.ts";
import type { Mount, Site } from "../crates/workspace.ts";
import type { Package } from "../data/project.ts";
import { remember } from "../memo.ts";
import { unsafeFunctionOf } from "../names/bodies.ts";
import { type Example, examplesIn } from "./examples.ts";
import type { Habit } from "./style.ts";
import { type Circle, decidingTally, type Tally } from "./tallies.ts";

/** The examples that settle a question, or undefined if there are too few, or they disagree. */
export type Habits = (habit: Habit, file: string, detail?: string) => Tally | undefined;

export function habitsOf(indexed: IndexedEvidence, owner: Package, isLeftOut: (file: string) => boolean): Habits {
  const circles = new Map<string, Circle>();
  let left = MAX_BLOCKS;
  for (const mount of mountsWithBlocks(indexed, owner).filter(({ file }) => !isLeftOut(file))) {
    const blocks = left > 0 ? indexed.workspace.source(mount.file).unsafeBlocks.slice(0, left) : [];
    left -= blocks.length;
    for (const site of blocks.map((node) => ({ node, mount }))) {
      const examples = orNothing(indexed, () => examplesIn(site));
      count(circles, examples, site);
    }
  }
  return (habit, file, detail) => {
    const around = keysOf(habit, file, detail).flatMap((key) => circles.get(key) ?? []);
    return decidingTally(habit, around);
  };
}

/** More would not change the result, and each has to be parsed. */
const MAX_BLOCKS = 1000;

function count(circles: Map<string, Circle>, examples: Example[], block: Site): void {
  const where = unsafeFunctionOf(block) ? "inUnsafeFunctions" : "inOtherCode";
  for (const { habit, detail, isFollowed } of examples)
    for (const key of keysOf(habit, block.mount.file, detail))
      remember(circles, key, emptyCircle)[where][isFollowed ? "yes" : "no"]++;
}

function emptyCircle(): Circle {
  return { inUnsafeFunctions: { yes: 0, no: 0 }, inOtherCode: { yes: 0, no: 0 } };
}

/** From the nearest examples to the farthest. Files have different authors, so a file's own count first. */
function keysOf(habit: Habit, file: string, detail: string | undefined): string[] {
  const details = detail === undefined ? [""] : [detail, ""];
  return [file, ""].flatMap((where) => details.map((what) => `${habit}\n${what}\n${where}`));
}

/** Whether they were compiled or not, so that the style does not depend on the flags of a run. */
function mountsWithBlocks(indexed: IndexedEvidence, owner: Package): Mount[] {
  const { workspace } = indexed;
  const mounts = new Map<string, Mount>();
  for (const crate of workspace.crates.filter((each) => each.package === owner))
    for (const [file, [mount]] of moduleTree(crate))
      if (mount && !foreignFiles(indexed).has(file) && /\bunsafe\s*\{/.test(workspace.text(file) ?? ""))
        remember(mounts, file, () => mount);
  return [...mounts.values()];
}
