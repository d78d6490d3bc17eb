// The boundaries of docs/architecture.md that the linter cannot hold.
import { RULES } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { read, REPOSITORY } from "../harness.ts";

const files = fs.readdirSync(path.join(REPOSITORY, "packages")).flatMap((owner) => {
  const source = path.join(REPOSITORY, "packages", owner, "src");
  return fs
    .readdirSync(source, { recursive: true })
    .filter((name) => name.endsWith(".ts"))
    .map((name) => ({ name: `${owner}/${name.replaceAll(path.sep, "/")}`, text: read(source, name) }));
});
const namesOf = (some) => some.map(({ name }) => name);
/** `engine/rules` for `engine/rules/index.ts`. A file at the top of a package has none. */
const folderOf = (name) => /^\w+\/[\w-]+(?=\/)/.exec(name)?.[0];
const mapped = Array.from(
  read(REPOSITORY, "docs/architecture.md").matchAll(/^\| `(\w+\/[\w-]+)` /gm),
  ([, name]) => name,
);

test("the map has a line for each folder, and no other", () => {
  const sorted = (names) => [...new Set(names)].sort((a, b) => a.localeCompare(b));
  assert.equal(sorted(mapped), sorted(namesOf(files).map(folderOf).filter(Boolean)));
});

test("a folder imports only those above it in the map", () => {
  const upwards = files.flatMap(({ name, text }) =>
    Array.from(text.matchAll(/(?:from |import\()"(\.[^"]+)"/g), ([, target]) => path.posix.join(name, "..", target))
      .filter((target) => folderOf(name) && mapped.indexOf(folderOf(target)) > mapped.indexOf(folderOf(name)))
      .map((target) => `${name} imports ${target}`),
  );
  // The type of a rule's name follows from the list of rules.
  assert.equal(upwards, ["engine/data/report.ts imports engine/rules/index.ts"]);
});

test("only the engine names a rule", () => {
  // These are lints of rustc's whose diagnostics the cargo package has to know.
  const lints = ["unsafe_code", "unused_unsafe", "unsafe_op_in_unsafe_fn", "deprecated_safe_2024"];
  const names = namesOf(RULES).filter((name) => !lints.includes(name));
  const others = files.filter(({ name }) => !name.startsWith("engine/"));
  assert.equal(namesOf(others.filter(({ text }) => names.some((name) => new RegExp(`\\b${name}\\b`).test(text)))), []);
});

test("the rewriter knows nothing of blocks, lints or error codes", () => {
  const knowsTooMuch = /block|\bunsafe\b(?!-fix)|unused_|clippy::|\bE0\d{3}\b|edit\.kind/i;
  const own = files.filter(({ name }) => name.startsWith("rewriter/"));
  assert.equal(namesOf(own.filter(({ text }) => knowsTooMuch.test(text))), []);
});

test("no regular expression tests a kind", () => {
  const testsKind = /\.(?:test|exec)\(\s*[\w.?]*\bkind\b|\bkind\??\.(?:match|search)\(/;
  assert.equal(namesOf(files.filter(({ text }) => testsKind.test(text))), []);
});

test.run();
