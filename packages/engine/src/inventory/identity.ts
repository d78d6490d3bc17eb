// A piece of code is known by its owner, its kind and its tokens. Its file, its line, its layout and its comments do not count.
import { lastAtMost, nodeAt, offsetAt, type Range } from "@rust-unsafe-fix/parser";
import { createHash } from "node:crypto";
import type { IndexedEvidence } from "../compiled/indexed-evidence.ts";
import { rootMount } from "../crates/module-tree.ts";
import { type Crate, type Site, textOf } from "../crates/workspace.ts";
import type { Identity } from "../data/baseline.ts";
import type { Span } from "../data/evidence.ts";
import { packageOf } from "../data/project.ts";
import { distinctBy, memoize } from "../memo.ts";
import { codeFiles } from "./files.ts";
import { type UnsafeCode, unsafeCodeIn } from "./inventory.ts";
import { ownerOf, packageName } from "./owners.ts";
import { spellingOf } from "./spelling.ts";

/** One for each owner: a file can be a module of several crates. */
export function identitiesOf(indexed: IndexedEvidence, code: UnsafeCode): Identity[] {
  return identitiesIn(indexed, code.sites, code.kind, tokensOfCode(code));
}

/** Of the unsafe code whose head the span is. Else of the code in the span, such as an operation. */
export function identitiesAt(indexed: IndexedEvidence, span: Span): Identity[] {
  const source = indexed.workspace.source(span.file);
  const range = {
    start: offsetAt(source, span),
    end: offsetAt(source, { line: span.endLine, column: span.endColumn }),
  };
  const all = unsafeCodeIn(indexed, span.file);
  const code = all[lastAtMost(all, range.start, ({ start }) => start)];
  if (code && range.start <= code.markerAt && range.end <= code.end) return identitiesOf(indexed, code);
  const sites = sitesAt(indexed, span.file, range);
  return identitiesIn(indexed, sites, OTHER_CODE, describe(spellingOf(source.text.slice(range.start, range.end))));
}

/** The kind of all that is no piece of unsafe code. */
export const OTHER_CODE = "code";

export function hashOfRange(site: Site, range: Range): string {
  return hashOfCode(textOf(site, range));
}

export function hashOfCode(code: string): string {
  return describe(spellingOf(code)).hash;
}

/** A file that is no code, such as a README with examples, belongs to its package's first crate. */
export function sitesAt(indexed: IndexedEvidence, file: string, { start, end }: Range): Site[] {
  const { workspace } = indexed;
  const { root } = workspace.source(file);
  const mounts = codeFiles(indexed).get(file);
  if (mounts) return mounts.map((mount) => ({ node: nodeAt(root, start, end), mount }));
  const owner = packageOf(workspace.project.packages, file);
  const crate = workspace.crates.find((each) => (owner ? each.package === owner : each.package.selected)) as Crate;
  return [{ node: root, mount: { ...rootMount(crate), file } }];
}

type Described = Pick<Identity, "hash" | "excerpt">;

function identitiesIn(indexed: IndexedEvidence, sites: Site[], kind: string, tokens: Described): Identity[] {
  const all = sites.map((site) => ({
    package: packageName(site.mount.crate.package),
    owner: ownerOf(indexed, site),
    kind,
    ...tokens,
  }));
  return distinctBy(all, (identity) => `${identity.package} ${identity.owner}`);
}

/** An item's attributes count, since a `cfg` or a `link` is part of what it promises. */
const tokensOfCode = memoize((code: UnsafeCode): Described => {
  const { kind, sites, attributes } = code;
  const own = spellingOf(textOf(sites[0], code), kind === "impl" || kind === "trait" || kind === "extern");
  const before = kind === "attribute" ? [] : attributes.flatMap((each) => spellingOf(textOf(sites[0], each)));
  return describe(before.concat(own), own);
});

/** 128 bits, so that nobody can make up other code with the hash of what was reviewed. */
const HASH_DIGITS = 32;
const EXCERPT_LENGTH = 80;

function describe(words: string[], shown: string[] = words): Described {
  const hash = createHash("sha256").update(words.join(" ")).digest("hex").slice(0, HASH_DIGITS);
  const text = Array.from(readable(shown.slice(0, EXCERPT_LENGTH)));
  const isCut = text.length > EXCERPT_LENGTH || shown.length > EXCERPT_LENGTH;
  return { hash, excerpt: isCut ? `${text.slice(0, EXCERPT_LENGTH).join("").trimEnd()}...` : text.join("") };
}

/** With spaces roughly where Rust has them. */
function readable(words: string[]): string {
  const spaced = words.join(" ").replace(/[\s\p{C}]+/gu, " ");
  return spaced.replaceAll(": :", "::").replace(BEFORE_SIGN, "").replace(AFTER_SIGN, "").replace(BEFORE_ARGUMENTS, "");
}

const BEFORE_SIGN = / (?=[.,;:?)\]<>])/g;
const AFTER_SIGN = /(?<=[.([<$#!&]|::|(?:^|[({,=;:>]|\bas) ?\*) /g;
const BEFORE_ARGUMENTS = /(?<=[\w>])(?<!\b(?:if|let|match|mut|const|return|in)|[-=]>) (?=!?[([]|!\{)/g;
