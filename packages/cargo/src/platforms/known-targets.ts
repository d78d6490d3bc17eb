// Every target that the compiler knows, with its `cfg`s, whether it is installed or not.
import type { KnownTarget } from "@rust-unsafe-fix/engine";
import path from "node:path";
import type { Session } from "../running/session.ts";
import { cached } from "../system/cache.ts";
import { allFinished, run } from "../system/process.ts";
import { askRustc, versionOf } from "./ask-rustc.ts";

export interface RustTarget extends KnownTarget {
  tier: number;
  /** False for a target that has only `core` and `alloc`. */
  hasStd: boolean;
  /** The target to ask rustc about for this one's `target_feature`s. Absent if its `cfg`s came from rustc whole. */
  hasFeaturesOf?: string;
}

/**
 * Those of a higher tier come first, and among them the commonest. Only those that `needsFeatures` picks are sure to have
 * their `target_feature`s, since each kind of target takes a start of rustc for that, and there are over a hundred kinds.
 */
export async function knownTargets(
  session: Session,
  needsFeatures: (target: KnownTarget) => boolean = () => false,
): Promise<RustTarget[]> {
  const [file, version] = [path.join(session.home, "targets.json"), await versionOf(session)];
  const targets = await cached(file, version, 4, async () => {
    const shipped = await shippedTargets(session);
    const listed = (await fromSpecifications(session, shipped)) ?? (await oneByOne(session, shipped));
    return listed.sort((a, b) => a.tier - b.tier || commonness(b) - commonness(a));
  });
  const toAsk = [...new Set(targets.filter(needsFeatures).flatMap(({ hasFeaturesOf }) => hasFeaturesOf ?? []))];
  if (toAsk.length === 0) return targets;
  return cached(file, `${version} ${toAsk.join()}`, 4, () =>
    allFinished(
      targets.map(async (target) => {
        const { hasFeaturesOf: alike } = target;
        if (!alike || !toAsk.includes(alike)) return target;
        const printed = await session.pool(() => printedCfg(session, alike));
        return { ...target, cfg: [...target.cfg, ...printed.filter((atom) => atom.startsWith("target_feature="))] };
      }),
    ),
  );
}

/** Undefined if the compiler is none of rustup's. */
async function shippedTargets(session: Session): Promise<string[] | undefined> {
  if (session.namedRustc) return undefined;
  const listed = await run("rustup", ["target", "list"], session.runOptions).catch(() => undefined);
  const names = listed?.status === 0 ? listed.stdout.match(/^\S+/gm) : undefined;
  return names && names.length > 1 ? names : undefined;
}

/** One start of rustc for all of them. The option is unstable, but nothing is compiled under it. */
async function fromSpecifications(session: Session, shipped: string[] | undefined): Promise<RustTarget[] | undefined> {
  if (session.runOptions.env.RUSTC_BOOTSTRAP === "-1") return undefined;
  const args = ["-Zunstable-options", "--print=all-target-specs-json"];
  const printed = await askRustc(session, undefined, args, { RUSTC_BOOTSTRAP: "1" });
  const specifications = Object.entries(JSON.parse(printed ?? "{}") as Record<string, Specification>);
  // Older compilers do not say which tier a target has.
  if (!specifications.some(([, { metadata }]) => metadata?.tier)) return undefined;
  const firstOfKind = new Map(specifications.toReversed().map(([name, each]) => [featuresKey(each), name]));
  return specifications.map(([name, specification]): RustTarget => {
    const tier = specification.metadata?.tier ?? 3;
    const hasStd = specification.metadata?.std ?? true;
    const hasFeaturesOf = firstOfKind.get(featuresKey(specification));
    return {
      name,
      cfg: cfgOf(specification),
      tier,
      isShipped: shipped?.includes(name) ?? tier < 3,
      hasStd,
      hasFeaturesOf,
    };
  });
}

async function oneByOne(session: Session, shipped: string[] = COMMON): Promise<RustTarget[]> {
  const names = (await askRustc(session, undefined, ["--print=target-list"]))?.match(/\S+/g) ?? [];
  const describe = async (name: string): Promise<RustTarget> => {
    const [cfg, isShipped] = [await printedCfg(session, name), shipped.includes(name)];
    return { name, cfg, tier: isShipped ? 2 : 3, isShipped, hasStd: !cfg.includes('target_os="none"') };
  };
  const targets = await allFinished(names.map((name) => session.pool(() => describe(name))));
  return targets.filter(({ cfg }) => cfg.length > 0);
}

async function printedCfg(session: Session, target: string): Promise<string[]> {
  return (await askRustc(session, undefined, ["--print=cfg", `--target=${target}`]))?.match(/[^\r\n]+/g) ?? [];
}

/** What to suggest where several targets would do. */
const COMMON = [
  "x86_64-unknown-linux-gnu",
  "x86_64-pc-windows-msvc",
  "aarch64-apple-darwin",
  "aarch64-unknown-linux-gnu",
  "i686-unknown-linux-gnu",
  "x86_64-pc-windows-gnu",
  "x86_64-apple-darwin",
  "x86_64-unknown-linux-musl",
  "wasm32-unknown-unknown",
  "aarch64-linux-android",
  "armv7-unknown-linux-gnueabihf",
  "x86_64-unknown-freebsd",
  "riscv64gc-unknown-linux-gnu",
  "aarch64-apple-ios",
  "thumbv7em-none-eabi",
];

function commonness({ name, hasStd }: RustTarget): number {
  if (COMMON.includes(name)) return 100 - COMMON.indexOf(name);
  return (hasStd ? 2 : 0) + (name.startsWith("x86_64-") ? 1 : 0);
}

/** The fields of a target's specification that `cfg`s follow from. A field with its default value is left out. */
interface Specification {
  arch: string;
  os?: string;
  env?: string;
  abi?: string;
  vendor?: string;
  cpu?: string;
  features?: string;
  "crt-static-default"?: boolean;
  "target-family"?: string[];
  "target-endian"?: string;
  "target-pointer-width": string | number;
  "panic-strategy"?: string;
  "atomic-cas"?: boolean;
  "min-atomic-width"?: number;
  "max-atomic-width"?: number;
  metadata?: { tier?: number | null; std?: boolean | null };
}

/** As `rustc --print cfg` has them, but for the target features. */
function cfgOf(target: Specification): string[] {
  const { "target-family": families = [], "target-pointer-width": width } = target;
  const hasAtomic = (bits: number): boolean =>
    target["atomic-cas"] !== false &&
    bits >= (target["min-atomic-width"] ?? 8) &&
    bits <= (target["max-atomic-width"] ?? Number(width));
  const values: Record<string, (string | number)[]> = {
    panic: [target["panic-strategy"] ?? "unwind"],
    target_abi: [target.abi ?? ""],
    target_arch: [target.arch],
    target_endian: [target["target-endian"] ?? "little"],
    target_env: [target.env ?? ""],
    target_family: families,
    target_has_atomic: [...[8, 16, 32, 64, 128].filter(hasAtomic), ...(hasAtomic(Number(width)) ? ["ptr"] : [])],
    target_os: [target.os ?? "none"],
    target_pointer_width: [width],
    target_vendor: [target.vendor ?? "unknown"],
  };
  return [
    ...Object.entries(values).flatMap(([key, list]) => list.map((value) => `${key}="${value}"`)),
    ...families.filter((family) => family === "unix" || family === "windows"),
  ];
}

/** Targets with the same key have the same features. */
function featuresKey(target: Specification): string {
  return JSON.stringify([target.arch, target.cpu, target.features, target["crt-static-default"]]);
}
