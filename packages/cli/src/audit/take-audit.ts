// The audit of the selected members, or of all the packages of their build.
import type { Graph, GraphPackage } from "@rust-unsafe-fix/cargo";
import { type Audit, audit, type Evidence, joinAudits } from "@rust-unsafe-fix/engine";
import { noteOnUnused, studyEach, withGraph } from "../dependencies/packages.ts";
import { collectEvidence } from "../evidence/collect.ts";
import type { Task } from "../task/task.ts";

export interface Taken {
  audit: Audit;
  evidence?: Evidence;
  /** What the lock file has besides, as `name@version`. */
  unused: string[];
}

export function isOfGraph({ options, namedPackages }: Task): boolean {
  return options.dependencies === true || namedPackages !== undefined;
}

/** `choose` takes the place of `-p`, in an audit of dependencies. */
export function takeAudit(task: Task, choose?: (graph: Graph) => GraphPackage[]): Promise<Taken> {
  if (!isOfGraph(task)) return auditMembers(task);
  return withGraph(task, (graph) => auditPackages(task, graph, choose?.(graph) ?? chosenIn(graph, task)));
}

async function auditMembers(task: Task): Promise<Taken> {
  const { isIgnored, isTargetSelected } = task.judging;
  const collected = await collectEvidence(task);
  if (collected.kind !== "fresh")
    return { audit: { ...joinAudits([], { checked: [], skipped: [] }), notes: [NO_UNSAFE] }, unused: [] };
  try {
    const { project, evidence, notes } = collected;
    const expanded = await collected.expand?.();
    const made = audit(project, evidence, isIgnored, { expanded, isTargetListed: isTargetSelected });
    return {
      audit: { ...made, notes: [...notes, ...made.notes, ...(expanded ? [] : [NOT_SEEN])] },
      evidence,
      unused: [],
    };
  } finally {
    collected.close();
  }
}

const NO_UNSAFE = "the selected packages contain no `unsafe`, so nothing was compiled";
const NOT_SEEN =
  "without a compiler all code counts as compiled, and what build scripts write and what the macros of other crates expand to is not seen";

function chosenIn(graph: Graph, { namedPackages, options }: Task): GraphPackage[] {
  if (!namedPackages) return graph.packages;
  const chosen = new Set(graph.named(namedPackages));
  for (const { about } of options.dependencies ? chosen : [])
    for (const each of graph.packages) if (about.dependencies.includes(labelOf(each.about))) chosen.add(each);
  return graph.packages.filter((each) => chosen.has(each));
}

export function labelOf({ name, version }: Pick<Audit["packages"][number], "name" | "version">): string {
  return `${name}@${version}`;
}

async function auditPackages(task: Task, graph: Graph, packages: GraphPackage[]): Promise<Taken> {
  const roleOf = ({ about }: GraphPackage): Parameters<typeof audit>[3] => ({
    usedIn: about.usedIn[0],
    isDependency: about.source !== "workspace",
  });
  const parts = await studyEach(task, packages, {
    topic: "audit",
    keyOf: (of) => [roleOf(of), (task.options.env ?? process.env).RUSTC_BOOTSTRAP],
    wantsOperations: true,
    prepare: async ({ compiled }) => compiled?.expand(),
    judge: (project, evidence, of, expanded) =>
      audit(project, evidence, undefined, { ...roleOf(of), expanded, isTargetListed: () => true }),
  });
  const described = parts.map((part, index) => ({
    ...part,
    packages: part.packages.map(({ totals }) => ({ ...(packages[index] as GraphPackage).about, totals })),
  }));
  const joined = joinAudits(described, graph.configurations);
  const ofBuild = [
    ...(task.namedPackages ? [] : noteOnUnused(graph)),
    ...(task.options.engine === "syntax" ? [NOT_SEEN] : []),
  ];
  return { audit: { ...joined, notes: [...ofBuild, ...joined.notes] }, unused: graph.unused };
}
