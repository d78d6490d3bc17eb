// rustc prints the memory that a body's constants point to after that body, under numbers that mean nothing.
import { createHash } from "node:crypto";
import { isTextOfAssertion } from "./assertions.ts";

/** By the compiler's name: `alloc7`. */
export type Allocations = Map<string, Allocation>;

interface Allocation {
  /** Of a static, function or vtable. A static's contents follow from its own body, which is compared too. */
  identity: string | undefined;
  /** One character for each byte. */
  contents: string;
  pointsTo: string[];
}

/** Notes the allocation that `header` opens. Returns what takes its further lines, and says whether more follow. */
export function allocationReader(header: string, allocations: Allocations): ((line: string) => boolean) | undefined {
  const [, name = "", about = ""] = /^(alloc\d+) \((.*)\)/.exec(header) ?? [];
  const identity = about.startsWith("size: ") ? undefined : about.replace(/, size: \d+, align: \d+$/, "");
  const allocation: Allocation = { identity, contents: "", pointsTo: [] };
  allocations.set(name, allocation);
  if (!header.endsWith("{")) return undefined;
  // A table can be megabytes, and is only hashed. Shorter data may be a string, whose numbers are looked at.
  const isLong = identity === undefined && Number(/^size: (\d+)/.exec(about)?.[1]) > MAX_KEPT;
  const lines: string[] = [];
  return (line) => {
    const hasPointer = line.includes("╾");
    if (line === "}") {
      allocation.contents = isLong
        ? createHash("sha256").update(lines.join("\n")).digest("hex")
        : lines.map(bytesOf).join("");
      return false;
    }
    if (hasPointer) allocation.pointsTo.push(...(line.match(POINTER_TARGET) ?? []));
    if (identity === undefined) lines.push(isLong && hasPointer ? bytesOf(line) : line);
    return true;
  };
}

/** The body with contents in place of the numbers, and a `data` line for each allocation. `tidy` gets all the text. */
export function withAllocations(body: string, allocations: Allocations, tidy: (code: string) => string): string {
  if (allocations.size === 0) return tidy(body);
  const ofStatics = new Set([...allocations].flatMap(([, { identity, pointsTo }]) => (identity ? pointsTo : [])));
  for (const name of ofStatics) for (const target of allocations.get(name)?.pointsTo ?? []) ofStatics.add(target);
  const describe = (name: string): string => {
    const allocation = allocations.get(name);
    return allocation ? JSON.stringify(allocation.identity ?? allocation.contents) : name;
  };
  const data = [...allocations]
    .filter(([name, { identity }]) => identity === undefined && !ofStatics.has(name))
    .filter(([, { contents }]) => !isTextOfAssertion(contents))
    .map(([name, { pointsTo }]) => ["data", describe(name), ...pointsTo.map(describe)].join(" "));
  return [tidy(body.replace(MENTION, describe)), ...[...new Set(data.map(tidy))].sort(byText)].join("\n");
}

/** In bytes. */
const MAX_KEPT = 2048;
const POINTER_TARGET = /(?<=╾─*)alloc\d+/g;
const MENTION = /alloc(?<=(?:\{|alloc_id: )alloc)\d+/g;

/** `0x10 │ 61 62 ╾─alloc3+0x1─╼ __ │ ab╾─╼░` has an offset, the bytes, and a picture of them. */
function bytesOf(line: string): string {
  const [bytes = ""] = line.replace(/^\s*0x[0-9a-f]+ │/, "").split("│");
  return bytes
    .replace(/─|alloc\d+/g, "")
    .split(" ")
    .map((word) => (/^[0-9a-f]{2}$/.test(word) ? String.fromCharCode(Number.parseInt(word, 16)) : word))
    .join("");
}

/** `a.rs:9` goes before `a.rs:10`, so that the order stays when lines move. */
function byText(a: string, b: string): number {
  const padded = (text: string): string => text.replace(/\d+/g, (digits) => digits.padStart(10, "0"));
  return padded(a) < padded(b) ? -1 : padded(a) > padded(b) ? 1 : a < b ? -1 : 1;
}
