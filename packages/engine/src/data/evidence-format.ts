import * as v from "valibot";
import type { Evidence, Skipped } from "./evidence.ts";

/** Saved evidence that cannot be used. The message says why. */
export class EvidenceError extends Error {
  override name = "EvidenceError";
}

/** Hashes a file's text after `\r\n` became `\n` and a byte-order mark was dropped. Undefined if it is missing. */
export type HashOf = (file: string) => string | undefined;

const VERSION = 1;
const FORMAT = "rust-unsafe-fix-evidence";

/** `manifests` are hashed with the sources: a changed feature or dependency makes evidence stale too. */
export function serializeEvidence(evidence: Evidence, hashOf: HashOf, manifests: string[] = []): string {
  const files = new Set(manifests);
  const configurations = evidence.configurations.map((configuration) => ({
    ...configuration,
    units: configuration.units.map(({ generated = [], ...unit }) => {
      // What a build script wrote has another path on each machine.
      const isPortable = ({ file }: { file: string }): boolean => !generated.includes(file);
      const kept = unit.files.filter((file) => isPortable({ file }));
      for (const file of kept) files.add(file);
      const [bare, operations] = [unit.bare.filter(isPortable), unit.operations?.filter(isPortable)];
      const warnings =
        unit.warnings &&
        Object.fromEntries(Object.entries(unit.warnings).map(([lint, all]) => [lint, all.filter(isPortable)]));
      return { ...unit, files: kept, blocks: unit.blocks.filter(isPortable), bare, operations, warnings };
    }),
  }));
  const hashes = Object.fromEntries([...files].sort().map((file) => [file, hashOf(file)]));
  return `${JSON.stringify({ format: FORMAT, version: VERSION, hashes, configurations, skipped: evidence.skipped.filter(({ isOptional }) => !isOptional).map(encodeSkipped) })}\n`;
}

/** Throws an `EvidenceError` unless the text is whole, of a known version, and about the files as they are now. */
export function parseEvidence(text: string, hashOf: HashOf): Evidence {
  let json: unknown;
  try {
    json = JSON.parse(text.replace(/^\uFEFF/, ""));
  } catch {
    throw new EvidenceError("it is cut off or is not JSON");
  }
  const header = v.safeParse(v.object({ version: v.number() }), json);
  if (header.success && header.output.version > VERSION) {
    throw new EvidenceError(`it has the newer format version ${header.output.version}; upgrade rust-unsafe-fix`);
  }
  const result = v.safeParse(schema(), json, { abortEarly: true });
  if (!result.success) {
    const [issue] = result.issues;
    throw new EvidenceError(`it is not saved evidence (${v.getDotPath(issue) ?? "top level"}: ${issue.message})`);
  }
  const { hashes, configurations, skipped } = result.output;
  for (const [file, hash] of Object.entries(hashes)) {
    const now = hashOf(file);
    if (now !== hash)
      throw new EvidenceError(`it is stale: ${file} ${now ? "has changed" : "is gone"} since it was saved`);
  }
  for (const { file } of configurations.flatMap(({ units }) => units.flatMap((unit) => unit.blocks))) {
    if (!(file in hashes)) throw new EvidenceError(`it has no content hash for ${file}`);
  }
  return {
    configurations: configurations.map((saved) => ({ ...saved, origin: "imported" })),
    skipped: skipped.map(decodeSkipped),
  };
}

/** The format has no field for a predicate, and stores one as the label `cfg(…)`. */
function encodeSkipped({ label, reason, predicate }: Skipped): Skipped {
  return { label: predicate === undefined ? label : `cfg(${predicate})`, reason };
}

function decodeSkipped(stored: Skipped): Skipped {
  const predicate = /^cfg\((.*)\)$/s.exec(stored.label)?.[1];
  return predicate === undefined ? stored : { ...stored, predicate };
}

type Saved = Evidence & { hashes: Record<string, string> };

function schema(): v.GenericSchema<unknown, Saved> {
  const path = v.pipe(
    v.string(),
    v.transform((file) => file.replaceAll("\\", "/")),
  );
  const count = v.pipe(v.number(), v.integer(), v.minValue(1));
  const place = { file: path, line: count, column: count };
  const expansion = v.array(v.object({ ...place, macro: v.string() }));
  const kinds = ["call", "raw-dereference", "static-mut", "extern-static", "union-field", "asm"] as const;
  const kind = v.picklist([...kinds, "target-feature", "other"]);
  const span = { ...place, endLine: count, endColumn: count };
  const operations = v.array(v.object({ ...span, kind, callee: v.optional(v.string()), expansion }));
  const warnings = v.array(v.object({ ...span, message: v.string(), expansion }));
  const use = v.picklist(["used", "idle", "unknown"]);
  const unit = v.object({
    package: v.string(),
    target: v.string(),
    kind: v.picklist(["lib", "bin", "test", "bench", "example", "build-script"]),
    cfg: v.optional(v.array(v.string())),
    lints: v.array(v.object({ name: v.string(), level: v.picklist(["allow", "expect", "warn", "deny", "forbid"]) })),
    files: v.array(path),
    blocks: v.array(v.object({ ...place, expansion, use, nestedUnder: v.optional(v.object(place)) })),
    bare: operations,
    operations: v.optional(operations),
    warnings: v.optional(v.record(v.string(), warnings)),
  });
  return v.object({
    format: v.literal(FORMAT),
    version: v.literal(VERSION),
    hashes: v.record(path, v.string()),
    configurations: v.array(
      v.object({
        label: v.string(),
        rustc: v.optional(v.string()),
        origin: v.picklist(["compiler", "imported"]),
        witnessOnly: v.optional(v.boolean()),
        oldDependency: v.optional(v.object({ name: v.string(), version: v.string(), requirement: v.string() })),
        units: v.array(unit),
      }),
    ),
    skipped: v.array(v.object({ label: v.string(), reason: v.string() })),
  });
}
