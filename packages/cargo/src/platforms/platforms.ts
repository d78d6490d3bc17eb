// Which toolchain can compile for which target.
import type { Skipped } from "@rust-unsafe-fix/engine";
import path from "node:path";
import { CargoError } from "../error.ts";
import { commandFor, runOptionsFor, type Session, type Toolchain } from "../running/session.ts";
import { ancestors, isFile, noteConsulted, readFolder } from "../system/files.ts";
import { allFinished, run } from "../system/process.ts";
import { cargoSetting } from "../workspace/cargo-config.ts";
import { askRustc, sysrootOf, versionOf } from "./ask-rustc.ts";
import { knownTargets } from "./known-targets.ts";

export interface Where {
  toolchain: Toolchain;
  /** Undefined is cargo's default. */
  target: string | undefined;
  /** The target is not installed, so its standard library has to be built first. */
  isCostly?: boolean;
}

/** A toolchain and a target that it can compile for. The other fields are as the engine's matrix has them. */
export interface Platform extends Where {
  cfg: string[];
  rank?: number;
  isNightly?: boolean;
}

/** The order in which the matrix turns to them. Those that the user asked for come before all. */
const RANK = { host: 1000, named: 1001, installed: 1002, shipped: 1003, unshipped: 1004 };

/** The targets whose standard library the toolchain has. */
async function installedTargets(session: Session, toolchain: Toolchain): Promise<string[]> {
  const folder = path.join((await sysrootOf(session, toolchain)) ?? "", "lib/rustlib");
  noteConsulted(session.files, [folder]);
  return readFolder(folder)
    .map(({ name }) => name)
    .filter((target) => readFolder(path.join(folder, target, "lib")).some(({ name }) => name.startsWith("libcore-")));
}

export async function hasTarget(session: Session, toolchain: Toolchain, target: string): Promise<boolean> {
  return (await installedTargets(session, toolchain)).includes(path.basename(target, ".json"));
}

/** A misspelt target would be skipped as not installed, and a job would pass without its platform. */
export async function refuseUnknownTargets(
  session: Session,
  toolchains: Toolchain[],
  targets: string[],
): Promise<void> {
  for (const target of targets.filter((each) => each !== "host-tuple" && !each.endsWith(".json"))) {
    if (await hasTarget(session, undefined, target)) continue;
    const question = ["--print=cfg", `--target=${target}`];
    const answers = await allFinished(toolchains.map((toolchain) => askRustc(session, toolchain, question)));
    if (answers.every((answer) => answer === undefined))
      throw new CargoError(
        `rustc does not know the target \`${target}\`; \`rustc --print target-list\` lists those that it does`,
      );
  }
}

/** Each target with each toolchain that has it. A toolchain that has none of them checks the host. */
export async function requestedPlaces(
  session: Session,
  toolchains: Toolchain[],
  buildsStd: boolean,
): Promise<{ places: Where[]; missing: Skipped[] }> {
  const targets = [...new Set(session.options.targets)];
  if (toolchains.length === 1 && !buildsStd)
    return { places: (targets.length > 0 ? targets : [undefined]).map(withDefaultToolchain), missing: [] };
  const places: Where[] = [];
  const missing: Skipped[] = [];
  for (const toolchain of toolchains) {
    await requireToolchain(session, toolchain);
    for (const target of targets) {
      const label = `${toolchain ? `+${toolchain} ` : ""}--target ${target}`;
      if (await hasTarget(session, toolchain, target)) places.push({ toolchain, target });
      else if (buildsStd && toolchain === undefined) places.push({ toolchain, target, isCostly: true });
      else missing.push({ label, reason: "that toolchain lacks the target" });
    }
    if (!places.some((place) => place.toolchain === toolchain)) places.push({ toolchain, target: undefined });
  }
  const lacking = targets.find((target) => !places.some((place) => place.target === target));
  if (lacking)
    throw new CargoError(`no toolchain has the target ${lacking}; add it with \`rustup target add ${lacking}\``);
  return { places, missing };
}

/** Each target with the first toolchain that has it. */
export async function placesOfNamed(
  session: Session,
  toolchains: Toolchain[],
  targets: string[],
  buildsStd: boolean,
): Promise<{ places: Where[]; missing: Skipped[] }> {
  const places: Where[] = [];
  const missing: Skipped[] = [];
  for (const target of new Set(targets)) {
    const has = await allFinished(toolchains.map((toolchain) => hasTarget(session, toolchain, target)));
    if (has.includes(true)) places.push({ toolchain: toolchains[has.indexOf(true)], target });
    else if (buildsStd) places.push({ toolchain: undefined, target, isCostly: true });
    else
      missing.push({
        label: `--target ${target}`,
        reason: `not installed; add it with \`rustup target add ${target}\``,
      });
  }
  return { places, missing };
}

