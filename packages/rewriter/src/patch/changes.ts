import type { Replacement } from "@rust-unsafe-fix/engine";
import { lastAtMost, positionAt, type Range, type SourceFile } from "@rust-unsafe-fix/parser";
import type { Rendered } from "../text/render.ts";
import { balance, SIGNIFICANT } from "../text/significant.ts";

export interface FileChange {
  file: string;
  before: string;
  after: string;
  /** Runs of whole lines of `before`, in order, each with its new text. Each is right without the others. */
  readonly hunks: Hunk[];
}

type Hunk = Range & { text: string };

export function changeOf(file: string, source: SourceFile, draft: Rendered): FileChange {
  let hunks: Hunk[] | undefined;
  return {
    file,
    before: source.text,
    after: draft.text,
    // Computed on first use, since `--apply` writes `after` and needs no hunks.
    get hunks(): Hunk[] {
      return (hunks ??= hunksOf(source, draft));
    },
  };
}

/** Cuts the old and the new text at lines where both are at the same point and no edit is under way. */
function hunksOf(source: SourceFile, draft: Rendered): Hunk[] {
  const { text: before } = source;
  const starts = [0, ...source.lineStarts.slice(1)];
  const lineOf = (offset: number): number => lastAtMost(starts, offset, (start) => start);
  const firstLine = starts.map((_, line) => line);
  for (const { start, end } of [...draft.extents.values()].sort((a, b) => a.start - b.start)) {
    const first = firstLine[lineOf(start)] as number;
    for (let line = lineOf(Math.max(start, end - 1)); (firstLine[line] as number) > first; line--)
      firstLine[line] = first;
  }

  const hunks: Hunk[] = [];
  let [oldStart, newStart, previous, at] = [0, 0, -1, 0];
  const cut = (oldEnd: number, newEnd: number, isLast: boolean): void => {
    const [was, now] = [before.slice(oldStart, oldEnd), draft.text.slice(newStart, newEnd)];
    // rustfmt may have put braces around a closure's body, far from the edit in it.
    if (was !== now && !isLast && balance(was) !== balance(now)) return;
    if (was !== now) hunks.push({ start: oldStart, end: oldEnd, text: now });
    [oldStart, newStart] = [oldEnd, newEnd];
  };
  for (const line of draft.text.split(/(?<=\n)/)) {
    const first = line.search(SIGNIFICANT);
    if (first >= 0) {
      const oldLine = firstLine[lineOf(draft.back(at + first))] as number;
      if (oldLine > previous && (starts[oldLine] as number) >= oldStart) cut(starts[oldLine] as number, at, false);
      previous = lineOf(draft.back(at + line.replace(/[\s,;{}()|]+$/, "").length - 1));
    }
    at += line.length;
  }
  cut(before.length, draft.text.length, true);
  return hunks;
}

/** For each extent of an edit, the replacements that carry it out. */
export function replacementsIn(
  source: SourceFile,
  change: FileChange,
  extents: Range[],
): (extent: Range) => Replacement[] {
  const { hunks, before, file } = change;
  let [offset, bytes] = [0, 0];
  const byteAt = (target: number): number => {
    bytes += Buffer.byteLength(before.slice(offset, target));
    offset = target;
    return bytes;
  };
  const replacements = hunks.map((hunk): Replacement => {
    const { start, end, text } = trimmed(before, hunk);
    const last = positionAt(source, end);
    return {
      file,
      ...positionAt(source, start),
      endLine: last.line,
      endColumn: last.column,
      byteStart: byteAt(start),
      byteEnd: byteAt(end),
      text,
    };
  });
  const indexAt = (at: number): number =>
    Math.max(
      0,
      lastAtMost(hunks, at, ({ start }) => start),
    );
  const owned = new Set(extents.map(({ start }) => indexAt(start)));
  const firstOwned = [...owned].reduce((a, b) => Math.min(a, b), Infinity);
  // A hunk that only rustfmt made goes with the edit before it.
  return ({ start, end }) => {
    const from = indexAt(start);
    let to = indexAt(Math.max(start, end - 1)) + 1;
    while (to < hunks.length && !owned.has(to)) to++;
    return replacements.slice(from === firstOwned ? 0 : from, to);
  };
}

function trimmed(before: string, { start, end, text }: Hunk): Hunk {
  const was = before.slice(start, end);
  const most = Math.min(was.length, text.length);
  // Neither cut may split a surrogate pair or a CRLF.
  const splits = (at: number): boolean => /^(?:\r\n|[\ud800-\udbff][\udc00-\udfff])$/.test(was.slice(at - 1, at + 1));
  let head = 0;
  while (head < most && was[head] === text[head]) head++;
  if (head > 0 && splits(head)) head--;
  let tail = 0;
  while (tail < most - head && was.at(-1 - tail) === text.at(-1 - tail)) tail++;
  if (tail > 0 && splits(was.length - tail)) tail--;
  // Two findings may share this insertion. A tool that applies suggestions would make it twice, but it skips a repeated
  // replacement. So the next character is replaced too.
  if (head + tail === was.length && tail > 0) tail -= splits(was.length - tail + 1) ? 2 : 1;
  return { start: start + head, end: end - tail, text: text.slice(head, text.length - tail) };
}
