// Whether a piece of unsafe code has what it takes: a SAFETY comment, or for a public function or trait a `# Safety` section.
import { closest, lastAtMost, type Node, type Range, tokensOf } from "@rust-unsafe-fix/parser";
import { at, type Site, sourceOf, textOf } from "../crates/workspace.ts";
import { docsInComment } from "../examples/doc-lines.ts";
import { includedDocs } from "../examples/examples.ts";
import { callsOf, definitionsOf } from "../names/macros.ts";
import { isJustified, isJustifiedAbove, isJustifiedAtEachCall } from "../safety/justifications.ts";
import { commentsIn } from "../safety/safety-comments.ts";
import type { UnsafeCode } from "./inventory.ts";
import { hasSafetySection } from "./safety-section.ts";
import { isPublic } from "./visibility.ts";

export function isDocumented(code: UnsafeCode): boolean {
  const { kind, sites, attributes, itemStart } = code;
  const [site] = sites;
  if (site.node.kind === "unsafeBlock") return isJustified(site);
  if ((kind === "function" || kind === "trait") && hasSection(code)) return true;
  if (needsSection(code)) return false;
  const starts = [...attributes.map(({ start }) => start), itemStart];
  // The docs of a function are about calling it, and not about its symbol.
  return isJustifiedAbove(sourceOf(site), starts, { readsDocs: kind !== "attribute" }) || isJustifiedAtEachCall(site);
}

/** Those who call or implement it read its docs, and not its source. */
export function needsSection({ kind, sites }: UnsafeCode): boolean {
  return (kind === "function" || kind === "trait") && !isHidden(sites[0].node) && sites.some(isPublic);
}

function isHidden(item: Node | undefined): boolean {
  const hides = item?.attributes.some(({ meta }) => meta.name === "doc" && meta.list?.[0]?.name === "hidden");
  return item !== undefined && (hides || isHidden(item.parent));
}

function hasSection({ sites: [site], attributes, itemStart, itemAt }: UnsafeCode): boolean {
  const range = { start: startOfComments(site, attributes[0]?.start ?? itemStart), end: itemAt };
  if (hasSafetySection(docsIn(site, range))) return true;
  // In `$(#[$docs])* pub unsafe fn`, they come from the macro's calls.
  const definition =
    attributes.some((each) => textOf(site, each).includes("$")) && closest(site.node, "macroDefinition");
  const calls = definition ? callsOf(at(site, definition)) : [];
  const outer = calls.filter(({ node }) => closest(node, "macroDefinition") !== definition);
  return outer.length > 0 && outer.every((call) => hasSafetySection(docsIn(call, call.node)));
}

/** Back over the comments that lead up to the offset. */
function startOfComments(site: Site, offset: number): number {
  const { text, comments } = sourceOf(site);
  let start = offset;
  for (let index = lastAtMost(comments, offset - 1, (comment) => comment.start); index >= 0; index--) {
    const comment = comments[index] as Range;
    if (text.slice(comment.end, start).trim() !== "") break;
    start = comment.start;
  }
  return start;
}

/** The lines of the outer doc comments and `doc` attributes in the range, in their order. */
function docsIn(site: Site, range: Range): string[] {
  const source = sourceOf(site);
  const inComments = commentsIn(source, range).flatMap((comment) => docsInComment(source.text, comment));
  const inAttributes = docValuesIn(site, range).flatMap((value) =>
    textOfValue(site, value)
      .split(/\r?\n/)
      .map((text) => ({ start: value.start, text })),
  );
  return [...inComments, ...inAttributes].sort((a, b) => a.start - b.start).map(({ text }) => text);
}

/** Each `doc = …`, also under `cfg_attr`. */
function docValuesIn(site: Site, range: Range): Range[] {
  const text = textOf(site, range);
  if (!/\bdoc\s*=/.test(text)) return [];
  const tokens = tokensOf(text);
  const values: Range[] = [];
  for (let index = 0; index < tokens.length; index++) {
    if (tokens.at(index).text !== "doc" || tokens.at(index + 1).text !== "=") continue;
    let last = index + 1;
    while (last + 1 < tokens.length && !/^[,)\]]$/.test(tokens.at(last + 1).text))
      last = Math.max(last + 1, tokens.at(last + 1).partner);
    values.push({ start: range.start + tokens.at(index).start, end: range.start + tokens.at(last).end });
  }
  return values;
}

/** An included file, or the strings in the value and in the macro that it calls. */
function textOfValue(site: Site, value: Range): string {
  const code = textOf(site, value);
  const [file] = includedDocs(site.mount, code);
  if (file !== undefined) return site.mount.crate.workspace.text(file) ?? "";
  const name = /(\w+)\s*!/.exec(code)?.[1];
  const definitions = name ? definitionsOf(at(site, { ...site.node, segments: [name] })) : [];
  return [code, ...definitions.map((definition) => textOf(definition))].flatMap(stringsIn).join("");
}

function stringsIn(code: string): string[] {
  const tokens = tokensOf(code);
  return Array.from({ length: tokens.length }, (_, index) => tokens.at(index))
    .filter(({ kind }) => kind === "string")
    .map(({ start, end }) =>
      code
        .slice(start, end)
        .replace(/^r?#*"|"#*$/g, "")
        .replaceAll("\\n", "\n"),
    );
}
