import fs from "node:fs";

/** Results beside a record, the latest few by key. It is only a cache: what cannot be read is computed again. */
export async function cached<Value>(
  file: string,
  key: string,
  keep: number,
  compute: () => Promise<Value>,
): Promise<Value> {
  const known = readCached<Value>(file, key);
  if (known !== undefined) return known;
  const value = await compute();
  writeCached(file, key, keep, value);
  return value;
}

export function readCached<Value>(file: string, key: string): Value | undefined {
  return readJson<[string, Value][]>(file)?.find(([other]) => other === `${CODE} ${key}`)?.[1];
}

export function writeCached(file: string, key: string, keep: number, value: unknown): void {
  const others = keep > 1 ? (readJson<unknown[]>(file) ?? []) : [];
  fs.writeFileSync(file, JSON.stringify([[`${CODE} ${key}`, value], ...others].slice(0, keep)));
}

/** What an earlier run wrote. Undefined if the file is missing or damaged. */
export function readJson<Value>(file: string): Value | undefined {
  try {
    return JSON.parse(fs.readFileSync(file, "utf8")) as Value;
  } catch {
    return undefined;
  }
}

/** Computes each answer only once in a run. */
export function once<Value>(compute: (key: string) => Value): (key: string) => Value {
  const values = new Map<string, Value>();
  return (key) => {
    if (!values.has(key)) values.set(key, compute(key));
    return values.get(key) as Value;
  };
}

/** The build fills it in with a hash of this package's code, which has the prover's in it. */
declare const CODE_HASH: string | undefined;
/** Part of every key, so that no proof or other result outlives the code that made it. */
const CODE = typeof CODE_HASH === "string" ? CODE_HASH : "not built";
