// The text of a baseline. Each line stands alone, so that two branches merge line by line, in any order.
import { createHash } from "node:crypto";

/** How a piece of code is recognised. Only the `excerpt` has spaces. */
export interface Identity {
  package: string;
  /** The path of the item around it. */
  owner: string;
  kind: string;
  /** Of its tokens. */
  hash: string;
  /** The first of them, for a person. It takes no part in recognising. */
  excerpt: string;
}

/** One finding that is known. Equal ones are listed as often as there are. */
export interface BaselineEntry extends Identity {
  rule: string;
}

export interface Baseline {
  entries: BaselineEntry[];
  /** The lines that someone added after a `#`. */
  comments: string[];
}

/** Its message finishes the sentence "The baseline is refused: …". */
export class BaselineError extends Error {
  override name = "BaselineError";
}

const VERSION = 1;
const HEADER = /^# rust-unsafe-fix baseline, version (\S+)$/;
/** The last word is the hash, which copy of equal entries it is, and a check of all that comes before. */
const ENTRY = /^((\S+) (\S+) (\S+) (\S+) `(.*)` ([\da-f]{32})-[1-9]\d*)-([\da-f]{6})$/;
const CONFLICT_MARKER = /^(?:<{7}|={7}|>{7}|\|{7})/;

export function parseBaseline(text: string): Baseline {
  const lines = text.split(/\r\n?|\n/).map((line) => line.replace(/\s+/g, " ").trim());
  const conflict = lines.findIndex((line) => CONFLICT_MARKER.test(line));
  if (conflict >= 0)
    throw new BaselineError(
      `line ${conflict + 1} has a conflict marker; keep the lines of both sides, and delete the markers`,
    );
  refuseOtherVersions(lines);

  // A merge that brings in one line twice must not let a second copy of the code pass.
  const entries = new Map<string, BaselineEntry>();
  for (const [index, line] of lines.entries()) {
    if (line === "" || line.startsWith("#")) continue;
    const [, checked, name = "", owner = "", rule = "", kind = "", excerpt = "", hash = "", check] =
      ENTRY.exec(line) ?? [];
    if (checked === undefined || checkOf(checked) !== check)
      throw new BaselineError(`line ${index + 1} is damaged; restore it from version control, or delete it`);
    const entry = { package: name, owner, rule, kind, hash, excerpt };
    entries.set(keyOf(entry) + checked.slice(checked.lastIndexOf("-")), entry);
  }
  const comments = lines.filter((line) => line.startsWith("#") && !HEADER.test(line));
  return { entries: [...entries.values()], comments };
}

export function serializeBaseline({ entries, comments }: Baseline): string {
  const copies = new Map<string, number>();
  const lines = entries.map((entry) => {
    const copy = (copies.get(keyOf(entry)) ?? 0) + 1;
    copies.set(keyOf(entry), copy);
    const checked = `${entry.package} ${entry.owner} ${entry.rule} ${entry.kind} \`${entry.excerpt}\` ${entry.hash}-${copy}`;
    return `${checked}-${checkOf(checked)}`;
  });
  return [`# rust-unsafe-fix baseline, version ${VERSION}`, ...comments, ...lines.sort(), ""].join("\n");
}

/** The same for equal entries. */
export function keyOf({ package: name, owner, rule, kind, hash }: BaselineEntry): string {
  return `${name} ${owner} ${rule} ${kind} ${hash}`;
}

function refuseOtherVersions(lines: string[]): void {
  if (lines.every((line) => line === "")) throw new BaselineError("it is empty; --update-baseline writes one");
  const versions = lines.flatMap((line) => HEADER.exec(line)?.[1] ?? []);
  const other = versions.find((version) => version !== String(VERSION));
  if (other !== undefined && Number(other) > VERSION)
    throw new BaselineError(
      `it has the newer version ${other}, and this release reads ${VERSION}; update rust-unsafe-fix`,
    );
  if (other !== undefined || versions.length === 0)
    throw new BaselineError(
      `it lacks the line \`# rust-unsafe-fix baseline, version ${VERSION}\`, so it is damaged or no baseline`,
    );
}

/** It shows damage. It is no signature: anyone can work it out. */
function checkOf(line: string): string {
  return createHash("sha256").update(line).digest("hex").slice(0, 6);
}
