// The examples in a library's docs. Cargo compiles them on the package's edition, and no lint looks into them.
import type { Range, SourceFile } from "@rust-unsafe-fix/parser";
import { cratesInScope, type IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { moduleTree, rootMount } from "../crates/module-tree.ts";
import { type Crate, type Mount, siteOfFile, spanOf } from "../crates/workspace.ts";
import type { Span } from "../data/evidence.ts";
import type { DocExample } from "../data/examples.ts";
import type { Splice, TextEdit } from "../data/text-edits.ts";
import { distinctBy, memoize } from "../memo.ts";
import { type CodeBlock, codeBlocksIn } from "./code-blocks.ts";
import { type DocLine, docsInMarkdown, docsInSource } from "./doc-lines.ts";

export interface Example extends DocExample, CodeBlock {
  crate: Crate;
  file: string;
}

/** Those that have a word which the edition could object to. */
export const examplesOf = memoize((indexed: IndexedEvidence): Example[] => {
  const libraries = cratesInScope(indexed).filter(({ target }) => target.kind === "lib");
  return distinctBy(libraries.flatMap(examplesIn), ({ file, start }) => `${file} ${start}`);
});

export function parseExample({ crate, file, start, code }: Example): SourceFile {
  return crate.workspace.project.sources.parse(code, `${file}, the example at offset ${start}`);
}

/** Of a range in the example's code. */
export function spanInFile({ crate, file, start }: Example, range: Range): Span {
  const site = siteOfFile({ ...rootMount(crate), file });
  return spanOf(site, { start: start + range.start, end: start + range.end });
}

/** The range and the splices are those of the example's code. */
export function editInFile({ file, start: offset }: Example, range: Range, splices: Splice[]): TextEdit {
  const moved = <Moved extends Range>(each: Moved): Moved => ({
    ...each,
    start: each.start + offset,
    end: each.end + offset,
  });
  const { start, end } = moved(range);
  return { file, forms: [{ start, end, splices: splices.map(moved) }], isPartlyUnseen: true, keepsLayout: true };
}

const WORTH_READING =
  /\b(?:extern(?!\s+crate)|no_mangle|export_name|link_section|set_var|remove_var|before_exec|static\s+mut)\b/;
const WORTH_READING_IN_COMMENT = new RegExp(`//[/!].*${WORTH_READING.source}|/\\*[*!]`);

function examplesIn(crate: Crate): Example[] {
  const { workspace } = crate;
  const found = (file: string, docs: DocLine[][]): Example[] =>
    docs
      .flatMap(codeBlocksIn)
      .filter(({ code }) => WORTH_READING.test(code))
      .map((block) => exampleOf(crate, file, block));
  return [...moduleTree(crate)].flatMap(([file, [mount]]) => {
    const text = workspace.text(file) ?? "";
    const hasAny = WORTH_READING.test(text) && WORTH_READING_IN_COMMENT.test(text);
    return [
      ...(hasAny ? found(file, docsInSource(workspace.source(file))) : []),
      ...includedDocs(mount as Mount, text).flatMap((each) =>
        found(each, [docsInMarkdown(workspace.text(each) ?? "")]),
      ),
    ];
  });
}

/** `doc = include_str!("…")`, also from the manifest's folder, and the same by the macros of the crate `doc-comment`. */
const INCLUDED_DOCS =
  /\b(?:(?:doc\s*=|doc_comment!\s*[({])\s*(?:\w*::)*include_str|doctest)!\s*\(\s*(?:concat!\s*\(\s*env!\s*\(\s*"(CARGO_MANIFEST_DIR)"\s*\)\s*,\s*)?"([^"]+)"/g;

export function includedDocs({ crate, folder }: Mount, text: string): string[] {
  return Array.from(text.matchAll(INCLUDED_DOCS), ([, fromManifest, path]) =>
    crate.workspace.project.sources.realPath(fromManifest ? crate.package.folder + path : `${folder}/${path}`),
  ).filter((file) => file !== undefined);
}

function exampleOf(crate: Crate, file: string, block: CodeBlock): Example {
  const { package: owner, target } = crate;
  return {
    ...block,
    crate,
    file,
    mayBeProse: !block.isFenced,
    codeWith(splices) {
      const lastFirst = splices.toSorted((a, b) => b.start - a.start || (b.order ?? 0) - (a.order ?? 0));
      let { code } = block;
      for (const { start, text } of lastFirst)
        code = code.slice(0, start - block.start) + text + code.slice(start - block.start);
      const [edition, crateAttributes] = [target.edition ?? 2015, testAttributesOf(crate)];
      return { package: owner.name, edition, code, crateAttributes, hasHarness: block.hasHarness };
    },
  };
}

const testAttributesOf = memoize((crate: Crate): string => {
  const { root, text } = crate.workspace.source(rootMount(crate).file);
  const settings = root.attributes.flatMap(({ meta }) => (meta.name === "doc" ? (meta.list ?? []) : []));
  return settings
    .filter(({ name }) => name === "test")
    .map(({ start, end }) => `#![doc(${text.slice(start, end)})]`)
    .join("\n");
});
