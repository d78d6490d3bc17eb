// Checks the code against the oldest version of a dependency that its manifest allows, on a copy of the lock file.
import {
  compareVersions,
  type Configuration,
  type LowerBoundRequest,
  type OldDependency,
} from "@rust-unsafe-fix/engine";
import fs from "node:fs";
import path from "node:path";
import { cargoCheck, failureOf } from "../evidence/cargo-check.ts";
import type { KnownFailures } from "../evidence/known-failures.ts";
import { globalFlags } from "../options.ts";
import { firstError } from "../output/cargo-output.ts";
import { backdateLock, mirroredWorkspace } from "../running/mirrored-workspace.ts";
import { valuesOf } from "../running/records.ts";
import { commandFor, type Session } from "../running/session.ts";
import { readCached, writeCached } from "../system/cache.ts";
import { digest, isFile } from "../system/files.ts";
import { run } from "../system/process.ts";
import { cargoSetting } from "../workspace/cargo-config.ts";
import { lockedVersions, lowerBoundOf } from "../workspace/versions.ts";
import { announce, type Checking } from "./checking.ts";

/** Returns why the bound could not be checked, if it could not. */
export async function checkLowerBound(
  checking: Checking,
  failures: KnownFailures,
  request: LowerBoundRequest,
): Promise<string | undefined> {
  const { session, options } = checking;
  const bound = boundOf(session, request);
  if (typeof bound !== "object") return bound;
  const configurations = configurationsFor(checking, request);
  if (configurations.size === 0) return "no configuration that was checked here has both the block and the dependency";
  if (options.offline) return OFFLINE;
  // With this setting cargo still answers, but only with what it has downloaded. That may be enough, as when vendored.
  const isOffline = String(await cargoSetting("net.offline", options, session.runOptions)) === "true";
  const oldest = await lockOldest(session, bound, isOffline);
  session.isUnrepeatable ||= isOffline || "failure" in oldest;
  if ("failure" in oldest) return isOffline ? OFFLINE : `cargo cannot resolve an older version (${oldest.failure})`;
  const isAtBound = compareVersions(oldest.version, bound.least) <= 0;
  if (oldest.version === bound.locked)
    return isOffline ? OFFLINE : `cargo resolves no version older than ${bound.locked} here`;

  const old: OldDependency = { name: bound.name, version: oldest.version, requirement: bound.requirement };
  const gaps: (string | undefined)[] = [];
  for (const configuration of configurations) {
    const ahead = configurations.size - gaps.length - 1;
    gaps.push(await checkWith(checking, failures, { old, root: oldest.root, configuration, request, ahead }));
  }
  const short = `${oldest.version} was, but cargo resolves no older version ${isOffline ? "offline" : "here"}`;
  return gaps.find(Boolean) ?? (isAtBound ? undefined : short);
}

const OFFLINE = "that takes the network, and cargo is offline";

interface Bound {
  member: string;
  /** The dependency's package. */
  name: string;
  requirement: string;
  least: string;
  locked: string;
  /** The text of the user's lock file. */
  lock: string;
}

/** Undefined if the manifest allows nothing older than the lock file has. A string says why it cannot be checked. */
function boundOf({ workspace, files }: Session, request: LowerBoundRequest): Bound | string | undefined {
  const member = workspace.packages.find(({ name }) => name === request.package);
  const name = member?.dependencies?.[request.dependency];
  const requirements = member?.requirements?.[request.dependency] ?? [];
  const [requirement] = requirements.toSorted((a, b) => compareVersions(lowerBoundOf(a), lowerBoundOf(b)));
  if (name === undefined || requirement === undefined) return undefined;
  const lockFile = path.join(files.root, "Cargo.lock");
  if (!isFile(lockFile)) return "the workspace has no Cargo.lock";
  const least = lowerBoundOf(requirement);
  const lock = fs.readFileSync(lockFile, "utf8");
  const locked = firstFrom(least, lockedVersions(lock, request.package, name));
  const local = firstFrom(least, lockedVersions(lock, request.package, name, "elsewhere"));
  if (locked !== undefined)
    return compareVersions(locked, least) === 0
      ? undefined
      : { member: request.package, name, requirement, least, locked, lock };
  if (local === undefined) return `Cargo.lock has no version of it for ${requirement}`;
  return compareVersions(local, least) === 0
    ? undefined
    : `a path, a repository or a [patch] gives ${local} here, and the manifest allows ${least}`;
}

function firstFrom(least: string, versions: string[]): string | undefined {
  return versions.toSorted(compareVersions).find((version) => compareVersions(version, least) >= 0);
}

