// How long a line may be: as rustfmt's settings say, or else as the package's blocks show.
import type { Site, Workspace } from "../crates/workspace.ts";
import { cachePer } from "../memo.ts";
import type { Style } from "./style.ts";

export function exceedsLine(width: number, style: Style, site: Site): boolean {
  const maxWidth = maxWidthAt(site);
  if (maxWidth !== undefined) return width > maxWidth;
  // Most lines are short, and need not ask.
  return width > 100 || (width > 80 && style.has("narrow", site));
}

/** The `max_width` in the nearest settings of rustfmt, from the file's folder up to the root of the workspace. */
export function maxWidthAt({ mount: { crate, file } }: Site): number | undefined {
  const settings = settingsAbove(crate.workspace, file, () => nearestSettings(crate.workspace, file));
  const width = /^\s*max_width\s*=\s*(\d+)/m.exec(settings)?.[1];
  return width === undefined ? undefined : Number(width);
}

const settingsAbove = cachePer<Workspace, string, string>();

function nearestSettings(workspace: Workspace, file: string): string {
  const folders = file.split("/").slice(0, -1);
  for (let depth = folders.length; depth >= 0; depth--) {
    for (const name of [".rustfmt.toml", "rustfmt.toml"]) {
      const found = workspace.project.sources.realPath([...folders.slice(0, depth), name].join("/"));
      if (found !== undefined) return workspace.text(found) ?? "";
    }
  }
  return "";
}
