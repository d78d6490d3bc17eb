// Reads what `rustdoc --test` prints.

/** By the name of each documented item whose test ran: its first error, or undefined if it compiled. */
export function readDocTests(stdout: string): Map<string, string | undefined> {
  const results = new Map<string, string | undefined>();
  for (const [, name = "", result] of stdout.matchAll(/^test \S+ - (\w+) \(line \d+\).* \.\.\. (ok|FAILED)\b/gm))
    results.set(name, result === "ok" ? undefined : "it does not compile");
  for (const section of stdout.split(/^---- /m).slice(1)) {
    const name = /^\S+ - (\w+) /.exec(section)?.[1] ?? "";
    const error = /\berror(?:\[\w+\])?: .*/.exec(section)?.[0];
    if (error && results.has(name)) results.set(name, error);
  }
  return results;
}
