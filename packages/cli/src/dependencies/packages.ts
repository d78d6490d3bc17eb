// Hands the engine one package of the build at a time. So two versions of a crate stay apart, memory is freed after each,
// and what was learned of a package is kept until that package changes.
import { createFiles, type Graph, type GraphPackage, openGraph } from "@rust-unsafe-fix/cargo";
import { type Evidence, type Project, syntaxEvidence } from "@rust-unsafe-fix/engine";
import { CODE } from "../code-hash.ts";
import { UnsafeFixError } from "../error.ts";
import type { Task } from "../task/task.ts";

export async function withGraph<Result>(task: Task, use: (graph: Graph) => Promise<Result>): Promise<Result> {
  const { input, options, compiling, isOfCopy = false } = task;
  if (input.only || input.workspace.files.realPath("Cargo.toml") === undefined)
    throw new UnsafeFixError("only a cargo package has dependencies; give its folder");
  const compiles = options.engine !== "syntax";
  const graph = await openGraph(input.workspace, { ...compiling, compiles, mayChangeLockFile: isOfCopy });
  try {
    return await use(graph);
  } finally {
    graph.close();
  }
}

/** What is to be learned of each package. */
export interface Study<Compiled, Result> {
  /** Names the kind of result. */
  topic: string;
  /** What it depends on besides the package. */
  keyOf(of: GraphPackage): unknown;
  wantsOperations: boolean;
  /** Further compiles. */
  prepare(of: GraphPackage): Promise<Compiled>;
  judge(project: Project, evidence: Evidence, of: GraphPackage, prepared: Compiled): Result;
}

/** The compiles of all packages run at once, and each is judged when its own are done. */
export async function studyEach<Compiled, Result>(
  task: Task,
  packages: GraphPackage[],
  study: Study<Compiled, Result>,
): Promise<Result[]> {
  const { root } = task.input.workspace.files;
  const learn = async (of: GraphPackage): Promise<Result> => {
    const { member, compiled } = of;
    const steps = [Promise.resolve(compiled?.evidence(study.wantsOperations)), study.prepare(of)] as const;
    await Promise.allSettled(steps);
    const [evidence, prepared] = await Promise.all(steps);
    task.options.signal?.throwIfAborted();
    const alone = { files: createFiles(root), packages: [{ ...member, selected: true }], metadata: undefined };
    // It is read leniently: its authors cannot be asked to save a file anew.
    const project = await task.projectOf(alone, true);
    task.options.onProgress?.({ kind: "detail", verb: "Reading", subject: `${member.name} ${member.version}` });
    return study.judge(project, evidence ?? syntaxEvidence(project), of, prepared);
  };
  const results = packages.map((of) => {
    const topic = of.compiled ? study.topic : `${study.topic}-by-syntax`;
    return of.remember(topic, JSON.stringify([CODE, root, study.keyOf(of)]), () => learn(of));
  });
  await Promise.allSettled(results);
  return Promise.all(results);
}

/** Whether the code is in a file that a build script wrote. */
export function isGenerated({ owner }: { owner?: string | undefined }): boolean {
  return owner?.includes("::{OUT_DIR}::") ?? false;
}

export function noteOnUnused({ unused }: Graph): string[] {
  if (unused.length === 0) return [];
  const count = unused.length === 1 ? "1 more package" : `${unused.length} more packages`;
  return [
    `Cargo.lock has ${count} that this build does not use; --target, --features, --all-targets and --workspace choose another`,
  ];
}
