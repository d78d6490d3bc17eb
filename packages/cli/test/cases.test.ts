// Each file under cases/ is a small project and what `--apply` must make of it. CASES is a pattern for their paths.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import { apply, cli, exec, folder, manifest, outcomes, read, refuses, verdicts } from "./harness.ts";

const words = (text = "") => text.split(/\s+/).filter(Boolean);
const blocksIn = (text) => text.split(/\bunsafe\s*\{/).length - 1;

function load(file) {
  const [header, ...sections] = fs.readFileSync(file, "utf8").split(/^(?=-- .+ --$)/m);
  const spec = Object.fromEntries(
    header
      .trim()
      .split("\n")
      .map((line) => /^(\w+): (.*)/.exec(line).slice(1)),
  );
  const [before, after] = [{ [path.join(spec.root ?? ".", "Cargo.toml")]: manifest("", spec.edition) }, {}];
  for (const section of sections) {
    const [, isAfter, name, text] = /^-- (after )?(.+) --\n([^]*)/.exec(section);
    (isAfter ? after : before)[name] = spec.saved ? `\uFEFF${text.replaceAll("\n", "\r\n")}` : text;
  }
  return { spec, before, after };
}

const cases = path.join(import.meta.dirname, "cases");
const names = fs.readdirSync(cases, { recursive: true }).filter((file) => file.endsWith(".case"));
const { CASES = "", TEST_SLOW } = process.env;
if (!TEST_SLOW) console.log("skipped: seven of eight cases (slow; set TEST_SLOW=1)");
const isChosen = (name, index) => new RegExp(CASES).test(name) && (TEST_SLOW || index % 8 === 0);
for (const name of names.sort().filter(isChosen)) {
  test(name, () => {
    const { spec, before, after } = load(path.join(cases, name));
    const top = folder(before);
    const root = path.join(top, spec.root ?? ".");
    const args = words(spec.args);
    if (spec.exit) return refuses(cli(root, [...args, "--apply", "--allow-no-vcs"]), new RegExp(spec.stderr));
    const configurations = ["", ...(spec.configs?.split("|") ?? [])];
    const runAll = () =>
      configurations.map((flags) => exec(root, "cargo", ["run", "--target-dir=target/run", ...words(flags)]));

    const was = runAll();
    const foreseen = verdicts(root, args);
    const { findings } = apply(root, args);
    assert.equal(
      foreseen,
      outcomes({ findings }).map((each) => each.replace(/:(?:fixed|open)$/, ":fixable")),
    );
    assert.equal(
      findings
        .filter(({ status }) => status === "held")
        .map(({ reason }) => reason)
        .sort(),
      words(spec.held).sort(),
    );
    for (const [file, text] of Object.entries({ ...before, ...after })) {
      if (!(file in after) || !spec.match) assert.is(read(top, file), text);
      else if (spec.match === "count") assert.is(blocksIn(read(top, file)), blocksIn(text));
    }
    for (const [index, { status, stdout, stderr }] of runAll().entries()) {
      assert.is(status, 0, stderr);
      if (was[index].status === 0) assert.is(stdout, was[index].stdout);
      if (spec.gone) assert.not.match(stderr, /E0133|unnecessary `unsafe`/);
    }
    for (const text of spec.outside?.split("|") ?? []) {
      const code = read(root).slice(0, read(root).indexOf(text.trim()));
      const open = [...code.matchAll(/(unsafe )?\{|\}/g)].reduce(
        (stack, [mark]) => (mark === "}" ? stack.slice(0, -1) : [...stack, mark]),
        [],
      );
      assert.not.ok(open.includes("unsafe {"), `${text} is inside a block`);
    }
    assert.is(cli(root, args).status, 0, "a second run finds more");
  });
}

test.run();