/** What the matrix may use besides those that were `requested`. */
export async function furtherPlatforms(
  session: Session,
  toolchains: Toolchain[],
  requested: Platform[],
  buildsStd: boolean,
): Promise<{ platforms: Platform[]; missing: Skipped[] }> {
  const [names, installed] = await Promise.all([namedTargets(session), installedTargets(session, undefined)]);
  const named = await placesOfNamed(session, toolchains, names, false);
  // A lone installed target is the host. The list of all is needed only to put others in order.
  const known = installed.length > 1 || buildsStd ? await knownTargets(session, () => buildsStd) : [];
  const host = /^host: (\S+)/m.exec(await versionOf(session))?.[1];
  // With `build.target`, that is what cargo compiles for by default, and the host has to be named.
  const [configured] = [await cargoSetting("build.target", session.options, session.runOptions)].flat();
  const byDefault = typeof configured === "string" && configured !== "host-tuple" ? configured : host;
  const ranked = [
    { ...withDefaultToolchain(byDefault === host ? undefined : host), rank: RANK.host },
    ...named.places.map((place) => ({ ...place, rank: RANK.named })),
    ...known.flatMap(({ name }) =>
      installed.includes(name) ? { ...withDefaultToolchain(name), rank: RANK.installed } : [],
    ),
  ];
  const taken = new Set(requested.map(({ target }) => target ?? byDefault));
  const isNew = (target: string | undefined = byDefault): boolean => !taken.has(target) && !!taken.add(target);
  const probed = await allFinished(ranked.filter(({ target }) => isNew(target)).map((place) => probe(session, place)));
  const toBuild = (buildsStd ? known : [])
    .filter(({ name }) => isNew(name))
    .toSorted((a, b) => Number(names.includes(b.name)) - Number(names.includes(a.name)))
    .map(({ name, cfg, isShipped }): Platform => {
      return { ...withDefaultToolchain(name), cfg, isCostly: true, rank: isShipped ? RANK.shipped : RANK.unshipped };
    });
  const isNightly = (toolchain: Toolchain): boolean | undefined =>
    requested.find((platform) => platform.toolchain === toolchain)?.isNightly;
  return {
    platforms: [...probed, ...toBuild].map((platform) => ({ ...platform, isNightly: isNightly(platform.toolchain) })),
    missing: buildsStd ? [] : named.missing.map((skipped) => ({ ...skipped, isOptional: true })),
  };
}

function withDefaultToolchain(target: string | undefined): Where {
  return { toolchain: undefined, target };
}

async function probe(session: Session, place: Omit<Platform, "cfg">): Promise<Platform> {
  const question = ["--print=cfg", ...(place.target ? [`--target=${place.target}`] : [])];
  const printed = await session.pool(() => askRustc(session, place.toolchain, question));
  return { ...place, cfg: printed?.match(/[^\r\n]+/g) ?? [] };
}

async function requireToolchain(session: Session, toolchain: Toolchain): Promise<void> {
  if ((await sysrootOf(session, toolchain)) !== undefined) return;
  const { stderr } = await run(...commandFor(session, toolchain, "rustc", ["-V"]), runOptionsFor(session, toolchain));
  throw new CargoError(`the toolchain \`${toolchain ?? "default"}\` cannot be used\n\n${stderr.trim()}`);
}

/** The targets that the toolchain file and the docs.rs metadata name. */
async function namedTargets(session: Session): Promise<string[]> {
  const { asStrings, dig, readToml } = await import("../workspace/toml.ts");
  const file = ancestors(session.runOptions.cwd)
    .flatMap((folder) => ["rust-toolchain.toml", "rust-toolchain"].map((name) => path.join(folder, name)))
    .find(isFile);
  const isToml = file && session.files.read(file)?.includes("[toolchain]");
  const docs = session.workspace.packages
    .filter(({ selected }) => selected)
    .map(({ metadata }) => dig(metadata, "docs", "rs") ?? dig(metadata, "docs.rs"));
  return [
    ...asStrings(isToml ? dig(readToml(file), "toolchain", "targets") : []),
    ...docs.flatMap((table) => [
      ...asStrings([dig(table, "default-target")]),
      ...asStrings(dig(table, "targets")),
      ...asStrings(dig(table, "additional-targets")),
    ]),
  ];
}
