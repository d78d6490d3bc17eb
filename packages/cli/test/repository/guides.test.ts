// Runs the commands in the `console` blocks of the README and the guides. UPDATE_DOCS=1 rewrites the output there.
import fs from "node:fs";
import path from "node:path";
import { test } from "uvu";
import * as assert from "uvu/assert";
import {
  CLI,
  commit,
  exec,
  folder,
  must,
  on,
  read,
  report,
  REPOSITORY,
  testIf,
  WEB,
  withoutRustWeb,
  write,
} from "../harness.ts";

const PAGES = [
  "README.md",
  ...fs.readdirSync(path.join(REPOSITORY, "docs/guides")).map((name) => `docs/guides/${name}`),
];
const targets = fs.readdirSync(path.join(must(".", "rustc", ["--print=sysroot"]).trim(), "lib/rustlib"));
const otherOutput = targets.some((name) => name.includes("windows")) ? "shows a run without a Windows target" : "";

const bin = folder({ "rust-unsafe-fix": `#!/bin/sh\nexec "${process.execPath}" "${CLI}" "$@"\n` });
const env = {
  PATH: `${bin}${path.delimiter}${process.env.PATH}`,
  ...Object.fromEntries(
    ["AUTHOR", "COMMITTER"].flatMap((who) => [
      [`GIT_${who}_NAME`, "test"],
      [`GIT_${who}_EMAIL`, ""],
    ]),
  ),
};

/** Runs the page's commands in a copy of its example. `shown` is the page with what they printed. */
function follow(page) {
  const text = read(REPOSITORY, page);
  const [example] = /examples\/[\w-]+/.exec(text);
  const root = folder({ ".gitignore": "target\nCargo.lock\n" });
  fs.cpSync(path.join(REPOSITORY, example), root, { recursive: true, filter: (file) => !file.endsWith("target") });
  commit(root);
  const run = (line) => {
    const { status, stdout } = exec(root, "sh", ["-c", `${line.slice(2)} 2>&1`], { env });
    assert.ok(status === 0 || (status === 1 && line.startsWith("$ rust-unsafe-fix")), `${line}\n${stdout}`);
    return `${line}\n${stdout.replace(/ +$/gm, "")}`;
  };
  const shown = text.replace(/(?<=```console\n)[^]*?(?=^```$)/gm, (block) =>
    block
      .match(/^\$ .*/gm)
      .map(run)
      .join(""),
  );
  return { root, shown };
}

for (const page of PAGES) {
  testIf(otherOutput, `${page} shows what its commands print`, () => {
    const { shown } = follow(page);
    if (process.env.UPDATE_DOCS) write(REPOSITORY, { [page]: shown });
    assert.is(read(REPOSITORY, page), shown);
  });
}

testIf(
  withoutRustWeb(),
  "after the guide to edition 2024, the doc test passes and the crate compiles for Windows",
  () => {
    const { root } = follow("docs/guides/edition-2024.md");
    assert.match(must(root, "cargo", ["test", "--doc"]), "1 passed");
    // The tool builds the target's standard library, and refuses a crate that does not compile with it.
    const windows = ["--build-std", "--target=x86_64-pc-windows-gnu", "--all-features", "--lib", "--matrix=off"];
    assert.equal(report(root, ["--rule=edition_2024", ...windows], on(WEB)).findings, []);
  },
);

test.run();
