import { isReason } from "../safety/justifications.ts";

/** Whether the lines of Markdown have a heading such as `# Safety`, with something under it. */
export function hasSafetySection(lines: string[]): boolean {
  const headings = headingsIn(lines);
  return headings.some(({ title, level, end }, index) => {
    const next = headings.slice(index + 1).find((other) => other.level <= level);
    const heading = ABOUT_SAFETY.exec(title);
    return heading !== null && isReason([heading[1] ?? "", ...lines.slice(end, next?.start)].join("\n"));
  });
}

/** A reason may follow on the heading's own line: `# Safety: the pointer is live`. */
const ABOUT_SAFETY = /^[*_`]*(?:implementation )?safety\b(?:[^:]*:(.*))?/i;

interface Heading {
  title: string;
  level: number;
  /** Its lines. */
  start: number;
  end: number;
}

function headingsIn(lines: string[]): Heading[] {
  const headings: Heading[] = [];
  let fence: string | undefined;
  for (const [start, written] of lines.entries()) {
    const line = written.trim();
    const mark = /^(?:`{3,}(?!.*`)|~{3,})/.exec(line)?.[0];
    if (fence) fence = mark?.startsWith(fence) ? undefined : fence;
    else if (mark) fence = mark;
    else {
      const [, hashes, title = ""] = /^(#{1,6})\s+(.*)/.exec(line) ?? [];
      const underline = line && /^(?:=+|-+)$/.exec(lines[start + 1]?.trim() ?? "")?.[0];
      if (hashes) headings.push({ title, level: hashes.length, start, end: start + 1 });
      else if (underline) headings.push({ title: line, level: underline[0] === "=" ? 1 : 2, start, end: start + 2 });
    }
  }
  return headings;
}
