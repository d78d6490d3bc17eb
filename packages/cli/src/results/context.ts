import type { Evidence } from "@rust-unsafe-fix/engine";
import type { ReportContext } from "@rust-unsafe-fix/reporters";
import { readLeniently } from "../sources/source-files.ts";
import { isInFolder, manifestsOf } from "../task/inputs.ts";
import type { Task } from "../task/task.ts";

/** What a reporter may want to know besides the report. */
export function contextOf({ input: { workspace }, outDir, settings }: Task, evidence?: Evidence): ReportContext {
  const { files, packages } = workspace;
  const selected = packages.filter((member) => member.selected);
  return {
    source: (file) => readLeniently(files, file),
    root: files.root,
    packages,
    get inputs(): string[] {
      const units = evidence?.configurations.flatMap((configuration) => configuration.units);
      const read = units?.flatMap((unit) => unit.files) ?? selected.flatMap((member) => member.files ?? []);
      // A build script that watched its own output would run on every build.
      return [...new Set([...manifestsOf(workspace), ...read, ...settings.baselines])].filter(
        (file) => !isInFolder(outDir, workspace, file),
      );
    },
  };
}
