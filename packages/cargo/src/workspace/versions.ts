// Versions, as a manifest asks for them and as a lock file has them.
import { compareVersions } from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { parse } from "smol-toml";
import { isFile } from "../system/files.ts";
import { asStrings, dig } from "./toml.ts";

/** The least version that a requirement allows, spelled as `cargo metadata` prints it: `^0.2`, or `>=1.2, <1.8`. */
export function lowerBoundOf(requirement: string): string {
  const bounds = requirement.split(",").flatMap((comparator) => {
    const [, major, minor = "0", patch = "0"] = LOWER_COMPARATOR.exec(comparator.trim()) ?? [];
    return major === undefined ? [] : [`${major}.${minor}.${patch}`];
  });
  return bounds.sort(compareVersions).at(-1) ?? "0.0.0";
}

const LOWER_COMPARATOR = /^(?:[\^~=]|>=?)?\s*(\d+)(?:\.(\d+))?(?:\.(\d+))?/;

/** The versions of a package that a member depends on directly. Under two names, it can have two. */
export function lockedVersions(
  lock: string,
  member: string,
  dependency: string,
  from: "registry" | "elsewhere" = "registry",
): string[] {
  const listed = dig(parse(lock), "package");
  const packages: unknown[] = Array.isArray(listed) ? listed : [];
  const named = (name: string): unknown[] => packages.filter((entry) => dig(entry, "name") === name);
  const own = named(member).find((entry) => dig(entry, "source") === undefined);
  // An entry has the version only if the lock file has several.
  const entries = asStrings(dig(own, "dependencies")).map((entry) => entry.split(" "));
  return named(dependency)
    .filter((entry) => /^(?:registry|sparse)\+/.test(String(dig(entry, "source"))) === (from === "registry"))
    .map((entry) => String(dig(entry, "version")))
    .filter((version) => entries.some(([name, given = version]) => name === dependency && given === version));
}

/** From any source. The file is read now, since the first check may be what makes it. */
export function versionsInLockFile(root: string, member: string, dependency: string): string[] {
  const file = path.join(root, "Cargo.lock");
  const lock = isFile(file) ? fs.readFileSync(file, "utf8") : "";
  return (["registry", "elsewhere"] as const).flatMap((from) => lockedVersions(lock, member, dependency, from));
}
