// Makes a scratch copy compile on edition 2024. No line moves, and the copy is never shown or written back.
import type { Diagnostic } from "../output/diagnostics.ts";

/** Mends the errors that most crates with `unsafe` have. A match in a string or a comment changes both sides alike. */
export function withUsualRepairs(text: string): string {
  return withoutImportedCalls(text)
    .replace(EXTERN_BLOCK, "unsafe $&")
    .replace(ATTRIBUTE, (attribute) => attribute.replace(UNSAFE_ATTRIBUTE, "unsafe($&)"))
    .replace(NEWLY_UNSAFE_CALL, (_, name: string) => standInFor(name));
}

/** The calls of those functions where the file imports them, under their own names or others. */
function withoutImportedCalls(text: string): string {
  const imports = Array.from(text.matchAll(ENV_IMPORT), ([whole]) => [...whole.matchAll(IMPORTED_FUNCTION)]).flat();
  return imports.reduce(
    (repaired, [, name = "", alias = name]) =>
      repaired.replace(new RegExp(`(?<![\\w.:$]|\\bfn\\s+)${alias}(?=\\()`, "g"), standInFor(name)),
    text,
  );
}

const ENV_IMPORT = /\buse\b[^;]*\benv::[^;]*;/g;
const IMPORTED_FUNCTION = /\b(set_var|remove_var)\b(?:\s+as\s+(\w+))?/g;

/** A closure that takes the same arguments. */
function standInFor(name: string): string {
  return name === "set_var" ? "(|_, _| ())" : "(|_| ())";
}

const EXTERN_BLOCK = /\bextern(?<!\bunsafe\s+extern)\s*(?:"[^"\n]*"\s*|\$\w+\s*)?\{/g;
const ATTRIBUTE = /#\[[^\]]*\]/g;
const UNSAFE_ATTRIBUTE =
  /(?<=[[,]\s*)(?:no_mangle|(?:export_name|link_section)\s*=\s*(?:"[^"]*"|\$\w+|\w+!\((?:[^()]|\([^()]*\))*\)))(?=\s*[\]),])/g;
const NEWLY_UNSAFE_CALL = /(?:::)?(?:\bstd::)?\benv::(set_var|remove_var)(?=\()/g;

/** The files that the compiler's suggestions change, such as `r#gen` for `gen`, or a `&` before a pattern. */
export function withSuggestions(
  errors: Diagnostic[],
  textOf: (file: string) => string | undefined,
): Map<string, string> {
  const byFile = new Map<string, NonNullable<Diagnostic["suggestion"]>>();
  for (const part of errors.flatMap(({ suggestion = [] }) => suggestion))
    byFile.set(part.file, [...(byFile.get(part.file) ?? []), part]);
  const repaired = new Map<string, string>();
  for (const [file, parts] of byFile) {
    const text = textOf(file);
    if (text === undefined) continue;
    let bytes = Buffer.from(text);
    let done = Infinity;
    // From the end, so that the offsets hold. A macro's body has its suggestion once for each call.
    for (const { byteStart, byteEnd, text: replacement } of parts.toSorted((a, b) => b.byteStart - a.byteStart)) {
      if (byteEnd > done || byteStart === done) continue;
      bytes = Buffer.concat([bytes.subarray(0, byteStart), Buffer.from(replacement), bytes.subarray(byteEnd)]);
      done = byteStart;
    }
    repaired.set(file, bytes.toString());
  }
  return repaired;
}
