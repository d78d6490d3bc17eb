// Which place of an earlier audit a changed one stands for. Places that are the same on both sides are left out.
import type {
  AuditChange,
  AuditedBlock,
  AuditedExpansion,
  AuditedFile,
  AuditedItem,
  ChangedCode,
} from "../data/audit.ts";
import { append, memoize } from "../memo.ts";

/** A block, an item or some expanded code. */
export interface Listed extends Pick<AuditChange, "package" | "owner" | "kind" | "runsIn"> {
  code: ChangedCode;
  lastLine: number;
  place: AuditedBlock | AuditedItem | AuditedExpansion;
}

type Pair = [Listed | undefined, Listed | undefined];

export function listedIn(files: AuditedFile[]): Listed[] {
  return files.flatMap(({ file, package: name, version, blocks, items = [], expanded = [] }) =>
    [...blocks, ...items, ...expanded].map((place): Listed => {
      const { id, owner = name, code, runsIn } = place;
      const line = code?.line ?? place.line;
      const lastLine = line + (code?.text.split("\n").length ?? 1) - 1;
      const kind = "kind" in place ? place.kind : "block";
      return {
        package: name,
        owner,
        kind,
        runsIn,
        place,
        lastLine,
        code: { version, file, line, id, text: code?.text },
      };
    }),
  );
}

export function pairByIdentity(before: Listed[], after: Listed[]): Pair[] {
  return pairUp(
    before,
    after,
    ({ code }) => code.id ?? "",
    ({ owner, kind }) => `${owner} ${kind}`,
  );
}

/** For an audit from before places had an `id`. The first release listed no items, and none listed expanded code. */
export function pairWithoutIdentity(before: AuditedFile[], after: AuditedFile[]): Pair[] {
  const hasItems = before.some(({ items }) => items !== undefined);
  const comparable = after.map((file) => ({ ...file, items: hasItems ? file.items : [], expanded: [] }));
  const groupOf = ({ code, kind, place }: Listed): string =>
    `${code.file} ${kind} ${"name" in place ? place.name : ""}`;
  const keyOf = (listed: Listed): string => {
    const { place } = listed;
    const operations = "operations" in place ? place.operations.map(({ kind }) => kind) : [];
    return [groupOf(listed), "bytes" in place ? place.bytes : "", ...operations].join(" ");
  };
  return pairUp(listedIn(before), listedIn(comparable), keyOf, groupOf);
}

/** Those with one key are the same. Of the rest, the most similar in each group are taken for changed. */
function pairUp(before: Listed[], after: Listed[], keyOf: Namer, groupOf: Namer): Pair[] {
  const byKey = new Map<string, Listed[]>();
  for (const was of before) append(byKey, keyOf(was), was);
  const fresh = after.filter((now) => !byKey.get(keyOf(now))?.shift());
  const groups = new Map<string, Listed[]>();
  for (const was of [...byKey.values()].flat()) append(groups, groupOf(was), was);

  const candidates = fresh.flatMap((now) =>
    (groups.get(groupOf(now)) ?? []).slice(0, MAX_CANDIDATES).map((was) => ({ was, now, score: similarity(was, now) })),
  );
  const partners = new Map<Listed, Listed>();
  const taken = new Set<Listed>();
  for (const { was, now } of candidates.sort((a, b) => b.score - a.score)) {
    if (partners.has(now) || taken.has(was)) continue;
    partners.set(now, was);
    taken.add(was);
  }
  const gone = [...groups.values()].flat().filter((was) => !taken.has(was));
  return [...fresh.map((now): Pair => [partners.get(now), now]), ...gone.map((was): Pair => [was, undefined])];
}

type Namer = (listed: Listed) => string;

/** Generated bindings have thousands of extern blocks in one owner. */
const MAX_CANDIDATES = 50;

/** The share of their words that both have. Without a text, how near they stand. */
function similarity(was: Listed, now: Listed): number {
  if (was.code.text === undefined) return -Math.abs(was.code.line - now.code.line);
  const [old, fresh] = [wordsOf(was), wordsOf(now)];
  const shared = [...old].filter((word) => fresh.has(word)).length;
  return shared / (old.size + fresh.size - shared);
}

const wordsOf = memoize(({ code }: Listed) => new Set(code.text?.match(/\w+|\S/g)));

/** How many lines only one side has. */
export function sizeOfChange({ before, after }: AuditChange): number {
  const surplus = new Map<string, number>();
  for (const [side, code] of [before, after].entries())
    for (const line of code?.text?.split("\n") ?? [])
      surplus.set(line.trim(), (surplus.get(line.trim()) ?? 0) + (side === 0 ? -1 : 1));
  return [...surplus.values()].reduce((size, count) => size + Math.abs(count), 0);
}
