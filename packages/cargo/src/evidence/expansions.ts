// rustc's lints are silent about what the macros of other crates expand to. So a copy is expanded in which the unit's own
// keywords are blanked, and the engine lists the unsafe code that is left.
import type { ExpandedUnit } from "@rust-unsafe-fix/engine";
import { isBootstrapForbidden, unstableFlagsAllowed } from "../replaying/bootstrap.ts";
import { replay } from "../replaying/replay.ts";
import { valuesOf } from "../running/records.ts";
import type { Session } from "../running/session.ts";
import { type CompiledUnit, describeUnit } from "../running/units.ts";
import { cached } from "../system/cache.ts";
import { readIfText } from "../system/files.ts";
import { allFinished } from "../system/process.ts";

/** Only a unit that is given some crate can call its macros. */
export async function expandUnits(session: Session, units: CompiledUnit[]): Promise<ExpandedUnit[]> {
  const callers = units.filter(({ call }) => valuesOf(call.args, "--extern").some((extern) => extern.includes("=")));
  const expandOne = async (compiled: CompiledUnit): Promise<ExpandedUnit[]> => {
    const { package: name, target, kind } = compiled.unit;
    const { record, run } = compiled.call;
    const results = isBootstrapForbidden(session, compiled)
      ? [{ why: "RUSTC_BOOTSTRAP is -1" }]
      : await cached(`${record}.expanded`, run, 1, () => session.pool(() => expand(session, compiled)));
    return results.map((result) => ({ package: name, target, kind, ...result }));
  };
  return (await allFinished(callers.map(expandOne))).flat();
}

/** A macro that insists on its `unsafe` gives an error, and the rest of the text is still of use. */
async function expand(session: Session, compiled: CompiledUnit): Promise<({ text: string } | { why: string })[]> {
  session.options.onProgress?.({ kind: "step", verb: "Expanding", subject: describeUnit(compiled) });
  const blanked = new Map<string, string>();
  for (const file of compiled.unit.files.filter((name) => name.endsWith(".rs"))) {
    const text = readIfText(session.files, file) ?? "";
    if (text.includes("unsafe")) blanked.set(file, text.replace(KEYWORD, "      "));
  }
  const lines: string[] = [];
  const { diagnostics } = await replay(session, compiled, blanked, ["-Awarnings", "-Zunpretty=expanded"], {
    name: "expanded",
    movesOutDir: true,
    env: unstableFlagsAllowed(session, compiled),
    readOutput: () => (line) => {
      if (!DOCS.test(line)) lines.push(line);
    },
  });
  const error = diagnostics.find(({ level }) => level === "error");
  return [{ text: lines.join("\n") }, ...(error ? [{ why: error.message }] : [])];
}

/** Not the one of an extern block or an attribute, which edition 2024 insists on. */
const KEYWORD = /\bunsafe(?=\s*(?:[{$]|\/[/*])|\s+(?:fn|impl|trait|auto|extern\s*(?:"[^"]*"\s*|\$\w+\s*)?fn)\b)/g;
/** They are most of the text. A line of a string that looks like one has no quote that would end the string. */
const DOCS = /^\s*\/\/[/!][^"]*$/;
