// The findings in dependencies, less those that are known. An entry has no version, so it outlives an update that leaves its
// code as it is.
import type { Graph } from "@rust-unsafe-fix/cargo";
import { type BaselineEntry, type DependencyFinding, dependencyFindings, type Finding } from "@rust-unsafe-fix/engine";
import { isGenerated, noteOnUnused, studyEach, withGraph } from "../dependencies/packages.ts";
import type { Task } from "../task/task.ts";
import { type MergeBase, refuseUntrackedLockFile } from "./earlier-task.ts";

/** A member may have the name of a dependency, and a run without `--dependencies` has to leave these entries alone. */
const PREFIX = "dependency:";

export function isOfDependency(entry: BaselineEntry): boolean {
  return entry.package.startsWith(PREFIX);
}

export interface SiftedDependencies {
  reported: Finding[];
  inBaseline: number;
  earlier: number;
  stale: number;
  /** The entries for dependencies that the baseline would have with all of today's findings. */
  next: BaselineEntry[];
  checked: string[];
  notes: string[];
}

export async function siftDependencies(
  task: Task,
  baseline: BaselineEntry[],
  base: MergeBase | undefined,
): Promise<SiftedDependencies> {
  const { byPackage, graph } = await listAll(task);
  const inBaseline = new Map(byPackage.flatMap((found) => [...match(found, baseline)]));
  const unknown = byPackage.flat().filter((each) => !inBaseline.has(each));
  const before = base && unknown.length > 0 ? await entriesAt(task, base, unknown) : [];
  const inEarlier = new Map(byPackage.flatMap((found) => [...match(found, before)]));
  const reported = task.options.updateBaseline ? [] : unknown.filter((each) => !inEarlier.has(each));

  const used = new Set(inBaseline.values());
  const stale = new Set(baseline.filter((entry) => !used.has(entry) && isGone(entry, task, graph)));
  const fresh = withoutRepeats(byPackage.map((found) => found.filter((each) => !inBaseline.has(each))));
  return {
    reported: reported.map(({ finding }) => finding),
    inBaseline: inBaseline.size + (task.options.updateBaseline ? unknown.length : 0),
    earlier: unknown.filter((each) => inEarlier.has(each)).length,
    stale: stale.size,
    next: [...baseline.filter((entry) => !stale.has(entry)), ...fresh],
    checked: graph.configurations.checked,
    notes: [`the dependencies are those of: ${graph.configurations.checked.join("; ")}`, ...noteOnUnused(graph)],
  };
}

async function listAll(task: Task): Promise<{ byPackage: DependencyFinding[][]; graph: Graph }> {
  const rules = task.judging.rules ?? [];
  return withGraph(task, async (graph) => {
    const dependencies = graph.packages.filter(({ about }) => about.source !== "workspace");
    const byPackage = await studyEach(task, dependencies, {
      topic: "findings",
      keyOf: () => rules,
      wantsOperations: false,
      prepare: () => Promise.resolve(),
      judge: (project, evidence, { member: { name, version } }) =>
        dependencyFindings(project, evidence, rules).map(({ finding, entry }) => ({
          finding: { ...finding, message: `in \`${name}\` ${version}, ${finding.message}` },
          entry: { ...entry, package: PREFIX + entry.package },
        })),
    });
    return { byPackage, graph };
  });
}

/** Only a compile shows what a build script writes. */
async function entriesAt(task: Task, base: MergeBase, unknown: DependencyFinding[]): Promise<BaselineEntry[]> {
  const isCompiled = unknown.some(({ entry }) => isGenerated(entry));
  const listed = await base.withTask(isCompiled, (earlier, copy) => {
    refuseUntrackedLockFile(task, copy);
    return listAll(earlier);
  });
  return withoutRepeats(listed?.byPackage ?? []);
}

/** Within one version of a package, each entry stands for one finding. Another version may use it again. */
function match(found: DependencyFinding[], entries: BaselineEntry[]): Map<DependencyFinding, BaselineEntry> {
  const name = found[0]?.entry.package;
  const left = groupedByKey(entries.filter((entry) => entry.package === name));
  const matched = new Map<DependencyFinding, BaselineEntry>();
  for (const each of found) {
    const entry = left.get(keyOf(each.entry))?.shift();
    if (entry) matched.set(each, entry);
  }
  return matched;
}

/** Each entry as often as the version has it that has it most. */
function withoutRepeats(byPackage: DependencyFinding[][]): BaselineEntry[] {
  const most = new Map<string, BaselineEntry[]>();
  for (const found of byPackage)
    for (const [key, equal] of groupedByKey(found.map(({ entry }) => entry)))
      if (equal.length > (most.get(key)?.length ?? 0)) most.set(key, equal);
  return [...most.values()].flat();
}

/** Another platform's job may need an entry of a package that this build does not use, or of what a build script writes. */
function isGone(entry: BaselineEntry, { judging }: Task, { packages, unused }: Graph): boolean {
  const name = entry.package.slice(PREFIX.length);
  if (unused.some((label) => label.startsWith(`${name}@`))) return false;
  if (!packages.some(({ member }) => member.name === name)) return true;
  return !isGenerated(entry) && (judging.rules?.some((rule) => rule === entry.rule) ?? false);
}

function groupedByKey(entries: BaselineEntry[]): Map<string, BaselineEntry[]> {
  const groups = new Map<string, BaselineEntry[]>();
  for (const entry of entries) groups.set(keyOf(entry), [...(groups.get(keyOf(entry)) ?? []), entry]);
  return groups;
}

function keyOf({ package: name, owner, rule, kind, hash }: BaselineEntry): string {
  return [name, owner, rule, kind, hash].join(" ");
}
