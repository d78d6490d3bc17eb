import type { Workspace } from "@rust-unsafe-fix/cargo";
import { type Evidence, EvidenceError, parseEvidence, serializeEvidence } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { UnsafeFixError } from "../error.ts";
import { decodeRedirected } from "../sources/read-text.ts";
import { manifestsOf } from "../task/inputs.ts";
import { writeWhole } from "../drafts.ts";

export function loadEvidence(given: string | Evidence, { files }: Workspace): Evidence {
  if (typeof given !== "string") {
    return {
      ...given,
      configurations: given.configurations.map((configuration) => ({ ...configuration, origin: "imported" })),
    };
  }
  try {
    const text = decodeRedirected(fs.readFileSync(given));
    const { configurations, skipped } = parseEvidence(text, (file) => files.hash(file));
    const labelled = configurations.map((configuration) => ({
      ...configuration,
      label: `${configuration.label} (from ${path.basename(given)})`,
    }));
    return { configurations: labelled, skipped };
  } catch (error) {
    const cause = error instanceof EvidenceError ? error.message : `it cannot be read (${(error as Error).message})`;
    throw new UnsafeFixError(`the evidence in ${given} is refused: ${cause}`);
  }
}

export function saveEvidence(file: string, evidence: Evidence, workspace: Workspace): void {
  const text = serializeEvidence(evidence, (name) => workspace.files.hash(name), manifestsOf(workspace));
  try {
    writeWhole(file, text);
  } catch (error) {
    throw new UnsafeFixError(`could not save the evidence to ${file}: ${(error as Error).message}`);
  }
}
