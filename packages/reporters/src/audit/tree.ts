// The packages of an audit as a tree, with how much of each is compiled.
import type { Audit, AuditedPackage, AuditTotals, RunsIn } from "@rust-unsafe-fix/engine";

export interface Branch {
  of: AuditedPackage;
  /** The lines that lead to it: `│   └── `. */
  lines: string;
  /** Its dependencies are shown in another place. */
  isRepeated: boolean;
}

export function hasGraph({ packages }: Audit): boolean {
  return packages.some(({ dependencies }) => dependencies !== undefined);
}

/** Each package is opened once, at the end of its shortest chain. */
export function branchesOf({ packages }: Audit): Branch[] {
  const byLabel = new Map(packages.map((each) => [labelOf(each), each]));
  const branches: Branch[] = [];
  const opened = new Set<AuditedPackage>();
  const add = (of: AuditedPackage, parent: string | undefined, lines: string, below: string): void => {
    const isRepeated = opened.has(of) || (parent !== undefined && of.via?.at(-1) !== parent);
    branches.push({ of, lines, isRepeated });
    if (isRepeated) return;
    opened.add(of);
    const children = (of.dependencies ?? []).flatMap((label) => byLabel.get(label) ?? []);
    for (const child of children) {
      const isLast = child === children.at(-1);
      add(child, labelOf(of), below + (isLast ? "└── " : "├── "), below + (isLast ? "    " : "│   "));
    }
  };
  const nearestFirst = packages.toSorted((a, b) => (a.via?.length ?? 0) - (b.via?.length ?? 0));
  for (const each of nearestFirst) if (!opened.has(each)) add(each, undefined, "", "");
  return branches;
}

export function labelOf({ name, version }: Pick<AuditedPackage, "name" | "version">): string {
  return `${name}@${version}`;
}

export const USE_HEADINGS: Record<RunsIn, string> = {
  program: "In the program",
  build: "At build time",
  tests: "In tests",
};

/** One for each heading. It is empty where there is no unsafe code. */
export function countsOf({ places }: AuditTotals): string[] {
  return (Object.keys(USE_HEADINGS) as RunsIn[]).map((use) => {
    const { compiled = 0, all = 0 } = places?.[use] ?? {};
    return all > 0 ? `${compiled} of ${all}` : "";
  });
}

export const COUNTS_EXPLAINED =
  "Each count is of blocks and other unsafe code: how much is compiled, and how much there is in all.";

/** `sample → outer`, or `sample → cc, at build time`. */
export function whyInBuild({ via = [], usedIn = [] }: AuditedPackage): string {
  const use = usedIn[0] === "build" ? "at build time" : usedIn[0] === "tests" ? "for tests" : "";
  return [via.map((label) => label.replace(/@.*/, "")).join(" → "), use].filter(Boolean).join(", ");
}
