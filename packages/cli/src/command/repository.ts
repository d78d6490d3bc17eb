import fs from "node:fs";
import path from "node:path";

/** Where the workspace lies in its git repository. Code hosts name files from the top of that. */
export function prefixInRepository(root: string | undefined): string | undefined {
  for (let folder = root; folder && folder !== path.dirname(folder); folder = path.dirname(folder)) {
    if (fs.existsSync(path.join(folder, ".git")))
      return path.relative(folder, root as string).replaceAll(path.sep, "/");
  }
  return undefined;
}
