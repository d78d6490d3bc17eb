// The name of a symbol is part of the program, and the MIR does not show it. A macro can make one from its input, or
// from its line. So the attributes that name symbols are compared in the expanded source.
import type { Difference } from "@rust-unsafe-fix/engine";
import { unstableFlagsAllowed } from "../replaying/bootstrap.ts";
import { replay } from "../replaying/replay.ts";
import type { Session } from "../running/session.ts";
import type { CompiledUnit } from "../running/units.ts";
import { cached } from "../system/cache.ts";
import { dependenciesOf, sourcesOf, uneditedOf, type UnitCheck } from "./comparison.ts";
import { keyOfOriginal } from "./dump.ts";

/** Empty if each symbol keeps its name and its section. */
export async function changedSymbols(
  session: Session,
  check: UnitCheck,
  editsMacroInput: boolean,
): Promise<Difference[]> {
  const { compiled, texts } = check;
  const sources = [...sourcesOf(session, compiled.unit.files).values()];
  const has = (pattern: RegExp): boolean => sources.some((source) => pattern.test(source));
  const mayBeMadeByMacro = editsMacroInput && (dependenciesOf(session, compiled).length > 0 || has(NAMES_SYMBOL));
  const mayChange = mayBeMadeByMacro || has(COMPUTED_NAME);
  if (!mayChange) return [];

  const unedited = uneditedOf(session, check);
  const key = keyOfOriginal(session, compiled, unedited);
  const before = await cached(`${compiled.call.record}.symbols`, key, 1, () => symbolsOf(session, compiled, unedited));
  const after = await symbolsOf(session, compiled, texts);
  if (before.join() === after.join()) return [];
  // A name that is made up anew in each compile is one that nothing can rely on.
  const again = await symbolsOf(session, compiled, unedited);
  const index = [...before, ""].findIndex((symbol, at) => symbol !== (after[at] ?? "") && symbol === (again[at] ?? ""));
  if (index < 0) return [];
  const [was = "no symbol", now = "none"] = [before, after].map((symbols) => symbols[index] && `\`${symbols[index]}\``);
  return [{ lines: [], changes: [{ message: `${was} would become ${now}`, spans: [], isLifetime: false }] }];
}

const NAMES_SYMBOL = /\b(?:export_name|link_name|link_section|no_mangle)\b/;
const COMPUTED_NAME = /\b(?:export_name|link_name|link_section)\s*=\s*[^"\s]/;
/** The attribute, and the name of the item after it. */
const SYMBOL =
  /#\[(?:unsafe\()?((?:export_name|link_name|link_section) = "(?:[^"\\]|\\.)*"|no_mangle)(?=[^]{0,2000}?\b(?:fn|static(?: mut)?) (\S+?)[(<:]|)/g;

function symbolsOf(session: Session, compiled: CompiledUnit, texts: ReadonlyMap<string, string>): Promise<string[]> {
  return session.pool(async () => {
    const lines: string[] = [];
    let wanted = 0;
    await replay(session, compiled, texts, ["-Awarnings", "-Zunpretty=expanded"], {
      name: "symbols",
      env: unstableFlagsAllowed(session, compiled),
      readOutput: () => (line) => {
        if (NAMES_SYMBOL.test(line)) wanted = LINES_TO_ITEM;
        if (wanted-- > 0) lines.push(line.trim());
      },
    });
    return Array.from(lines.join(" ").matchAll(SYMBOL), ([, attribute = "", item = ""]) =>
      attribute === "no_mangle" ? `no_mangle ${item}` : attribute,
    );
  });
}

const LINES_TO_ITEM = 20;