/** Makes a copy of the workspace whose lock file has the oldest version. Unless offline, that is kept for later runs. */
async function lockOldest(
  session: Session,
  bound: Bound,
  isOffline: boolean,
): Promise<{ root: string; version: string } | { failure: string }> {
  const { files, home, workspace } = session;
  const { name, member, locked, least } = bound;
  const root = mirroredWorkspace(session, `${name}-${locked}`);
  const copy = path.join(root, "Cargo.lock");
  const versionInCopy = (): string =>
    firstFrom(least, lockedVersions(fs.readFileSync(copy, "utf8"), member, name)) ?? locked;
  const update = async (flags: string[], env: Record<string, string> = {}): Promise<string | undefined> => {
    fs.writeFileSync(copy, bound.lock);
    const own = ["update", "--manifest-path", path.join(root, "Cargo.toml"), `--package=${name}@${locked}`, ...flags];
    const command = commandFor(session, undefined, "cargo", [
      ...own,
      ...globalFlags({ config: session.options.config }),
    ]);
    const { status, stderr } = await run(...command, {
      ...session.runOptions,
      env: { ...session.runOptions.env, ...env },
    });
    return status === 0 ? undefined : firstError(stderr);
  };

  const cache = path.join(home, "oldest-locks.json");
  const manifests = ["", ...workspace.packages.map(({ folder }) => `${folder}/`)].map((folder) =>
    files.hash(`${folder}Cargo.toml`),
  );
  const key = digest(JSON.stringify([name, locked, bound.lock, manifests]));
  const known = readCached<string>(cache, key);
  if (known !== undefined) fs.writeFileSync(copy, known);
  else {
    session.options.onProgress?.({ kind: "step", verb: "Resolving", subject: `the oldest \`${name}\`` });
    // That option knows which versions exist, are yanked, or clash with what other crates ask for. It may make the
    // dependency's own dependencies old too, so only its answer is used. Nothing is compiled under the variable.
    const mayAsk = session.runOptions.env.RUSTC_BOOTSTRAP !== "-1";
    const isAnswered = mayAsk && (await update(["-Zminimal-versions"], { RUSTC_BOOTSTRAP: "1" })) === undefined;
    const answer = isAnswered ? { version: versionInCopy(), lock: fs.readFileSync(copy, "utf8") } : undefined;
    const failure = await update(["--precise", answer?.version ?? least]);
    // Cargo ignores `--precise` for vendored sources.
    if (answer && versionInCopy() !== answer.version) fs.writeFileSync(copy, answer.lock);
    else if (failure !== undefined) return { failure };
    if (!isOffline) writeCached(cache, key, KEPT_LOCKS, fs.readFileSync(copy, "utf8"));
  }
  backdateLock(files.root, root);
  return { root, version: versionInCopy() };
}

const KEPT_LOCKS = 20;

/**
 * For each block, the first configuration on each target that compiled it with the dependency. Further toolchains are
 * left out.
 */
function configurationsFor(
  { collector, reruns }: Checking,
  { blocks, dependency }: LowerBoundRequest,
): Set<Configuration> {
  const isIt = (extern: string): boolean => /^(?:[\w,]+:)?(\w+)/.exec(extern)?.[1] === dependency;
  const users = new Set(
    collector.units().flatMap(({ call, unit }) => (valuesOf(call.args, "--extern").some(isIt) ? unit : [])),
  );
  const chosen = new Set<Configuration>();
  for (const labels of blocks) {
    const byTarget = new Map<string | undefined, Configuration>();
    for (const configuration of collector.evidence.configurations.filter(({ label }) => labels.includes(label))) {
      const setup = reruns.get(configuration)?.setup;
      if (!setup || setup.toolchain !== undefined || !configuration.units.some((unit) => users.has(unit))) continue;
      if (!byTarget.has(setup.target) || chosen.has(configuration)) byTarget.set(setup.target, configuration);
    }
    for (const configuration of byTarget.values()) chosen.add(configuration);
  }
  return chosen;
}

interface Downgrade {
  old: OldDependency;
  root: string;
  configuration: Configuration;
  request: LowerBoundRequest;
  /** How many more configurations are to get this version. */
  ahead: number;
}

async function checkWith(
  checking: Checking,
  failures: KnownFailures,
  downgrade: Downgrade,
): Promise<string | undefined> {
  const { session, collector, reruns } = checking;
  const { old, root, configuration } = downgrade;
  const rerun = reruns.get(configuration);
  if (!rerun) return undefined;
  // Of its own for each dependency: the copies have other paths, but cargo would give their units the same names.
  const folder = `${old.name}-${old.version}${rerun.setup.isCostly ? "-own-std" : ""}`;
  const same = rerun.at({ ...rerun.setup, root, targetDir: path.join(session.home, "oldest", folder) });
  const isNarrowed = downgrade.request.isLibraryEnough && same.flags.includes("--all-targets");
  const request = {
    ...same,
    label: `${same.isPlain ? "" : `${same.label} `}with ${old.name} ${old.version}`,
    flags: same.flags.map((flag) => (isNarrowed && flag === "--all-targets" ? "--lib" : flag)),
    witnessOnly: true,
  };

  let failure = failures.of(request);
  if (failure === undefined) {
    announce(checking, request.label, downgrade.ahead);
    const checked = await cargoCheck(session, request);
    if (checked.failure !== undefined) failures.add(request, checked.failure);
    failure = failureOf(checked) ?? checked.broken[0]?.errors;
    if (checked.units.length > 0) (await collector.add(request, { ...checked, broken: [] })).oldDependency = old;
  }
  return failure && `the code does not build with ${old.version} (${firstError(failure)})`;
}
