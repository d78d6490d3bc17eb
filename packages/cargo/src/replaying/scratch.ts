import fs from "node:fs";
import path from "node:path";
import type { CompiledUnit } from "../running/units.ts";
import { type Files, readFolder, within } from "../system/files.ts";
import { standIn, underFolder, USES_LINKS } from "../system/mirror.ts";

/** A copy of what one unit reads, at the same absolute paths under `tree`. */
export interface Scratch {
  /** Where the copy of a path is, given as the compiler named it. */
  copyOf: (name: string) => string;
  /** The real file that each copy stands for. */
  originals: Map<string, string>;
  /**
   * Where to start the compiler, so that it finds any other file by its relative path. Without links that is the real
   * folder, and the compiler has to be given the copy of the root file.
   */
  cwd: string;
}

export function fillScratch(
  tree: string,
  { call, inputs }: CompiledUnit,
  files: Files,
  contents: ReadonlyMap<string, string | Buffer>,
): Scratch {
  const copyOf = (name: string): string => underFolder(tree, within(call.cwd, name));
  const originals = new Map<string, string>();
  const folders = new Set<string>();
  const makeFolder = (folder: string): unknown =>
    folders.has(folder) || (folders.add(folder), fs.mkdirSync(folder, { recursive: true }));
  const cwd = path.resolve(copyOf("."));
  makeFolder(cwd);
  for (const name of inputs) {
    const copy = path.resolve(copyOf(name));
    const file = files.realPath(within(call.cwd, name));
    if (!file || !copy.startsWith(tree) || originals.has(copy)) continue;
    originals.set(copy, file);
    // For `a/../b.rs` the folder `a` has to exist too.
    for (const { index } of copyOf(name).matchAll(/[/\\]\.\.(?=[/\\])/g))
      makeFolder(path.resolve(copyOf(name).slice(0, index)));
    makeFolder(path.dirname(copy));
    const content = contents.get(file);
    if (content === undefined) standIn(path.resolve(files.root, file), copy);
    else fs.writeFileSync(copy, content, { flag: "wx" });
  }
  if (!USES_LINKS) return { copyOf, originals, cwd: call.cwd };

  // A procedural macro or a flag may name any other file by a relative path. Only now, as nothing may be written
  // through these links.
  const mayReadMore = call.args.some((arg) => /^--extern|^--sysroot|\.json$|^-L(?!dependency)./.test(arg));
  for (const folder of folders) if (folder.startsWith(cwd + path.sep)) folders.add(path.dirname(folder));
  for (const folder of mayReadMore ? [...folders].filter((each) => each.startsWith(cwd)) : []) {
    const real = call.cwd + folder.slice(cwd.length);
    const present = new Set(fs.readdirSync(folder));
    for (const { name } of readFolder(real))
      if (!present.has(name)) standIn(path.join(real, name), path.join(folder, name));
  }
  return { copyOf, originals, cwd };
}
