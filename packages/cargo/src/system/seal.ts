// A crash, a full disk or a restored cache can leave any file cut off or zeroed, and neither cargo nor rustc notices each
// such. So a run lists the files that it leaves, and the next one deletes whatever is not as listed.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { readJson } from "./cache.ts";
import { digest, readFolder } from "./files.ts";
import { changeTimeOf, stampOf } from "./stamps.ts";

/** By the path in the folder, with `/`. The stamp only spares the reading. */
type Seal = Record<string, [stamp: string, mark: string]>;

const FILE = "seal.json";

/**
 * Deletes each part of the folder that has a damaged, missing or unlisted file, and returns how to list them anew. The
 * caller holds a lock. Only the entries that `covered` matches are looked at.
 */
export function openSealed(folder: string, covered: RegExp): () => void {
  const file = path.join(folder, FILE);
  const before = readJson<Seal>(file) ?? {};
  // A machine that loses power can lose the contents of a file and keep its times.
  const isOfThisBoot = Date.now() - changeTimeOf(file) < os.uptime() * 1000;
  const found = sealOf(folder, covered, isOfThisBoot ? before : {});
  const names = Object.keys({ ...before, ...found });
  const damaged = new Set(names.filter((name) => before[name]?.[1] !== found[name]?.[1]).map(partOf));
  for (const name of Object.keys(found).filter((each) => damaged.has(partOf(each))))
    fs.rmSync(path.join(folder, entryOf(name)), { recursive: true, force: true, maxRetries: 3 });

  return () => {
    try {
      fs.writeFileSync(file, JSON.stringify(sealOf(folder, covered, found)));
    } catch {
      // The next run then rebuilds what this one wrote.
    }
  };
}

/** The entry of the folder that the file is in. Under `records`, the entry of that. */
function entryOf(name: string): string {
  return name.split("/", name.startsWith("records/") ? 2 : 1).join("/");
}

/** What is rebuilt as one: an entry, or all the records of one unit. */
function partOf(name: string): string {
  return entryOf(name).replace(/(?<=^records\/[^.]*)\..*/, "");
}

function sealOf(folder: string, covered: RegExp, known: Seal): Seal {
  const seal: Seal = {};
  const visit = (prefix: string): void => {
    for (const entry of readFolder(path.join(folder, prefix))) {
      const name = prefix + entry.name;
      if (prefix === "" && (name === FILE || !covered.test(name))) continue;
      if (entry.isDirectory()) visit(`${name}/`);
      else if (entry.isFile()) {
        const full = path.join(folder, name);
        const [stamp, old] = [stampOf(full), known[name]];
        seal[name] = old?.[0] === stamp ? old : [stamp, markOf(full)];
      }
    }
  };
  visit("");
  return seal;
}

/** The size, and a hash of both ends. A dump can have hundreds of megabytes, and such damage never spares its end. */
function markOf(file: string): string {
  let descriptor: number | undefined;
  try {
    const opened = (descriptor = fs.openSync(file, "r"));
    const { size } = fs.fstatSync(opened);
    const hashAt = (start: number): string => digest(END.subarray(0, fs.readSync(opened, END, 0, END.length, start)));
    return `${size} ${hashAt(0)}${size > END.length ? hashAt(size - END.length) : ""}`;
  } catch {
    return "unreadable";
  } finally {
    if (descriptor !== undefined) fs.closeSync(descriptor);
  }
}

const END = Buffer.alloc(1 << 15);
