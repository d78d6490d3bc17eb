// What differs between two audits. A place is recognised by its `id`, so neither its line nor its layout counts.
import type { Audit, AuditChange, AuditedFile, AuditedFunction, AuditedPackage, ChangedCode } from "../data/audit.ts";
import { append } from "../memo.ts";
import { compareVersions } from "../versions.ts";
import { type Listed, listedIn, pairByIdentity, pairWithoutIdentity, sizeOfChange } from "./pairing.ts";

/** `after` with its `changes`. A package that only one of the two has counts as added or removed as a whole. */
export function compareAudits(before: Audit, after: Audit): Audit {
  const isOld = before.files.some(({ blocks, items = [] }) => [...blocks, ...items].some(({ id }) => id === undefined));
  const changes = pairsOfPackages(before, after).flatMap(([was, now]) =>
    changesBetween(filesOf(before, was), filesOf(after, now), isOld),
  );
  const ranked = changes.map((change) => ({ change, rank: rankOf(change), size: sizeOfChange(change) }));
  ranked.sort((a, b) => a.rank - b.rank || b.size - a.size);
  return { ...after, notes: [...after.notes, ...(isOld ? [OLD] : [])], changes: ranked.map(({ change }) => change) };
}

const OLD =
  "an earlier release wrote the other audit, which has no text and no `id`s; places were compared by file, kind, name, " +
  "size and operations, so a change that keeps those is not seen, nor one in the safe code around";

function rankOf({ change, runsIn }: AuditChange): number {
  return (runsIn === "tests" ? 3 : 0) + { added: 0, changed: 0, around: 1, removed: 2 }[change];
}

type Pair = [AuditedPackage | undefined, AuditedPackage | undefined];

/** Each version with itself. Of those that are left, the newest with the newest. */
function pairsOfPackages(before: Audit, after: Audit): Pair[] {
  const newestFirst = ({ packages }: Audit): AuditedPackage[] =>
    packages.toSorted((a, b) => compareVersions(b.version ?? "0", a.version ?? "0"));
  const left = new Set(newestFirst(before));
  const partners = new Map<AuditedPackage, AuditedPackage>();
  const tests: ((was: AuditedPackage, now: AuditedPackage) => boolean)[] = [
    (was, now) => was.version === now.version,
    (was, now) => seriesOf(was) === seriesOf(now),
    () => true,
  ];
  for (const fits of tests) {
    for (const now of newestFirst(after).filter((each) => !partners.has(each))) {
      const was = [...left].find((each) => each.name === now.name && fits(each, now));
      if (was) left.delete(was);
      if (was) partners.set(now, was);
    }
  }
  return [
    ...after.packages.map((now): Pair => [partners.get(now), now]),
    ...[...left].map((was): Pair => [was, undefined]),
  ];
}

/** What versions have in common that cargo takes for compatible: `1` or `0.4`. */
function seriesOf({ version = "" }: AuditedPackage): string | undefined {
  return /^(?:0\.)*\d+/.exec(version)?.[0];
}

function filesOf({ files }: Audit, owner: AuditedPackage | undefined): AuditedFile[] {
  return files.filter((file) => file.package === owner?.name && file.version === owner.version);
}

function changesBetween(before: AuditedFile[], after: AuditedFile[], isOld: boolean): AuditChange[] {
  const pairs = isOld ? pairWithoutIdentity(before, after) : pairByIdentity(listedIn(before), listedIn(after));
  const changes = withoutRepeats(pairs).map(([was, now]): AuditChange => {
    const { package: name, owner, kind, runsIn } = (now ?? was) as Listed;
    const change = !was ? "added" : !now ? "removed" : "changed";
    return { change, package: name, owner, kind, before: was?.code, after: now?.code, runsIn };
  });
  return isOld ? changes : withSafeChanges(changes, before, after);
}

type Places = [Listed | undefined, Listed | undefined];

/** A block is part of the text of its `unsafe fn`, and a method of that of a new `unsafe impl`. */
function withoutRepeats(pairs: Places[]): Places[] {
  const byFile = new Map<string, { outer: Listed; isWhole: boolean }[]>();
  for (const pair of pairs)
    for (const [side, outer] of pair.entries())
      if (outer) append(byFile, `${side} ${outer.code.file}`, { outer, isWhole: pair.includes(undefined) });
  const isRepeated = (inner: Listed | undefined, side: number): boolean =>
    !inner ||
    (byFile.get(`${side} ${inner.code.file}`) ?? []).some(
      ({ outer, isWhole }) => (isWhole || outer.owner === inner.owner) && contains(outer, inner),
    );
  return pairs.filter((pair) => !pair.every(isRepeated));
}

function contains(outer: Listed, inner: Listed): boolean {
  if (outer.code.line > inner.code.line || inner.lastLine > outer.lastLine) return false;
  const [whole = "", part = ""] = [outer, inner].map(({ code }) => code.text?.replace(/\s/g, ""));
  return part !== "" && whole.length > part.length && whole.includes(part);
}

/** Adds the functions whose safe code has changed. If a block in one has changed too, they go with that block. */
function withSafeChanges(changes: AuditChange[], before: AuditedFile[], after: AuditedFile[]): AuditChange[] {
  const [olds, news] = [functionsIn(before), functionsIn(after)];
  const byBlock = new Map(olds.flatMap((was) => was.blocks.map((id) => [id, was] as const)));
  const byNewId = new Map(changes.map((change) => [change.after?.id, change]));
  const unchanged = new Set(olds.map(keyOf));
  const around: AuditChange[] = [];
  for (const now of news.filter((each) => !unchanged.has(keyOf(each)))) {
    const was = now.blocks.map((id) => byBlock.get(byNewId.get(id)?.before?.id ?? id)).find(Boolean);
    if (!was || was.hash === now.hash) continue;
    const sides = { before: was.whole, after: now.whole };
    const own = now.blocks.map((id) => byNewId.get(id)).find(Boolean);
    if (own) own.around = sides;
    else
      around.push({
        change: "around",
        package: now.package,
        owner: now.owner,
        kind: "function",
        ...sides,
        runsIn: now.runsIn,
      });
  }
  return [...changes, ...around];
}

type ListedFunction = AuditedFunction & Pick<AuditChange, "package" | "runsIn"> & { whole: ChangedCode };

function functionsIn(files: AuditedFile[]): ListedFunction[] {
  return files.flatMap(({ file, package: name, version, blocks, functions = [] }) => {
    const uses = new Map(blocks.map(({ id, runsIn }) => [id, runsIn]));
    return functions.map((each) => ({
      ...each,
      package: name,
      runsIn: uses.get(each.blocks[0]),
      whole: { version, file, ...each.code },
    }));
  });
}

/** Without the count in each `id`, which changes when two functions of one name swap places. */
function keyOf({ owner, hash, blocks }: AuditedFunction): string {
  return [owner, hash, ...blocks.map((id) => id.split("-")[0])].join(" ");
}
