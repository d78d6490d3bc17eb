import type { Configuration, Package, Target, Unit } from "@rust-unsafe-fix/engine";
import path from "node:path";
import { CargoError } from "../error.ts";
import {
  blockUses,
  type Diagnostic,
  hasErrorCode,
  bareOperations,
  parseLine,
  readDiagnostic,
  record,
} from "../output/diagnostics.ts";
import type { Files } from "../system/files.ts";

export interface Messages {
  /** How many messages of cargo or rustc there were, about anything. */
  count: number;
  /** The files that the diagnostics about `unsafe` are in. */
  files: string[];
  /** As evidence about these packages. It lists only the blocks that were warned about. */
  configurationFor(packages: Package[]): Configuration;
}

/** Reads cargo's JSON lines or rustc's own, and skips all else. */
export function readMessages(text: string, files: Files): Messages {
  const nameOf = (name: string): string => files.realPath(name) ?? files.realPath(path.resolve(name)) ?? name;
  const found: { diagnostic: Diagnostic; root: string | undefined }[] = [];
  let count = 0;
  for (const line of text.split("\n")) {
    const json = record(parseLine(line.trim()));
    const diagnostic = readDiagnostic(json.reason === "compiler-message" ? json.message : json, nameOf);
    if (typeof json.reason === "string" || typeof json.level === "string" || json.$message_type) count++;
    const [span] = diagnostic?.spans ?? [];
    const source = record(json.target).src_path;
    if (diagnostic?.level === "error" && hasErrorCode(diagnostic) && diagnostic.code !== "E0133") {
      throw new CargoError(`the messages are of a build that failed\n\n${diagnostic.rendered.trim()}`);
    }
    if (!diagnostic || !span || (diagnostic.code !== "unused_unsafe" && diagnostic.code !== "E0133")) continue;
    if (!files.realPath(span.file))
      throw new CargoError(
        `the messages name ${span.file}, which does not exist here; run in the folder that was built`,
      );
    const written =
      diagnostic.code === "unused_unsafe" && diagnostic.expansion.length === 0
        ? lineAt(files, span.file, span.line)
        : undefined;
    if (
      written !== undefined &&
      !Array.from(written)
        .slice(span.column - 1)
        .join("")
        .startsWith("unsafe")
    ) {
      throw new CargoError(
        `the messages are stale: there is no \`unsafe\` at ${span.file}:${span.line}:${span.column}`,
      );
    }
    found.push({ diagnostic, root: typeof source === "string" ? nameOf(source) : undefined });
  }
  const filesOf = ({ spans, expansion }: Diagnostic): string[] =>
    [...spans, ...expansion].map(({ file }) => file).filter((file) => files.realPath(file));

  return {
    count,
    files: [...new Set(found.map(({ diagnostic }) => diagnostic.spans[0]?.file ?? ""))],
    configurationFor(packages) {
      const targets = packages.flatMap((owner) => owner.targets.map((target) => ({ owner, target })));
      const groups = new Map<{ owner: Package; target: Target } | undefined, Diagnostic[]>();
      for (const { diagnostic, root } of found) {
        const file = diagnostic.spans[0]?.file ?? "";
        const isBeside = ({ target }: { target: Target }): boolean =>
          file.startsWith(target.root.replace(/[^/]*$/, ""));
        const home =
          targets.find(({ target }) => target.root === root) ??
          targets.find(({ target }) => target.root === file) ??
          targets.find(isBeside);
        if (!groups.has(home)) groups.set(home, []);
        groups.get(home)?.push(diagnostic);
      }
      const units = [...groups].flatMap(([home, diagnostics]): Unit[] => {
        if (!home) return [];
        const { owner, target } = home;
        const bare = bareOperations(diagnostics.filter(({ level }) => level === "warning"));
        const read = [...new Set(diagnostics.flatMap(filesOf))];
        return [
          {
            package: owner.name,
            target: target.name,
            kind: target.kind,
            lints: [],
            files: read,
            blocks: blockUses(diagnostics),
            bare,
          },
        ];
      });
      return { label: "the given messages", origin: "imported", units };
    },
  };
}

const lines = new WeakMap<Files, Map<string, string[]>>();

function lineAt(files: Files, file: string, line: number): string {
  const byFile = lines.get(files) ?? new Map<string, string[]>();
  lines.set(files, byFile);
  if (!byFile.has(file)) byFile.set(file, (files.read(file) ?? "").replace(/^\uFEFF/, "").split("\n"));
  return byFile.get(file)?.[line - 1] ?? "";
}
