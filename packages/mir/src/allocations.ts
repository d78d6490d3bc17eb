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
  return (line) => {
    if (line === "}") return false;
    allocation.pointsTo.push(...(line.includes("╾") ? (line.match(POINTER_TARGET) ?? []) : []));
    if (identity === undefined) allocation.contents += bytesOf(line);
    if (allocation.contents.length > MAX_KEPT)
      allocation.contents = createHash("sha256").update(allocation.contents).digest("hex");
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

const ONLY_BYTES = /^\s*0x[0-9a-f]+ │([0-9a-f ]+)│/;
const MAX_KEPT = 1 << 16;
const POINTER_TARGET = /(?<=╾─*)alloc\d+/g;
const MENTION = /alloc(?<=(?:\{|alloc_id: )alloc)\d+/g;

/** `0x10 │ 61 62 ╾─alloc3+0x1─╼ __ │ ab╾─╼░` has an offset, the bytes, and a picture of them. */
function bytesOf(line: string): string {
  // A table can be megabytes of such lines.
  const plain = ONLY_BYTES.exec(line)?.[1];
  if (plain) return Buffer.from(plain.replaceAll(" ", ""), "hex").toString("latin1");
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
