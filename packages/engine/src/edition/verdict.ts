// The last line of a run for edition 2024. It gives no clean bill for code that was not looked at.
import { cratesInScope, includesTests } from "../compiled/indexed-evidence.ts";
import { moduleTree } from "../crates/module-tree.ts";
import type { Lint } from "../data/evidence.ts";
import type { Finding } from "../data/report.ts";
import type { Run } from "../rule-context.ts";
import { EXTERN_BLOCKS, UNSAFE_ATTRIBUTES } from "./old-forms.ts";
import { filesInScope } from "./sightings.ts";

/** `rules` are those of the edition. */
export function editionVerdict(
  context: Run,
  all: Finding[],
  rules: { name: string; lints: readonly Lint[] }[],
): string {
  const findings = all.filter(({ rule }) => rules.some(({ name }) => name === rule));
  const left = findings.filter(({ status }) => status === "held" || status === "open").length;
  const unread = filesLeftOut(context);
  const rest = unread.length > 0 ? `; not looked at, though they may have to change: ${someOf(unread, ", ")}` : "";
  if (left > 0) return `${left === 1 ? "1 place needs" : `${left} places need`} a person before edition 2024${rest}`;

  const further = rules.flatMap(({ lints }) => lints).filter(({ since }) => since);
  const seeing = context.indexed.compilations.filter(({ unit }) => further.every(({ name }) => unit.warnings?.[name]));
  const labels = [...new Set(seeing.map(({ configuration }) => configuration.label))];
  if (labels.length === 0) return "it takes Rust 1.85 or later to tell what stands in the way of edition 2024";
  const when = findings.some(({ status }) => status === "fixable") ? "after --apply, " : "";
  const limits = [
    ...(unread.length > 0 ? [" in the files that were read,"] : []),
    ...(includesTests(context.indexed) ? [] : [" outside the tests,"]),
  ];
  return `${when}nothing about \`unsafe\` stands in the way of edition 2024${limits.join("")} for: ${someOf(labels, "; ")}${rest}`;
}

const MAX_LISTED = 6;

function someOf(names: string[], separator: string): string {
  const more = names.length - MAX_LISTED;
  return names.slice(0, MAX_LISTED).join(separator) + (more > 0 ? `${separator}and ${more} more` : "");
}

/** Files that are ignored, that no target reaches, or whose target was not chosen or does not compile. */
function filesLeftOut({ indexed, options }: Run): string[] {
  const { workspace } = indexed;
  const inScope = cratesInScope(indexed);
  const others = workspace.crates.filter((crate) => crate.package.selected && !inScope.includes(crate));
  const read = filesInScope(indexed);
  const files = new Set([
    ...read.keys(),
    ...others.flatMap((crate) => [...moduleTree(crate).keys()]),
    ...workspace.project.packages.flatMap(({ selected, files: own = [] }) => (selected ? own : [])),
  ]);
  return [...files]
    .filter((file) => (!read.has(file) || options.isIgnored?.(file)) && mayHaveToChange(workspace.text(file) ?? ""))
    .sort();
}

const MAY_NEED_TYPES =
  /\bunsafe\s+(?:extern\s+(?:"[^"]*"\s*)?)?fn\s+\w[^;{]*\{|\bstatic\s+mut\b|\b(?:set_var|remove_var|before_exec)\b/;

function mayHaveToChange(text: string): boolean {
  const hasOldForm = [EXTERN_BLOCKS, UNSAFE_ATTRIBUTES].some(
    (each) => each.mark.test(text) && each.formsIn(text).length,
  );
  return hasOldForm || MAY_NEED_TYPES.test(text);
}
