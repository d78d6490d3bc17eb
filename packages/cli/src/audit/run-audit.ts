// Takes an audit, and compares it with a saved one or with the merge base.
import type { Graph, GraphPackage } from "@rust-unsafe-fix/cargo";
import { type Audit, type AuditedPackage, AuditError, compareAudits, parseAudit } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { isGenerated } from "../dependencies/packages.ts";
import { UnsafeFixError } from "../error.ts";
import { type MergeBase, openMergeBase, refuseUntrackedLockFile } from "../gate/earlier-task.ts";
import { decodeRedirected } from "../sources/read-text.ts";
import type { Task } from "../task/task.ts";
import { isOfGraph, labelOf, takeAudit, type Taken } from "./take-audit.ts";

export async function runAudit(task: Task): Promise<Taken> {
  const { against, since } = task.options;
  // A wrong name is refused before anything is compiled.
  const saved = against === undefined ? undefined : readSaved(against);
  const base = since === undefined ? undefined : await openMergeBase(task, since);
  const today = await takeAudit(task);
  if (saved) return { ...today, audit: { ...compareWithSaved(task, saved, today.audit), comparedWith: against } };
  if (!base) return today;
  const { changes } = await compareWithBase(task, base, today);
  return { ...today, audit: { ...today.audit, changes, comparedWith: `the merge base with ${since}` } };
}

function readSaved(file: string): Audit {
  if (!fs.existsSync(file))
    throw new UnsafeFixError(`${file} does not exist; \`audit --format json\` writes such a file`);
  try {
    return parseAudit(decodeRedirected(fs.readFileSync(file)));
  } catch (error) {
    const cause = error instanceof AuditError ? error.message : `it cannot be read (${(error as Error).message})`;
    throw new UnsafeFixError(`the audit ${file} is refused: ${cause}`);
  }
}

/** A package that this run did not look for has not been removed. */
function compareWithSaved(task: Task, saved: Audit, today: Audit): Audit {
  const members = task.input.workspace.packages;
  const isWhole = task.options.dependencies === true && !task.namedPackages;
  const wasLookedFor = ({ name, source = "workspace" }: AuditedPackage): boolean => {
    if (today.packages.some((each) => each.name === name)) return true;
    if (source !== "workspace" || task.namedPackages) return isWhole;
    return members.find((member) => member.name === name)?.selected ?? members.every(({ selected }) => selected);
  };
  const compared = compareAudits({ ...saved, packages: saved.packages.filter(wasLookedFor) }, today);
  const lacksDependencies = isOfGraph(task) && saved.packages.every(({ source }) => source === undefined);
  const notes = lacksDependencies ? ["the other audit has no dependencies, so all their code counts as added"] : [];
  return { ...compared, notes: [...compared.notes, ...notes] };
}

/** The text is enough, unless there is code that only a compile shows. A package whose folder both sides share is not read. */
async function compareWithBase(task: Task, base: MergeBase, { audit: today, unused }: Taken): Promise<Audit> {
  const { root } = task.input.workspace.files;
  const folders = new Map(
    today.packages.flatMap((each) => (each.folder ? [[path.resolve(root, each.folder), each] as const] : [])),
  );
  const shared = new Set<AuditedPackage>();
  const differing = (): Audit => ({ ...today, packages: today.packages.filter((each) => !shared.has(each)) });

  const takeEarlier = (isCompiled: boolean): Promise<Audit | undefined> =>
    base.withTask(isCompiled, async (earlier, copy) => {
      if (isOfGraph(task)) refuseUntrackedLockFile(task, copy);
      const inCopy = (name: string): string => path.resolve(earlier.input.workspace.files.root, name);
      const isWanted = ({ about }: GraphPackage): boolean => {
        const same = folders.get(inCopy(about.folder));
        if (same) shared.add(same);
        const isNamed = !task.namedPackages || today.packages.some(({ name }) => name === about.name);
        // Without a compile the graph may have a package too many.
        return !same && isNamed && !unused.includes(labelOf(about));
      };
      const { audit } = await takeAudit(earlier, ({ packages }: Graph) => packages.filter(isWanted));
      const fromHere = (file: string): string =>
        inCopy(file).startsWith(copy.targetDir) ? file : path.relative(root, inCopy(file)).replaceAll(path.sep, "/");
      return { ...audit, files: audit.files.map((each) => ({ ...each, file: fromHere(each.file) })) };
    });

  const byText = await takeEarlier(false);
  const earlier = byText && hasUnwrittenCode(differing()) ? await takeEarlier(true) : byText;
  return compareAudits(earlier ?? { ...today, packages: [], files: [] }, differing());
}

function hasUnwrittenCode({ packages, files }: Audit): boolean {
  const labels = new Set(packages.map(labelOf));
  return files.some(
    ({ package: name, version, blocks, items = [], expanded = [] }) =>
      labels.has(labelOf({ name, version })) && (expanded.length > 0 || [...blocks, ...items].some(isGenerated)),
  );
}
