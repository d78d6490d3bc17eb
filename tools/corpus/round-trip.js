// Wraps safe code in needless blocks, has the tool remove them, and compares with the published text.
import fs from "node:fs";
import path from "node:path";
import { diffLines } from "diff";
import { closest, createParser, positionAt, walk } from "../../packages/parser/dist/index.js";
import { checkout, commit, rustFiles, saveDiff, tool } from "./crates.js";
import { diagnostics, observe, regressions } from "./observe.js";

const EXPRESSIONS =
  /^(?:call|methodCall|binary|unary|cast|literal|macroCall|structLiteral|if|match|tuple|array|borrow|range|closure|try|field|index|path|assignment|compoundAssignment|jump|for|while)$/;
const CHECK = [
  "check",
  "--all-targets",
  "--keep-going",
  "--config",
  'build.rustflags=["--cap-lints=warn"]',
  "--target-dir=target/observe",
];

export async function roundTrip(expect) {
  const parser = await createParser();
  const total = { places: 0, returned: 0, kinds: new Set(), hazards: new Map() };
  for (const name of ["regex-syntax", "semver", "textwrap"]) {
    const folder = checkout(name);
    const files = rustFiles(folder)
      .filter((file) => file.startsWith("src/") && !file.includes("unicode_tables"))
      .map((file) => {
        const source = parser.parse(fs.readFileSync(path.join(folder, file), "utf8"));
        return { file, source, places: choosePlaces(source) };
      });
    wrapUntilItCompiles(folder, files);
    commit(folder);
    // A block around a place makes a copy, so this program is not quite the published one. It is the one to preserve.
    const before = observe(folder);
    const { findings } = tool(folder, ["--apply"]);
    saveDiff(folder, "round-trip");

    for (const { file, source, places } of files) {
      const text = fs.readFileSync(path.join(folder, file), "utf8");
      const changed = changedLines(source.text, text);
      expect(
        parser.parse(text).unsafeBlocks.length === source.unsafeBlocks.length,
        `${name}: blocks are left in ${file}`,
      );
      for (const place of places) {
        total.places++;
        total.kinds.add(place.kind);
        if (!changed.some((line) => place.first <= line && line <= place.last)) total.returned++;
        else {
          const help =
            findings.find((finding) => finding.file === file && finding.line === place.wrappedLine)?.help ?? "";
          const hazard = /the braces stay: (.*)/.exec(help)?.[1].replace(/`[^`]*`/g, "`…`");
          expect(hazard, `${name}: ${file}:${place.first} changed for no stated hazard`);
          total.hazards.set(hazard, (total.hazards.get(hazard) ?? 0) + 1);
        }
      }
    }
    for (const regression of regressions({ ...before, formatted: [] }, observe(folder)))
      expect(false, `${name}: ${regression}`);
  }
  const share = (100 * total.returned) / total.places;
  console.log(
    `${total.places} places of ${total.kinds.size} kinds, ${total.returned} (${share.toFixed(1)}%) back to their published text`,
  );
  for (const [hazard, count] of total.hazards) console.log(`  ${count} keep braces: ${hazard}`);
  expect(total.places >= 2000 && share >= 98, "the round trip is below 2,000 places or 98%");
}

/** A seeded sample of expressions and statements, no two on one line. */
function choosePlaces(source) {
  let seed = source.text.length;
  const chance = (odds) => (seed = (seed * 48271) % 2147483647) % odds === 0;
  const places = [];
  walk(source.root, (node) => {
    // Patterns and types are no expressions, and code that this machine does not compile gets no verdict.
    const isOff = node.attributes.some(
      ({ meta }) => /^(?:cfg|allow)/.test(meta.name) && meta.list?.[0]?.name !== "test",
    );
    const isMacro =
      node.kind === "macroDefinition" ||
      (node.parent?.kind === "macroCall" && !/^(?:assert|format|write|vec|print)/.test(node.parent.segments.at(-1)));
    if (
      isOff ||
      isMacro ||
      node.kind === "unsafeBlock" ||
      /^(?:pattern|type|parameter|returnType|generics|callee)$/.test(node.role) ||
      /^(?:use|typeArguments|tokens)$/.test(node.kind)
    )
      return false;
    const isStatement = node.kind === "statement" && node.children.length > 0;
    const isBody = node.kind === "block" && node.parent.kind === "function" && node.children.length > 0;
    if (
      !closest(node, "function") ||
      !(isStatement || isBody || EXPRESSIONS.test(node.kind)) ||
      node.attributes.length > 0
    )
      return true;
    const isOperand =
      node.role === "alternative" ||
      node.parent.kind === "statement" ||
      (node.role === "left" && /ssignment/.test(node.parent.kind));
    const isFormat = node.kind === "literal" && node.parent.kind === "macroCall";
    const isShorthand = node.parent.kind === "fieldValue" && node.parent.start === node.start;
    const range = isBody
      ? { start: node.children[0].attributes[0]?.start ?? node.children[0].start, end: node.children.at(-1).end }
      : node;
    const [first, last] = [range.start, range.end].map((offset) => positionAt(source, offset).line);
    const isFree =
      first > (places.at(-1)?.last ?? 0) &&
      last - first < 12 &&
      !source.text.slice(range.start, range.end).match(/unsafe|#\[cfg/);
    if (isOperand || isFormat || isShorthand || !isFree || !chance(/^(?:path|field|literal)$/.test(node.kind) ? 12 : 4))
      return true;
    places.push({
      start: range.start,
      end: range.end,
      first,
      last,
      kind: isBody ? "body" : node.kind,
      isTall: isStatement || isBody,
    });
    return false;
  });
  return places;
}

/** A block is not allowed everywhere: around a place it can move what must stay. Such places are dropped, as are uncompiled ones. */
function wrapUntilItCompiles(folder, files) {
  for (let round = 0; round < 30; round++) {
    for (const entry of files) fs.writeFileSync(path.join(folder, entry.file), wrapped(entry));
    const said = diagnostics(folder, CHECK).filter(({ spans }) => spans[0].file_name.startsWith("src/"));
    const errors = said.filter(({ level }) => level === "error");
    if (errors.length === 0) {
      const warned = new Set(said.map(({ spans: [span] }) => `${span.file_name}:${span.line_start}`));
      const isCompiled =
        ({ file }) =>
        ({ wrappedLine }) =>
          warned.has(`${file}:${wrappedLine}`);
      if (files.every((entry) => entry.places.every(isCompiled(entry)))) return;
      for (const entry of files) entry.places = entry.places.filter(isCompiled(entry));
    }
    for (const span of errors.flatMap(({ spans }) => spans)) {
      const entry = files.find(({ file }) => file === span.file_name);
      const nearest = entry?.places.findLast(({ wrappedLine }) => wrappedLine <= span.line_end);
      if (nearest) entry.places = entry.places.filter((place) => place !== nearest);
    }
  }
  throw new Error(`the wrapped ${folder} does not compile`);
}

function wrapped({ source: { text, multilineStrings }, places }) {
  let [result, cursor, added] = ["", 0, 0];
  for (const place of places) {
    const { start, end } = place;
    const indent = text.slice(text.lastIndexOf("\n", start) + 1, start);
    const isTall = place.isTall && indent.trim() === "" && text[end] === "\n";
    const isInString = (offset) => multilineStrings.some((string) => string.start < offset && offset < string.end);
    const code = text
      .slice(start, end)
      .replace(/\n(?!\n)/g, (newline, at) => (isTall && !isInString(start + at) ? "\n    " : newline));
    result +=
      text.slice(cursor, start) + (isTall ? `unsafe {\n${indent}    ${code}\n${indent}}` : `unsafe { ${code} }`);
    place.wrappedLine = place.first + added;
    added += isTall ? 2 : 0;
    cursor = end;
  }
  return result + text.slice(cursor);
}

function changedLines(published, text) {
  const changed = [];
  let line = 1;
  let wasRemoved = false;
  for (const { added, removed, count } of diffLines(published, text)) {
    if (removed) changed.push(...Array.from({ length: count }, (_, index) => line + index));
    if (added && !wasRemoved) changed.push(line - 0.5);
    if (!added) line += count;
    wasRemoved = removed;
  }
  return changed;
}
