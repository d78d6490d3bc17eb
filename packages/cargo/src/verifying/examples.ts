// Has rustdoc compile examples against a library as it was checked. They stand in a crate of their own, since the real one
// would have all its examples compiled, and only in one version each. None is run.
import type { ExampleCode, ExampleFailure } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { readDocTests } from "../output/rustdoc-output.ts";
import { outputOf, valuesOf } from "../running/records.ts";
import { runOptionsFor, type Session } from "../running/session.ts";
import { type CompiledUnit, describeUnit } from "../running/units.ts";
import { isFile } from "../system/files.ts";
import { argumentsVia, findOnPath, run } from "../system/process.ts";
import { knows2024 } from "./next-edition.ts";

type Result = ExampleFailure | undefined;

/** As `Checker.compileExamples`. The configurations are tried in the order in which they were checked. */
export async function compileExamples(
  session: Session,
  units: CompiledUnit[],
  examples: ExampleCode[][],
): Promise<Result[][]> {
  const results = new Map<ExampleCode[], Result[]>();
  const isOpen = (versions: ExampleCode[]): boolean => !results.has(versions) || !!results.get(versions)?.[0];
  for (const library of units.filter(({ unit }) => unit.kind === "lib" && !unit.cfg?.includes("test"))) {
    const open = examples.filter((versions) => versions[0]?.package === library.unit.package && isOpen(versions));
    if (open.length === 0) continue;
    session.options.onProgress?.({ kind: "step", verb: "Verifying", subject: `examples of ${describeUnit(library)}` });
    const found = await runRustdoc(session, library, testsOf(library, units) ?? library, open.flat());
    for (const versions of open) {
      const own = found.splice(0, versions.length);
      if (!own[0] || !results.has(versions)) results.set(versions, own);
    }
  }
  return examples.map((versions) => results.get(versions) ?? [{ message: "its library was not compiled" }]);
}

/** The library's own tests in the same configuration. Like the examples, they are given the dev-dependencies too. */
function testsOf(library: CompiledUnit, units: CompiledUnit[]): CompiledUnit | undefined {
  const keyOf = ({ unit, call, rustc }: CompiledUnit): string =>
    JSON.stringify([unit.package, rustc, valuesOf(call.args, "--target"), unit.cfg?.filter((atom) => atom !== "test")]);
  return units.find(
    (each) => each.unit.kind === "lib" && each.unit.cfg?.includes("test") && keyOf(each) === keyOf(library),
  );
}

async function runRustdoc(
  session: Session,
  library: CompiledUnit,
  withDependencies: CompiledUnit,
  examples: ExampleCode[],
): Promise<Result[]> {
  const { call } = library;
  const base = runOptionsFor(session, library.toolchain);
  const options = { ...base, cwd: call.cwd, env: { ...base.env, ...call.env } };
  const beside = path.join(path.dirname(call.rustc), `rustdoc${path.extname(call.rustc)}`);
  const given = library.toolchain === undefined ? base.env.RUSTDOC : undefined;
  const rustdoc = given ?? (path.isAbsolute(beside) && isFile(beside) ? beside : findOnPath("rustdoc", options));
  if (!rustdoc) return examples.map(() => ({ message: "rustdoc is not installed" }));

  // Versions that are alike are compiled once.
  const docs = examples.map((example) => docOf(example, library));
  const distinct = [...new Set(docs)];
  const items = distinct.map((doc, index) => `#[doc = ${rawString(doc)}]\npub mod example_${index} {}`);
  const scratch = path.join(session.home, "scratch", `${call.id}-examples`);
  fs.mkdirSync(scratch, { recursive: true });
  try {
    const [file, argsFile] = [path.join(scratch, "examples.rs"), path.join(scratch, "args")];
    fs.writeFileSync(file, [examples[0]?.crateAttributes, ...items].join("\n"));
    const [name] = valuesOf(call.args, "--crate-name");
    const copied = ["-L", "--extern", "--cfg", "--target", "--sysroot"].flatMap((flag) =>
      valuesOf((flag === "--cfg" ? library : withDependencies).call.args, flag).flatMap((value) => [flag, value]),
    );
    const own = [`--crate-name=${name}`, `--extern=${name}=${outputOf(call, "lib", "rmeta")}`, "--error-format=short"];
    const threads =
      session.options.jobs && session.options.jobs > 0 ? [`--test-args=--test-threads=${session.options.jobs}`] : [];
    const args = argumentsVia(argsFile, ["--test", file, ...own, ...copied, ...threads]);
    const { stdout, stderr } = await session.pool(() => run(rustdoc, args, options));
    const results = readDocTests(stdout.replaceAll(file, "examples.rs"));
    const failure = `rustdoc failed: ${stderr.trim().split("\n")[0]}`;
    return docs.map((doc) => {
      const item = `example_${distinct.indexOf(doc)}`;
      const message = results.has(item) ? results.get(item) : failure;
      return message === undefined ? undefined : { message };
    });
  } finally {
    fs.rmSync(scratch, { recursive: true, force: true });
  }
}

/** Each line is hidden, so that rustdoc takes it as it stands. */
function docOf({ code, edition, hasHarness }: ExampleCode, library: CompiledUnit): string {
  const words = ["rust", "no_run", `edition${edition}`];
  // Merged examples would have to be linked, and a check leaves nothing to link with.
  if (edition >= 2024 && knows2024(library)) words.push("standalone_crate");
  if (hasHarness) words.push("test_harness");
  return ["```" + words.join(","), ...code.split("\n").map((line) => `# ${line}`), "```"].join("\n");
}

function rawString(text: string): string {
  const hashes = "#".repeat(Math.max(0, ...Array.from(text.matchAll(/"#*/g), ([end]) => end.length)));
  return `r${hashes}"${text}"${hashes}`;
}
