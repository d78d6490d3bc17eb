// Some tools parse a package's source themselves. One that does not know the new syntax may skip an item without a word,
// and no compile of the edit shows that.
import { closest, type Node } from "@rust-unsafe-fix/parser";
import { textsOf } from "../crates/module-tree.ts";
import type { Crate, Workspace } from "../crates/workspace.ts";
import type { Package } from "../data/project.ts";
import type { Hold } from "../holds/holds.ts";
import { memoize } from "../memo.ts";
import type { RuleContext } from "../rule-context.ts";
import { isOlder } from "../versions.ts";

interface Reader {
  package: string;
  /** Matches the code that has it read Rust source. */
  use: RegExp;
  /** The first version that knows the new form of that name, or else `none` or `unknown`. */
  knows(name: string, item: Node | undefined): string;
}

const READERS: Reader[] = [
  {
    package: "cbindgen",
    use: /\bcbindgen\b/,
    knows(name, item) {
      if (name === "extern") return "0.27";
      return name === "export_name" || (item && closest(item, "impl")) ? "0.29" : "0.28";
    },
  },
  { package: "ctest", use: /\bctest\b/, knows: () => "0.5" },
  { package: "ctest2", use: /\bctest2\b/, knows: () => "none" },
  { package: "csbindgen", use: /\bcsbindgen\b/, knows: () => "unknown" },
  { package: "syn", use: /\bparse_file\b/, knows: (name) => (name === "extern" ? "2.0" : "2.0.82") },
];

/** Also says what it cannot tell in a note. */
export function holdOnSourceReader(
  context: RuleContext,
  crate: Crate,
  name: string,
  item: Node | undefined,
): Hold | undefined {
  if (crate.target.kind !== "lib") return undefined;
  const syntax = name === "extern" ? "`unsafe extern`" : "`#[unsafe(…)]`";
  const uses = readersOf(crate);
  if (hasCbindgenSettings(crate) && !uses.some(({ reader }) => reader.package === "cbindgen"))
    context.note(`\`${crate.package.name}\` has a cbindgen.toml; cbindgen knows all the new forms only from 0.29`);
  for (const { reader, user, version } of uses) {
    const since = reader.knows(name, item);
    const reads = `the build of \`${user.name}\` reads Rust source with ${reader.package} ${version}`;
    if (since === "unknown") context.note(`${reads}; check that it knows ${syntax}`);
    if (since === "unknown" || (since !== "none" && !isOlder(version, since))) continue;
    const why = `${reads}, which does not know ${syntax}`;
    const remedy = since === "none" ? `replace ${reader.package}` : `update ${reader.package} to ${since} or later`;
    context.note(`${why}; ${remedy}`);
    if (!context.options.ignoreDependencyVersions)
      return { reason: "dependency", why, help: `${remedy}, or pass --ignore-dependency-versions` };
  }
  return undefined;
}

/** Those in the package's own build script, or in that of a member that depends on it, as a `systest` does. */
const readersOf = memoize(({ workspace, package: own }: Crate): { reader: Reader; user: Package; version: string }[] =>
  workspace.project.packages
    .filter((user) => user === own || Object.values(user.dependencies ?? {}).includes(own.name))
    .flatMap((user) =>
      READERS.filter((reader) => isUsedInBuild(workspace, user, reader)).flatMap((reader) =>
        (user.lockedVersions?.(reader.package) ?? []).map((version) => ({ reader, user, version })),
      ),
    ),
);

function isUsedInBuild(workspace: Workspace, user: Package, reader: Reader): boolean {
  if (!Object.values(user.dependencies ?? {}).includes(reader.package)) return false;
  return workspace.crates
    .filter((crate) => crate.package === user && crate.target.kind === "build-script")
    .some((crate) => textsOf(crate).some((text) => reader.use.test(text)));
}

const hasCbindgenSettings = memoize(
  ({ workspace, package: { folder } }: Crate): boolean =>
    workspace.project.sources.realPath(`${folder}/cbindgen.toml`) !== undefined,
);
