import { createParser } from "@rust-unsafe-fix/parser";
import path from "node:path";
import { judge, syntaxEvidence } from "../src/index.ts";

const parser = await createParser();

/** A one-package project in memory. */
export function projectOf(files, extra = {}) {
  const texts = typeof files === "string" ? { "lib.rs": files } : files;
  const realPath = (name) => (path.posix.normalize(name) in texts ? path.posix.normalize(name) : undefined);
  const targets = [{ name: "sample", kind: "lib", root: "lib.rs", edition: 2021 }];
  return {
    packages: [
      { name: "sample", folder: ".", selected: true, targets, dependencies: {}, files: Object.keys(texts), ...extra },
    ],
    sources: { realPath, read: (file) => texts[file], parse: (text) => parser.parse(text) },
  };
}

/** What a compiler on Linux would say if every block of `lib.rs` were idle. */
export function allIdle(project, cfg = []) {
  const lines = project.sources.read("lib.rs").split("\n");
  const blocks = lines.flatMap((text, index) =>
    [...text.matchAll(/unsafe \{/g)].map((match) => ({
      file: "lib.rs",
      line: index + 1,
      column: match.index + 1,
      expansion: [],
      use: "idle",
    })),
  );
  const linux = ["unix", 'target_os="linux"', 'target_arch="x86_64"', "debug_assertions"];
  const files = project.packages[0].files.filter((file) => !file.includes("windows"));
  const unit = {
    package: "sample",
    target: "sample",
    kind: "lib",
    cfg: [...linux, ...cfg],
    lints: [],
    files,
    blocks,
    bare: [],
  };
  return { configurations: [{ label: "default", rustc: "1.95.0", origin: "compiler", units: [unit] }], skipped: [] };
}

export function reasonFor(files, extra = {}, options = {}) {
  const project = projectOf(files, extra);
  return judge(project, allIdle(project), options)
    .proposals.map(({ finding }) => finding.reason ?? "goes")
    .join();
}

/** Judges without a compiler. */
export function judgeText(files, options, extra = {}) {
  const project = projectOf(files, extra);
  return judge(project, syntaxEvidence(project), options);
}

/** What `--update-baseline` would write. */
export function entriesOf(files, rules = ["unsafe_code"]) {
  return judgeText(files, { rules, known: { acceptsAll: true } }).leftOut.nextBaseline().entries;
}

export function linesOf({ proposals }) {
  return proposals.map(({ finding }) => finding.line);
}

/** The lines that end in `// <-`. */
export function markedLines(text) {
  return text.split("\n").flatMap((line, index) => (line.endsWith("// <-") ? [index + 1] : []));
}
