import { compareVersions, type Operation, placeKey } from "@rust-unsafe-fix/engine";
import { type Diagnostic, isBlock, keyOf, operationOf } from "../output/diagnostics.ts";
import { replay } from "../replaying/replay.ts";
import { readLog } from "../running/records.ts";
import type { Session } from "../running/session.ts";
import { type CompiledUnit, describeUnit } from "../running/units.ts";
import { FORCE_BARE, FORCED_LINTS } from "../running/wrapper.ts";
import { cached } from "../system/cache.ts";
import { readIfText } from "../system/files.ts";

const MAX_COMPILES = 5;

/**
 * Compiles a copy with the keywords of the blocks overwritten by spaces, so that each operation is an E0133 where it
 * stands. A macro may insist on its `unsafe`, and a broken constant hides the bodies that use it. So it tries again for
 * the blocks that are known to be used and have shown nothing, leaving the troublemakers as they are.
 */
export function collectOperations(session: Session, compiled: CompiledUnit): Promise<Operation[]> {
  const { call, unit, rustc } = compiled;
  if (unit.blocks.every(({ use }) => use === "idle")) return Promise.resolve([]);
  return cached(`${call.record}.operations`, call.run, 1, async () => {
    session.options.onProgress?.({ kind: "step", verb: "Tracing", subject: describeUnit(compiled) });
    const used = new Set(unit.blocks.filter(({ use }) => use === "used").map(placeKey));
    const spans = readLog(call, session.files)
      .filter(isBlock)
      .flatMap(({ spans: [span] }) => (span && unit.files.includes(span.file) ? [span] : []));
    const blocks = [...new Map(spans.map((span) => [placeKey(span), span])).values()];
    // Another lint costs the incremental cache, so it is asked for only where it can fire.
    const mayBeDeprecated =
      compareVersions(rustc, "1.83") >= 0 &&
      unit.files.some((file) => /set_var|remove_var|before_exec/.test(readIfText(session.files, file) ?? ""));
    const flags = mayBeDeprecated ? [FORCE_BARE, "--force-warn=deprecated_safe_2024"] : FORCED_LINTS;
    const identify = (operation: Operation): string =>
      `${keyOf({ spans: [operation], expansion: operation.expansion })} ${operation.endLine}:${operation.endColumn} ${operation.kind}`;
    const bare = new Set(unit.bare.map(identify));
    const found = new Map<string, Operation>();
    const silent = new Set<Extent>(blocks.filter((span) => used.has(placeKey(span))));
    const untouchable = new Set<Extent>();
    const innermost = innermostAmong(blocks);

    for (let round = 0; round < MAX_COMPILES && silent.size > 0; round++) {
      const wanted =
        round === 0 ? blocks : blocks.filter((outer) => [...silent].some((inner) => contains(outer, inner)));
      const { diagnostics } = await replay(
        session,
        compiled,
        blanked(
          session,
          wanted.filter((block) => !untouchable.has(block)),
        ),
        flags,
      );
      const before = silent.size - untouchable.size;
      for (const diagnostic of diagnostics) {
        const operation = operationOf(diagnostic);
        const places = [...diagnostic.spans.slice(0, 1), ...diagnostic.expansion];
        if (operation && !bare.has(identify(operation))) {
          found.set(identify(operation), operation);
          silent.delete(places.map(innermost).find(Boolean) as Extent);
        } else if (isRefusal(diagnostic)) {
          const implicated = blocks.filter((block) =>
            [...diagnostic.spans, ...diagnostic.expansion].some((place) => contains(place, block)),
          );
          for (const block of implicated.length > 0 ? implicated : places.flatMap((place) => innermost(place) ?? []))
            untouchable.add(block);
        }
      }
      if (silent.size - untouchable.size === before) break;
      // A block in a macro may be there for the macro's argument, whose operations are written elsewhere.
      if (!diagnostics.some(isRefusal) && round > 0) break;
    }
    return [...found.values()];
  });
}

interface Extent {
  file: string;
  byteStart: number;
  byteEnd: number;
}

function isRefusal({ level, code }: Diagnostic): boolean {
  return level === "error" && code !== "E0133" && code !== "E0080";
}

function contains(outer: Extent, inner: Extent): boolean {
  return outer.file === inner.file && outer.byteStart <= inner.byteStart && inner.byteEnd <= outer.byteEnd;
}

function innermostAmong(blocks: Extent[]): (place: Extent) => Extent | undefined {
  const sorted = blocks.toSorted((a, b) => (a.file === b.file ? a.byteStart - b.byteStart : a.file < b.file ? -1 : 1));
  return (place) => {
    let low = 0;
    for (let high = sorted.length; low < high;) {
      const middle = (low + high) >> 1;
      const { file, byteStart } = sorted[middle] as Extent;
      if (file < place.file || (file === place.file && byteStart <= place.byteStart)) low = middle + 1;
      else high = middle;
    }
    while (sorted[--low]?.file === place.file) if (contains(sorted[low] as Extent, place)) return sorted[low];
    return undefined;
  };
}

function blanked({ files }: Session, blocks: Extent[]): Map<string, Buffer> {
  const contents = new Map<string, Buffer>();
  for (const { file, byteStart } of blocks) {
    const bytes = contents.get(file) ?? Buffer.from(files.read(file) ?? "");
    const end = byteStart + "unsafe".length;
    if (bytes.toString("latin1", byteStart, end) === "unsafe") contents.set(file, bytes.fill(" ", byteStart, end));
  }
  return contents;
}
