import { judge } from "@rust-unsafe-fix/engine";
import { createParser } from "@rust-unsafe-fix/parser";

const parser = await createParser();

/** The judgement of one file in which every block is idle. */
export function judgementOf(text, options = {}) {
  const lines = text.replace(/^\uFEFF/, "").split("\n");
  const blocks = lines.flatMap((line, index) =>
    [...line.matchAll(/unsafe ?[{/]/g)].map((match) => ({
      file: "lib.rs",
      line: index + 1,
      column: Array.from(line.slice(0, match.index)).length + 1,
      expansion: [],
      use: "idle",
    })),
  );
  const target = { name: "sample", kind: "lib", root: "lib.rs", edition: 2021 };
  const project = {
    packages: [{ name: "sample", folder: ".", selected: true, targets: [target] }],
    sources: { realPath: (name) => name, read: () => text, parse: () => parser.parse(text) },
  };
  const unit = {
    package: "sample",
    target: "sample",
    kind: "lib",
    cfg: ["unix"],
    lints: [],
    files: ["lib.rs"],
    blocks,
    bare: [],
  };
  return judge(
    project,
    { configurations: [{ label: "default", origin: "compiler", units: [unit] }], skipped: [] },
    options,
  );
}
