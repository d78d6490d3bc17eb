/**
 * Orders versions of Rust or of a crate by their numbers alone: `1.82` is `1.82.0-nightly`. One without a number, as of
 * a compiler that would not tell its own, counts as the newest.
 */
export function compareVersions(a: string, b: string): number {
  const [ours, theirs] = [numbersOf(a), numbersOf(b)];
  for (let index = 0; index < Math.max(ours.length, theirs.length); index++) {
    const [own = 0, other = 0] = [ours[index], theirs[index]];
    if (own !== other) return own < other ? -1 : 1;
  }
  return 0;
}

export function isOlder(version: string, than: string): boolean {
  return compareVersions(version, than) < 0;
}

function numbersOf(version: string): number[] {
  return /\d+(?:\.\d+)*/.exec(version)?.[0].split(".").map(Number) ?? [Infinity];
}
