import type { Range } from "@rust-unsafe-fix/parser";
import type { Site } from "../crates/workspace.ts";
import type { Placement } from "../data/edits.ts";
import type { Operation } from "../data/evidence.ts";
import type { VersionNeed } from "../safety/rust-versions.ts";

/** Something that has to be inside a block: an operation, or what an older compiler takes for one. */
export interface Need {
  site: Site;
  operation?: Operation;
  older?: VersionNeed;
  /** Where the operation is written, if `site` is the call of a macro that its function defines. */
  inLocalMacro?: Site | undefined;
}

/** One new block. `placements` go from the best to the widest; it is empty where no block can stand. */
export interface Group {
  site: Site;
  needs: Need[];
  placements: Placement[];
  /** The smaller blocks that it stands for. They are made if it cannot be. */
  parts?: Group[];
  /** It holds safe statements too, since most of those around them need it. */
  isDense?: boolean;
}

export function extentOf({ placements, site }: Group): Range {
  return placements[0] ?? site.node;
}

/** What is made at the least, whichever shared blocks fail. */
export function smallestParts(group: Group): Group[] {
  return group.parts ?? [group];
}
